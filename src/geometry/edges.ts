import Flatbush from "flatbush";
import { type Box, measureBox } from "./plane.js";

export type Edge = [x0: number, y0: number, x1: number, y1: number];

/** Visits the edges whose bounding boxes intersect a box. */
export type EdgeIndex = (box: Box, visit: (...edge: Edge) => void) => void;

/** With fewer vertices than this, looking at every edge is quicker than building a tree. */
const FEW_VERTICES = 96;

/** An R-tree that finds the items whose boxes intersect a box, in the items' own order. */
export function indexBoxes<T extends { box: Box }>(items: T[]): (box: Box) => T[] {
  if (items.length === 0) return () => [];
  const tree = new Flatbush(items.length);
  for (const { box } of items) tree.add(...box);
  tree.finish();
  return (box) =>
    tree
      .search(...box)
      .sort((a, b) => a - b)
      .map((index) => items[index]);
}

/** The edges of rings (`closed`) or lines, as a linear scan: for a single search. */
export function scanEdges(paths: Float64Array[], closed: boolean): EdgeIndex {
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
export function indexEdges(paths: Float64Array[], closed: boolean): EdgeIndex {
  const scan = scanEdges(paths, closed);
  const count = paths.reduce((sum, path) => sum + path.length / 2 - (closed ? 0 : 1), 0);
  if (count < FEW_VERTICES) return scan;
  let search: EdgeIndex | undefined;
  return (box, visit) => {
    search ??= buildTree(scan, count);
    search(box, visit);
  };
}

const EVERYWHERE: Box = [-Infinity, -Infinity, Infinity, Infinity];

function buildTree(scan: EdgeIndex, count: number): EdgeIndex {
  const ends = new Float64Array(4 * count);
  const tree = new Flatbush(count);
  scan(EVERYWHERE, (x0, y0, x1, y1) => {
    const index = tree.add(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
    ends.set([x0, y0, x1, y1], 4 * index);
  });
  tree.finish();
  return (box, visit) => {
    for (const i of tree.search(...box)) visit(ends[4 * i], ends[4 * i + 1], ends[4 * i + 2], ends[4 * i + 3]);
  };
}

/** The x at which a non-horizontal edge crosses `y`. It is the same, to the last bit, for the reversed edge. */
export function crossingAt(y: number, x0: number, y0: number, x1: number, y1: number): number {
  return y0 < y1 ? x0 + ((y - y0) / (y1 - y0)) * (x1 - x0) : x1 + ((y - y1) / (y0 - y1)) * (x0 - x1);
}

/** Point in polygon, by the non-zero rule. A point on the edge between two polygons is in exactly one of them. */
export function encloses(rings: EdgeIndex, x: number, y: number): boolean {
  let winding = 0;
  rings([x, y, Infinity, y], (x0, y0, x1, y1) => {
    if (y0 > y !== y1 > y && crossingAt(y, x0, y0, x1, y1) > x) winding += y1 > y0 ? 1 : -1;
  });
  return winding !== 0;
}

/** How far along an edge, from 0 to 1, it comes nearest to a point. */
export function projectOnEdge(x: number, y: number, x0: number, y0: number, x1: number, y1: number): number {
  const t = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2);
  return t > 0 ? Math.min(t, 1) : 0;
}

export function distanceToEdge(x: number, y: number, x0: number, y0: number, x1: number, y1: number): number {
  const t = projectOnEdge(x, y, x0, y0, x1, y1);
  return Math.sqrt((x0 - x + t * (x1 - x0)) ** 2 + (y0 - y + t * (y1 - y0)) ** 2);
}

/** The distance to the nearest edge, or `reach` if none is nearer. */
export function measureClearance(edgeIndex: EdgeIndex, x: number, y: number, reach: number): number {
  let nearest = reach;
  edgeIndex([x - reach, y - reach, x + reach, y + reach], (x0, y0, x1, y1) => {
    nearest = Math.min(nearest, distanceToEdge(x, y, x0, y0, x1, y1));
  });
  return nearest;
}

/** Whether an edge crosses a box's interior. The edge's own bounding box must intersect it. */
export function crossesBox([minX, minY, maxX, maxY]: Box, x0: number, y0: number, x1: number, y1: number): boolean {
  const offset = (x1 - x0) * (minY - y0 + (maxY - y0)) - (y1 - y0) * (minX - x0 + (maxX - x0));
  return Math.abs(offset) < Math.abs(x1 - x0) * (maxY - minY) + Math.abs(y1 - y0) * (maxX - minX);
}

/** Nodes a line: its edges, split wherever they intersect others. */
export function splitLine(line: Float64Array, others: EdgeIndex): Edge[] {
  const pieces: Edge[] = [];
  for (let i = 2; i < line.length; i += 2) {
    const [ax, ay, bx, by] = line.subarray(i - 2, i + 2);
    const cuts = new Set([1]);
    others(measureBox([line.subarray(i - 2, i + 2)]), (x0, y0, x1, y1) => {
      const determinant = (bx - ax) * (y1 - y0) - (by - ay) * (x1 - x0);
      const t = ((x0 - ax) * (y1 - y0) - (y0 - ay) * (x1 - x0)) / determinant;
      const u = ((x0 - ax) * (by - ay) - (y0 - ay) * (bx - ax)) / determinant;
      if (t > 0 && t < 1 && u >= 0 && u <= 1) cuts.add(t);
    });
    let [x, y] = [ax, ay];
    for (const t of [...cuts].sort((a, b) => a - b)) {
      const piece: Edge = t === 1 ? [x, y, bx, by] : [x, y, ax + t * (bx - ax), ay + t * (by - ay)];
      pieces.push(piece);
      [, , x, y] = piece;
    }
  }
  return pieces;
}

/** The parts of a line that lie within rings. */
export function clipLine(line: Float64Array, rings: EdgeIndex): Float64Array[] {
  const stretches: number[][] = [];
  let inside = false;
  for (const [x0, y0, x1, y1] of splitLine(line, rings)) {
    const wasInside: boolean = inside;
    inside = encloses(rings, (x0 + x1) / 2, (y0 + y1) / 2);
    if (inside && !wasInside) stretches.push([x0, y0]);
    if (inside) stretches[stretches.length - 1].push(x1, y1);
  }
  return stretches.map((stretch) => Float64Array.from(stretch));
}

export function boxToRing([minX, minY, maxX, maxY]: Box): Float64Array {
  return Float64Array.of(minX, minY, maxX, minY, maxX, maxY, minX, maxY);
}
