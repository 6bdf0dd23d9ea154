// Proves that a graph is local: each pixel of its outputs depends only on a bounded neighbourhood, in the same way
// wherever it lies in a tile of any size. Whatever is not understood ends the proof.
import type { NodeProto, ValueInfoProto } from "onnx-buf";
import type { InputBinding } from "../../model/model.js";
import { countValues } from "../constants.js";
import { type EditableGraph, getOperator, listSubgraphs } from "../graph.js";
import { type GraphShapes, inferShapes, readDeclaredDims } from "../shapes/infer.js";
import type { Length } from "../shapes/length.js";
import { type FeatureMap, findSpatialAxes, intersectInteriors, type SpatialAxis } from "./interior.js";
import { LOCAL_OPERATORS, SIZE_INPUTS } from "./operators.js";

export interface Locality {
  /** The network's stride. All this holds for tiles whose sizes and origins are multiples of it. */
  stride: number;
  /** The radius of its receptive field: how far from a tile's edge, in input pixels, that edge can affect an output. */
  reach: number;
  /** The values in its largest tensor for each pixel of a tile, by which its memory grows. */
  valuesPerPixel: number;
  /** Set when it declares its height and width to be equal. */
  square: boolean;
  /** Each output's height and width: their indexes, and their lengths for each pixel of the tile's. */
  outputs: Record<string, { index: number; scale: number }[]>;
}

type ImageInput = Pick<InputBinding, "name" | "axes">;

/** What a tensor depends on: nothing that differs between tiles, the tile's size, or its pixels. */
type Dependence = "constant" | "size" | FeatureMap;

const RANDOM = /^Random|^(Bernoulli|Dropout|Multinomial)$/;

/** A length of the batch or of the channels. An unknown one might follow the tile's size. */
const isPlain = (length: Length) => typeof length === "number" || length?.axis === "batch";

function describeImage({ name, axes: names }: ImageInput, shapes: GraphShapes): FeatureMap | undefined {
  const { dims } = shapes.get(name);
  const axes = findSpatialAxes(dims);
  if (!dims || !axes?.every(({ index }) => names[index] === "height" || names[index] === "width")) return undefined;
  return { dims, axes: axes.map((axis) => ({ ...axis, first: 0, end: 0 })) };
}

/** Undefined when the node is not local. */
function traceOutput(
  { opset }: EditableGraph,
  shapes: GraphShapes,
  node: NodeProto,
  sources: Dependence[],
  output: string,
): Dependence | undefined {
  const operator = getOperator(node);
  const { dims, values } = shapes.get(output);
  if (operator === "Shape" || sources.every((source) => typeof source === "string")) {
    if (RANDOM.test(operator)) return undefined;
    const isFixed = values?.every((value) => typeof value === "number");
    return isFixed || sources.every((source) => source === "constant") ? "constant" : "size";
  }

  const [rule, axes] = [LOCAL_OPERATORS.get(operator), findSpatialAxes(dims)];
  if (!rule || !dims || !axes || dims.filter(isPlain).length !== dims.length - axes.length) return undefined;
  if (sources.some((source, i) => source === "size" && i !== SIZE_INPUTS.get(operator))) return undefined;
  const inputs = sources.map((source, i) => (typeof source === "string" ? shapes.get(node.input[i]) : source));
  const traced = axes.flatMap((axis, side) => {
    const interior = rule({ node, opset, inputs, result: { dims, axes } }, side);
    return interior ? { ...axis, ...intersectInteriors([interior, { first: 0, end: axis.length.offset }]) } : [];
  });
  return traced.length === axes.length ? { dims, axes: traced } : undefined;
}

/** Every feature map by its name. Undefined when some node is not local. */
function traceGraph(graph: EditableGraph, shapes: GraphShapes, images: ImageInput[]) {
  const given = ["", ...graph.initializers.keys(), ...graph.body.input.map(({ name }) => name)];
  const known = new Map<string, Dependence | undefined>(given.map((name) => [name, "constant"]));
  for (const image of images) known.set(image.name, describeImage(image, shapes));
  for (const node of graph.body.node) {
    const sources = node.input.flatMap((name) => known.get(name) ?? []);
    if (sources.length < node.input.length || listSubgraphs(node).length > 0) return undefined;
    for (const output of node.output.filter(Boolean)) {
      const dependence = traceOutput(graph, shapes, node, sources, output);
      if (!dependence) return undefined;
      known.set(output, dependence);
    }
  }
  return new Map([...known].flatMap(([name, map]) => (typeof map === "object" ? [[name, map] as const] : [])));
}

/** ONNX Runtime builds on declared shapes, and a graph whose input was freed by hand still declares its old ones. */
function declaresFixedSize(value: ValueInfoProto, axes: SpatialAxis[] = []): boolean {
  return axes.some(({ index }) => readDeclaredDims(value)?.[index] !== undefined);
}

function declaresSquare({ type }: ValueInfoProto, axes: SpatialAxis[] = []): boolean {
  const dims = type?.value.case === "tensorType" ? type.value.value.shape?.dim : undefined;
  const [height, width] = axes.map(({ index }) => dims?.[index].value.value);
  return typeof height === "string" && /\w/.test(height) && height === width;
}

function countValuesPerPixel({ dims }: FeatureMap): number {
  return countValues(dims.map((length) => (typeof length === "object" ? length.scale : (length ?? 1))));
}

/** Undefined when it cannot be proven. Inputs other than `images` must be the same for all tiles of a scene. */
export function proveLocality(graph: EditableGraph, images: ImageInput[]): Locality | undefined {
  const { input, output, valueInfo } = graph.body;
  const shapes = inferShapes(graph);
  const maps = traceGraph(graph, shapes, images);
  if (!maps || [...output, ...valueInfo].some((value) => declaresFixedSize(value, maps.get(value.name)?.axes)))
    return undefined;

  const outputs: Locality["outputs"] = {};
  let reach = 0;
  for (const { name } of output) {
    const axes = maps.get(name)?.axes;
    // An output with a border more or less than its share of the tile would be stretched by another amount.
    if (!axes?.every(({ length }) => length.offset === 0)) return undefined;
    outputs[name] = axes.map(({ index, length: { scale } }) => ({ index, scale }));
    reach = Math.max(reach, ...axes.map(({ first, end, length }) => Math.ceil(Math.max(first, -end) / length.scale)));
  }
  if (!Number.isFinite(reach)) return undefined;
  return {
    stride: shapes.step,
    reach,
    valuesPerPixel: [...maps.values()].reduce((most, map) => Math.max(most, countValuesPerPixel(map)), 0),
    square: input.some((value) => declaresSquare(value, maps.get(value.name)?.axes)),
    outputs,
  };
}
