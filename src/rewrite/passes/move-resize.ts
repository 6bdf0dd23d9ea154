// A segmentation model usually ends by enlarging its scores. The kernels do that several times faster, and a strip at a
// time, straight into the argmax.
import { TensorProto_DataType as DataType, type NodeProto, type ValueInfoProto } from "onnx-buf";
import type { MovedResize } from "../../engine/graph-ends.js";
import { isResizeMethod } from "../../engine/resize.js";
import type { ResizeMethod } from "../../engine/tensor.js";
import { findAttribute, getInt, getString } from "../attributes.js";
import { readNumbers } from "../constants.js";
import { declareTensor, getElementType } from "../declare.js";
import { createEmitter, prune } from "../edit.js";
import { type EditableGraph, findProducer, isGraphOutput } from "../graph.js";
import type { RewritePass } from "../pass.js";
import { inferShapes, readDeclaredDims } from "../shapes/infer.js";

/** Before this opset a Resize, or Upsample, has only scales, and is asymmetric. */
const OPSET_WITH_SIZES = 11;

/** With whole scales, these transformations and roundings all repeat each pixel. */
const REPEATING = ["asymmetric floor", "half_pixel round_prefer_floor", "half_pixel round_prefer_ceil"];

/** The Resize that an output comes from, unless the graph needs its result for more than that. */
function findLastResize(graph: EditableGraph, output: string): NodeProto | undefined {
  if (graph.consumers.has(output) && graph.ends?.picksFrom !== output) return undefined;
  const [alias] = findProducer(graph, output, "Identity")?.input ?? [];
  const isAlone = alias && graph.consumers.get(alias)?.length === 1 && !isGraphOutput(graph, alias);
  return findProducer(graph, isAlone ? alias : output, "Resize", "Upsample");
}

function readMethod({ opset }: EditableGraph, node: NodeProto): ResizeMethod | undefined {
  const isOld = opset < OPSET_WITH_SIZES;
  const transformation = isOld ? "asymmetric" : getString(node, "coordinate_transformation_mode", "half_pixel");
  const rounding = isOld ? "floor" : getString(node, "nearest_mode", "round_prefer_floor");
  const stretches = getString(node, "keep_aspect_ratio_policy", "stretch") === "stretch";
  if (findAttribute(node, "axes") || getInt(node, "antialias", 0) || !stretches) return undefined;
  const mode = getString(node, "mode", "nearest");
  if (mode === "nearest") return REPEATING.includes(`${transformation} ${rounding}`) ? "nearest" : undefined;
  return mode === "linear" && isResizeMethod(transformation) ? transformation : undefined;
}

/** Under any other scale, a pixel's place does not follow from the two sizes. */
function readWholeScales(graph: EditableGraph, node: NodeProto): [number, number] | undefined {
  const scales =
    findAttribute(node, "scales")?.floats ?? readNumbers(graph, node.input[graph.opset < OPSET_WITH_SIZES ? 1 : 2]);
  if (scales?.length !== 4 || scales[0] !== 1 || scales[1] !== 1) return undefined;
  return scales.every((scale) => Number.isInteger(scale) && scale >= 1) ? [scales[2], scales[3]] : undefined;
}

/** As far as the graph shows. The session checks each call's sizes too. */
function keepsChannels(graph: EditableGraph, node: NodeProto, output: ValueInfoProto): boolean {
  const shapes = inferShapes(graph);
  const [before, after] = [node.input[0], output.name].map((name) => shapes.get(name).dims);
  const dims = after ?? readDeclaredDims(output);
  return dims?.length === 4 && (before?.[1] === undefined || dims[1] === undefined || before[1] === dims[1]);
}

function moveFrom(graph: EditableGraph, output: ValueInfoProto): EditableGraph {
  const node = findLastResize(graph, output.name);
  const method = node && readMethod(graph, node);
  if (!node || !method || getElementType(output) !== DataType.FLOAT) return graph;
  const scales = readWholeScales(graph, node);
  // Sizes are fetched with each call, and so hold for any input. Where nearest pixels tie, rounding would decide.
  const bySizes = node.input[3] && method !== "nearest" && keepsChannels(graph, node, output);
  if (!scales && !bySizes) return graph;

  const [source, sizes] = [`mlm-infer/source/${output.name}`, `mlm-infer/sizes/${output.name}`];
  const moved: MovedResize = scales ? { source, method, scales } : { source, method, sizes };
  const { body } = graph;
  const outputs = body.output.filter((each) => each !== output);
  const { emit, nodes } = createEmitter(graph);
  outputs.push(declareTensor(emit.node("Identity", [node.input[0]], {}, source), DataType.FLOAT));
  if (!scales) outputs.push(declareTensor(emit.node("Identity", [node.input[3]], {}, sizes), DataType.INT64));
  const ends = { ...graph.ends, resizes: { ...graph.ends?.resizes, [output.name]: moved } };
  return prune({ ...graph, ends }, { ...body, node: [...body.node, ...nodes], output: outputs });
}

export const moveResize: RewritePass = {
  name: "the last Resize moved into the kernels",
  apply: (graph) => graph.body.output.reduce(moveFrom, graph),
};
