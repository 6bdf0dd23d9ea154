// OGC validity of users' polygons, by a Shamos-Hoey sweep. `isValid` is for our own shapes: it asks for a clearance, in
// pixels, that a valid file need not have, and its search by boxes is quadratic on long, close edges.
import { orient2d } from "robust-predicates";
import { findRoot } from "../base/union-find.js";
import type { Path } from "./plane.js";

/** From its lesser end to its greater, by x and then y. */
interface SweepEdge {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
  /** Whether its ring runs that way too, and so has its interior above it. */
  isFloor: boolean;
  ring: number;
  polygon: number;
}

/** A vertex, with the edges before and after it. */
interface Corner {
  x: number;
  y: number;
  before: SweepEdge;
  after: SweepEdge;
}

/** Positive above the edge's line, and 0 on it. */
const side = ({ x0, y0, x1, y1 }: SweepEdge, x: number, y: number) => -orient2d(x0, y0, x1, y1, x, y);

const straddles = (a: SweepEdge, b: SweepEdge) => Math.sign(side(a, b.x0, b.y0)) * Math.sign(side(a, b.x1, b.y1)) < 0;

/** Undefined when a ring has fewer than three corners. A vertex that is repeated at once is no fault. */
function listCorners(polygons: Path[][]): Corner[] | undefined {
  const corners: Corner[] = [];
  let ring = 0;
  for (const [polygon, rings] of polygons.entries()) {
    for (const path of rings) {
      const first = corners.length;
      for (let i = 0, j = path.length - 2; i < path.length; j = i, i += 2) {
        const [x, y, toX, toY] = [path[j], path[j + 1], path[i], path[i + 1]];
        if (x === toX && y === toY) continue;
        const after: SweepEdge =
          x < toX || (x === toX && y < toY)
            ? { x0: x, y0: y, x1: toX, y1: toY, isFloor: true, ring, polygon }
            : { x0: toX, y0: toY, x1: x, y1: y, isFloor: false, ring, polygon };
        corners.push({ x, y, before: corners.at(-1)?.after ?? after, after });
      }
      if (corners.length - first < 3) return undefined;
      corners[first].before = corners[corners.length - 1].after;
      ring++;
    }
  }
  return corners;
}

/** The first of the edges, bottom to top, that a point is not above. */
function findLevel(active: SweepEdge[], x: number, y: number): number {
  let [low, high] = [0, active.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (side(active[middle], x, y) > 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Joins the rings that meet in a point. False if one meets itself, or they close a cycle that splits an interior. */
function joinRings(meeting: SweepEdge[], groups: Int32Array): boolean {
  const firsts = new Map<number, number>();
  for (const { ring, polygon } of meeting) {
    const [root, first] = [findRoot(groups, ring), firsts.get(polygon)];
    if (root === first) return false;
    if (first === undefined) firsts.set(polygon, root);
    else groups[root] = first;
  }
  return true;
}

/** Whether polygons, each a shell and its holes with the interior on their left, are a valid MultiPolygon. */
export function isExactlyValid(polygons: Path[][]): boolean {
  const corners = listCorners(polygons);
  if (!corners) return false;
  const groups = new Int32Array(corners[corners.length - 1].after.ring + 1).map((_, ring) => ring);
  corners.sort((a, b) => a.x - b.x || a.y - b.y);
  // The edges that the sweep line meets, from the bottom up.
  const active: SweepEdge[] = [];
  for (let next = 0; next < corners.length; ) {
    const { x, y } = corners[next];
    const low = findLevel(active, x, y);
    let high = low;
    const leaving: SweepEdge[] = [];
    for (; high < active.length && side(active[high], x, y) === 0; high++) {
      if (active[high].x1 !== x || active[high].y1 !== y) leaving.push(active[high]);
    }
    // Two edges that go on through one point cross there.
    if (leaving.length > 1) return false;
    const meeting = [...leaving];
    do {
      const { before, after } = corners[next++];
      meeting.push(after);
      if (!before.isFloor) leaving.push(before);
      if (after.isFloor) leaving.push(after);
    } while (corners[next]?.x === x && corners[next].y === y);
    if (meeting.length > 1 && !joinRings(meeting, groups)) return false;

    leaving.sort((a, b) => side(b, a.x1, a.y1));
    if (leaving.some((edge, i) => i > 0 && side(leaving[i - 1], edge.x1, edge.y1) === 0)) return false;
    active.splice(low, high - low, ...leaving);
    // From the bottom up, each floor is followed by a ceiling of the same polygon.
    for (let i = Math.max(low - 1, 0); i < low + leaving.length && i + 1 < active.length; i++) {
      const [below, above] = [active[i], active[i + 1]];
      if (below.isFloor !== (i % 2 === 0) || below.isFloor === above.isFloor) return false;
      if (below.isFloor && below.polygon !== above.polygon) return false;
      if (straddles(below, above) && straddles(above, below)) return false;
    }
  }
  return true;
}
