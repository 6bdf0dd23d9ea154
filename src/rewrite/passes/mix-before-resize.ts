// A 1x1 convolution mixes channels and a Resize mixes pixels, so either may come first. Convolving before enlarging is
// at most a quarter of the work. The heads of SegFormer and FPN, and the neck of YOLO, do it the other way round.
import type { NodeProto } from "onnx-buf";
import { findAttribute, getString } from "../attributes.js";
import { readNumbers } from "../constants.js";
import { type ConvPart, emitWeights, listConvInputs, readPlainConv, splitConv } from "../convolution.js";
import { type Emitter, replaceNodes } from "../edit.js";
import { type EditableGraph, findProducer } from "../graph.js";
import type { RewritePass } from "../pass.js";
import { type GraphShapes, inferShapes } from "../shapes/infer.js";
import { measureRatio } from "../shapes/length.js";
import { findScalesInput } from "../shapes/spatial.js";

/** With fewer, it pays only if there is then less to enlarge, and nothing to add. */
const FEWEST_CHANNELS = 64;

/** The Resize that makes a tensor, unless it may do more than enlarge each channel. */
function findEnlargement(graph: EditableGraph, shapes: GraphShapes, tensor: string): NodeProto | undefined {
  const resize = findProducer(graph, tensor, "Resize", "Upsample");
  if (!resize || findAttribute(resize, "axes") || findAttribute(resize, "keep_aspect_ratio_policy")) return undefined;
  if (getString(resize, "coordinate_transformation_mode", "") === "tf_crop_and_resize") return undefined;
  if (!resize.input[3] && readNumbers(graph, resize.input[findScalesInput(resize)] ?? "")?.[1] !== 1) return undefined;
  // Where the sizes are not known, it is nearly always an enlargement. Anything else is right too, but slower.
  const ratio = measureRatio(shapes.get(tensor).dims?.[3], shapes.get(resize.input[0]).dims?.[3]);
  return ratio === undefined || ratio > 1 ? resize : undefined;
}

/** A copy of a Resize for another tensor, which has `channels`. Its sizes name the channels, and its scales do not. */
function resizeAlike(emit: Emitter, resize: NodeProto, tensor: string, channels: number, output = emit.freshName()) {
  const input = [tensor, ...resize.input.slice(1)];
  if (input[3]) {
    const others = emit.node("Mul", [input[3], emit.constant([1, 0, 1, 1])]);
    input[3] = emit.node("Add", [others, emit.constant([0, channels, 0, 0])]);
  }
  emit.keep({ ...resize, name: "", input, output: [output] });
  return output;
}

function swap(graph: EditableGraph, shapes: GraphShapes, conv: NodeProto, emit: Emitter): void {
  const tensors = listConvInputs(graph, conv);
  const resizes = tensors.map((tensor) => findEnlargement(graph, shapes, tensor));
  const weights = resizes.some(Boolean) ? readPlainConv(graph, conv, 1) : undefined;
  const parts = weights && splitConv(tensors, weights, shapes);
  const pays = ({ weights: { channels, filters } }: ConvPart) =>
    channels >= FEWEST_CHANNELS || (tensors.length === 1 && filters <= channels);
  if (!parts?.some((part, i) => resizes[i] && pays(part))) return;

  const terms = parts.map(({ tensor, weights }, i) => {
    // Interpolation keeps a constant, so the bias may come before it too.
    const [resize, bias] = [resizes[i], i === 0 ? conv.input.slice(2) : []];
    const mixed = emit.node("Conv", [resize?.input[0] ?? tensor, emitWeights(emit, weights), ...bias]);
    return resize
      ? resizeAlike(emit, resize, mixed, weights.filters, parts.length === 1 ? conv.output[0] : undefined)
      : mixed;
  });
  terms.reduce((a, b, i) => emit.node("Add", [a, b], {}, i === terms.length - 1 ? conv.output[0] : undefined));
}

export const mixBeforeResize: RewritePass = {
  name: "1x1 convolutions before upsampling",
  apply(graph) {
    const shapes = inferShapes(graph);
    return replaceNodes(graph, (node, emit) => node.opType === "Conv" && swap(graph, shapes, node, emit));
  },
};
