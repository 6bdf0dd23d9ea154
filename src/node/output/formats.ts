import { extname } from "node:path";
import { InferError } from "../../errors.js";
import type { FeatureSchema } from "../../output/results.js";
import type { Spool } from "../../output/spool.js";
import type { OutputSink, ResultWriter } from "../../output/writer.js";
import { isStream } from "./paths.js";
import { type OutputTarget, toFile } from "./target.js";

export interface OutputFormat {
  /** The first is the one that messages name. */
  extensions: string[];
  mediaType: string;
  /** A picture shows features or a raster, whichever the task gives. */
  holds: "features" | "raster" | "picture";
  open(target: OutputTarget): Promise<ResultWriter>;
}

type FeatureEncoder = (sink: OutputSink, schema: FeatureSchema, spool: Spool) => ResultWriter;

/** Opens a format whose encoder needs nothing of Node. */
function encode(encoder: FeatureEncoder, { destination, schema }: OutputTarget): Promise<ResultWriter> {
  return toFile(destination, (sink) => encoder(sink, schema.features as FeatureSchema, destination.spool));
}

const FORMATS: OutputFormat[] = [
  {
    extensions: [".geojson", ".json"],
    mediaType: "application/geo+json",
    holds: "features",
    open: async (target) => encode((await import("../../output/geojson.js")).createGeoJsonWriter, target),
  },
  {
    extensions: [".geojsonl", ".ndjson", ".jsonl"],
    mediaType: "application/x-ndjson",
    holds: "features",
    open: async (target) => encode((await import("../../output/geojson.js")).createGeoJsonLinesWriter, target),
  },
  {
    extensions: [".fgb"],
    mediaType: "application/vnd.flatgeobuf",
    holds: "features",
    open: async (target) => encode((await import("../../output/flatgeobuf.js")).createFlatGeobufWriter, target),
  },
  {
    extensions: [".parquet", ".geoparquet"],
    mediaType: "application/vnd.apache.parquet",
    holds: "features",
    open: async (target) => encode((await import("../../output/geoparquet.js")).createGeoParquetWriter, target),
  },
  {
    extensions: [".gpkg"],
    mediaType: "application/geopackage+sqlite3",
    holds: "features",
    open: async (target) => (await import("./geopackage.js")).geoPackageWriter(target),
  },
  {
    extensions: [".csv"],
    mediaType: "text/csv",
    holds: "features",
    open: async (target) => (await import("./csv.js")).csvFileWriter(target),
  },
  {
    extensions: [".tif", ".tiff"],
    mediaType: "image/tiff; application=geotiff; profile=cloud-optimized",
    holds: "raster",
    open: async (target) => (await import("./geotiff.js")).geoTiffWriter(target),
  },
  {
    extensions: [".png"],
    mediaType: "image/png",
    holds: "picture",
    open: async (target) => (await import("./png.js")).pngWriter(target),
  },
];

export function getExtension(path: string): string {
  return extname(path).toLowerCase();
}

/** The format that a path's extension names. A pipe or device that names none gets GeoJSON. */
export function findFormat(path: string): OutputFormat {
  const extension = getExtension(path);
  const format = FORMATS.find(({ extensions }) => extensions.includes(extension));
  if (format) return format;
  if (!extension && isStream(path)) return FORMATS[0];
  const found = extension
    ? `ends in ${extension}, which is no output format`
    : "has no extension to tell its format by";
  throw new InferError("option", `The output ${path} ${found}.`, {
    hint: `Use one of ${FORMATS.map(({ extensions }) => extensions[0]).join(", ")}.`,
  });
}
