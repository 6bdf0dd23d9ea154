// Finds the layers that lose the most in int8 for the time that they save.
import { inChunks } from "../../base/lists.js";
import { sumAll } from "../../base/numbers.js";
import type { RawData, RawTensors } from "../../engine/tensor.js";
import { countValues } from "../constants.js";
import type { EditableGraph } from "../graph.js";
import { type Calibration, probeTensors, type TensorStatistics } from "./calibrate.js";
import { writeInt8 } from "./int8.js";
import { findHeads, type GraphLayer } from "./layers.js";

/** Each trial starts a session, so a deep model's layers are tried with their neighbours. */
const MAX_TRIALS = 32;
const TRIAL_TILES = 3;
/** Taking a value from bytes to floats or back takes about as long as this many products. */
const CONVERSION_COST = 30;
/** What each step of the ladder leaves of the error, which is squared. */
const ERROR_LEFT = [0.5, 0.2, 0.05];
/** With more of the work in floats, int8 no longer pays. */
const MAX_FLOAT_SHARE = 0.75;

/** The squared error, as a share of the variance. */
function measureError(found: RawData, expected: RawData): number {
  if (found.length !== expected.length) return 1;
  let [error, sum, squares] = [0, 0, 0];
  for (let i = 0; i < expected.length; i++) {
    const value = Number(expected[i]);
    error += (Number(found[i]) - value) ** 2;
    sum += value;
    squares += value ** 2;
  }
  // A head with a single value has no variance.
  return error / (squares - sum ** 2 / expected.length || squares) || 0;
}

/** It is measured at the heads, since after a detector's decoding the boxes would drown the scores. */
function compareHeads(found: RawTensors[], expected: RawTensors[], heads: string[]): number {
  return sumAll(found.flatMap((tile, i) => heads.map((head) => measureError(tile[head].data, expected[i][head].data))));
}

function estimateCost({ node, dims }: GraphLayer, statistics: Map<string, TensorStatistics>): number {
  const [inputSize = 0, outputSize] = [node.input[0], node.output[0]].map((name) => statistics.get(name)?.size);
  const outputs = outputSize ?? (inputSize / dims[1]) * dims[0];
  return outputs * countValues(dims.slice(1)) + CONVERSION_COST * (inputSize + outputs);
}

/** Ever larger sets of layers to leave in float. Each layer is tried in int8 on its own, among floats. */
export async function chooseFloatLayers(
  graph: EditableGraph,
  layers: GraphLayer[],
  statistics: Map<string, TensorStatistics>,
  calibration: Calibration,
): Promise<GraphLayer[][]> {
  const stride = Math.ceil(calibration.tiles.length / TRIAL_TILES);
  const few = { ...calibration, tiles: calibration.tiles.filter((_, i) => i % stride === 0) };
  const heads = findHeads(graph, layers).map(({ node }) => node.output[0]);
  const expected = await probeTensors(graph, heads, few);
  const trials = [];
  for (const group of inChunks(layers, Math.ceil(layers.length / MAX_TRIALS))) {
    const found = await probeTensors(writeInt8(graph, group, statistics), heads, few);
    const cost = sumAll(group.map((layer) => estimateCost(layer, statistics)));
    trials.push({ group, cost, error: compareHeads(found, expected, heads) });
  }
  const ranked = trials.toSorted((a, b) => b.error * a.cost - a.error * b.cost);

  const shareBefore = (count: number, key: "error" | "cost") =>
    sumAll(ranked.slice(0, count).map((trial) => trial[key])) / sumAll(ranked.map((trial) => trial[key]));
  const affordable = [...ranked.keys()].filter((count) => shareBefore(count, "cost") <= MAX_FLOAT_SHARE);
  const counts = ERROR_LEFT.map(
    (left) => affordable.find((count) => shareBefore(count, "error") >= 1 - left) ?? affordable.length - 1,
  );
  return [...new Set(counts)]
    .filter((count) => count > 0)
    .map((count) => ranked.slice(0, count).flatMap(({ group }) => group));
}
