// Nodes that treat each pixel by itself, and so may as well be applied to the parts of an image as to the whole.
import type { NodeProto } from "onnx-buf";
import { findConstant } from "./constants.js";
import { readPlainConv } from "./convolution.js";
import { type EditableGraph, getOperator, isGraphOutput } from "./graph.js";

/** Their other inputs are scalars, or have a value for each channel. */
const POINTWISE = "BatchNormalization Clip Elu Gelu HardSigmoid HardSwish LeakyRelu Relu Sigmoid Tanh".split(" ");

/** The channels that a node makes of so many. Undefined unless it is pointwise, and adds none. */
function countChannels(graph: EditableGraph, node: NodeProto, channels: number): number | undefined {
  if (node.output.length !== 1 || !node.input.slice(1).every((name) => !name || findConstant(graph, name)))
    return undefined;
  if (POINTWISE.includes(getOperator(node))) return channels;
  const filters = readPlainConv(graph, node, 1)?.filters;
  return filters !== undefined && filters <= channels ? filters : undefined;
}

/** The pointwise nodes that follow a tensor of `channels` in one line, and the channels of the last one's output. */
export function followPointwise(graph: EditableGraph, tensor: string, channels: number) {
  const tail = { nodes: [] as NodeProto[], channels };
  for (let end = tensor; !isGraphOutput(graph, end); ) {
    const [next, ...others] = graph.consumers.get(end) ?? [];
    const isInLine = next && others.length === 0 && !tail.nodes.includes(next);
    const count = isInLine && countChannels(graph, next, tail.channels);
    if (!count) break;
    tail.nodes.push(next);
    [tail.channels, end] = [count, next.output[0]];
  }
  return tail;
}
