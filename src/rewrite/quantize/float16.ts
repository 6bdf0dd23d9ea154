// Writes a graph that computes in float16, from each layer through the operators that lose nothing by it, as far as the
// next layers. Normalizations, softmax and the decoding after the heads stay in float32.
import { TensorProto_DataType as DataType, type NodeProto } from "onnx-buf";
import { toHalf } from "../../engine/half.js";
import { alter } from "../alter.js";
import { readFloats } from "../constants.js";
import { type Emitter, replaceNodes } from "../edit.js";
import { type EditableGraph, getOperator } from "../graph.js";
import type { TensorRange } from "./calibrate.js";
import { findSources } from "./layers.js";

/** A quarter of the largest half, for the imagery that calibration did not see. */
const LARGEST_SAFE = 16376;

const WEIGHTED = ["Conv", "ConvTranspose", "Gemm", "MatMul"];
/** Every input of these has the type of the output. */
const UNIFORM = [...WEIGHTED, "Add", "Clip", "Concat", "Mul", "PRelu", "Sub"];
/** Of these, only the first has. */
const UNARY = `AveragePool DepthToSpace Flatten Gelu GlobalAveragePool HardSigmoid HardSwish Identity LeakyRelu MaxPool
  Relu Reshape Resize Sigmoid Slice SpaceToDepth Split Squeeze Tanh Transpose Unsqueeze`.split(/\s+/);

function listFloatInputs(node: NodeProto): string[] {
  const operator = getOperator(node);
  if (UNIFORM.includes(operator)) return node.input.filter((name) => name !== "");
  return UNARY.includes(operator) && (operator !== "MaxPool" || node.output.length === 1) ? [node.input[0]] : [];
}

const isWeighted = (node: NodeProto) => WEIGHTED.includes(getOperator(node));

/** The nodes that can run in float16, if their tensors fit. */
export function findHalvable(graph: EditableGraph, layers: NodeProto[]): NodeProto[] {
  const wanted = findSources(graph, graph.body.node.filter(isWeighted), (node) => listFloatInputs(node).length > 0);
  const made = new Set<string>();
  return graph.body.node.filter((node) => {
    const follows = listFloatInputs(node).some((name) => made.has(name));
    const isHalvable = layers.includes(node) || (follows && node.output.some((name) => wanted.has(name)));
    if (isHalvable) for (const name of node.output) made.add(name);
    return isHalvable;
  });
}

export const listFloatTensors = (node: NodeProto): string[] => [...listFloatInputs(node), ...node.output];

export function fitsHalves(node: NodeProto, ranges: Map<string, TensorRange>): boolean {
  return listFloatTensors(node).every((name) => {
    const { low, high } = ranges.get(name) as TensorRange;
    return Math.max(-low, high) <= LARGEST_SAFE;
  });
}

export function writeFloat16(graph: EditableGraph, nodes: Set<NodeProto>): EditableGraph {
  const halves = new Map<string, string>();

  function getHalves(emit: Emitter, tensor: string): string {
    const known = halves.get(tensor);
    if (known) return known;
    const constant = readFloats(graph, tensor);
    const name = constant
      ? emit.constant(
          new Uint16Array(constant.data.length).map((_, i) => toHalf(constant.data[i])),
          constant.dims,
        )
      : emit.node("Cast", [tensor], { to: DataType.FLOAT16 });
    halves.set(tensor, name);
    return name;
  }

  return replaceNodes(graph, (node, emit) => {
    const measured = getOperator(node) === "Shape" && halves.get(node.input[0]);
    if (measured) emit.keep(alter(node, { input: [measured] }));
    if (!nodes.has(node)) return;
    const floats = listFloatInputs(node);
    const input = node.input.map((name) => (floats.includes(name) ? getHalves(emit, name) : name));
    const output = node.output.map(() => emit.freshName());
    emit.keep(alter(node, { input, output }));
    for (const [i, tensor] of node.output.entries()) {
      halves.set(tensor, output[i]);
      // Those that no node reads are pruned.
      emit.node("Cast", [output[i]], { to: DataType.FLOAT }, tensor);
    }
  });
}
