// Whether two features are the same object, and how well they agree.

import { clamp } from "../../base/numbers.js";
import { geodesicArea, geodesicLength, metresPerDegree } from "../../geo/ellipsoid.js";
import { boxToRing, distanceToEdge } from "../../geometry/edges.js";
import { toIou } from "../../geometry/pixel-box.js";
import type { Box, Path } from "../../geometry/plane.js";
import { containsPoint, ringsNear } from "../../geometry/prepared.js";
import { type Instance, prepareInstance } from "./instance.js";
import type { OverlayArea } from "./overlay-area.js";

export interface MatchRule {
  /** The least IoU: by area for polygons, and by length for lines. */
  iou: number;
  /** Metres within which two points, or two stretches of line, are in the same place. Without it they never match. */
  distance?: number;
}

/** A line is sampled at half the distance, but at no more points than this. */
const MAX_SAMPLES = 1000;

/**
 * 0 for two features that may not match, and up to 1 for those that may. For polygons and lines it is their IoU, for
 * points it falls with their distance, and a point in a polygon has 1.
 */
export function measureLikeness(a: Instance, b: Instance, rule: MatchRule, overlayArea: OverlayArea): number {
  if (a.kind !== b.kind) {
    const [points, polygon] = a.kind === "point" ? [a, b] : [b, a];
    if (points.kind !== "point" || polygon.kind !== "polygon") return 0;
    return Number(points.paths.some(([x, y]) => containsPoint(prepareInstance(polygon), x, y)));
  }
  const { iou: least, distance } = rule;
  let iou: number;
  if (a.kind === "polygon") iou = computeAreaIou(a, b, least, overlayArea);
  else if (distance === undefined) return 0;
  else if (a.kind === "line") iou = computeLengthIou(a, b, least, distance);
  else {
    const gap = a.paths.reduce((nearest, [x, y]) => Math.min(nearest, measureGap(b, x, y, distance)), Infinity);
    return gap <= distance ? 1 / (1 + gap) : 0;
  }
  // Shapes that are identical but for their first vertex must match at 1, though their overlay is rounded.
  return iou >= least - 1e-6 ? iou : 0;
}

const samePath = (a: Path, b: Path) => a.length === b.length && a.every((value, i) => value === b[i]);

/** As most are in two results over the same footprints. */
const areIdentical = (a: Instance, b: Instance) =>
  a.paths.length === b.paths.length && a.paths.every((path, i) => samePath(path, b.paths[i]));

function computeAreaIou(a: Instance, b: Instance, least: number, overlayArea: OverlayArea): number {
  if (areIdentical(a, b)) return 1;
  // They share no more than the smaller has, or than their boxes do, which spares most overlays.
  const common = a.box.map((side, at) => (at < 2 ? Math.max : Math.min)(side, b.box[at])) as Box;
  if (toIou(Math.min(a.size, b.size, geodesicArea(boxToRing(common))), a.size, b.size) < 0.999 * least) return 0;
  return toIou(
    overlayArea("intersection", ringsNear(prepareInstance(a), b.box), ringsNear(prepareInstance(b), a.box)),
    a.size,
    b.size,
  );
}

/** Two lines share the length that each has near the other, or the lesser where those differ. */
function computeLengthIou(a: Instance, b: Instance, least: number, distance: number): number {
  if (areIdentical(a, b)) return 1;
  const [shorter, longer] = a.size < b.size ? [a, b] : [b, a];
  if (shorter.size < 0.999 * least * longer.size) return 0;
  const near = measureLengthNear(shorter, longer, distance);
  return near && toIou(Math.min(near, measureLengthNear(longer, shorter, distance)), a.size, b.size);
}

function measureLengthNear(line: Instance, other: Instance, distance: number): number {
  const step = line.size / clamp(Math.ceil((2 * line.size) / distance), 1, MAX_SAMPLES);
  let [ahead, near] = [step / 2, 0];
  for (const path of line.paths) {
    for (let i = 0; i + 2 < path.length; i += 2) {
      const length = geodesicLength(path.subarray(i, i + 4));
      for (; ahead < length; ahead += step) {
        const along = (axis: number) => path[i + axis] + (ahead / length) * (path[i + 2 + axis] - path[i + axis]);
        if (measureGap(other, along(0), along(1), distance) <= distance) near += step;
      }
      ahead -= length;
    }
  }
  return near;
}

/** The metres from a position to the nearest of some points or lines, if that is within `reach`. */
function measureGap(instance: Instance, x: number, y: number, reach: number): number {
  const [across, up] = metresPerDegree(y);
  const { edges } = prepareInstance(instance);
  let nearest = Infinity;
  edges([x - reach / across, y - reach / up, x + reach / across, y + reach / up], (x0, y0, x1, y1) => {
    const gap = distanceToEdge(0, 0, (x0 - x) * across, (y0 - y) * up, (x1 - x) * across, (y1 - y) * up);
    nearest = Math.min(nearest, gap);
  });
  return nearest;
}
