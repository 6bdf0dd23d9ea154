// Segmented least squares: splits an outline into walls that alternate between two axes. No npm library does this.

import type { Path } from "../../geometry/plane.js";
import { joinSides } from "./rectilinear.js";
import type { SampledRing } from "./sampled-ring.js";

/** Consecutive samples, from `start` to before `end`. Even walls run along the first axis, and odd ones across it. */
interface Wall {
  start: number;
  end: number;
  /** Its coordinate on the axis that it crosses. */
  offset: number;
}

/** Samples in the axes of a building, from its top left corner on, and their walls. */
export interface WallFit {
  angle: number;
  u: Float64Array;
  v: Float64Array;
  walls: Wall[];
}

/**
 * The walls that minimize the outline's summed squared distance from them, plus `penalty` for each wall.
 * Steps shorter than `shortest` are flattened.
 */
export function fitWalls({ x, y, spacing }: SampledRing, angle: number, penalty: number, shortest: number): WallFit {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const count = x.length;
  // The point furthest up and to the left is surely a corner, so the ring can be opened there. A tie goes upward.
  let corner = 0;
  const diagonal = (at: number) => x[at] * cos + y[at] * sin + 1.01 * (y[at] * cos - x[at] * sin);
  for (let at = 1; at < count; at++) if (diagonal(at) < diagonal(corner)) corner = at;
  const u = new Float64Array(count);
  const v = new Float64Array(count);
  for (let at = 0; at < count; at++) {
    const from = (corner + at) % count;
    u[at] = x[from] * cos + y[from] * sin;
    v[at] = y[from] * cos - x[from] * sin;
  }
  return { angle, u, v, walls: flattenSteps(partition([v, u], penalty / spacing), shortest) };
}

/** Optimal partitioning by dynamic programming. `offsets` holds what is constant along even walls, then odd ones. */
function partition(offsets: Float64Array[], penalty: number): Wall[] {
  const count = offsets[0].length;
  // The least cost of the first n samples, by the parity of their last wall, and where that wall starts.
  const costs = offsets.map(() => new Float64Array(count + 1).fill(Infinity));
  const starts = offsets.map(() => new Int32Array(count + 1));
  costs[1][0] = 0;
  for (let end = 1; end <= count; end++) {
    for (let parity = 0; parity < 2; parity++) {
      const values = offsets[parity];
      const same = costs[parity];
      const other = costs[1 - parity];
      let sum = 0;
      let squares = 0;
      for (let start = end - 1; start >= 0; start--) {
        sum += values[start];
        squares += values[start] * values[start];
        const spread = squares - (sum * sum) / (end - start);
        if (other[start] + spread + penalty < same[end]) {
          same[end] = other[start] + spread + penalty;
          starts[parity][end] = start;
        }
        // A wall that starts earlier costs at least this.
        if (same[start] + spread > same[end]) break;
      }
    }
  }

  const walls: Wall[] = [];
  for (let end = count, parity = 1; end > 0; parity = 1 - parity) {
    const start = starts[parity][end];
    const sum = offsets[parity].subarray(start, end).reduce((total, value) => total + value, 0);
    walls.push({ start, end, offset: sum / (end - start) });
    end = start;
  }
  return walls.reverse();
}

function flattenSteps(walls: Wall[], shortest: number): Wall[] {
  for (let at = 1; at < walls.length - 1 && walls.length > 4; at++) {
    const [before, , after] = walls.slice(at - 1, at + 2);
    if (Math.abs(after.offset - before.offset) >= shortest) continue;
    const share = (after.end - after.start) / (after.end - after.start + before.end - before.start);
    const offset = before.offset + share * (after.offset - before.offset);
    walls.splice(at - 1, 3, { start: before.start, end: after.end, offset });
    at = Math.max(0, at - 3);
  }
  return walls;
}

/** Sums of products of a wall's samples about their mean: along the wall, across it, and mixed. */
function computeMoments({ u, v, walls }: WallFit, index: number): { along: number; across: number; mixed: number } {
  const { start, end } = walls[index];
  // An odd wall's own axes are the building's, turned a quarter.
  const [first, second, sign] = index % 2 ? [v, u, -1] : [u, v, 1];
  let [a, b, aa, bb, ab] = [0, 0, 0, 0, 0];
  for (let at = start; at < end; at++) {
    a += first[at];
    b += second[at];
    aa += first[at] * first[at];
    bb += second[at] * second[at];
    ab += first[at] * second[at];
  }
  const count = end - start;
  return { along: aa - (a * a) / count, across: bb - (b * b) / count, mixed: sign * (ab - (a * b) / count) };
}

/** How far the axes should turn for these walls to fit best. */
export function measureTilt(fit: WallFit): number {
  let [lean, extent] = [0, 0];
  for (const index of fit.walls.keys()) {
    const { along, across, mixed } = computeMoments(fit, index);
    lean += 2 * mixed;
    extent += along - across;
  }
  return Math.atan2(lean, extent) / 2;
}

/** Where a wall begins and ends along its own axis. */
function getWallEnds({ walls }: WallFit, index: number): [from: number, to: number] {
  return [walls[(index + walls.length - 1) % walls.length].offset, walls[(index + 1) % walls.length].offset];
}

export function measureLengths(fit: WallFit): number[] {
  return fit.walls.map((_, index) => getWallEnds(fit, index)).map(([from, to]) => Math.abs(to - from));
}

/** Each sample's distance from its wall. */
export function measureResiduals(fit: WallFit): Float64Array {
  const distances = new Float64Array(fit.u.length);
  for (const [index, { start, end, offset }] of fit.walls.entries()) {
    const [along, across] = index % 2 ? [fit.v, fit.u] : [fit.u, fit.v];
    const [low, high] = getWallEnds(fit, index).sort((a, b) => a - b);
    for (let at = start; at < end; at++) {
      distances[at] = Math.sqrt((across[at] - offset) ** 2 + Math.max(low - along[at], along[at] - high, 0) ** 2);
    }
  }
  return distances;
}

/** Where the walls meet, in the building's axes. */
export function intersectWalls({ walls }: WallFit): Path {
  return joinSides(walls.map(({ offset }, index) => ({ axis: 1 - (index % 2), offset })));
}
