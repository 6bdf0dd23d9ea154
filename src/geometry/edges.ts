import Flatbush from "flatbush";
import { type Box, countVertices, measureEdge, type Path, type Point } from "./plane.js";

export type Edge = [x0: number, y0: number, x1: number, y1: number];

/** Visits the edges whose bounding boxes intersect a box. */
export type EdgeIndex = (box: Box, visit: (...edge: Edge) => void) => void;

/**
 * In pixels. Coordinates are written to a hundredth of a pixel, so a vertex that is nearer than this to an edge could
 * end up across it.
 */
export const CLEARANCE = 0.02;

/** With fewer vertices than this, looking at every edge is quicker than building a tree. */
const FEW_VERTICES = 96;

/** The edges of rings (`closed`) or lines, as a linear scan: for a single search. */
export function scanEdges(paths: Path[], closed: boolean): EdgeIndex {
  return ([minX, minY, maxX, maxY], visit) => {
    for (const path of paths) {
      for (let i = closed ? 0 : 2, j = closed ? path.length - 2 : 0; i < path.length; j = i, i += 2) {
        if ((path[j] < minX && path[i] < minX) || (path[j] > maxX && path[i] > maxX)) continue;
        if ((path[j + 1] < minY && path[i + 1] < minY) || (path[j + 1] > maxY && path[i + 1] > maxY)) continue;
        visit(path[j], path[j + 1], path[i], path[i + 1]);
      }
    }
  };
}

/** The edges of rings (`closed`) or lines. The R-tree is built at the first search. */
export function indexEdges(paths: Path[], closed: boolean): EdgeIndex {
  if (countVertices(paths) < FEW_VERTICES) return scanEdges(paths, closed);
  let edges: EdgeTree | undefined;
  return (box, visit) => {
    edges ??= buildEdgeTree(paths, closed);
    const { tree, ends } = edges;
    for (const i of tree.search(...box)) visit(ends[4 * i], ends[4 * i + 1], ends[4 * i + 2], ends[4 * i + 3]);
  };
}

/** The edges of some rings or lines in an R-tree, numbered path by path. */
export interface EdgeTree {
  tree: Flatbush;
  ends: Float64Array;
  /** Which of the paths each edge belongs to. */
  owners: Int32Array;
  at(edge: number): Edge;
}

export function buildEdgeTree(paths: Path[], closed: boolean): EdgeTree {
  const count = countVertices(paths) - (closed ? 0 : paths.length);
  const tree = new Flatbush(count);
  const [ends, owners] = [new Float64Array(4 * count), new Int32Array(count)];
  for (const [owner, path] of paths.entries()) {
    for (const edge of listEdges(path, closed)) {
      const i = tree.add(...measureEdge(...edge));
      ends.set(edge, 4 * i);
      owners[i] = owner;
    }
  }
  tree.finish();
  return { tree, ends, owners, at: (i) => [ends[4 * i], ends[4 * i + 1], ends[4 * i + 2], ends[4 * i + 3]] };
}

/** The orientation test: positive when (x, y) is to the right of the line from a to b, with y down. */
export function orient(ax: number, ay: number, bx: number, by: number, x: number, y: number): number {
  return (bx - ax) * (y - ay) - (by - ay) * (x - ax);
}

/** Whether two edges cross properly: each has its ends on opposite sides of the other. */
export const edgesCross = (a: Edge, b: Edge): boolean => straddles(a, b) && straddles(b, a);

function straddles([ax, ay, bx, by]: Edge, [cx, cy, dx, dy]: Edge): boolean {
  return orient(ax, ay, bx, by, cx, cy) * orient(ax, ay, bx, by, dx, dy) < 0;
}

/** The x at which a non-horizontal edge crosses `y`. It is the same, to the last bit, for the reversed edge. */
export function crossingAt(y: number, x0: number, y0: number, x1: number, y1: number): number {
  return y0 < y1 ? x0 + ((y - y0) / (y1 - y0)) * (x1 - x0) : x1 + ((y - y1) / (y0 - y1)) * (x0 - x1);
}

/** What an edge adds to the winding number of (x, y), by whether it crosses a ray to the right. */
export function windingStep(x: number, y: number, x0: number, y0: number, x1: number, y1: number): number {
  return y0 > y !== y1 > y && crossingAt(y, x0, y0, x1, y1) > x ? (y1 > y0 ? 1 : -1) : 0;
}

/** Point in polygon. A point on the edge between two polygons is in exactly one. Even-odd takes any orientation. */
export function encloses(rings: EdgeIndex, x: number, y: number, rule: "nonzero" | "evenodd" = "nonzero"): boolean {
  let winding = 0;
  rings([x, y, Infinity, y], (x0, y0, x1, y1) => {
    winding += windingStep(x, y, x0, y0, x1, y1);
  });
  return (rule === "evenodd" ? winding % 2 : winding) !== 0;
}

export const ringContains = (ring: Path, x: number, y: number): boolean => encloses(scanEdges([ring], true), x, y);

/** How far along an edge, from 0 to 1, it comes nearest to a point. */
export function projectOnEdge(x: number, y: number, x0: number, y0: number, x1: number, y1: number): number {
  const t = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2);
  return t > 0 ? Math.min(t, 1) : 0;
}

export function squaredDistance(x: number, y: number, x0: number, y0: number, x1: number, y1: number): number {
  const t = projectOnEdge(x, y, x0, y0, x1, y1);
  return (x0 - x + t * (x1 - x0)) ** 2 + (y0 - y + t * (y1 - y0)) ** 2;
}

export function distanceToEdge(x: number, y: number, x0: number, y0: number, x1: number, y1: number): number {
  return Math.sqrt(squaredDistance(x, y, x0, y0, x1, y1));
}

/** The distance to the nearest edge, or `reach` if none is nearer. */
export function measureClearance(edges: EdgeIndex, x: number, y: number, reach: number): number {
  let nearest = reach;
  edges([x - reach, y - reach, x + reach, y + reach], (x0, y0, x1, y1) => {
    nearest = Math.min(nearest, distanceToEdge(x, y, x0, y0, x1, y1));
  });
  return nearest;
}

/** Whether an edge crosses a box's interior. The edge's own bounding box must intersect it. */
export function crossesBox([minX, minY, maxX, maxY]: Box, x0: number, y0: number, x1: number, y1: number): boolean {
  const offset = (x1 - x0) * (minY - y0 + (maxY - y0)) - (y1 - y0) * (minX - x0 + (maxX - x0));
  return Math.abs(offset) < Math.abs(x1 - x0) * (maxY - minY) + Math.abs(y1 - y0) * (maxX - minX);
}

/** Nodes an edge: its pieces, split wherever it intersects others. */
export function splitEdge([ax, ay, bx, by]: Edge, others: EdgeIndex): Edge[] {
  const cuts = new Set<number>();
  others(measureEdge(ax, ay, bx, by), (x0, y0, x1, y1) => {
    const determinant = (bx - ax) * (y1 - y0) - (by - ay) * (x1 - x0);
    const t = ((x0 - ax) * (y1 - y0) - (y0 - ay) * (x1 - x0)) / determinant;
    const u = ((x0 - ax) * (by - ay) - (y0 - ay) * (bx - ax)) / determinant;
    if (t > 0 && t < 1 && u >= 0 && u <= 1) cuts.add(t);
  });
  const nodes = [...cuts].sort((a, b) => a - b).map((t): Point => [ax + t * (bx - ax), ay + t * (by - ay)]);
  const starts: Point[] = [[ax, ay], ...nodes];
  return starts.map((start, at) => [...start, ...(nodes[at] ?? [bx, by])]);
}

export function listEdges(path: Path, closed: boolean): Edge[] {
  const edges: Edge[] = [];
  for (let from = 0; from < path.length - (closed ? 0 : 2); from += 2) {
    const to = (from + 2) % path.length;
    edges.push([path[from], path[from + 1], path[to], path[to + 1]]);
  }
  return edges;
}

/** The parts of a line that lie within rings. */
export function clipLine(line: Path, rings: EdgeIndex): Path[] {
  const parts: number[][] = [];
  let inside = false;
  for (const [x0, y0, x1, y1] of listEdges(line, false).flatMap((edge) => splitEdge(edge, rings))) {
    const wasInside: boolean = inside;
    inside = encloses(rings, (x0 + x1) / 2, (y0 + y1) / 2);
    if (inside && !wasInside) parts.push([x0, y0]);
    if (inside) parts[parts.length - 1].push(x1, y1);
  }
  return parts.map((part) => Float64Array.from(part));
}

export function boxToRing([minX, minY, maxX, maxY]: Box): Path {
  return Float64Array.of(minX, minY, maxX, minY, maxX, maxY, minX, maxY);
}
