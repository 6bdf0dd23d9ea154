import { memoizeWeakly } from "../../base/memoize.js";
import { sumAll } from "../../base/numbers.js";
import { geodesicLength } from "../../geo/ellipsoid.js";
import { clipLine, type Edge, encloses, indexEdges, measureClearance, splitEdge } from "../../geometry/edges.js";
import { intersection, intersectPrepared } from "../../geometry/overlay.js";
import { measureBox, type Path, padBox, ringLength, signedArea } from "../../geometry/plane.js";
import {
  containsPoint,
  locateBox,
  type PreparedGeometry,
  prepareGeometry,
  ringsNear,
} from "../../geometry/prepared.js";
import { buildQuadtree } from "../../geometry/quadtree.js";
import type { Io } from "../../io/io.js";
import { listSources } from "../../options.js";
import type { Geometry } from "../georeference/reproject.js";
import { readFeatures } from "../read/read-features.js";
import { toList, toPath } from "./plain-paths.js";

/** The geometries of --exclude, as a plan holds them, in degrees. */
export type ExclusionSpec = { kind: Geometry["kind"]; paths: number[][] }[];

export interface Exclusion {
  spec: ExclusionSpec;
  /**
   * Whether a geometry overlaps any of them. An overlap no deeper than `touch` degrees does not count. With a
   * `maxOverlap` above 0: whether their polygons together cover more than that share of it.
   */
  overlaps(geometry: Geometry, touch: number, maxOverlap?: number): boolean;
}

/** A tenth of a millimetre, before the overlay refines it. */
const DECIMALS = 9;

export async function loadExclusion(
  exclude: string | object,
  io: Io,
  warn?: (message: string) => void,
): Promise<Exclusion> {
  const files = await Promise.all(listSources(exclude).map((source) => readFeatures(source, "--exclude", io, warn)));
  const spec: ExclusionSpec = [];
  for (const { rings, lines, points } of files.flatMap((file) => file.features)) {
    if (rings.length > 0) spec.push({ kind: "polygon", paths: rings.map(toList) });
    if (lines.length > 0) spec.push({ kind: "line", paths: lines.map(toList) });
    if (points.length > 0) spec.push({ kind: "point", paths: points.map(toList) });
  }
  return indexExclusion(spec);
}

export const indexExclusion = memoizeWeakly((spec: ExclusionSpec): Exclusion => {
  const near = buildQuadtree(spec.map(({ kind, paths }) => prepareGeometry(kind, paths.map(toPath))));

  return {
    spec,
    overlaps({ kind, parts }, touch, maxOverlap) {
      const paths = parts.flat();
      const others = near(padBox(measureBox(paths), touch));
      if (others.length === 0) return false;
      const prepared = prepareGeometry(kind, paths);
      if (maxOverlap) return measureCoveredShare(prepared, others) > maxOverlap;
      return others.some((other) => overlap(prepared, other, touch));
    },
  };
});

/** Of a polygon's area, a line's length, or the points. Lines and points have no area, and so cover nothing. */
function measureCoveredShare({ kind, paths, box }: PreparedGeometry, others: PreparedGeometry[]): number {
  // By the non-zero rule these rings are their polygons' union.
  const rings = others.flatMap((other) => (other.kind === "polygon" ? ringsNear(other, box) : []));
  if (kind === "polygon") {
    const measure = (some: Path[]) => sumAll(some.map(signedArea));
    return Math.min(measure(intersection(paths, rings, DECIMALS)) / measure(paths), 1);
  }
  const edges = indexEdges(rings, true);
  if (kind === "point") return paths.filter(([x, y]) => encloses(edges, x, y)).length / paths.length;
  const covered = paths.flatMap((line) => clipLine(line, edges));
  return Math.min(sumAll(covered.map(geodesicLength)) / sumAll(paths.map(geodesicLength)), 1);
}

function overlap(a: PreparedGeometry, b: PreparedGeometry, touch: number): boolean {
  if (a.kind === "polygon" && b.kind === "polygon") {
    const side = locateBox(b, a.box);
    if (side === "outside") return false;
    const shared = side === "inside" ? a.paths : intersectPrepared(a, b, DECIMALS);
    return shared.some((ring) => signedArea(ring) > (touch * ringLength(ring)) / 2);
  }
  if (a.kind === "polygon") return enters(b, a, touch);
  if (b.kind === "polygon") return enters(a, b, touch);
  if (a.kind === "point") return liesOn(a, b, touch);
  if (b.kind === "point") return liesOn(b, a, touch);
  return linesOverlap(a, b, touch);
}

/** Whether a line or point reaches into a polygon. */
function enters(prepared: PreparedGeometry, polygon: PreparedGeometry, touch: number): boolean {
  const isDeep = (x: number, y: number) =>
    containsPoint(polygon, x, y) && measureClearance(polygon.edges, x, y, touch) >= touch;
  const pieces = splitEdgesNear(prepared, polygon, touch);
  return pieces.some(([x0, y0, x1, y1]) => isDeep((x0 + x1) / 2, (y0 + y1) / 2) || isDeep(x0, y0) || isDeep(x1, y1));
}

function liesOn(points: PreparedGeometry, other: PreparedGeometry, touch: number): boolean {
  return splitEdgesNear(points, other, touch).some(([x, y]) => measureClearance(other.edges, x, y, touch) < touch);
}

/** Lines overlap where they cross or run together. One that ends on the other only touches it. */
function linesOverlap(a: PreparedGeometry, b: PreparedGeometry, touch: number): boolean {
  const lines = [...a.paths, ...b.pathsNear(padBox(a.box, 3 * touch))];
  const ends = lines.flatMap((line) => [line.subarray(0, 2), line.subarray(-2)]);
  const isShared = ([x, y]: number[]) =>
    measureClearance(a.edges, x, y, touch) < touch &&
    measureClearance(b.edges, x, y, touch) < touch &&
    ends.every((end) => Math.hypot(end[0] - x, end[1] - y) > 2 * touch);
  // A shared stretch may have no vertex but its ends, so a spot just inside each piece is tried too.
  const spotsOn = ([x0, y0, x1, y1]: Edge) => {
    const step = Math.min((3 * touch) / Math.hypot(x1 - x0, y1 - y0), 0.5);
    return [0, step, 1 - step, 1].map((t) => [x0 + t * (x1 - x0), y0 + t * (y1 - y0)]);
  };
  return [...splitEdgesNear(a, b, touch), ...splitEdgesNear(b, a, touch)].flatMap(spotsOn).some(isShared);
}

/** The edges of one geometry that come near the box of another, split where they cross it. */
function splitEdgesNear(prepared: PreparedGeometry, other: PreparedGeometry, touch: number): Edge[] {
  const found: Edge[] = [];
  prepared.edges(padBox(other.box, touch), (...edge) => found.push(edge));
  return found.flatMap((edge) => splitEdge(edge, other.edges));
}
