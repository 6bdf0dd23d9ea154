import { whole } from "../../src/geo/grid.js";
import { openScenes } from "../../src/imagery/open.js";
import { createReader } from "../../src/imagery/read/reader.js";
import { createIo } from "../../src/io/create-io.js";
import { nodeCodecs } from "../../src/node/codecs.js";
import { nodeFiles } from "../../src/node/files.js";
import { toBytes } from "../support/bytes.js";

export const RGB = ["red", "green", "blue"];

export function createMemoryIo(files = {}, access = {}) {
  const blobs = Object.fromEntries(Object.entries(files).map(([name, content]) => [name, toBytes(content)]));
  return createIo({ fetch, codecs: nodeCodecs, files: nodeFiles }, { ...access, blobs });
}

/** Opens files in memory. The scenes go through JSON, as they do on their way to a worker. */
export async function open(
  files,
  { args = Object.keys(files), wanted = RGB, dates = 1, platform, io = createMemoryIo(files), ...options } = {},
) {
  const bands = wanted.map((band) => (typeof band === "string" ? { name: band } : band));
  const warnings = [];
  const found = await openScenes(args, { bands, dates, platform }, options, io, (message) => warnings.push(message));
  const scenes = JSON.parse(JSON.stringify(found));
  const read = async (layer, window = whole(layer.grid), level = 0) => {
    const reader = createReader(io);
    return reader.read(layer, level, window).finally(() => reader.close());
  };
  /** What the model would be fed at a pixel of each layer. */
  const readPixel = (scene = scenes[0], x = 0, y = 0) =>
    Promise.all(
      scene.bands.map(async ({ layer, index }) => {
        const pixels = await read(scene.layers[layer], { x, y, width: 1, height: 1 });
        return pixels?.data[index];
      }),
    );
  return { scenes, scene: scenes[0], names: scenes.map(({ name }) => name), warnings, read, readPixel, io };
}

/** The message and the hint with which opening fails. */
export function catchOpenError(files, settings) {
  return open(files, settings).then(
    () => "It was not refused.",
    (error) => `${error.code}: ${error.message} ${error.hint}`,
  );
}
