// Rounds a layer's weights to 7 bits, with a scale for each output channel.
import { clamp } from "../../base/numbers.js";
import { getInts } from "../attributes.js";
import { countValues } from "../constants.js";
import type { GraphLayer } from "./layers.js";

/**
 * Without VNNI, x86 adds two products of a byte and a weight in 16 bits, and saturates in silence. Up to this they fit,
 * and it costs no speed.
 */
const LARGEST_WEIGHT = 64;
/** Leaves room in an int32 for the sum that it is added to. */
const LARGEST_BIAS = 2 ** 30;
/** Of a feature map's neighbouring pixels. */
const CORRELATION = 0.7;

export interface RoundedFilters {
  weights: Int8Array;
  scales: Float32Array;
  /** In floats. It makes up for what rounding changed in the mean of each output channel. */
  bias: Float32Array;
}

/**
 * Neighbouring pixels are much alike, so a tap's rounding error is nearly undone by the opposite error in the next. Each
 * is therefore passed on to the right and down, in the shares that are best for such pixels. Changes `filter`.
 */
function roundFilter(filter: Float32Array, rounded: Int8Array, height: number, width: number, share: number): void {
  for (let i = 0; i < filter.length; i++) {
    rounded[i] = clamp(Math.round(filter[i]), -LARGEST_WEIGHT, LARGEST_WEIGHT);
    const error = share * (filter[i] - rounded[i]);
    const hasRight = (i + 1) % width > 0;
    const hasBelow = (i % (height * width)) + width < height * width;
    if (hasRight) filter[i + 1] += error;
    if (hasBelow) filter[i + width] += error;
    if (hasRight && hasBelow) filter[i + width + 1] -= share * error;
  }
}

/** `means` are those of the input's channels, and `inputScale` is the scale of its bytes. */
export function roundFilters(layer: GraphLayer, means: Float64Array, inputScale: number): RoundedFilters {
  const [outputs, inputs, ...kernel] = layer.dims;
  const [width = 1, height = 1] = kernel.toReversed();
  const taps = countValues(kernel);
  const length = inputs * taps;
  const share = CORRELATION ** (getInts(layer.node, "dilations")?.[0] ?? 1);
  const weights = new Int8Array(layer.weights.length);
  const scales = new Float32Array(outputs);
  const bias = layer.bias.slice();
  const scaled = new Float32Array(length);

  for (let output = 0; output < outputs; output++) {
    const filter = layer.weights.subarray(output * length, (output + 1) * length);
    const rounded = weights.subarray(output * length, (output + 1) * length);
    let largest = 0;
    for (let i = 0; i < length; i++) largest = Math.max(largest, Math.abs(filter[i]));
    // A channel that training switched off has next to no weights, but may have a bias.
    scales[output] = Math.max(largest / LARGEST_WEIGHT, Math.abs(bias[output]) / inputScale / LARGEST_BIAS, 1e-20);
    const scale = scales[output];
    for (let i = 0; i < length; i++) scaled[i] = filter[i] / scale;
    roundFilter(scaled, rounded, height, width, share);

    const firstInput = Math.floor(output / (outputs / layer.groups)) * inputs;
    let lost = 0;
    for (let i = 0; i < length; i++)
      lost += (filter[i] - rounded[i] * scale) * means[firstInput + Math.floor(i / taps)];
    bias[output] += lost;
  }
  return { weights, scales, bias };
}
