import Flatbush from "flatbush";
import type { Edge } from "./edges.js";
import { countVertices, type Path } from "./plane.js";

/** The edges of some rings, numbered ring by ring, in an R-tree. */
export interface SegmentIndex {
  count: number;
  index: Flatbush;
  /** Which of the rings each edge belongs to. */
  rings: Int32Array;
  at(edge: number): Edge;
}

export function indexSegments(paths: Path[]): SegmentIndex {
  const count = countVertices(paths);
  const index = new Flatbush(count);
  const rings = new Int32Array(count);
  const offsets = new Int32Array(count);
  const at = (edge: number): Edge => {
    const [ring, from] = [paths[rings[edge]], offsets[edge]];
    const to = (from + 2) % ring.length;
    return [ring[from], ring[from + 1], ring[to], ring[to + 1]];
  };
  let edge = 0;
  for (const [number, ring] of paths.entries()) {
    for (let offset = 0; offset < ring.length; offset += 2) {
      rings[edge] = number;
      offsets[edge] = offset;
      const [ax, ay, bx, by] = at(edge++);
      index.add(Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by));
    }
  }
  index.finish();
  return { count, index, rings, at };
}
