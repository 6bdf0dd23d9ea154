// Tiles that do not overlap share no pixels to compare, only the line between them.
import type { TileDetection } from "./clip-to-tile.js";
import { isSet } from "./masks.js";

/** An object that ends this near a seam, in pixels, may go on beyond it. */
export const SEAM_MARGIN = 2;

const DIRECTIONS = [
  { start: "left", end: "right", from: "top", to: "bottom" },
  { start: "top", end: "bottom", from: "left", to: "right" },
] as const;

type Direction = (typeof DIRECTIONS)[number];

/** The IoU of the stretches of a seam that two detections touch, one from each side. Zero with no such seam. */
export function seamIou(a: TileDetection, b: TileDetection): number {
  return Math.max(...DIRECTIONS.flatMap((direction) => [across(a, b, direction), across(b, a, direction)]));
}

function across(before: TileDetection, after: TileDetection, { start, end, from, to }: Direction): number {
  const [first, second] = [before.view, after.view];
  const seam = first.seen[end];
  // Where a third tile owns the seam, it saw both sides, and its detection decides.
  const isSeam = seam === first.own[end] && seam === second.seen[start] && first.own[from] === second.own[from];
  if (!isSeam || before[end] < seam - SEAM_MARGIN || after[start] > seam + SEAM_MARGIN) return 0;

  let [both, either] = [0, 0];
  for (let at = Math.floor(Math.min(before[from], after[from])); at < Math.max(before[to], after[to]); at++) {
    const reaches = (detection: TileDetection, line: number) =>
      at + 1 > detection[from] &&
      at < detection[to] &&
      (start === "left" ? has(detection, line, at) : has(detection, at, line));
    const [near, far] = [reaches(before, before[end] - 1), reaches(after, after[start])];
    both += Number(near && far);
    either += Number(near || far);
  }
  return both && both / either;
}

/** Whether a pixel inside a detection's bounds is part of it. */
function has({ mask }: TileDetection, x: number, y: number): boolean {
  return !mask || isSet(mask, x, y);
}
