// Response formats, and content negotiation.
import type { Context } from "hono";
import { accepts } from "hono/accepts";
import { createGeoJsonLinesWriter, createGeoJsonWriter } from "../output/geojson.js";
import type { ResultSchema } from "../output/results.js";
import { createMemorySpool } from "../output/spool.js";
import type { OutputSink, ResultWriter } from "../output/writer.js";
import { HttpError } from "./http-error.js";

export interface ResponseFormat {
  /** The Content-Type. */
  type: string;
  /** Other media types that ask for it. */
  aliases: string[];
  holds: "features" | "raster";
  /** Set for a streamed format: what each record starts with. */
  lead?: string;
  /** `keep` is told of bytes that the writer holds back in memory. */
  open(sink: OutputSink, schema: ResultSchema, keep: (bytes: number) => void): ResultWriter | Promise<ResultWriter>;
}

const RECORD_SEPARATOR = "\x1e";

/** RFC 8142. The sink is given whole lines. */
function sequenceWriter(sink: OutputSink): ResultWriter {
  const separated = (lines: Uint8Array) =>
    Buffer.from(
      RECORD_SEPARATOR +
        Buffer.from(lines)
          .toString()
          .replace(/\n(?!$)/g, `\n${RECORD_SEPARATOR}`),
    );
  return createGeoJsonLinesWriter({ write: (lines) => sink.write(separated(lines)) });
}

const geoTiffWriter: ResponseFormat["open"] = async (sink, { scenes, raster, classes }, keep) => {
  if (!raster || scenes.length > 1) {
    throw new HttpError("imagery", `The imagery is ${scenes.length} separate scenes, and a GeoTIFF can hold one.`);
  }
  const { createCogWriter } = await import("../output/cog/cog.js");
  const { put, get } = createMemorySpool();
  const counted = (bytes: Uint8Array) => {
    keep(bytes.length);
    return put(bytes);
  };
  return createCogWriter(sink, { grid: scenes[0].grid, format: raster, classes, spool: { put: counted, get } });
};

export const GEOJSON: ResponseFormat = {
  type: "application/geo+json",
  aliases: ["application/json"],
  holds: "features",
  open: createGeoJsonWriter,
};

export const FORMATS: ResponseFormat[] = [
  GEOJSON,
  {
    type: "application/x-ndjson",
    aliases: ["application/ndjson", "application/jsonl", "application/geo+jsonl"],
    holds: "features",
    lead: "",
    open: createGeoJsonLinesWriter,
  },
  { type: "application/geo+json-seq", aliases: [], holds: "features", lead: RECORD_SEPARATOR, open: sequenceWriter },
  { type: "image/tiff; application=geotiff", aliases: ["image/geotiff"], holds: "raster", open: geoTiffWriter },
];

export const bareType = ({ type }: ResponseFormat): string => type.split(";")[0];

function fits(format: ResponseFormat, range: string): boolean {
  const type = bareType(format);
  return ["*/*", type.replace(/\/.*/, "/*"), type, ...format.aliases].includes(range.toLowerCase());
}

/** The format that the Accept header prefers, among those that the model can produce. */
export function chooseFormat(c: Context, rasterOnly: boolean): ResponseFormat {
  const offered = FORMATS.filter(({ holds }) => !rasterOnly || holds === "raster");
  const type = accepts(c, {
    header: "Accept",
    supports: offered.map(({ type }) => type),
    default: offered[0].type,
    match(ranges, { default: usual }) {
      if (ranges.length === 0) return usual;
      const vagueness = (range: { type: string }) => range.type.split("*").length;
      const wanted = ranges.filter(({ q }) => q > 0).sort((a, b) => b.q - a.q || vagueness(a) - vagueness(b));
      return wanted.flatMap((range) => offered.filter((format) => fits(format, range.type)))[0]?.type ?? "";
    },
  });
  const format = offered.find((format) => format.type === type);
  if (format) return format;
  const hint = `Accept one of ${offered.map(bareType).join(", ")}.`;
  throw new HttpError("not_acceptable", "This model gives none of the media types that the request accepts.", hint);
}

/** Rejects a format that the planned run turns out not to produce. */
export function checkAcceptable({ holds }: ResponseFormat, schema: ResultSchema): void {
  if (schema[holds]) return;
  const other = FORMATS.filter((format) => format.holds !== holds).map(bareType);
  throw new HttpError(
    "not_acceptable",
    `This ${schema.task} model gives no ${holds}.`,
    `Accept ${other.join(" or ")}.`,
  );
}
