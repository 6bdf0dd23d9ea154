// The graphs that may be faster on a run's execution provider.
import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { formatSize } from "../base/format.js";
import { stackTiles } from "../engine/batcher.js";
import type { RawTensors } from "../engine/tensor.js";
import { InferError, throwIfAborted } from "../errors.js";
import { createReader } from "../imagery/read/reader.js";
import type { StoredFile } from "../io/store.js";
import type { Model } from "../model/model.js";
import { countModelBytes } from "../model/weights.js";
import { toBlockSpec } from "../plan/blocks.js";
import type { Plan, TileRange } from "../plan/plan.js";
import { listReads } from "../preprocess/sampler.js";
import {
  type Calibration,
  convertToFloat16,
  findObstacle,
  type ModelFile,
  type QuantizedModel,
  quantizeToInt8,
} from "../rewrite/quantize/index.js";
import { readTensors } from "../run/real-tiles.js";
import type { Run } from "../run/run.js";
import type { Contender } from "./speed.js";

export interface ModelCandidate extends QuantizedModel {
  /** Whether its item sets that option. */
  halveJpeg?: true;
}

/** The most that one ONNX file can hold. */
const MAX_BYTES = 2 ** 31;

const OBSTACLES = {
  quantized: ["is quantized already", "Run it as it is, or optimize the float model that it was made from."],
  float16: ["is in float16 already", "Run it as it is, or optimize the float32 model that it was made from."],
  "no-layers": [
    "has no float32 convolution or matrix product, which is all that optimize can make faster",
    "Run it as it is. A forest gets faster only with fewer or shallower trees.",
  ],
};

const readBytes = async ({ content }: StoredFile) => (typeof content === "string" ? readFile(content) : content);

/** The original's bytes. Refuses a model of which no candidate can be made. */
export async function readModelFile({ name, weights }: Model): Promise<ModelFile> {
  const external = Object.entries(weights.externalData);
  const size = countModelBytes({ weights });
  if (size >= MAX_BYTES) {
    const message = `${name} has ${formatSize(size)} of weights, and optimize takes up to ${formatSize(MAX_BYTES)}.`;
    throw new InferError("limit", message, { hint: "Quantize it with ONNX Runtime's tools for Python." });
  }
  const externalData = await Promise.all(external.map(async ([path, file]) => [path, await readBytes(file)]));
  const file = { bytes: await readBytes(weights), externalData: Object.fromEntries(externalData) };
  const obstacle = findObstacle(file);
  if (!obstacle) return file;
  const [found, hint] = OBSTACLES[obstacle];
  throw new InferError("model", `${name} ${found}.`, { hint });
}

/** As the graph takes them: a fixed batch is filled with the one tile. */
async function readCalibrationTiles({ plan, model, io }: Run, tiles: TileRange[]): Promise<RawTensors[]> {
  const reader = createReader(io);
  const { fixed = 1 } = model.batch;
  const all: RawTensors[] = [];
  try {
    for await (const tensors of readTensors(plan.pipeline, toBlockSpec(plan, tiles), reader)) {
      throwIfAborted(io.signal);
      all.push(fixed > 1 ? stackTiles([tensors], fixed) : tensors);
    }
    return all;
  } finally {
    await reader.close();
  }
}

async function* convertModel(
  { runner, run }: Contender,
  file: ModelFile,
  tiles: TileRange[],
): AsyncGenerator<QuantizedModel> {
  const { platform, model, options, provider } = runner;
  const { signal } = run.io;

  const open: Calibration["open"] = async (bytes, outputs) => {
    throwIfAborted(signal);
    const threads = options.threads ?? platform.hardware.cores;
    const batching = { size: 1, fixed: false, padded: false };
    const spec = { key: randomUUID(), name: model.name, model: bytes, externalData: {}, outputs, threads, batching };
    const sessions = await platform.pool.start({ ...spec, provider: "cpu" }, 1);
    async function infer(inputs: RawTensors): Promise<RawTensors> {
      throwIfAborted(signal);
      return sessions.infer(inputs);
    }
    return { run: infer, close: sessions.close };
  };
  const outputs = model.outputs.filter(({ text }) => !text).map(({ name, zipped }) => zipped ?? name);
  const calibration = { tiles: await readCalibrationTiles(run, tiles), outputs, open };

  if (provider === "cpu") return yield* quantizeToInt8(file, calibration);
  const halved = await convertToFloat16(file, calibration);
  if (halved) yield halved;
}

/** Whether a plan reads any scene from a coarser level than another plan of the same imagery does. */
export function readsCoarser(plan: Plan, other: Plan): boolean {
  const listLevels = ({ scenes, pipeline: { interpolation } }: Plan) =>
    scenes.flatMap((scenePlan) => listReads({ ...scenePlan, interpolation }, { x: 0, y: 0, width: 1, height: 1 }));
  const theirs = listLevels(other);
  // Derived bands are computed on the scene's own grid.
  return !plan.pipeline.derive && listLevels(plan).some(({ level }, i) => level > theirs[i].level);
}

/** Yields the fastest first. Each is made only when it is asked for. */
export async function* makeCandidates(
  original: Contender,
  file: ModelFile,
  tiles: TileRange[],
  mayHalveJpeg: boolean,
): AsyncGenerator<ModelCandidate> {
  let isFirst = true;
  for await (const model of convertModel(original, file, tiles)) {
    // If the first model has no agreement to spare for it, a later one would spend more time on that than is saved.
    if (isFirst && mayHalveJpeg) yield { ...model, name: `${model.name}, JPEG at half size`, halveJpeg: true };
    isFirst = false;
    yield model;
  }
}
