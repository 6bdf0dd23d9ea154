import { orient } from "../../geometry/edges.js";
import { measureBox, type Path } from "../../geometry/plane.js";
import type { Shape } from "../shape.js";

/** Flags a crossing whose pixel has a square corner on that side. */
export const SQUARE_LEFT = 1;
export const SQUARE_RIGHT = 2;

/** Where outlines cross each column of pixels, from the top down. They come in pairs: into a shape, and out of it. */
export interface ColumnCrossings {
  left: number;
  /** Each column's first crossing, and then the number of crossings. */
  starts: Int32Array;
  rows: Int32Array;
  /** The index of each crossing's shape in the list. */
  owners: Int32Array;
  squares: Uint8Array;
}

/** The shapes must not overlap. A corner is square if both its edges are `squareEdge` long, or it is a rectangle's. */
export function crossColumns(shapes: Shape[], squareEdge: number): ColumnCrossings {
  const rings = shapes.map(({ parts }) => parts.flat());
  const [left, top, right] = measureBox(rings.flat()).map(Math.round);
  const starts = new Int32Array(right - left + 1);
  for (const ring of rings.flat()) forEachCrossing(ring, squareEdge, (column) => starts[column - left + 1]++);
  for (let column = 1; column < starts.length; column++) starts[column] += starts[column - 1];

  // Packed so that a plain sort orders them by row, and puts the way out of one shape before the way into the next.
  const keys = new Float64Array(starts[right - left]);
  const ends = starts.slice();
  for (const [owner, own] of rings.entries()) {
    const add = (column: number, row: number, inward: boolean, squares: number) => {
      keys[ends[column - left]++] = ((row - top) * 8 + (inward ? 4 : 0) + squares) * shapes.length + owner;
    };
    for (const ring of own) forEachCrossing(ring, squareEdge, add);
  }
  for (let column = 0; column < right - left; column++) keys.subarray(starts[column], starts[column + 1]).sort();

  const rows = new Int32Array(keys.length);
  const owners = new Int32Array(keys.length);
  const squares = new Uint8Array(keys.length);
  for (let at = 0; at < keys.length; at++) {
    const rest = Math.floor(keys[at] / shapes.length);
    owners[at] = keys[at] - rest * shapes.length;
    rows[at] = top + Math.floor(rest / 8);
    squares[at] = rest & (SQUARE_LEFT | SQUARE_RIGHT);
  }
  return { left, starts, rows, owners, squares };
}

type VisitCrossing = (column: number, row: number, inward: boolean, squares: number) => void;

/** The ring is oriented as the polygonizer's are, so an edge that goes right has its shape below it. */
function forEachCrossing(ring: Path, squareEdge: number, visit: VisitCrossing): void {
  for (let a = 0; a < ring.length; a += 2) {
    const b = (a + 2) % ring.length;
    const inward = ring[a] < ring[b];
    const [west, east] = inward ? [a, b] : [b, a];
    const [from, to] = [Math.round(ring[west]), Math.round(ring[east])];
    if (from === to) continue;
    const slope = (ring[east + 1] - ring[west + 1]) / (ring[east] - ring[west]);
    const first = isSquare(ring, west, squareEdge) ? SQUARE_LEFT : 0;
    const last = isSquare(ring, east, squareEdge) ? SQUARE_RIGHT : 0;
    for (let column = from; column < to; column++) {
      const row = Math.round(ring[west + 1] + slope * (column + 0.5 - ring[west]));
      visit(column, row, inward, (column === from ? first : 0) | (column === to - 1 ? last : 0));
    }
  }
}

function isSquare(ring: Path, at: number, squareEdge: number): boolean {
  const before = (at || ring.length) - 2;
  const after = (at + 2) % ring.length;
  if (orient(ring[before], ring[before + 1], ring[at], ring[at + 1], ring[after], ring[after + 1]) <= 0) return false;
  const lengthTo = (end: number) => Math.abs(ring[end] - ring[at]) + Math.abs(ring[end + 1] - ring[at + 1]);
  return ring.length === 8 || Math.min(lengthTo(before), lengthTo(after)) >= squareEdge;
}
