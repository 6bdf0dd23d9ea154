// Interval arithmetic: the bounds of a result, from those of its operands.

export type Interval = [low: number, high: number];

export const UNBOUNDED: Interval = [-Infinity, Infinity];

export const hull = (values: number[]): Interval => [
  values.reduce((a, b) => Math.min(a, b)),
  values.reduce((a, b) => Math.max(a, b)),
];

export const add = (a: Interval, b: Interval): Interval => [a[0] + b[0], a[1] + b[1]];

export const negate = ([low, high]: Interval): Interval => [-high, -low];

/** An infinite bound is never reached, so zero times it is zero. */
export const multiply = (a: Interval, b: Interval): Interval => hull(a.flatMap((x) => b.map((y) => x * y || 0)));

export const invert = ([low, high]: Interval): Interval => (low >= 0 ? [1 / high, 1 / Math.abs(low)] : UNBOUNDED);

/** Applies a non-decreasing function. Outside its domain, the result is unbounded. */
export function mapRising(rising: (value: number) => number, [low, high]: Interval): Interval {
  const result: Interval = [rising(low), rising(high)];
  return result.some(Number.isNaN) ? UNBOUNDED : result;
}
