import { argsort } from "../../base/radix-sort.js";
import type { Size } from "../../geo/grid.js";
import { countVertices, measureBox, type Path } from "../../geometry/plane.js";
import { SUBPIXELS } from "../shape.js";
import type { ArcNetwork } from "./douglas-peucker.js";

/** Rings that do not cross, as arcs between junctions. An arc that two rings share is there once. */
export interface Topology extends ArcNetwork {
  /** The nodes of every ring, with those that its neighbours have along its edges. */
  rings: number[];
  /** Where each ring starts in `rings`, and then their length. */
  ringStarts: number[];
  /** For each ring, how many arcs it and the rings before it have. */
  arcCounts: number[];
}

type NodedRings = Pick<Topology, "points" | "rings" | "ringStarts">;

/**
 * Nodes are numbered in raster order, and arcs run from their lower end. So an arc comes out the same whichever ring
 * it is taken from, and whatever else is in the list.
 */
export function buildTopology(paths: Path[], scene: Size): Topology {
  const noded = nodeRings(paths);
  const { points, rings, ringStarts } = noded;
  const isJunction = findJunctions(noded, scene);
  const isTaken = new Uint8Array(points.length / 2);
  const arcs: number[] = [];
  const arcStarts = [0];
  const arcCounts: number[] = [];
  for (let ring = 0; ring < paths.length; ring++) {
    const [start, length] = [ringStarts[ring], ringStarts[ring + 1] - ringStarts[ring]];
    const nodeAt = (at: number) => rings[start + (at % length)];
    // Start at a junction, or else at the lowest node.
    let first = 0;
    for (let at = 1; at < length && !isJunction[nodeAt(first)]; at++) {
      if (isJunction[nodeAt(at)] || nodeAt(at) < nodeAt(first)) first = at;
    }
    for (let from = first, to = first + 1; to <= first + length; to++) {
      if (!isJunction[nodeAt(to)] && to < first + length) continue;
      if (!isTaken[nodeAt(from + 1)]) {
        const isForward = (nodeAt(from) - nodeAt(to) || nodeAt(from + 1) - nodeAt(to - 1)) < 0;
        for (let at = from; at <= to; at++) arcs.push(nodeAt(isForward ? at : from + to - at));
        for (let at = from + 1; at < to; at++) isTaken[nodeAt(at)] = 1;
        arcStarts.push(arcs.length);
      }
      from = to;
    }
    arcCounts.push(arcStarts.length - 1);
  }
  return { ...noded, arcs, arcStarts, arcCounts };
}

/** Where three or more edges meet, and where outlines lie on the scene's edge, which they must not leave. */
function findJunctions({ points, rings, ringStarts }: NodedRings, { width, height }: Size): Uint8Array {
  const isJunction = new Uint8Array(points.length / 2);
  const linked = new Int32Array(points.length).fill(-1);
  const link = (node: number, other: number) => {
    const slot = linked[2 * node] < 0 || linked[2 * node] === other ? 2 * node : 2 * node + 1;
    if (linked[slot] < 0) linked[slot] = other;
    else if (linked[slot] !== other) isJunction[node] = 1;
  };
  for (let ring = 1; ring < ringStarts.length; ring++) {
    for (let at = ringStarts[ring - 1], before = ringStarts[ring] - 1; at < ringStarts[ring]; before = at++) {
      link(rings[at], rings[before]);
      link(rings[before], rings[at]);
    }
  }
  for (let node = 0; node < isJunction.length; node++) {
    const [x, y] = [points[2 * node], points[2 * node + 1]];
    if (x === 0 || y === 0 || x === width || y === height) isJunction[node] = 1;
  }
  return isJunction;
}

/** A junction can lie in the middle of one neighbour's straight edge, so each edge gains the nodes along it. */
function nodeRings(paths: Path[]): NodedRings {
  const { points, nodes, xs, ys } = numberNodes(paths);
  const byColumn = argsort(xs);
  const columnRanks = new Int32Array(byColumn.length);
  for (let rank = 0; rank < byColumn.length; rank++) columnRanks[byColumn[rank]] = rank;

  const rings: number[] = [];
  const ringStarts = [0];
  let first = 0;
  for (const path of paths) {
    const count = path.length / 2;
    for (let at = 0; at < count; at++) {
      const [from, to] = [nodes[first + at], nodes[first + ((at + 1) % count)]];
      const step = Math.sign(to - from);
      if (ys[from] === ys[to]) for (let node = from; node !== to; node += step) rings.push(node);
      else if (xs[from] !== xs[to]) rings.push(from);
      else for (let rank = columnRanks[from]; byColumn[rank] !== to; rank += step) rings.push(byColumn[rank]);
    }
    ringStarts.push(rings.length);
    first += count;
  }
  return { points, rings, ringStarts };
}

/** Each vertex's node, and each node's position: in pixels, and in subpixels from their bounding box's corner. */
function numberNodes(paths: Path[]) {
  const [left, top] = measureBox(paths);
  const count = countVertices(paths);
  const [columns, rows] = [new Int32Array(count), new Int32Array(count)];
  let vertex = 0;
  for (const path of paths) {
    for (let at = 0; at < path.length; at += 2, vertex++) {
      columns[vertex] = Math.round((path[at] - left) * SUBPIXELS);
      rows[vertex] = Math.round((path[at + 1] - top) * SUBPIXELS);
    }
  }
  const [nodes, xs, ys] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
  let last = -1;
  for (const next of argsort(rows, argsort(columns))) {
    if (last < 0 || columns[next] !== xs[last] || rows[next] !== ys[last]) last++;
    xs[last] = columns[next];
    ys[last] = rows[next];
    nodes[next] = last;
  }
  const points = new Float64Array(2 * (last + 1));
  for (let node = 0; node <= last; node++) {
    points[2 * node] = left + xs[node] / SUBPIXELS;
    points[2 * node + 1] = top + ys[node] / SUBPIXELS;
  }
  return { points, nodes, xs: xs.subarray(0, last + 1), ys: ys.subarray(0, last + 1) };
}
