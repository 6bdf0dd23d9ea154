// Written by hand: Turf's booleanValid misses self-crossings and split interiors, and JSTS is slow to load.

import { findRoot } from "../base/union-find.js";
import { indexBoxes, indexEdges } from "./edges.js";
import { measureBox, type Path } from "./plane.js";
import { CLEARANCE, edgesContain, squaredDistance, straddles } from "./predicates.js";
import { indexSegments, type SegmentIndex } from "./segments.js";

/**
 * Whether polygons, each a shell and its holes, are an OGC-valid MultiPolygon, and will stay so when rounded.
 * For that, rings may touch only at a vertex of both.
 */
export function isValid(parts: Path[][]): boolean {
  const paths = parts.flat();
  if (paths.length === 0 || !paths.every((ring) => ring.length >= 6 && ring.every(Number.isFinite))) return false;
  const index = indexSegments(paths);
  const touches = findTouches(index, paths);
  if (!touches) return false;
  if (paths.length === 1) return true;

  // Each ring's polygon, as the index of its shell.
  const shells: number[] = [];
  for (const part of parts) for (let shell = shells.length; shells.length < shell + part.length; ) shells.push(shell);
  // Rings do not cross between vertices, so a ring can change sides only where it touches another.
  const probes = new Set(touches.map(({ edge }) => edge));
  for (let edge = 0; edge < index.count; edge++) {
    if (index.rings[edge] !== index.rings[edge - 1]) probes.add(edge);
  }
  if (splitsInterior(touches, index, shells)) return false;
  const findRings = indexRings(paths);
  return [...probes].every((edge) => isProperlyNested(edge, index, shells, findRings));
}

/** An edge that ends on another ring's vertex. */
interface Touch {
  edge: number;
  place: string;
}

/** Undefined when edges cross, overlap or nearly meet, or a ring meets itself. */
function findTouches({ count, index, rings, at }: SegmentIndex, paths: Path[]): Touch[] | undefined {
  const touches: Touch[] = [];
  for (let edge = 0; edge < count; edge++) {
    const a = at(edge);
    const [left, top] = [Math.min(a[0], a[2]) - CLEARANCE, Math.min(a[1], a[3]) - CLEARANCE];
    const [right, bottom] = [Math.max(a[0], a[2]) + CLEARANCE, Math.max(a[1], a[3]) + CLEARANCE];
    for (const other of index.search(left, top, right, bottom)) {
      if (other === edge) continue;
      const b = at(other);
      if (straddles(a, b) && straddles(b, a)) return undefined;
      const ends = [0, 2].filter((end) => squaredDistance(b[0], b[1], b[2], b[3], a[end], a[end + 1]) < CLEARANCE ** 2);
      if (ends.length === 0) continue;
      const [x, y] = [a[ends[0]], a[ends[0] + 1]];
      if (ends.length > 1 || !((x === b[0] && y === b[1]) || (x === b[2] && y === b[3]))) return undefined;
      const apart = Math.abs(edge - other);
      if (rings[edge] !== rings[other]) touches.push({ edge, place: `${x} ${y}` });
      else if (apart !== 1 && apart !== paths[rings[edge]].length / 2 - 1) return undefined;
    }
  }
  return touches;
}

/** A cycle of touching rings disconnects their polygon's interior. */
function splitsInterior(touches: Touch[], { rings }: SegmentIndex, shells: number[]): boolean {
  const ringsAt = new Map<string, Set<number>>();
  for (const { edge, place } of touches) {
    const key = `${shells[rings[edge]]} ${place}`;
    ringsAt.set(key, (ringsAt.get(key) ?? new Set<number>()).add(rings[edge]));
  }
  const groups = Int32Array.from(shells.keys());
  for (const meeting of ringsAt.values()) {
    const roots = new Set([...meeting].map((ring) => findRoot(groups, ring)));
    if (roots.size < meeting.size) return true;
    const [first] = roots;
    for (const root of roots) groups[root] = first;
  }
  return false;
}

/** Finds the rings that contain a point. A ray across all of them would meet every hole in its row. */
function indexRings(paths: Path[]): (x: number, y: number) => number[] {
  const search = indexBoxes(
    paths.map((path, ring) => ({ ring, box: measureBox([path]), edges: indexEdges([path], true) })),
  );
  return (x, y) =>
    search([x, y, x, y])
      .filter(({ edges }) => edgesContain(edges, x, y))
      .map(({ ring }) => ring);
}

/** Whether an edge is in no other polygon, in no hole of its own, and, if it is a hole's, within its shell. */
function isProperlyNested(
  edge: number,
  { rings, at }: SegmentIndex,
  shells: number[],
  findRings: ReturnType<typeof indexRings>,
): boolean {
  const [ax, ay, bx, by] = at(edge);
  const around = new Set(findRings((ax + bx) / 2, (ay + by) / 2));
  around.delete(rings[edge]);
  const shell = shells[rings[edge]];
  if (rings[edge] !== shell && !around.delete(shell)) return false;
  return around.size % 2 === 0 && [...around].every((ring) => shells[ring] !== shell);
}
