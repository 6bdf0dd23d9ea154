import { clamp } from "../../base/numbers.js";
import { findRoot } from "../../base/union-find.js";

/** A measured angle or offset, which may be changed by `leeway` either way. */
export interface Estimate {
  value: number;
  leeway: number;
  weight: number;
}

/** The indexes of two things in a list. */
export type Link = [number, number];

/**
 * Gives linked estimates one value: their weighted mean, within the leeway of each. Links are taken in order, and one
 * that would leave no such value is passed over, so a curved street does not become straight. Values that differ by
 * `period` are the same.
 */
export function agree(estimates: Estimate[], links: Link[], period?: number): number[] {
  const parents = Int32Array.from(estimates.keys());
  const groups = estimates.map(({ value, leeway, weight }) => ({
    mean: value,
    low: value - leeway,
    high: value + leeway,
    weight,
  }));
  const measureRange = (root: number) => groups[root].high - groups[root].low;
  for (const link of links) {
    // The narrower is not shifted, so that a value with no leeway stays the same to the last bit.
    const [kept, joined] = link.map((end) => findRoot(parents, end)).sort((a, b) => measureRange(a) - measureRange(b));
    if (kept === joined) continue;
    const [a, b] = [groups[kept], groups[joined]];
    const shift = period ? period * Math.round((a.mean - b.mean) / period) : 0;
    const [low, high] = [Math.max(a.low, b.low + shift), Math.min(a.high, b.high + shift)];
    if (low > high) continue;
    const weight = a.weight + b.weight;
    groups[kept] = { mean: a.mean + ((b.mean + shift - a.mean) * b.weight) / weight, low, high, weight };
    parents[joined] = kept;
  }
  return estimates.map((_, index) => {
    const { mean, low, high } = groups[findRoot(parents, index)];
    return clamp(mean, low, high);
  });
}
