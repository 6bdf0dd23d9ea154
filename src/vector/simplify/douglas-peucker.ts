// Written by hand: simplify-js and TopoJSON both let lines cross, and let small rings collapse.
//
// Douglas-Peucker, where a shortcut is also refused if it would pass over, or graze, any vertex that the network had
// at first. Two shortcuts then never cross, and each arc's result does not depend on what became of the others.

import Flatbush from "flatbush";
import { argsort } from "../../base/radix-sort.js";
import { CLEARANCE, distanceToEdge, squaredDistance, windingStep } from "../../geometry/edges.js";
import type { Path, Point } from "../../geometry/plane.js";

/** A planar graph: arcs that meet only at their ends. */
export interface ArcNetwork {
  /** x and y of each node. */
  points: Float64Array;
  /** The nodes of every arc. A loop ends with its first node. */
  arcs: ArrayLike<number>;
  /** Where each arc starts in `arcs`, and then their length. */
  arcStarts: number[];
}

/** Deeper than this, sections are halved, since splitting a long zigzag at its farthest node takes quadratic time. */
const MAX_DEPTH = 48;

/** Flags the nodes that the first `count` arcs can do without, staying within `tolerance` metres. */
export function douglasPeucker(network: ArcNetwork, count: number, tolerance: number, metres: Point): Uint8Array {
  const { arcs, arcStarts } = network;
  const points = network.points.map((value, at) => value * metres[at & 1]);
  const ground = { ...network, points };
  const isClear = createShortcutTest(ground, CLEARANCE * Math.max(...metres));
  const twins = findTwins(ground, tolerance);
  const dropped = new Uint8Array(points.length / 2);

  /** The first `splits` levels are split whatever the tolerance. */
  function thin(from: number, to: number, splits: number, depth: number): void {
    if (to - from < 2) return;
    const [at, gap] = findFarthest(ground, from, to);
    if (splits <= 0 && gap <= tolerance && isClear(from, to, gap)) {
      for (let between = from + 1; between < to; between++) dropped[arcs[between]] = 1;
      return;
    }
    const split = depth < MAX_DEPTH ? at : (from + to) >> 1;
    thin(from, split, splits - 1, depth + 1);
    thin(split, to, splits - 1, depth + 1);
  }

  for (let arc = 0; arc < count; arc++) {
    const [from, to] = [arcStarts[arc], arcStarts[arc + 1] - 1];
    thin(from, to, arcs[from] === arcs[to] ? 2 : twins[arc], 0);
  }
  return dropped;
}

/** The index between `from` and `to` that is farthest from the shortcut, and how far. */
function findFarthest({ points, arcs }: ArcNetwork, from: number, to: number): [at: number, gap: number] {
  const [a, b] = [2 * arcs[from], 2 * arcs[to]];
  let found = from + 1;
  let widest = 0;
  for (let at = from + 1; at < to; at++) {
    const node = 2 * arcs[at];
    const gap = squaredDistance(points[node], points[node + 1], points[a], points[a + 1], points[b], points[b + 1]);
    if (gap <= widest) continue;
    widest = gap;
    found = at;
  }
  return [found, Math.sqrt(widest)];
}

/** Flags the arcs that would become the same segment as another, and leave no room between them. */
function findTwins(network: ArcNetwork, tolerance: number): Uint8Array {
  const { arcs, arcStarts } = network;
  const lows = new Int32Array(arcStarts.length - 1);
  const highs = new Int32Array(lows.length);
  for (let arc = 0; arc < lows.length; arc++) {
    lows[arc] = Math.min(arcs[arcStarts[arc]], arcs[arcStarts[arc + 1] - 1]);
    highs[arc] = Math.max(arcs[arcStarts[arc]], arcs[arcStarts[arc + 1] - 1]);
  }
  const isFlat = (arc: number) => findFarthest(network, arcStarts[arc], arcStarts[arc + 1] - 1)[1] <= tolerance;
  const flat = argsort(lows, argsort(highs)).filter(isFlat);
  const twins = new Uint8Array(lows.length);
  for (let at = 1; at < flat.length; at++) {
    const [a, b] = [flat[at - 1], flat[at]];
    if (lows[a] === lows[b] && highs[a] === highs[b]) twins[a] = twins[b] = 1;
  }
  return twins;
}

/** Tells whether a shortcut, for a section that deviates from it by `gap`, leaves every other node on its side. */
function createShortcutTest({ points, arcs }: ArcNetwork, margin: number) {
  const index = new Flatbush(points.length / 2);
  for (let at = 0; at < points.length; at += 2) index.add(points[at], points[at + 1]);
  index.finish();
  const lastSection = new Int32Array(points.length / 2);
  let section = 0;

  return (from: number, to: number, gap: number): boolean => {
    section++;
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let at = from; at <= to; at++) {
      const node = arcs[at];
      lastSection[node] = section;
      left = Math.min(left, points[2 * node]);
      right = Math.max(right, points[2 * node]);
      top = Math.min(top, points[2 * node + 1]);
      bottom = Math.max(bottom, points[2 * node + 1]);
    }
    const [a, b] = [2 * arcs[from], 2 * arcs[to]];
    for (const node of index.search(left - margin, top - margin, right + margin, bottom + margin)) {
      if (lastSection[node] === section) continue;
      const [x, y] = [points[2 * node], points[2 * node + 1]];
      const apart = distanceToEdge(x, y, points[a], points[a + 1], points[b], points[b + 1]);
      if (apart < margin) return false;
      if (apart > gap + margin) continue;
      let winding = 0;
      for (let at = from, p = b; at <= to; p = 2 * arcs[at++]) {
        const q = 2 * arcs[at];
        winding += windingStep(x, y, points[p], points[p + 1], points[q], points[q + 1]);
      }
      if (winding % 2 !== 0) return false;
    }
    return true;
  };
}

/** The path through those of `nodes` that were not dropped. */
export function toKeptPath(nodes: number[], points: Float64Array, dropped: Uint8Array): Path {
  const kept = nodes.filter((node) => !dropped[node]);
  return new Float64Array(2 * kept.length).map((_, at) => points[2 * kept[at >> 1] + (at & 1)]);
}
