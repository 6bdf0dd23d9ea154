import { promisify } from "node:util";
import { deflate } from "node:zlib";
import type { RasterFormat } from "../../heads/head.js";
import { cogWriter } from "../../output/cog/cog.js";
import type { Writer } from "../../output/writer.js";
import { type Job, sceneByScene } from "./job.js";

const deflateAsync = promisify(deflate);

export function geoTiffWriter(job: Job): Writer {
  const { scenes, classes } = job.outline;
  const format = job.outline.raster as RasterFormat;
  // Floats hardly compress, however long zlib searches.
  const options = { level: format.type === "float32" ? 1 : 5, chunkSize: 1 << 18 };
  const settings = {
    format,
    classes,
    spool: job.destination.spool,
    deflate: (bytes: Uint8Array) => deflateAsync(bytes, options),
  };
  return sceneByScene(job, (sink, scene) => cogWriter(sink, { ...settings, grid: scenes[scene].grid }));
}
