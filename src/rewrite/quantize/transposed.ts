// ONNX Runtime has no int8 ConvTranspose. But the pixels that one gives at each phase of its stride are a plain
// convolution of its input, and DepthToSpace interleaves them.
import { findAttribute, getInt, getInts, getString } from "../attributes.js";
import { readFloats } from "../constants.js";
import { type Emitter, replaceNodes } from "../edit.js";
import { type EditableGraph, getOperator } from "../graph.js";
import { readBias } from "./layers.js";

/** A transposed convolution with a square kernel. */
export interface Upconvolution {
  inputs: number;
  bias: Float32Array;
  kernel: number;
  stride: number;
  /** What is cut from the top, left, bottom and right of its whole result. */
  crop: number[];
  getWeight(input: number, output: number, y: number, x: number): number;
}

export function emitUpconvolution(emit: Emitter, tensor: string, layer: Upconvolution): string {
  const { inputs, bias, kernel, stride, crop } = layer;
  const taps = Math.ceil(kernel / stride);
  const dims = [stride * stride * bias.length, inputs, taps, taps];
  const weights = new Float32Array(dims[0] * inputs * taps * taps);
  for (let filter = 0, at = 0; filter < dims[0]; filter++) {
    const phase = Math.floor(filter / bias.length);
    for (let input = 0; input < inputs; input++) {
      for (let tap = 0; tap < taps * taps; tap++, at++) {
        const y = (taps - 1 - Math.floor(tap / taps)) * stride + Math.floor(phase / stride);
        const x = (taps - 1 - (tap % taps)) * stride + (phase % stride);
        if (y < kernel && x < kernel) weights[at] = layer.getWeight(input, filter % bias.length, y, x);
      }
    }
  }
  const biases = Float32Array.from({ length: dims[0] }, (_, filter) => bias[filter % bias.length]);
  const operands = [tensor, emit.constant(weights, dims), emit.constant(biases)];
  const phases = emit.node("Conv", operands, { pads: Array(4).fill(taps - 1) });
  const whole = emit.node("DepthToSpace", [phases], { blocksize: stride });

  const starts = crop.slice(0, 2);
  const cuts = crop.slice(2).map((cut) => cut + taps * stride - kernel);
  if ([...starts, ...cuts].every((cut) => cut === 0)) return whole;
  const ends = cuts.map((cut) => -cut || Number.MAX_SAFE_INTEGER);
  return emit.node("Slice", [whole, emit.constant(starts), emit.constant(ends), emit.constant([2, 3])]);
}

export function lowerTransposedConvolutions(graph: EditableGraph): EditableGraph {
  return replaceNodes(graph, (node, emit) => {
    const stored = getOperator(node) === "ConvTranspose" ? readFloats(graph, node.input[1]) : undefined;
    if (stored?.dims.length !== 4) return;
    const [inputs, outputs, kernel, kernelWidth] = stored.dims;
    const [stride, strideAcross] = getInts(node, "strides") ?? [1, 1];
    const extra = [0, 0, ...(getInts(node, "output_padding") ?? [0, 0])];
    const crop = extra.map((length, side) => (getInts(node, "pads")?.[side] ?? 0) - length);
    const bias = readBias(graph, node, outputs);
    const isPlain =
      kernel === kernelWidth &&
      stride === strideAcross &&
      getInt(node, "group", 1) === 1 &&
      getString(node, "auto_pad", "NOTSET") === "NOTSET" &&
      !findAttribute(node, "output_shape") &&
      !getInts(node, "dilations")?.some((dilation) => dilation !== 1);
    if (!bias || !isPlain || crop.some((cut) => cut < 0)) return;
    const getWeight = (input: number, output: number, y: number, x: number) =>
      stored.data[((input * outputs + output) * kernel + y) * kernel + x];
    const result = emitUpconvolution(emit, node.input[0], { inputs, bias, kernel, stride, crop, getWeight });
    emit.node("Identity", [result], {}, node.output[0]);
  });
}
