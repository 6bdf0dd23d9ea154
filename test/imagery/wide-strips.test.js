import { expect, it } from "vitest";
import { createReader } from "../../src/imagery/read/reader.js";
import { encodeTiff } from "../support/images.js";
import { createMemoryIo, open } from "./support.js";

const [WIDTH, HEIGHT, ROWS] = [20000, 48, 4];
const valueAt = (x, y) => (x * 7 + y * 13) % 251;

function striped() {
  const pixels = Uint8Array.from({ length: WIDTH * HEIGHT }, (_, i) => valueAt(i % WIDTH, Math.floor(i / WIDTH)));
  const offsets = Array.from({ length: HEIGHT / ROWS }, (_, strip) => 8 + strip * ROWS * WIDTH);
  const strips = { 273: offsets, 278: ROWS, 279: offsets.map(() => ROWS * WIDTH) };
  const place = { 33550: { doubles: [1, 1, 0] }, 33922: { doubles: [0, 0, 0, 5e5, 4e6, 0] } };
  return encodeTiff({ 256: WIDTH, 257: HEIGHT, ...strips, ...place, 42113: "0" }, pixels);
}

/** Reads a row of overlapping blocks, each from top to bottom. Gives how many times the file was read over. */
async function passesWith(stripBytes) {
  const files = { "a.tif": striped() };
  const [layer] = (await open(files, { wanted: [{}], srcCrs: "EPSG:32633" })).scene.layers;
  const io = createMemoryIo(files);
  let bytesRead = 0;
  async function openCounted(href) {
    const source = await io.open(href);
    const read = (offset, length) => {
      if (length >= ROWS * WIDTH) bytesRead += length;
      return source.read(offset, length);
    };
    return source && { ...source, read };
  }
  const reader = createReader({ ...io, open: openCounted }, 1000, stripBytes);
  for (let x = 0; x + 1100 <= WIDTH; x += 900) {
    reader.expect([{ layer, level: 0, window: { x, y: 0, width: 1100, height: HEIGHT } }]);
    for (let y = 0; y < HEIGHT; y += 6) {
      const { data, mask } = await reader.read(layer, 0, { x, y, width: 1100, height: 6 });
      const isRight = (value, i) =>
        value === valueAt(x + (i % 1100), y + Math.floor(i / 1100)) && (mask[i] === 1) === value > 0;
      expect(data.every(isRight)).toBe(true);
    }
  }
  await reader.close();
  return bytesRead / (WIDTH * HEIGHT);
}

it("decodes a wide strip once for a whole row of blocks", async () => {
  expect(await passesWith()).toBe(1);
});

it("keeps what fits of each strip when a row of blocks does not", async () => {
  expect(await passesWith((WIDTH * HEIGHT) / 2)).toBe(3);
});
