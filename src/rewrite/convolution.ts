// Finds the plain convolutions of a graph, and what their inputs are made of.
import type { NodeProto } from "onnx-buf";
import { getInt, getInts, getString } from "./attributes.js";
import { readFloats } from "./constants.js";
import type { Emitter } from "./edit.js";
import { type EditableGraph, findProducer, getOperator } from "./graph.js";
import type { GraphShapes } from "./shapes/infer.js";

/** A convolution's weights, laid out as `filters`, `channels`, and a square of `side`. */
export interface ConvWeights {
  filters: number;
  channels: number;
  side: number;
  data: Float32Array;
}

/** The weights of a float32 convolution with a square kernel of `side` and one group, that keeps its input's size. */
export function readPlainConv(graph: EditableGraph, node: NodeProto, side: number): ConvWeights | undefined {
  if (getOperator(node) !== "Conv" || getInt(node, "group", 1) !== 1) return undefined;
  const isAll = (name: string, value: number, usual: number) =>
    (getInts(node, name) ?? [usual]).every((each) => each === value);
  const padded = getString(node, "auto_pad", "NOTSET").startsWith("SAME") || isAll("pads", (side - 1) / 2, 0);
  if (!padded || !isAll("strides", 1, 1) || !isAll("dilations", 1, 1) || !isAll("kernel_shape", side, side))
    return undefined;
  const weights = readFloats(graph, node.input[1]);
  const [filters = 0, channels = 0, ...kernel] = weights?.dims ?? [];
  return weights && kernel.join() === `${side},${side}` ? { filters, channels, side, data: weights.data } : undefined;
}

export const emitWeights = (emit: Emitter, { filters, channels, side, data }: ConvWeights): string =>
  emit.constant(data, [filters, channels, side, side]);

/** Multiplies each kernel `g` by a matrix on either side: `left g rightᵀ`. */
export function transformKernels(weights: ConvWeights, left: number[][], right: number[][]): ConvWeights {
  const { side, data } = weights;
  const [from, to] = [side ** 2, left.length ** 2];
  const matrix = Float64Array.from(left.flatMap((a) => right.flatMap((b) => a.flatMap((x) => b.map((y) => x * y)))));
  const transformed = new Float32Array((data.length / from) * to);
  for (let source = 0, target = 0; source < data.length; source += from) {
    for (let row = 0; row < matrix.length; row += from) {
      let sum = 0;
      for (let i = 0; i < from; i++) sum += matrix[row + i] * data[source + i];
      transformed[target++] = sum;
    }
  }
  return { ...weights, side: left.length, data: transformed };
}

/** One of the tensors that were concatenated for a convolution, with its share of the weights. */
export interface ConvPart {
  tensor: string;
  weights: ConvWeights;
}

function sliceChannels(weights: ConvWeights, first: number, channels: number): ConvWeights {
  const area = weights.side ** 2;
  const data = new Float32Array(weights.filters * channels * area);
  for (let filter = 0; filter < weights.filters; filter++) {
    const start = (filter * weights.channels + first) * area;
    data.set(weights.data.subarray(start, start + channels * area), filter * channels * area);
  }
  return { ...weights, channels, data };
}

/** The tensors that a convolution reads: those of a Concat of channels, or else its one input. */
export function listConvInputs(graph: EditableGraph, { input: [tensor] }: NodeProto): string[] {
  const concat = findProducer(graph, tensor, "Concat");
  return concat && [1, -3].includes(getInt(concat, "axis", 0)) ? concat.input : [tensor];
}

/**
 * A convolution of a Concat is the sum of one for each part. Parts whose channels are not known, as in a transformer's
 * head, are taken to be equal. If they are not, the rewritten graph fails on every input, and so is never kept.
 */
export function splitConv(tensors: string[], weights: ConvWeights, shapes: GraphShapes): ConvPart[] | undefined {
  const known = tensors.map((tensor) => shapes.get(tensor).dims?.[1]).map((n) => (typeof n === "number" ? n : 0));
  const rest = known.reduce((left, count) => left - count, weights.channels);
  const share = rest / known.filter((count) => count === 0).length;
  if (known.includes(0) ? !Number.isInteger(share) || share < 1 : rest !== 0) return undefined;
  let end = 0;
  return tensors.map((tensor, i) => {
    const channels = known[i] || share;
    end += channels;
    return { tensor, weights: sliceChannels(weights, end - channels, channels) };
  });
}
