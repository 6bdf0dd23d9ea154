import { extname } from "node:path";
import { InferError } from "../../errors.js";
import type { Layer } from "../../output/results.js";
import type { Spool } from "../../output/spool.js";
import type { Sink, Writer } from "../../output/writer.js";
import { type Job, toFile } from "./job.js";
import { isStream } from "./paths.js";

export interface Format {
  /** The first is the one that messages name. */
  extensions: string[];
  mediaType: string;
  /** A picture shows features or a raster, whichever the task gives. */
  holds: "features" | "raster" | "picture";
  open(job: Job): Promise<Writer>;
}

type Encoder = (sink: Sink, layer: Layer, spool: Spool) => Writer;

/** Opens a format whose encoder needs nothing of Node. */
function encode(encoder: Encoder, { destination, outline }: Job): Promise<Writer> {
  return toFile(destination, (sink) => encoder(sink, outline.features as Layer, destination.spool));
}

const FORMATS: Format[] = [
  {
    extensions: [".geojson", ".json"],
    mediaType: "application/geo+json",
    holds: "features",
    open: async (job) => encode((await import("../../output/geojson.js")).geoJsonWriter, job),
  },
  {
    extensions: [".geojsonl", ".ndjson", ".jsonl"],
    mediaType: "application/x-ndjson",
    holds: "features",
    open: async (job) => encode((await import("../../output/geojson.js")).geoJsonLinesWriter, job),
  },
  {
    extensions: [".fgb"],
    mediaType: "application/vnd.flatgeobuf",
    holds: "features",
    open: async (job) => encode((await import("../../output/flatgeobuf.js")).flatGeobufWriter, job),
  },
  {
    extensions: [".parquet", ".geoparquet"],
    mediaType: "application/vnd.apache.parquet",
    holds: "features",
    open: async (job) => encode((await import("../../output/geoparquet.js")).geoParquetWriter, job),
  },
  {
    extensions: [".gpkg"],
    mediaType: "application/geopackage+sqlite3",
    holds: "features",
    open: async (job) => (await import("./geopackage.js")).geoPackageWriter(job),
  },
  {
    extensions: [".csv"],
    mediaType: "text/csv",
    holds: "features",
    open: async (job) => (await import("./csv.js")).csvFileWriter(job),
  },
  {
    extensions: [".tif", ".tiff"],
    mediaType: "image/tiff; application=geotiff; profile=cloud-optimized",
    holds: "raster",
    open: async (job) => (await import("./geotiff.js")).geoTiffWriter(job),
  },
  {
    extensions: [".png"],
    mediaType: "image/png",
    holds: "picture",
    open: async (job) => (await import("./png.js")).pngWriter(job),
  },
];

export function extensionOf(path: string): string {
  return extname(path).toLowerCase();
}

/** The format that a path's extension names. A pipe or device that names none gets GeoJSON. */
export function formatOf(path: string): Format {
  const extension = extensionOf(path);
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
