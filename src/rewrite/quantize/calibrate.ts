// Measures tensors on real tiles. The graph reduces each itself, so that no activation is ever copied out or kept.
import { create } from "@bufbuild/protobuf";
import { ValueInfoProtoSchema } from "onnx-buf";
import type { Session } from "../../engine/session.js";
import type { RawTensors } from "../../engine/tensor.js";
import { type Emitter, prune, replaceNodes } from "../edit.js";
import { type EditableGraph, encodeGraph, withBody } from "../graph.js";
import { type GraphLayer, isConvolution } from "./layers.js";

export interface Calibration {
  /** Each with all of the model's inputs. */
  tiles: RawTensors[];
  /** Starts a graph on the CPU, as it is. */
  open(model: Uint8Array, outputs: string[]): Promise<Session>;
}

export interface TensorRange {
  /** `low` is at most 0, and `high` at least 0. */
  low: number;
  high: number;
}

export interface TensorStatistics extends TensorRange {
  /** The most values that it had. */
  size: number;
  /** Of each channel, for the input of a layer. */
  means?: Float64Array;
}

function withOutputs(graph: EditableGraph, tensors: string[]): EditableGraph {
  return withBody(graph, { ...graph.body, output: tensors.map((name) => create(ValueInfoProtoSchema, { name })) });
}

/** Runs a graph on each tile, for the values of any of its tensors. */
export async function probeTensors(
  graph: EditableGraph,
  tensors: string[],
  { tiles, open }: Calibration,
): Promise<RawTensors[]> {
  const session = await open(encodeGraph(prune(withOutputs(graph, tensors))), tensors);
  try {
    const results: RawTensors[] = [];
    for (const tile of tiles) results.push(await session.run(tile));
    return results;
  } finally {
    await session.close();
  }
}

const AXES_AS_INPUT = 18;
const REDUCTIONS = ["ReduceMin", "ReduceMax", "Size"];

const nameProbe = (tensor: string, statistic: string) => `${statistic} of ${tensor}`;

function emitMeans(emit: Emitter, opset: number, layer: GraphLayer): string {
  const [tensor] = layer.node.input;
  const output = nameProbe(tensor, "Means");
  if (isConvolution(layer)) return emit.node("GlobalAveragePool", [tensor], {}, output);
  const rows = emit.node("Reshape", [tensor, emit.constant([-1, layer.dims[1]])]);
  return opset < AXES_AS_INPUT
    ? emit.node("ReduceMean", [rows], { axes: [0] }, output)
    : emit.node("ReduceMean", [rows, emit.constant([0])], {}, output);
}

function averageChannels(values: number[], { dims, groups }: GraphLayer): Float64Array {
  const means = new Float64Array(dims[1] * groups);
  values.forEach((value, i) => {
    means[i % means.length] += (value * means.length) / values.length;
  });
  return means;
}

/** The range of each of `tensors`, and the means of those that are the input of one of `layers`. */
export async function calibrate(
  graph: EditableGraph,
  tensors: string[],
  layers: GraphLayer[],
  calibration: Calibration,
): Promise<Map<string, TensorStatistics>> {
  const readers = new Map(layers.map((layer) => [layer.node.input[0], layer]));
  const probes = [
    ...tensors.flatMap((tensor) => REDUCTIONS.map((operator) => nameProbe(tensor, operator))),
    ...[...readers.keys()].map((tensor) => nameProbe(tensor, "Means")),
  ];
  const probed = replaceNodes(withOutputs(graph, probes), (node, emit) => {
    if (node !== graph.body.node.at(-1)) return;
    emit.keep(node);
    for (const tensor of tensors) {
      for (const operator of REDUCTIONS) emit.node(operator, [tensor], {}, nameProbe(tensor, operator));
    }
    for (const layer of readers.values()) emitMeans(emit, graph.opset, layer);
  });
  const results = await probeTensors(probed, probes, calibration);

  function summarize(tensor: string): TensorStatistics {
    // An empty tensor, such as that of no objects, has no finite statistics.
    const read = (statistic: string) =>
      results
        .map((result) => Array.from<number | bigint, number>(result[nameProbe(tensor, statistic)].data, Number))
        .filter((values) => values.every(Number.isFinite))
        .flat();
    const [lows, highs, sizes] = REDUCTIONS.map(read);
    const layer = readers.get(tensor);
    const means = layer && averageChannels(read("Means"), layer);
    return { low: Math.min(0, ...lows), high: Math.max(0, ...highs), size: Math.max(...sizes), means };
  }
  return new Map(tensors.map((tensor) => [tensor, summarize(tensor)]));
}
