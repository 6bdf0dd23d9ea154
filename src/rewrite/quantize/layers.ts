// The layers of a graph: its convolutions and matrix products with constant weights, which are nearly all of its work.
import type { NodeProto } from "onnx-buf";
import { getFloat, getInt } from "../attributes.js";
import { readFloats } from "../constants.js";
import { type EditableGraph, findProducer, getOperator, listUses } from "../graph.js";

export interface Filters {
  /** Output channels, input channels of a group, and then the kernel, which a matrix does not have. */
  dims: number[];
  weights: Float32Array;
  bias: Float32Array;
}

export interface GraphLayer extends Filters {
  node: NodeProto;
  groups: number;
}

export const isConvolution = ({ dims }: Filters): boolean => dims.length > 2;

export function transposeMatrix<Values extends Float32Array | Int8Array>(values: Values, rows: number): Values {
  const transposed = values.slice() as Values;
  const columns = values.length / rows;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) transposed[column * rows + row] = values[row * columns + column];
  }
  return transposed;
}

/** Zeros for a node with none, and undefined for one that is not a constant of that length. */
export function readBias(graph: EditableGraph, { input }: NodeProto, length: number): Float32Array | undefined {
  const bias = input[2] ? readFloats(graph, input[2]) : { data: new Float32Array(length), dims: [length] };
  return bias?.data.length === length && bias.dims.at(-1) === length ? bias.data : undefined;
}

function isPlainProduct(node: NodeProto): boolean {
  const isPlain = getFloat(node, "alpha", 1) === 1 && getFloat(node, "beta", 1) === 1 && !getInt(node, "transA", 0);
  return isPlain && ["MatMul", "Gemm"].includes(getOperator(node));
}

export function readLayer(graph: EditableGraph, node: NodeProto): GraphLayer | undefined {
  const isProduct = isPlainProduct(node);
  const stored = isProduct || getOperator(node) === "Conv" ? readFloats(graph, node.input[1]) : undefined;
  if (!stored || (isProduct && stored.dims.length !== 2)) return undefined;
  const isTransposed = isProduct && !getInt(node, "transB", 0);
  const dims = isTransposed ? stored.dims.toReversed() : stored.dims;
  const weights = isTransposed ? transposeMatrix(stored.data, stored.dims[0]) : stored.data;
  const bias = readBias(graph, node, dims[0]);
  return bias && { node, dims, weights, bias, groups: getInt(node, "group", 1) };
}

/** A layer that weighs probabilities, as YOLO's does to turn a distribution into a distance, is part of the decoding. */
function isDecoding(graph: EditableGraph, { node, dims }: GraphLayer): boolean {
  const reordering = findProducer(graph, node.input[0], "Transpose", "Reshape");
  return dims[0] === 1 && findProducer(graph, (reordering ?? node).input[0], "Softmax") !== undefined;
}

/** In the graph's order. */
export function findLayers(graph: EditableGraph): GraphLayer[] {
  return graph.body.node.flatMap((node) => readLayer(graph, node) ?? []).filter((layer) => !isDecoding(graph, layer));
}

/** The tensors from which the inputs of these nodes are computed, by way of nodes that `isFollowed`. */
export function findSources(
  graph: EditableGraph,
  nodes: NodeProto[],
  isFollowed: (node: NodeProto) => boolean = () => true,
): Set<string> {
  const sources = new Set(nodes.map(({ input }) => input[0]));
  for (const tensor of sources) {
    const node = graph.producers.get(tensor);
    if (node && isFollowed(node)) for (const used of listUses(node)) sources.add(used);
  }
  return sources;
}

/** The layers that feed no other. What follows them is the model's decoding. */
export function findHeads(graph: EditableGraph, layers: GraphLayer[]): GraphLayer[] {
  const sources = findSources(
    graph,
    layers.map(({ node }) => node),
  );
  return layers.filter(({ node }) => !sources.has(node.output[0]));
}
