import { InferError } from "../../errors.js";
import type { Window } from "../../geo/grid.js";
import { encloseBoxes, type PixelBox, toIou } from "../../geometry/pixel-box.js";
import type { Path, Point } from "../../geometry/plane.js";
import { polygonizeRuns } from "../../vector/polygonize/polygonize.js";
import { addRun, collectRuns } from "../../vector/polygonize/run-length.js";

/**
 * A bit for each pixel of a box of whole pixels, row by row. Column x of the scene is always bit `x & 31` of a word,
 * so two masks are compared or merged 32 pixels at a time, with no shifting.
 */
export interface BitMask extends PixelBox {
  words: Int32Array;
}

/** The most pixels that the bounds of one instance may hold. */
const MAX_INSTANCE_PIXELS = 2 ** 30;

/** The pixels whose centres are in a box. */
export function pixelsIn({ left, top, right, bottom }: PixelBox): Window {
  const x = Math.ceil(left - 0.5);
  const y = Math.ceil(top - 0.5);
  return { x, y, width: Math.ceil(right - 0.5) - x, height: Math.ceil(bottom - 0.5) - y };
}

const wordsInRow = ({ left, right }: PixelBox) => ((right - 1) >> 5) - (left >> 5) + 1;
const indexIn = (box: PixelBox, x: number, y: number) => (y - box.top) * wordsInRow(box) + (x >> 5) - (box.left >> 5);

function emptyMask(left: number, top: number, right: number, bottom: number): BitMask {
  const words = new Int32Array(wordsInRow({ left, top, right, bottom }) * (bottom - top));
  return { left, top, right, bottom, words };
}

/** Whether a pixel inside a mask's bounds is set. */
export function isSet(mask: BitMask, x: number, y: number): boolean {
  return ((mask.words[indexIn(mask, x, y)] >> (x & 31)) & 1) === 1;
}

/** The mask of a window's pixels, each 1 or 0, with no empty margin. Undefined when no pixel is set. */
export function trimMask(pixels: Uint8Array, { x, y, width }: Window): BitMask | undefined {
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
  const mask = emptyMask((x + left) | 0, (y + top) | 0, (x + right) | 0, (y + bottom) | 0);
  pack(pixels, top * width + left, width, mask);
  return mask;
}

function pack(pixels: Uint8Array, start: number, stride: number, { left, right, words }: BitMask): void {
  for (let to = 0, row = start; to < words.length; row += stride) {
    for (let x = left, from = row; x < right; ) {
      let word = 0;
      for (const end = Math.min((x | 31) + 1, right); x < end; x++) word |= pixels[from++] << (x & 31);
      words[to++] = word;
    }
  }
}

function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** How many pixels of a box are set in both masks. */
function countBoth(a: BitMask, b: BitMask, within: PixelBox): number {
  const top = Math.max(a.top, b.top, within.top) | 0;
  const right = Math.min(a.right, b.right, within.right) | 0;
  const rows = (Math.min(a.bottom, b.bottom, within.bottom) | 0) - top;
  const first = a.words;
  const second = b.words;
  const firstStride = wordsInRow(a);
  const secondStride = wordsInRow(b);
  let count = 0;
  for (let x = Math.max(a.left, b.left, within.left) | 0; x < right; x = (x | 31) + 1) {
    const columns = (-1 >>> (32 - Math.min(right - x, 32))) << (x & 31);
    let i = indexIn(a, x, top);
    let j = indexIn(b, x, top);
    for (let row = 0; row < rows; row++, i += firstStride, j += secondStride) {
      count += countBits(first[i] & second[j] & columns);
    }
  }
  return count;
}

/** The IoU of two masks' parts inside a box of whole pixels. */
export function maskIou(a: BitMask, b: BitMask, within: PixelBox): number {
  const both = countBoth(a, b, within);
  return both && toIou(both, countBoth(a, a, within), countBoth(b, b, within));
}

export function mergeMasks(masks: BitMask[]): BitMask {
  if (masks.length === 1) return masks[0];
  const bounds = encloseBoxes(masks);
  const { width, height } = pixelsIn(bounds);
  if (width * height > MAX_INSTANCE_PIXELS) {
    const message = `One instance spans ${width} x ${height} pixels; the limit is ${MAX_INSTANCE_PIXELS}.`;
    throw new InferError("limit", message, { hint: "Raise --threshold, or use a coarser --resolution." });
  }
  const merged = emptyMask(bounds.left | 0, bounds.top | 0, bounds.right | 0, bounds.bottom | 0);
  for (const mask of masks) {
    const stride = wordsInRow(mask);
    for (let y = mask.top, from = 0; y < mask.bottom; y++) {
      const start = indexIn(merged, mask.left, y);
      for (let to = start; to < start + stride; to++) merged.words[to] |= mask.words[from++];
    }
  }
  return merged;
}

/** The set pixel nearest the middle of the bounds, which for a ring or an L is not the middle itself. */
export function findMaskCentre(mask: BitMask): Point {
  const { left, top, right, bottom } = mask;
  const middle: Point = [Math.floor((left + right) / 2), Math.floor((top + bottom) / 2)];
  if (isSet(mask, middle[0], middle[1])) return middle;
  let nearest = middle;
  let least = Infinity;
  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x++) {
      const distance = (x - middle[0]) ** 2 + (y - middle[1]) ** 2;
      if (distance >= least || !isSet(mask, x, y)) continue;
      least = distance;
      nearest = [x, y];
    }
  }
  return nearest;
}

/** One polygon for each 4-connected part of a mask. */
export function polygonizeMask(mask: BitMask): Path[][] {
  const runLengths = collectRuns(mask.bottom - mask.top, mask.right - mask.left, (row) => addRuns(mask, row));
  return polygonizeRuns(runLengths, { x: mask.left, y: mask.top });
}

function addRuns(mask: BitMask, row: number): void {
  const stride = wordsInRow(mask);
  let start = -1;
  for (let at = 0; at < stride; at++) {
    const word = mask.words[row * stride + at];
    // A bit for each pixel that differs from the one on its left.
    for (let changes = word ^ ((word << 1) | (start < 0 ? 0 : 1)); changes !== 0; changes &= changes - 1) {
      const column = 32 * at + 31 - Math.clz32(changes & -changes) - (mask.left & 31);
      if (start >= 0) addRun(row, start, column, 1);
      start = start < 0 ? column : -1;
    }
  }
  if (start >= 0) addRun(row, start, mask.right - mask.left, 1);
}
