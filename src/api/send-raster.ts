// The caller's array, copied in chunks that each take its event loop about a millisecond.
import { intersect, listCells, type Window, whole } from "../geometry/window.js";
import { countBands, HELD_ARRAYS, type HeldHeader } from "../imagery/held-pixels.js";
import type { CheckedRaster } from "./check-raster.js";

const SAMPLES = 2000;
/** How much rougher than in the other interleaving the image must be, to be doubted. */
const DOUBTFUL = 1.3;

function cutChunk({ header: { layout }, planes }: CheckedRaster, { x, y, width, height }: Window): Uint8Array {
  const step = countBands(layout) / planes.length;
  const chunk = new HELD_ARRAYS[layout.array](width * height * countBands(layout));
  const isBig = typeof planes[0][0] === "bigint";
  let to = 0;
  for (const plane of planes) {
    for (let row = y; row < y + height; row++, to += width * step) {
      const from = (row * layout.width + x) * step;
      const values = plane.subarray(from, from + width * step) as Float64Array;
      if (isBig) for (let at = 0; at < values.length; at++) chunk[to + at] = Number(values[at]);
      else chunk.set(values, to);
    }
  }
  return new Uint8Array(chunk.buffer);
}

/** Neighbouring pixels are alike, and read in the wrong interleaving they are not neighbours. */
function doubtInterleave({ header: { layout, nodata }, planes }: CheckedRaster): boolean {
  const { width, height, interleave } = layout;
  const count = countBands(layout);
  const { length } = planes[0];
  const span = width * (height - 1) * count;
  if (count === 1 || span < SAMPLES) return false;
  const read = (at: number) => Number(planes[Math.floor(at / length)][at % length]);
  const roughness = { band: 0, pixel: 0 };
  for (let sample = 0; sample < SAMPLES; sample++) {
    // Multiples of the golden ratio spread evenly, and fall in with no pattern of the image.
    const at = Math.floor(((sample * 0.6180339887498949) % 1) * span);
    const values = [0, 1, width, count, width * count].map((lag) => read(at + lag));
    if (values.some((value) => value === nodata || !Number.isFinite(value))) continue;
    const [, ...steps] = values.map((value) => Math.abs(value - values[0]));
    roughness.band += steps[0] + steps[1];
    roughness.pixel += steps[2] + steps[3];
  }
  return roughness[interleave] > DOUBTFUL * roughness[interleave === "band" ? "pixel" : "band"];
}

/** Sends the pixels as a `HeldPixels` has them, and gives its header. */
export async function sendRaster(
  raster: CheckedRaster,
  send: (part: Uint8Array) => Promise<void>,
): Promise<HeldHeader> {
  const { layout } = raster.header;
  const [{ side }, all] = [layout, whole(layout)];
  for (const [column, row] of listCells(all, { width: side, height: side })) {
    const cell = { x: column * side, y: row * side, width: side, height: side };
    await send(cutChunk(raster, intersect(cell, all) as Window));
  }
  return { ...raster.header, isInterleaveInDoubt: !raster.isListed && doubtInterleave(raster) };
}
