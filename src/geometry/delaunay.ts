// Written by hand: Delaunator's sweep takes quadratic time on points along long straight lines, which is what a road
// is (15 s for one 10,000 px edge). This is Bowyer-Watson insertion, in rounds from coarse to fine (BRIO).

import { incircle, orient2d } from "robust-predicates";
import { measureBox } from "./plane.js";

/** Side s of triangle t is number 3t + s. Triangles run anticlockwise with y down. */
export interface Triangulation {
  /** The point that each side starts at. The three after the given ones are those of a triangle round them all. */
  corners: Int32Array;
  /** The opposite half-edge, in the adjacent triangle, or -1. */
  twins: Int32Array;
}

const ROUNDS = 8;

const nextSide = (side: number) => (side % 3 === 2 ? side - 2 : side + 1);

/** Quickest when each point is near the one before it, as along an outline. */
export function triangulate(given: number[]): Triangulation {
  const count = given.length / 2;
  const points = new Float64Array(given.length + 6);
  points.set(given);
  const [left, top, right, bottom] = measureBox([points.subarray(0, given.length)]);
  const size = Math.max(right - left, bottom - top) + 4;
  points.set([left - size, top - size, left - size, top + 5 * size, left + 5 * size, top - size], given.length);
  const corners = new Int32Array(3 * (2 * count + 1));
  const twins = new Int32Array(corners.length).fill(-1);
  corners.set([count, count + 1, count + 2]);
  let length = 3;

  /** Walks from the newest triangle to the one that contains (x, y), and gives one of its sides. */
  function locate(x: number, y: number): number {
    let side = length - 3;
    for (let passed = 0; passed < 3; side = nextSide(side)) {
      const [a, b] = [2 * corners[side], 2 * corners[nextSide(side)]];
      if (orient2d(points[a], points[a + 1], points[b], points[b + 1], x, y) >= 0) passed++;
      else [side, passed] = [twins[side], 1];
    }
    return side;
  }

  function inCircumcircle(side: number, x: number, y: number): boolean {
    const first = side - (side % 3);
    const [a, b, c] = [2 * corners[first], 2 * corners[first + 1], 2 * corners[first + 2]];
    return incircle(points[a], points[a + 1], points[b], points[b + 1], points[c], points[c + 1], x, y) < 0;
  }

  /** Replaces the triangles whose circumcircles contain the point with a fan round it. */
  function insert(point: number): void {
    const [x, y] = [points[2 * point], points[2 * point + 1]];
    const found = locate(x, y);
    const pending = [nextSide(nextSide(found)), nextSide(found), found];
    if (pending.some((side) => points[2 * corners[side]] === x && points[2 * corners[side] + 1] === y)) return;
    const free = [length, length + 3, found - (found % 3)];
    const starts: number[] = [];
    const outside: number[] = [];
    for (let side = pending.pop(); side !== undefined; side = pending.pop()) {
      const twin = twins[side];
      if (twin >= 0 && inCircumcircle(twin, x, y)) {
        free.push(twin - (twin % 3));
        pending.push(nextSide(nextSide(twin)), nextSide(twin));
      } else {
        starts.push(corners[side]);
        outside.push(twin);
      }
    }
    for (let at = 0; at < free.length; at++) {
      const [side, next] = [free[at], (at + 1) % free.length];
      corners[side] = starts[at];
      corners[side + 1] = starts[next];
      corners[side + 2] = point;
      twins[side] = outside[at];
      if (outside[at] >= 0) twins[outside[at]] = side;
      twins[side + 1] = free[next] + 2;
      twins[free[next] + 2] = side + 1;
    }
    length += 6;
  }

  for (let round = ROUNDS; round >= 0; round--) {
    for (let point = 0; point < count; point++) if (pickRound(point) === round) insert(point);
  }
  return { corners: corners.subarray(0, length), twins: twins.subarray(0, length) };
}

/** Each round has a quarter of the points of the one after it, spread evenly by the golden ratio. */
function pickRound(point: number): number {
  return Math.min(ROUNDS, Math.clz32(Math.imul(point, 0x9e3779b1)) >> 1);
}
