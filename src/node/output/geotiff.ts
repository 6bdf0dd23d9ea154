import { closeSync, openSync, readSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { deflate } from "node:zlib";
import type { RasterFormat } from "../../heads/head.js";
import { cogWriter, type Spool } from "../../output/cog/cog.js";
import type { Writer } from "../../output/writer.js";
import { type Job, sceneByScene } from "./job.js";

const deflateAsync = promisify(deflate);

/** Scenes take turns with one file. Its reads and writes are small and cached, so waiting costs less than a thread. */
function fileSpool(path: string): Spool & { close(): void } {
  let file: number | undefined = openSync(path, "w+");
  let size = 0;
  return {
    async put(bytes) {
      writeFileSync(file as number, bytes);
      size += bytes.length;
      return size - bytes.length;
    },
    async get(offset, length) {
      const bytes = new Uint8Array(length);
      if (readSync(file as number, bytes, 0, length, offset) < length)
        throw new Error("its working file was cut short");
      return bytes;
    },
    close() {
      if (file !== undefined) closeSync(file);
      file = undefined;
    },
  };
}

export async function geoTiffWriter(job: Job): Promise<Writer> {
  const { scenes, classes } = job.outline;
  const format = job.outline.raster as RasterFormat;
  // Floats hardly compress, however long zlib searches.
  const options = { level: format.type === "float32" ? 1 : 5, chunkSize: 1 << 18 };
  const deflate = (bytes: Uint8Array) => deflateAsync(bytes, options);
  const spoolPath = await job.destination.scratch("tiles");
  let spool: ReturnType<typeof fileSpool> | undefined;

  const files = sceneByScene(job, async (sink, scene) => {
    spool = fileSpool(spoolPath);
    const writer = await cogWriter(sink, { grid: scenes[scene].grid, format, classes, spool, deflate });
    return { ...writer, finish: () => writer.finish().then(spool?.close) };
  });
  return { ...files, abort: () => spool?.close() };
}
