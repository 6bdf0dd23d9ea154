// Written by hand: Turf's booleanValid misses self-crossings and split interiors, and JSTS is slow to load.

import { findRoot } from "../base/union-find.js";
import { indexBoxes } from "./box-index.js";
import { buildEdgeTree, CLEARANCE, type EdgeTree, edgesCross, encloses, indexEdges, squaredDistance } from "./edges.js";
import { measureBox, measureEdge, type Path, padBox } from "./plane.js";

/**
 * Whether polygons, each a shell and its holes, are an OGC-valid MultiPolygon, and will stay so when rounded.
 * For that, rings may touch only at a vertex of both.
 */
export function isValid(parts: Path[][]): boolean {
  const paths = parts.flat();
  if (paths.length === 0 || !paths.every((ring) => ring.length >= 6 && ring.every(Number.isFinite))) return false;
  const index = buildEdgeTree(paths, true);
  const touches = findTouches(index, paths);
  if (!touches) return false;
  if (paths.length === 1) return true;

  // Each ring's polygon, as the index of its shell.
  const shells: number[] = [];
  for (const part of parts) for (let shell = shells.length; shells.length < shell + part.length; ) shells.push(shell);
  // Rings do not cross between vertices, so a ring can change sides only where it touches another.
  const probes = new Set(touches.map(({ edge }) => edge));
  for (let edge = 0; edge < index.owners.length; edge++) {
    if (index.owners[edge] !== index.owners[edge - 1]) probes.add(edge);
  }
  if (splitsInterior(touches, index, shells)) return false;
  return [...probes].every(createNestingTest(paths, index, shells));
}

/** An edge that ends on another ring's vertex. */
interface Touch {
  edge: number;
  place: string;
}

/** Undefined when edges cross, overlap or nearly meet, or a ring meets itself. */
function findTouches({ tree, owners, at }: EdgeTree, paths: Path[]): Touch[] | undefined {
  const touches: Touch[] = [];
  for (let edge = 0; edge < owners.length; edge++) {
    const a = at(edge);
    for (const other of tree.search(...padBox(measureEdge(...a), CLEARANCE))) {
      if (other === edge) continue;
      const b = at(other);
      if (edgesCross(a, b)) return undefined;
      const ends = [0, 2].filter((end) => squaredDistance(a[end], a[end + 1], ...b) < CLEARANCE ** 2);
      if (ends.length === 0) continue;
      const [x, y] = [a[ends[0]], a[ends[0] + 1]];
      if (ends.length > 1 || !((x === b[0] && y === b[1]) || (x === b[2] && y === b[3]))) return undefined;
      const apart = Math.abs(edge - other);
      if (owners[edge] !== owners[other]) touches.push({ edge, place: `${x} ${y}` });
      else if (apart !== 1 && apart !== paths[owners[edge]].length / 2 - 1) return undefined;
    }
  }
  return touches;
}

/** A cycle of touching rings disconnects their polygon's interior. */
function splitsInterior(touches: Touch[], { owners }: EdgeTree, shells: number[]): boolean {
  const ringsAt = new Map<string, Set<number>>();
  for (const { edge, place } of touches) {
    const key = `${shells[owners[edge]]} ${place}`;
    ringsAt.set(key, (ringsAt.get(key) ?? new Set<number>()).add(owners[edge]));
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

/** Tells whether an edge is in no other polygon, in no hole of its own, and, if it is a hole's, within its shell. */
function createNestingTest(paths: Path[], { owners, at }: EdgeTree, shells: number[]): (edge: number) => boolean {
  // Ring by ring, since a ray across all of them would meet every hole in its row.
  const edges = paths.map((path) => indexEdges([path], true));
  const near = indexBoxes([...paths.keys()], (ring) => measureBox([paths[ring]]));
  return (edge) => {
    const [ax, ay, bx, by] = at(edge);
    const [x, y] = [(ax + bx) / 2, (ay + by) / 2];
    const around = new Set(near([x, y, x, y]).filter((ring) => ring !== owners[edge] && encloses(edges[ring], x, y)));
    const shell = shells[owners[edge]];
    if (owners[edge] !== shell && !around.delete(shell)) return false;
    return around.size % 2 === 0 && [...around].every((ring) => shells[ring] !== shell);
  };
}
