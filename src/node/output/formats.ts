import { extname } from "node:path";
import { InferError } from "../../errors.js";
import type { Sink, Writer } from "../../output/writer.js";
import type { Layer } from "../../run/results.js";
import { type Job, toFile } from "./job.js";
import { isStream } from "./paths.js";

export interface Format {
  /** The first is the one that messages name. */
  extensions: string[];
  mediaType: string;
  /** A picture shows whichever the task gives. */
  holds: "features" | "raster" | "picture";
  open(job: Job): Promise<Writer>;
}

type Encoder = (sink: Sink, layer: Layer) => Writer;

function features(extensions: string[], mediaType: string, load: () => Promise<Encoder>): Format {
  const open = ({ destination, outline }: Job) =>
    toFile(destination, async (sink) => (await load())(sink, outline.features as Layer));
  return { extensions, mediaType, holds: "features", open };
}

const FORMATS: Format[] = [
  features(
    [".geojson", ".json"],
    "application/geo+json",
    async () => (await import("../../output/geojson.js")).geoJsonWriter,
  ),
  features(
    [".geojsonl", ".ndjson", ".jsonl"],
    "application/x-ndjson",
    async () => (await import("../../output/geojson.js")).geoJsonLinesWriter,
  ),
  {
    extensions: [".tif", ".tiff"],
    mediaType: "image/tiff; application=geotiff; profile=cloud-optimized",
    holds: "raster",
    open: async (job) => (await import("./geotiff.js")).geoTiffWriter(job),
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
