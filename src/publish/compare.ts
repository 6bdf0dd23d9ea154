import type { Tensor } from "../engine/tensor.js";
import { computeStrides, type NumpyArray } from "./npy.js";

/** Rounding errors grow with the values, and so above 1 this is relative to the expected value. */
export const DEFAULT_TOLERANCE = 1e-4;

export interface TensorDifference {
  /** Infinite where only one side is NaN. */
  largest: number;
  /** Its index in the expected array. */
  at: number[];
  found: number;
  expected: number;
  /** How many values are out of tolerance, of `count`. */
  over: number;
  count: number;
}

/** Axes of size 1, such as the batch, make no difference to the order of values. */
export const squeeze = (shape: number[]): number[] => shape.filter((size) => size !== 1);

/** Undefined when the shapes differ. A given `tolerance` is absolute. */
export function compareTensors(found: Tensor, expected: NumpyArray, tolerance?: number): TensorDifference | undefined {
  if (squeeze(found.shape).join() !== squeeze(expected.shape).join()) return undefined;
  const count = expected.data.length;
  let [largest, worst, over] = [0, 0, 0];
  for (let i = 0; i < count; i++) {
    const ours = Math.fround(found.data[i]);
    const theirs = expected.data[i];
    if (Object.is(ours, theirs)) continue;
    const gap = Number.isNaN(ours - theirs) ? Infinity : Math.abs(ours - theirs);
    if (gap === Infinity || gap > (tolerance ?? DEFAULT_TOLERANCE * Math.max(1, Math.abs(theirs)))) over++;
    if (gap > largest) [largest, worst] = [gap, i];
  }
  const at = computeStrides(expected.shape).map((stride, axis) => Math.floor(worst / stride) % expected.shape[axis]);
  return { largest, at, found: found.data[worst], expected: expected.data[worst], over, count };
}
