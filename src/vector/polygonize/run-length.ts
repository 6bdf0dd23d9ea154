// Run-length encoding, and connected-component labelling on the runs by union-find.

import { findRoot } from "../../base/union-find.js";
import type { Size } from "../../geo/grid.js";

/** One label for each pixel, row by row. 0 is background. */
export type LabelImage = Uint8Array | Uint16Array;

/** The runs of each row, in raster order. The arrays are reused: valid until the next `collectRuns`. */
export interface RunLengths {
  count: number;
  /** Run r covers the columns from `sides[2r]` up to `sides[2r + 1]`. */
  sides: Int32Array;
  rows: Int32Array;
  labels: Int32Array;
  /** Each run's 4-connected component, numbered in order of their first pixels. */
  regions: Int32Array;
  regionCount: number;
  /** Each row's first run, and then `count`. */
  rowStarts: Int32Array;
}

/** `array`, or a copy with room for `length` numbers. */
export function withCapacity(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

const none = new Int32Array(0);
const runs: RunLengths = {
  count: 0,
  sides: none,
  rows: none,
  labels: none,
  regions: none,
  regionCount: 0,
  rowStarts: none,
};

export function encodeRuns(labels: LabelImage, { width, height }: Size): RunLengths {
  const words = new DataView(labels.buffer, labels.byteOffset, labels.byteLength);
  return collectRuns(height, width, (row) => scanRow(labels, words, row, width));
}

/** Collects the runs that `fill` adds for each row, left to right and at most `most`, and labels their components. */
export function collectRuns(height: number, most: number, fill: (row: number) => void): RunLengths {
  runs.count = 0;
  runs.rowStarts = withCapacity(runs.rowStarts, height + 1);
  runs.rowStarts[0] = 0;
  for (let row = 0; row < height; row++) {
    if (runs.count + most > runs.rows.length) reserve(runs.count + most);
    fill(row);
    runs.rowStarts[row + 1] = runs.count;
    if (row > 0) uniteWithRowAbove(row);
  }
  runs.regionCount = labelComponents(runs.regions, runs.count);
  return runs;
}

function reserve(count: number): void {
  runs.rows = withCapacity(runs.rows, count);
  runs.sides = withCapacity(runs.sides, 2 * runs.rows.length);
  runs.labels = withCapacity(runs.labels, runs.rows.length);
  runs.regions = withCapacity(runs.regions, runs.rows.length);
}

/** For `collectRuns`' `fill` to call. */
export function addRun(row: number, from: number, to: number, label: number): void {
  const run = runs.count++;
  runs.sides[2 * run] = from;
  runs.sides[2 * run + 1] = to;
  runs.rows[run] = row;
  runs.labels[run] = label;
  runs.regions[run] = run;
}

function scanRow(pixels: LabelImage, words: DataView, row: number, width: number): void {
  const size = pixels.BYTES_PER_ELEMENT;
  const perWord = size === 1 ? 4 : 2;
  const repeat = size === 1 ? 0x01010101 : 0x00010001;
  const first = row * width;
  const end = first + width;
  for (let at = first; at < end; ) {
    const start = at;
    const label = pixels[at++];
    const word = Math.imul(label, repeat);
    while (at + perWord <= end && words.getInt32(at * size, true) === word) at += perWord;
    while (at < end && pixels[at] === label) at++;
    if (label !== 0) addRun(row, start - first, at - first, label);
  }
}

/** Until they are numbered, `regions` is a union-find forest in which each run points to an earlier one. */
function uniteWithRowAbove(row: number): void {
  const { sides, labels, regions, rowStarts } = runs;
  const aboveEnd = rowStarts[row];
  const belowEnd = rowStarts[row + 1];
  let above = rowStarts[row - 1];
  let below = aboveEnd;
  while (above < aboveEnd && below < belowEnd) {
    const overlap = sides[2 * above] < sides[2 * below + 1] && sides[2 * below] < sides[2 * above + 1];
    if (overlap && labels[above] === labels[below]) {
      const a = findRoot(regions, above);
      const b = findRoot(regions, below);
      regions[Math.max(a, b)] = Math.min(a, b);
    }
    // Advance whichever ends first. Branchless, since a branch would be mispredicted half of the time.
    const aboveEndsFirst = (sides[2 * above + 1] - sides[2 * below + 1]) >>> 31;
    above += aboveEndsFirst;
    below += 1 - aboveEndsFirst;
  }
}

function labelComponents(regions: Int32Array, count: number): number {
  let regionCount = 0;
  for (let run = 0; run < count; run++) regions[run] = regions[run] === run ? regionCount++ : regions[regions[run]];
  return regionCount;
}
