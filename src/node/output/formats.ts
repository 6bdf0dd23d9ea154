// The one table of output formats: for -o and its help, the library's `save`, and the service's Accept header.
import { extname } from "node:path";
import { InferError } from "../../errors.js";
import type { FeatureSchema, LayerSchema, OutputSink, ResultWriter } from "../../output/results.js";
import type { Spool } from "../../output/spool.js";
import { isStream } from "./paths.js";
import { type OutputTarget, toFile } from "./target.js";

export interface OutputFormat {
  /** The first is the one that messages and the help name. */
  extensions: string[];
  mediaType: string;
  /** A picture shows features or a raster, whichever the task gives. */
  holds: "features" | "raster" | "probabilities" | "picture";
  /** Set if its features can be in the CRS of --dst-crs. */
  takesCrs?: boolean;
  /**
   * What is special about it in the service. `aliases` ask for it too, and `type` replaces `mediaType` as the Content-Type. With
   * `lead`, which starts each record, the response is streamed.
   */
  http?: { aliases: string[]; type?: string; lead?: string };
  open(target: OutputTarget): Promise<ResultWriter>;
}

type FeatureEncoder = (sink: OutputSink, schema: LayerSchema, spool: Spool) => ResultWriter;

/** Opens a format whose encoder needs nothing of Node. */
function encode(encoder: FeatureEncoder, { destination, schema, crs }: OutputTarget): Promise<ResultWriter> {
  return toFile(destination, (sink) =>
    encoder(sink, { ...(schema.features as FeatureSchema), crs }, destination.spool),
  );
}

const GEOTIFF: OutputFormat = {
  extensions: [".tif", ".tiff"],
  mediaType: "image/tiff; application=geotiff; profile=cloud-optimized",
  holds: "raster",
  http: { aliases: ["image/geotiff"], type: "image/tiff; application=geotiff" },
  open: async (target) => (await import("./geotiff.js")).geoTiffWriter(target),
};

/** No extension or media type stands for it, so it is asked for by name. */
export const PROBABILITIES: OutputFormat = {
  ...GEOTIFF,
  holds: "probabilities",
  open: async (target) => (await import("./geotiff.js")).probabilityWriter(target),
};

/** The first is the default. */
export const OUTPUT_FORMATS: OutputFormat[] = [
  {
    extensions: [".geojson", ".json"],
    mediaType: "application/geo+json",
    holds: "features",
    http: { aliases: ["application/json"] },
    open: async (target) => encode((await import("../../output/geojson.js")).createGeoJsonWriter, target),
  },
  {
    extensions: [".geojsonl", ".ndjson", ".jsonl"],
    mediaType: "application/x-ndjson",
    holds: "features",
    http: { aliases: ["application/ndjson", "application/jsonl", "application/geo+jsonl"], lead: "" },
    open: async (target) => encode((await import("../../output/geojson.js")).createGeoJsonLinesWriter, target),
  },
  {
    extensions: [],
    mediaType: "application/geo+json-seq",
    holds: "features",
    http: { aliases: [], lead: "\x1e" },
    open: async (target) => encode((await import("../../output/geojson.js")).createGeoJsonSeqWriter, target),
  },
  {
    extensions: [".fgb"],
    mediaType: "application/vnd.flatgeobuf",
    holds: "features",
    takesCrs: true,
    http: { aliases: ["application/flatgeobuf"] },
    open: async (target) => encode((await import("../../output/flatgeobuf.js")).createFlatGeobufWriter, target),
  },
  {
    extensions: [".parquet", ".geoparquet"],
    mediaType: "application/vnd.apache.parquet",
    holds: "features",
    takesCrs: true,
    http: { aliases: ["application/x-parquet"] },
    open: async (target) => encode((await import("../../output/geoparquet.js")).createGeoParquetWriter, target),
  },
  {
    extensions: [".gpkg"],
    mediaType: "application/geopackage+sqlite3",
    holds: "features",
    takesCrs: true,
    http: { aliases: [] },
    open: async (target) => (await import("./geopackage/write.js")).geoPackageWriter(target),
  },
  {
    extensions: [".csv"],
    mediaType: "text/csv",
    holds: "features",
    takesCrs: true,
    http: { aliases: [], type: "text/csv; charset=utf-8" },
    open: async (target) => (await import("./csv.js")).csvFileWriter(target),
  },
  GEOTIFF,
  {
    extensions: [".png"],
    mediaType: "image/png",
    holds: "picture",
    open: async (target) => (await import("./png.js")).pngWriter(target),
  },
];

export const listExtensions = (formats = OUTPUT_FORMATS): string[] =>
  formats.flatMap(({ extensions }) => extensions.slice(0, 1));

export const getExtension = (path: string): string => extname(path).toLowerCase();

/** The format that a path's extension names. A pipe or device that names none gets GeoJSON. */
export function findFormat(path: string): OutputFormat {
  const extension = getExtension(path);
  const format = OUTPUT_FORMATS.find(({ extensions }) => extensions.includes(extension));
  if (format) return format;
  if (!extension && isStream(path)) return OUTPUT_FORMATS[0];
  const found = extension ? `ends in ${extension}, which is no output format` : "has no extension to give its format";
  const hint = path.includes("#")
    ? 'Only a GeoPackage has layers to name, as in -o "result.gpkg#roofs".'
    : `Use one of ${listExtensions().join(", ")}.`;
  throw new InferError("option", `The output ${path} ${found}.`, { hint });
}
