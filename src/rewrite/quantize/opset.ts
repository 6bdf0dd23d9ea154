// Raises an older graph to opset 12, the first in which every operator that an int8 graph needs takes bytes. Only the
// operators here changed their meaning or their signature on the way.
import type { NodeProto } from "onnx-buf";
import { alter } from "../alter.js";
import { findAttribute, getFloat, getInt, getInts, getString, toAttributes } from "../attributes.js";
import { type Emitter, replaceNodes } from "../edit.js";
import { type EditableGraph, getOperator, isStandard, withBody } from "../graph.js";

const OPSET = 12;
const LARGEST_FLOAT = 3.4028234663852886e38;

/** Gives the fields of the node that change. */
type Upgrade = (node: NodeProto, emit: Emitter) => Partial<NodeProto>;

const omit = (node: NodeProto, ...names: string[]) => node.attribute.filter(({ name }) => !names.includes(name));

function emitScalar(emit: Emitter, node: NodeProto, name: string, fallback: number): string {
  return emit.constant(Float32Array.of(getFloat(node, name, fallback)), []);
}

function emitInts(emit: Emitter, node: NodeProto, name: string): string {
  const values = getInts(node, name);
  // An open end is the largest int64, which as a number rounds up and out of range.
  return values ? emit.constant(values.map((value) => Math.min(value, Number.MAX_SAFE_INTEGER))) : "";
}

const upgradeResize: Upgrade = (node, emit) => {
  const scales = node.input[1] ?? emit.constant(Float32Array.from(findAttribute(node, "scales")?.floats ?? []));
  const mode = getString(node, "mode", "nearest");
  return {
    opType: "Resize",
    input: [node.input[0], emit.constant(new Float32Array()), scales],
    attribute: toAttributes({ mode, coordinate_transformation_mode: "asymmetric", nearest_mode: "floor" }),
  };
};

/** Each with the opset that changed it. */
const UPGRADES = new Map<string, [number, Upgrade]>(
  Object.entries<[number, Upgrade]>({
    BatchNormalization: [9, (node) => ({ attribute: omit(node, "spatial") })],
    Upsample: [11, upgradeResize],
    Resize: [11, upgradeResize],
    Scatter: [11, () => ({ opType: "ScatterElements" })],
    Dropout: [12, () => ({ attribute: [] })],
    Slice: [
      10,
      (node, emit) => ({
        input: [node.input[0], ...["starts", "ends", "axes"].map((name) => emitInts(emit, node, name))],
        attribute: [],
      }),
    ],
    TopK: [
      10,
      (node, emit) => ({ input: [node.input[0], emit.constant([getInt(node, "k", 1)])], attribute: omit(node, "k") }),
    ],
    Clip: [
      11,
      (node, emit) => ({
        input: [
          node.input[0],
          emitScalar(emit, node, "min", -LARGEST_FLOAT),
          emitScalar(emit, node, "max", LARGEST_FLOAT),
        ],
        attribute: [],
      }),
    ],
    Pad: [
      11,
      (node, emit) => ({
        input: [node.input[0], emitInts(emit, node, "pads"), emitScalar(emit, node, "value", 0)],
        attribute: omit(node, "pads", "value"),
      }),
    ],
  }),
);

export function raiseOpset(graph: EditableGraph): EditableGraph {
  if (graph.opset >= OPSET) return graph;
  const raised = replaceNodes(graph, (node, emit) => {
    const [since, upgrade] = UPGRADES.get(getOperator(node)) ?? [0];
    if (upgrade && graph.opset < since) emit.keep(alter(node, upgrade(node, emit)));
  });
  const opsetImport = raised.model.opsetImport.map((set) =>
    isStandard(set) ? alter(set, { version: BigInt(OPSET) }) : set,
  );
  return withBody({ ...raised, model: { ...raised.model, opsetImport } }, raised.body);
}
