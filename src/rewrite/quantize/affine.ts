// Folds what scales and shifts each channel into the convolution before it, as ONNX Runtime does for a float graph. Left
// apart, it would take every tensor from bytes to floats and back.
import type { NodeProto } from "onnx-buf";
import { alter } from "../alter.js";
import { getFloat } from "../attributes.js";
import { countValues, readFloats } from "../constants.js";
import { replaceNodes } from "../edit.js";
import { type EditableGraph, findProducer, getOperator, isGraphOutput } from "../graph.js";
import { inferShapes } from "../shapes/infer.js";
import { readLayer } from "./layers.js";

interface ChannelAffine {
  gains: Float32Array;
  shifts: Float32Array;
}

function readBatchNorm(graph: EditableGraph, node: NodeProto): ChannelAffine | undefined {
  const [scale, bias, mean, variance] = node.input.slice(1).map((name) => readFloats(graph, name)?.data);
  if (!scale || !bias || !mean || !variance || node.output.length > 1) return undefined;
  const epsilon = getFloat(node, "epsilon", 1e-5);
  const gains = scale.map((value, i) => value / Math.sqrt(variance[i] + epsilon));
  return { gains, shifts: bias.map((value, i) => value - mean[i] * gains[i]) };
}

/** TensorFlow's biases and torchvision's frozen normalization are exported as Add and Mul. */
function readAffine(graph: EditableGraph, node: NodeProto): ChannelAffine | undefined {
  const operator = getOperator(node);
  if (operator === "BatchNormalization") return readBatchNorm(graph, node);
  const operand = operator === "Add" || operator === "Mul" ? readFloats(graph, node.input[1]) : undefined;
  if (!operand || operand.dims.length > 4 || operand.dims.at(-3) !== operand.data.length) return undefined;
  const { data } = operand;
  return operator === "Add" ? { gains: data.map(() => 1), shifts: data } : { gains: data, shifts: data.map(() => 0) };
}

function foldOnce(graph: EditableGraph): EditableGraph {
  return replaceNodes(graph, (node, emit) => {
    const [input] = node.input;
    const convolution = findProducer(graph, input, "Conv");
    if (!convolution || graph.consumers.get(input)?.length !== 1 || isGraphOutput(graph, input)) return;
    const affine = readAffine(graph, node);
    const layer = affine && readLayer(graph, convolution);
    if (!affine || layer?.dims.length !== 4 || layer.dims[0] !== affine.gains.length) return;
    const perChannel = countValues(layer.dims.slice(1));
    const weights = layer.weights.map((value, i) => value * affine.gains[Math.floor(i / perChannel)]);
    const bias = layer.bias.map((value, i) => value * affine.gains[i] + affine.shifts[i]);
    const inputs = [convolution.input[0], emit.constant(weights, layer.dims), emit.constant(bias)];
    emit.keep(alter(convolution, { input: inputs, output: node.output }));
  });
}

/** A normalization that follows no convolution, as in DenseNet, is a depthwise one of its own. */
function convolveBatchNorms(graph: EditableGraph): EditableGraph {
  const shapes = inferShapes(graph);
  return replaceNodes(graph, (node, emit) => {
    const isImage = getOperator(node) === "BatchNormalization" && shapes.get(node.input[0]).dims?.length === 4;
    const affine = isImage && readBatchNorm(graph, node);
    if (!affine) return;
    const group = affine.gains.length;
    const inputs = [node.input[0], emit.constant(affine.gains, [group, 1, 1, 1]), emit.constant(affine.shifts)];
    emit.node("Conv", inputs, { group }, node.output[0]);
  });
}

export function foldAffines(graph: EditableGraph): EditableGraph {
  const folded = foldOnce(graph);
  return folded === graph ? convolveBatchNorms(graph) : foldAffines(folded);
}
