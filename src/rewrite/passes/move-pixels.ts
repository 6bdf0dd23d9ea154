// ONNX Runtime keeps an int8 graph's channels last. But it turns them back for a DepthToSpace, and both that and a
// nearest Resize then move one byte at a time, in a fifth of a U-Net's time. These nodes copy whole pixels instead.
import type { NodeProto } from "onnx-buf";
import { getInt, getString } from "../attributes.js";
import { findDoubled } from "../doubling.js";
import { type Emitter, replaceNodes } from "../edit.js";
import { type EditableGraph, findProducer, getOperator } from "../graph.js";
import type { RewritePass } from "../pass.js";
import { type GraphShapes, inferShapes } from "../shapes/infer.js";

/** They keep their first input's type. */
const PASSING = ["Clip", "Concat", "MaxPool", "Slice", "Split"];

function isQuantized(graph: EditableGraph, tensor: string): boolean {
  const chain = new Set([tensor]);
  for (const each of chain) {
    if (findProducer(graph, each, "QLinearConv", "QuantizeLinear")) return true;
    chain.add(findProducer(graph, each, ...PASSING)?.input[0] ?? each);
  }
  return false;
}

/** `rows` is [batch, height, rows of a block, width, channels of a row of a block]. */
function emitImage(emit: Emitter, rows: string, channels: number, output: string): void {
  // A Reshape infers only one length, so the height and the width take one each.
  const tall = emit.node("Reshape", [rows, emit.constant([0, -1, 1, 0, 0])]);
  const image = emit.node("Reshape", [tall, emit.constant([0, 0, -1, channels])]);
  emit.node("Transpose", [image], { perm: [0, 3, 1, 2] }, output);
}

function move(graph: EditableGraph, shapes: GraphShapes, node: NodeProto, emit: Emitter): void {
  const [[input], [output]] = [node.input, node.output];
  const [, channels, ...space] = shapes.get(output).dims ?? [];
  if (typeof channels !== "number" || space.length !== 2 || !isQuantized(graph, input)) return;
  const emitPixels = () => emit.node("Transpose", [input], { perm: [0, 2, 3, 1] });

  if (getOperator(node) === "DepthToSpace" && getString(node, "mode", "DCR") === "DCR") {
    const side = getInt(node, "blocksize", 1);
    const blocks = emit.node("Reshape", [emitPixels(), emit.constant([0, 0, 0, side, side * channels])]);
    emitImage(emit, emit.node("Transpose", [blocks], { perm: [0, 1, 3, 2, 4] }), channels, output);
  } else if (findDoubled(graph, shapes, output)) {
    const pixels = emit.node("Reshape", [emitPixels(), emit.constant([0, 0, 1, -1, channels])]);
    const wide = emit.node("Concat", [pixels, pixels], { axis: 4 });
    emitImage(emit, emit.node("Concat", [wide, wide], { axis: 2 }), channels, output);
  }
}

export const movePixels: RewritePass = {
  name: "int8 upsampling by whole pixels",
  apply(graph, { provider }) {
    if (provider !== "cpu") return graph;
    const shapes = inferShapes(graph);
    const moved = replaceNodes(graph, (node, emit) => move(graph, shapes, node, emit));
    // Only a Resize to given sizes is a doubling for some inputs alone.
    const needsStep = graph.body.node.some(
      (node) => node.opType === "Resize" && node.input[3] && !moved.body.node.includes(node),
    );
    return needsStep ? { ...moved, step: Math.max(graph.step, shapes.step) } : moved;
  },
};
