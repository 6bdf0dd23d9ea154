// The scale and the zero point of each tensor that is held as bytes.
import type { NodeProto } from "onnx-buf";
import { findRoot } from "../../base/union-find.js";
import { type EditableGraph, getOperator, isGraphOutput } from "../graph.js";
import type { TensorRange } from "./calibrate.js";
import { listOperands, type Placement } from "./placement.js";

/** A byte stands for `scale * (byte - zero)`. */
export interface ByteScale {
  scale: number;
  zero: number;
}

/** Below these an activation is all but constant, so no levels are spent there. SiLU(-8) is -0.003. */
const FLOORS = { silu: -8, hardSwish: -3 };

function findFloor(readers: NodeProto[]): number {
  const operators = readers.map(getOperator).sort().join();
  if (operators === "HardSwish") return FLOORS.hardSwish;
  const gate = readers.find(({ opType }) => opType === "Sigmoid")?.output[0];
  const isSilu = operators === "Mul,Sigmoid" && readers.some(({ input }) => gate && input.includes(gate));
  return isSilu ? FLOORS.silu : -Infinity;
}

/** The part of a tensor's range that matters to its own readers. */
function narrowRange(graph: EditableGraph, { roles }: Placement, tensor: string, range: TensorRange): TensorRange {
  if (isGraphOutput(graph, tensor)) return range;
  const readers = (graph.consumers.get(tensor) ?? []).filter((node) => getOperator(node) !== "Shape");
  // These share its scale, and their outputs hold all that they keep of it.
  const passesOn = (node: NodeProto) => roles.has(node) && roles.get(node) !== "compute" && node.opType !== "Resize";
  if (readers.every(passesOn)) return { low: 0, high: 0 };
  return { low: Math.max(range.low, findFloor(readers)), high: range.high };
}

function toScale({ low, high }: TensorRange): ByteScale {
  const scale = Math.fround((high - low) / 255) || 1;
  return { scale, zero: Math.round(-low / scale) };
}

/** Tensors that must share a scale get the same object. */
export function chooseScales(
  graph: EditableGraph,
  placement: Placement,
  ranges: Map<string, TensorRange>,
): Map<string, ByteScale> {
  const tensors = [...placement.tensors];
  const parents = Int32Array.from(tensors.keys());
  const findGroup = (tensor: string) => findRoot(parents, tensors.indexOf(tensor));
  for (const [node, role] of placement.roles) {
    if (role === "compute") continue;
    for (const tensor of [...listOperands(node), ...node.output]) parents[findGroup(tensor)] = findGroup(node.input[0]);
  }

  const joined = tensors.map(() => ({ low: 0, high: 0 }));
  for (const [tensor, range] of ranges) {
    if (!placement.tensors.has(tensor)) continue;
    const { low, high } = narrowRange(graph, placement, tensor, range);
    const group = joined[findGroup(tensor)];
    group.low = Math.min(group.low, low);
    group.high = Math.max(group.high, high);
  }
  const scales = joined.map(toScale);
  return new Map(tensors.map((tensor) => [tensor, scales[findGroup(tensor)]]));
}
