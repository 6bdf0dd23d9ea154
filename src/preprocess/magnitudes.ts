// How large the imagery's values are, as a histogram with two bins to each power of two. Blocks' histograms add up.
import type { Kernels } from "../engine/kernels.js";
import type { Size } from "../geo/grid.js";
import type { Planes } from "./resample.js";
import type { Linear } from "./sampler.js";

/** A value's bin is its float's exponent and the first bit of its fraction. */
const DROPPED_BITS = 22;
export const MAGNITUDE_BINS = 512;
/** Every seventh pixel each way is plenty, and follows no power of two. */
const STEP = 7;

const float = new Float32Array(1);
const bits = new Uint32Array(float.buffer);

/** The least magnitude in a bin. */
export function lowerEdge(bin: number): number {
  bits[0] = bin << DROPPED_BITS;
  return float[0];
}

/** Adds a sample of one plane, in the model's encoding. Zeros fit any scaling, and are what missing pixels hold. */
export function countMagnitudes(
  counts: Uint32Array,
  kernels: Kernels,
  { address, rowBytes }: Planes,
  { width, height }: Size,
  { gain, bias }: Linear,
): void {
  const stride = rowBytes / 4;
  const plane = kernels.view(Float32Array, address, (height - 1) * stride + width);
  for (let row = 0; row < plane.length; row += STEP * stride) {
    for (let at = row; at < row + width; at += STEP) {
      if (!plane[at]) continue;
      float[0] = plane[at] * gain + bias;
      counts[(bits[0] & 0x7fffffff) >>> DROPPED_BITS]++;
    }
  }
}
