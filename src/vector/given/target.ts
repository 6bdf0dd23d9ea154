// Where the features of --features lie on a scene's grid.
import { sumAll } from "../../base/numbers.js";
import { findLongitudeShifts } from "../../geo/antimeridian.js";
import { type Grid, toBox, type Window, whole } from "../../geo/grid.js";
import { createPixelProjection, measurePaddedBounds } from "../../geo/ground.js";
import type { Projection } from "../../geo/project.js";
import { indexBoxes } from "../../geometry/box-index.js";
import { boxToRing, clipLine, scanEdges } from "../../geometry/edges.js";
import {
  type Box,
  boxContains,
  boxesIntersect,
  clipRings,
  measureBox,
  type Path,
  padBox,
  ringLength,
  signedArea,
} from "../../geometry/plane.js";
import { pointOnSurface } from "../../geometry/point-on-surface.js";
import { rasterize } from "../../geometry/rasterize.js";
import { toList } from "../aoi/plain-paths.js";
import type { Geometry } from "../georeference/reproject.js";
import type { FeatureStore } from "./store.js";

/** A given feature on one scene, in pixels. */
export interface Target {
  /** Its position among the given features. */
  feature: number;
  /** It has no size for a point. */
  box: Box;
}

/** A target with the pixels that are averaged for it: those whose centres are in `rings`, or those under `points`. */
export interface PooledTarget extends Target {
  rings?: number[][];
  points?: number[];
  /** How many pixels those are, were the scene to go on without end. */
  size: number;
}

export type PlacedGeometry = Target & { kind: Geometry["kind"]; paths: Path[] };

/** An edge this long, in degrees, is straight on any grid to within a few centimetres. */
const STRAIGHT_DEGREES = 0.01;
/** A projection need not be valid further than this from its imagery, in degrees. */
const REACH_DEGREES = 2;
/** The pixels of a polygon are counted up to this size of its box. A larger one has about as many as its area. */
const COUNTED_PIXELS = 256 ** 2;

/** Gives a function that finds the features whose boxes reach a grid, in their order and in its pixels. */
export function indexFeatures(
  features: FeatureStore,
): (grid: Grid, projection: Projection) => Iterable<PlacedGeometry> {
  const measure = (feature: number) => measureBox(features.get(feature).parts.flat());
  const located = Array.from({ length: features.length }, (_, i) => i).filter((i) => features.get(i).parts.length > 0);
  const near = indexBoxes(located, measure);

  return function* (grid, projection) {
    const pixels = createPixelProjection(grid, projection);
    const bounds = measurePaddedBounds(grid, pixels);
    // Across the antimeridian there are two.
    const boxesHere = findLongitudeShifts(bounds).map(
      (turn): Box => [bounds[0] - turn, bounds[1], bounds[2] - turn, bounds[3]],
    );
    const reaches = boxesHere.map((box) => padBox(box, REACH_DEGREES));
    for (const feature of [...new Set(boxesHere.flatMap(near))].sort((a, b) => a - b)) {
      const { kind, parts } = features.get(feature);
      const given = parts.flat();
      const isNear = reaches.some((reach) => boxContains(reach, measureBox(given)));
      const kept = isNear ? given : reaches.flatMap((reach) => clipPaths(kind, given, reach));
      const paths = kept.map((path) => toPixels(path, kind === "polygon", pixels));
      const found = paths.filter(({ length }) => length > 0);
      const box = measureBox(found);
      if (boxesIntersect(box, toBox(whole(grid)))) yield { feature, box, kind, paths: found };
    }
  };
}

function clipPaths(kind: Geometry["kind"], paths: Path[], box: Box): Path[] {
  if (kind === "polygon") return clipRings(paths, box);
  if (kind === "point") return paths.filter((point) => boxContains(box, measureBox([point])));
  return paths.flatMap((line) => clipLine(line, scanEdges([boxToRing(box)], true)));
}

/** Calls `visit` at each vertex, and between them at most `step` apart. */
function walk(path: Path, closed: boolean, step: number, visit: (x: number, y: number) => void): void {
  for (let i = 0; i < path.length; i += 2) {
    const next = i + 2 < path.length ? i + 2 : closed ? 0 : i;
    const [dx, dy] = [path[next] - path[i], path[next + 1] - path[i + 1]];
    const steps = Math.ceil(Math.hypot(dx, dy) / step) || 1;
    for (let at = 0; at < steps; at++) visit(path[i] + (dx * at) / steps, path[i + 1] + (dy * at) / steps);
  }
}

/** Leaves out what has no place on the grid. */
function toPixels(path: Path, closed: boolean, pixels: Projection): Path {
  const result: number[] = [];
  walk(path, closed, STRAIGHT_DEGREES, (lon, lat) => {
    const [x, y] = pixels.fromLonLat(lon, lat);
    if (Number.isFinite(x + y)) result.push(x, y);
  });
  return Float64Array.from(result);
}

/** The whole pixels that a box touches, and one at least. */
export function coverBox([left, top, right, bottom]: Box): Window {
  const [x, y] = [Math.floor(left), Math.floor(top)];
  return { x, y, width: Math.max(1, Math.ceil(right) - x), height: Math.max(1, Math.ceil(bottom) - y) };
}

/** A line is sampled at each pixel of its length. A polygon that holds no pixel's centre counts as a point inside it. */
export function toPooledTarget({ feature, box, kind, paths }: PlacedGeometry): PooledTarget {
  const size = kind === "polygon" ? countPixels(paths, coverBox(box)) : 0;
  if (size > 0) return { feature, box, rings: paths.map(toList), size };
  const points: number[] = [];
  for (const path of kind === "polygon" ? [Float64Array.from(pointOnSurface([paths]))] : paths)
    walk(path, false, 1, (x, y) => points.push(x, y));
  return { feature, box, points, size: points.length / 2 };
}

function countPixels(rings: Path[], window: Window): number {
  const area = Math.abs(sumAll(rings.map(signedArea)));
  const isPlump = area > sumAll(rings.map(ringLength));
  if (isPlump || window.width * window.height > COUNTED_PIXELS) return area;
  return rasterize(rings, window).reduce((count, inside) => count + inside, 0);
}
