// Regions that need no stitching stay in their block's flat arrays for as long as nothing has to look at them.
import { pooledFloats } from "../../base/memory.js";
import type { Path } from "../../geometry/plane.js";
import type { Shape } from "../shape.js";
import { type PackedRegions, unpackRings } from "./polygonize.js";

/** The regions from index `from` up to `to`. Label n is `classValues[n - 1]`. */
export interface RegionSpan {
  regions: PackedRegions;
  classValues: number[];
  from: number;
  to: number;
}

export type ShapeOrSpan = Shape | RegionSpan;

/** Keeps a span small enough to be a part of a batch. */
const MAX_SPAN = 128;

export const isSpan = (item: ShapeOrSpan): item is RegionSpan => "regions" in item;

/** All the regions but for those in `skipped`. */
export function* listSpans(regions: PackedRegions, classValues: number[], skipped: Iterable<number> = []) {
  let next = 0;
  for (const end of Int32Array.from([...skipped, regions.labels.length]).sort()) {
    for (let from = next; from < end; from += MAX_SPAN)
      yield { regions, classValues, from, to: Math.min(from + MAX_SPAN, end) } satisfies RegionSpan;
    next = end + 1;
  }
}

export function toRegionShape(rings: Path[], classValue: number, score: number): Shape {
  return { kind: "polygon", parts: [rings], classValue, score };
}

/** Each region becomes a shape only when it is asked for. */
export function* expandSpans(items: Iterable<ShapeOrSpan>): Generator<Shape> {
  for (const item of items) {
    if (!isSpan(item)) {
      yield item;
      continue;
    }
    const { regions, classValues, from, to } = item;
    const { labels, pixelCounts, scoreSums, points } = regions;
    const copy = (start: number, end: number) => pooledCopy(points, start, end);
    for (let index = from; index < to; index++) {
      const score = scoreSums[index] / pixelCounts[index];
      yield toRegionShape(unpackRings(regions, index, copy), classValues[labels[index] - 1], score);
    }
  }
}

function pooledCopy(points: Int32Array, from: number, to: number): Path {
  const path = pooledFloats(to - from);
  for (let i = 0; i < path.length; i++) path[i] = points[from + i];
  return path;
}
