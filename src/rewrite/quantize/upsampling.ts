// Folds a nearest doubling into the 3x3 convolution after it, which together are a transposed convolution with 4/9 of
// the work. Unlike the exact pass for floats, it makes all four phases in one layer, as int8 kernels want many outputs.
import { create } from "@bufbuild/protobuf";
import { type NodeProto, NodeProtoSchema } from "onnx-buf";
import { sumAll } from "../../base/numbers.js";
import type { RawTensors } from "../../engine/tensor.js";
import { alter } from "../alter.js";
import { type ConvWeights, emitWeights, listConvInputs, readPlainConv, splitConv } from "../convolution.js";
import { findDoubled } from "../doubling.js";
import { type Emitter, replaceNodes } from "../edit.js";
import type { EditableGraph } from "../graph.js";
import { type GraphShapes, inferShapes } from "../shapes/infer.js";
import { readBias } from "./layers.js";
import { emitUpconvolution } from "./transposed.js";

/** For each of the transposed convolution's four taps, those of the three that it is the sum of. */
const TAPS = [[2], [1, 2], [0, 1], [0]];
const SUMMED = TAPS.map((rows) => TAPS.map((columns) => rows.flatMap((y) => columns.map((x) => 3 * y + x))));

function emitDoubled(emit: Emitter, small: string, { channels, data }: ConvWeights, bias: Float32Array): string {
  const getWeight = (input: number, output: number, y: number, x: number) =>
    sumAll(SUMMED[y][x].map((tap) => data[(output * channels + input) * 9 + tap]));
  return emitUpconvolution(emit, small, {
    inputs: channels,
    bias,
    kernel: 4,
    stride: 2,
    crop: [1, 1, 1, 1],
    getWeight,
  });
}

function fold(graph: EditableGraph, node: NodeProto, emit: Emitter, shapes: GraphShapes, allowed: Set<string>): void {
  const tensors = listConvInputs(graph, node);
  // Each part is rounded to bytes before the sum, so only a doubled one and its skip connection are worth it.
  if (tensors.length > 2 || !tensors.some((tensor) => allowed.has(tensor))) return;
  const weights = readPlainConv(graph, node, 3);
  const parts = weights && splitConv(tensors, weights, shapes);
  const bias = weights && readBias(graph, node, weights.filters);
  if (!parts || !bias) return;
  const terms = parts.map(({ tensor, weights }, i) => {
    const own = i === 0 ? bias : bias.map(() => 0);
    if (allowed.has(tensor)) return emitDoubled(emit, graph.producers.get(tensor)?.input[0] as string, weights, own);
    return emit.node("Conv", [tensor, emitWeights(emit, weights), emit.constant(own)], { pads: [1, 1, 1, 1] });
  });
  emit.node(terms.length > 1 ? "Add" : "Identity", terms, {}, node.output[0]);
}

/** What each axis of an input must be a multiple of. */
function listSteps(shapes: GraphShapes, input: string): number[] {
  const { dims = [] } = shapes.get(input);
  return dims.map((length) => (typeof length === "object" && length.axis !== "batch" ? shapes.step : 1));
}

/** Makes a graph fail on an image of any other size, with the reason as the name of the node that failed. */
function requireStep(graph: EditableGraph, shapes: GraphShapes, image: string): EditableGraph {
  let checked: string | undefined;
  return replaceNodes(graph, (node, emit) => {
    if (!node.input.includes(image)) return;
    if (!checked) {
      const steps = emit.constant(listSteps(shapes, image));
      const shape = emit.node("Mul", [emit.node("Div", [emit.node("Shape", [image]), steps]), steps]);
      checked = emit.freshName();
      const name = `This int8 model needs a height and a width that are multiples of ${shapes.step}`;
      emit.keep(create(NodeProtoSchema, { name, opType: "Reshape", input: [image, shape], output: [checked] }));
    }
    emit.keep(alter(node, { input: node.input.map((name) => (name === image ? (checked as string) : name)) }));
  });
}

/** `tile` is one that the result must be able to take. */
export function foldDoublings(graph: EditableGraph, tile: RawTensors): EditableGraph {
  const shapes = inferShapes(graph);
  const images = Object.keys(tile).filter((name) => listSteps(shapes, name).some((step) => step > 1));
  const fits = (name: string) => listSteps(shapes, name).every((step, axis) => tile[name].dims[axis] % step === 0);
  const doublings = graph.body.node.filter(({ output }) => findDoubled(graph, shapes, output[0]));
  // A Resize to the size of a skip connection is a doubling only where no halving on the way down was rounded.
  const needsStep = ({ input }: NodeProto) => images.length > 0 && Boolean(input[3]);
  const mayRequireStep = images.length === 1 && fits(images[0]);
  const foldable = doublings.filter((node) => mayRequireStep || !needsStep(node));
  const allowed = new Set(foldable.map(({ output }) => output[0]));
  const folded = replaceNodes(
    graph,
    (node, emit) => node.opType === "Conv" && fold(graph, node, emit, shapes, allowed),
  );
  return folded !== graph && foldable.some(needsStep) ? requireStep(folded, shapes, images[0]) : folded;
}
