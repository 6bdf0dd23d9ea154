// Response formats, and content negotiation.
import type { Context } from "hono";
import { accepts } from "hono/accepts";
import { geoJsonLinesWriter, geoJsonWriter } from "../output/geojson.js";
import type { Outline } from "../output/results.js";
import { memorySpool } from "../output/spool.js";
import type { Sink, Writer } from "../output/writer.js";
import { Refusal } from "./refusal.js";

export interface Format {
  /** The Content-Type. */
  type: string;
  /** Other media types that ask for it. */
  aliases: string[];
  holds: "features" | "raster";
  /** Set for a streamed format: what each record starts with. */
  lead?: string;
  /** `keep` is told of bytes that the writer holds back in memory. */
  open(sink: Sink, outline: Outline, keep: (bytes: number) => void): Writer | Promise<Writer>;
}

const RECORD_SEPARATOR = "\x1e";

/** RFC 8142. The sink is given whole lines. */
function sequenceWriter(sink: Sink): Writer {
  const separated = (lines: Uint8Array) =>
    Buffer.from(
      RECORD_SEPARATOR +
        Buffer.from(lines)
          .toString()
          .replace(/\n(?!$)/g, `\n${RECORD_SEPARATOR}`),
    );
  return geoJsonLinesWriter({ write: (lines) => sink.write(separated(lines)) });
}

const geoTiffWriter: Format["open"] = async (sink, { scenes, raster, classes }, keep) => {
  if (!raster || scenes.length > 1) {
    throw new Refusal("imagery", `The imagery is ${scenes.length} separate scenes, and a GeoTIFF can hold one.`);
  }
  const { cogWriter } = await import("../output/cog/cog.js");
  const { put, get } = memorySpool();
  const counted = (bytes: Uint8Array) => {
    keep(bytes.length);
    return put(bytes);
  };
  return cogWriter(sink, { grid: scenes[0].grid, format: raster, classes, spool: { put: counted, get } });
};

export const GEOJSON: Format = {
  type: "application/geo+json",
  aliases: ["application/json"],
  holds: "features",
  open: geoJsonWriter,
};

export const FORMATS: Format[] = [
  GEOJSON,
  {
    type: "application/x-ndjson",
    aliases: ["application/ndjson", "application/jsonl", "application/geo+jsonl"],
    holds: "features",
    lead: "",
    open: geoJsonLinesWriter,
  },
  { type: "application/geo+json-seq", aliases: [], holds: "features", lead: RECORD_SEPARATOR, open: sequenceWriter },
  { type: "image/tiff; application=geotiff", aliases: ["image/geotiff"], holds: "raster", open: geoTiffWriter },
];

export const bareType = ({ type }: Format): string => type.split(";")[0];

function fits(format: Format, range: string): boolean {
  const type = bareType(format);
  return ["*/*", type.replace(/\/.*/, "/*"), type, ...format.aliases].includes(range.toLowerCase());
}

/** The format that the Accept header prefers, among those that the model can produce. */
export function chooseFormat(c: Context, rasterOnly: boolean): Format {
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
  throw new Refusal("not_acceptable", "This model gives none of the media types that the request accepts.", hint);
}

/** Rejects a format that the planned run turns out not to produce. */
export function checkFit({ holds }: Format, outline: Outline): void {
  if (outline[holds]) return;
  const other = FORMATS.filter((format) => format.holds !== holds).map(bareType);
  throw new Refusal("not_acceptable", `This ${outline.task} model gives no ${holds}.`, `Accept ${other.join(" or ")}.`);
}
