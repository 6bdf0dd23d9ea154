// Which nodes run on bytes. From each convolution in int8, that spreads through the operators that can, as far as the
// next layers. It never passes a model's heads: a detector's decoding puts boxes and scores in one tensor, and no one
// scale holds both.
import type { NodeProto } from "onnx-buf";
import { getString } from "../attributes.js";
import { findConstant, readNumbers } from "../constants.js";
import { type EditableGraph, getOperator } from "../graph.js";
import { findSources, type GraphLayer, isConvolution } from "./layers.js";

/**
 * - `move` only picks or reorders values, so its input and output have one scale. So does `clip`.
 * - `compute` has a kernel for bytes, which ONNX Runtime uses between a DequantizeLinear and a QuantizeLinear.
 */
export type ByteRole = "move" | "clip" | "compute";

export interface Placement {
  layers: Map<NodeProto, GraphLayer>;
  roles: Map<NodeProto, ByteRole>;
  /** Every tensor that is needed as bytes. */
  tensors: Set<string>;
}

const MOVING = "Concat DepthToSpace Flatten Identity Reshape Slice Split Transpose".split(" ");
const COMPUTING = "Add AveragePool GlobalAveragePool LeakyRelu Mul Sigmoid".split(" ");
export const WEIGHTED = ["Conv", "ConvTranspose", "Gemm"];

/** The bounds of a Relu or a Clip, if they are constant. */
export function readBounds(graph: EditableGraph, node: NodeProto): number[] | undefined {
  if (getOperator(node) === "Relu") return [0, Infinity];
  const [low, high] = [-Infinity, Infinity].map((open, i) =>
    node.input[i + 1] ? readNumbers(graph, node.input[i + 1])?.[0] : open,
  );
  return low !== undefined && high !== undefined ? [low, high] : undefined;
}

function findRole(graph: EditableGraph, node: NodeProto): ByteRole | undefined {
  const operator = getOperator(node);
  if (operator === "Relu" || operator === "Clip") return readBounds(graph, node) && "clip";
  if (operator === "MaxPool") return node.output.length === 1 ? "move" : undefined;
  if (operator === "Resize") return getString(node, "mode", "nearest") === "cubic" ? undefined : "move";
  if (operator === "Pad") return getString(node, "mode", "constant") === "constant" ? undefined : "move";
  if (MOVING.includes(operator)) return "move";
  return COMPUTING.includes(operator) ? "compute" : undefined;
}

/** The inputs that hold activations, and not sizes or bounds. */
export const listOperands = ({ opType, input }: NodeProto): string[] =>
  ["Add", "Concat", "Mul"].includes(opType) ? input : input.slice(0, 1);

export function placeNodes(graph: EditableGraph, layers: GraphLayer[]): Placement {
  const weighted = graph.body.node.filter((node) => WEIGHTED.includes(getOperator(node)));
  const wanted = findSources(graph, weighted, (node) => findRole(graph, node) !== undefined);
  const made = new Set(layers.filter(isConvolution).map(({ node }) => node.output[0]));
  const tensors = new Set([...layers.map(({ node }) => node.input[0]), ...made]);
  const roles = new Map<NodeProto, ByteRole>();

  for (const node of graph.body.node) {
    const role = findRole(graph, node);
    const operands = listOperands(node);
    if (!role || !operands.some((name) => made.has(name))) continue;
    // A clip narrows the range of what it follows, which pays even if the next node takes floats.
    if (role !== "clip" && !node.output.some((name) => wanted.has(name))) continue;
    const isReady = (name: string) => (role === "compute" ? tensors.has(name) : !findConstant(graph, name));
    if (!operands.every(isReady)) continue;
    roles.set(node, role);
    for (const name of node.output) made.add(name);
    for (const name of [...operands, ...node.output]) tensors.add(name);
  }
  return { layers: new Map(layers.map((layer) => [layer.node, layer])), roles, tensors };
}
