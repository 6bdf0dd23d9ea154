import { InferError } from "../../errors.js";
import type { Point, Window } from "../../geo/grid.js";
import { around, type Box, common, iouOf } from "./boxes.js";

/** 1 or 0 for each pixel of a box of whole pixels, row by row. */
export interface Mask extends Box {
  pixels: Uint8Array;
}

/** The most pixels that the bounds of one instance may hold. */
const MAX_INSTANCE_PIXELS = 2 ** 30;

/** The pixels whose centres are in a box. */
export function pixelsIn({ left, top, right, bottom }: Box): Window {
  const [x, y] = [Math.ceil(left - 0.5), Math.ceil(top - 0.5)];
  return { x, y, width: Math.ceil(right - 0.5) - x, height: Math.ceil(bottom - 0.5) - y };
}

/** A copy with no empty margin, or undefined when no pixel is set. */
export function trimMask(pixels: Uint8Array, { x, y, width }: Window): Mask | undefined {
  const first = pixels.indexOf(1);
  if (first < 0) return undefined;
  const top = Math.floor(first / width);
  const bottom = Math.floor(pixels.lastIndexOf(1) / width) + 1;
  let left = width;
  let right = 0;
  for (let start = top * width; start < bottom * width; start += width) {
    for (let column = 0; column < left; column++) if (pixels[start + column]) left = column;
    for (let column = width; column > right; column--) if (pixels[start + column - 1]) right = column;
  }
  const kept = new Uint8Array((right - left) * (bottom - top));
  for (let row = top, to = 0; row < bottom; row++) {
    for (let from = row * width + left, end = row * width + right; from < end; from++) kept[to++] = pixels[from];
  }
  return { left: x + left, top: y + top, right: x + right, bottom: y + bottom, pixels: kept };
}

const indexIn = (mask: Mask, x: number, y: number) => (y - mask.top) * (mask.right - mask.left) + x - mask.left;

/** How many pixels of a box are set in both masks. */
function countBoth(a: Mask, b: Mask, within: Box): number {
  const { left, top, right, bottom } = common(common(a, b), within);
  const { pixels: first } = a;
  const { pixels: second } = b;
  let count = 0;
  for (let y = top; y < bottom; y++) {
    for (let x = left, i = indexIn(a, x, y), j = indexIn(b, x, y); x < right; x++) count += first[i++] & second[j++];
  }
  return count;
}

/** The IoU of two masks' parts inside a box of whole pixels. */
export function maskOverlap(a: Mask, b: Mask, within: Box): number {
  const both = countBoth(a, b, within);
  return both && iouOf(both, countBoth(a, a, within), countBoth(b, b, within));
}

export function uniteMasks(masks: Mask[]): Mask {
  if (masks.length === 1) return masks[0];
  const bounds = around(masks);
  const { width, height } = pixelsIn(bounds);
  if (width * height > MAX_INSTANCE_PIXELS) {
    throw new InferError(
      "limit",
      `One instance spans ${width} x ${height} pixels; the limit is ${MAX_INSTANCE_PIXELS}.`,
      {
        hint: "Raise --threshold, or use a coarser --resolution.",
      },
    );
  }
  const pixels = new Uint8Array(width * height);
  const united = { ...bounds, pixels };
  for (const { left, top, right, bottom, pixels: part } of masks) {
    for (let y = top, from = 0; y < bottom; y++) {
      for (let to = indexIn(united, left, y), end = to + right - left; to < end; to++) pixels[to] |= part[from++];
    }
  }
  return united;
}

/** The set pixel nearest the middle of the bounds, which for a ring or an L is not the middle itself. */
export function maskCentre(mask: Mask): Point {
  const { left, top, right, bottom, pixels } = mask;
  const middle: Point = [Math.floor((left + right) / 2), Math.floor((top + bottom) / 2)];
  if (pixels[indexIn(mask, ...middle)]) return middle;
  let nearest = middle;
  let least = Infinity;
  for (let y = top, at = 0; y < bottom; y++) {
    for (let x = left; x < right; x++) {
      const distance = pixels[at++] ? (x - middle[0]) ** 2 + (y - middle[1]) ** 2 : Infinity;
      if (distance >= least) continue;
      least = distance;
      nearest = [x, y];
    }
  }
  return nearest;
}
