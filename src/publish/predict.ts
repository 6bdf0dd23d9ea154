/** One chip through a model, by the steps of a run, stopping before the decoder. */
import { fromOutputs, lengthOf, toInputs } from "../engine/convert.js";
import { createKernels } from "../engine/kernels.js";
import type { Tensor, Tensors } from "../engine/tensor.js";
import { InferError } from "../errors.js";
import type { Size } from "../geo/grid.js";
import { loadProjection } from "../geo/project.js";
import { type Activation, activate, activationOf } from "../heads/activation.js";
import { findDense } from "../heads/dense.js";
import { compileExpression } from "../model/expression.js";
import type { Model } from "../model/model.js";
import type { Options } from "../options.js";
import { makePlan } from "../plan/make-plan.js";
import type { Plan } from "../plan/plan.js";
import { tileAxis } from "../plan/tiling.js";
import type { Runner } from "../run/runner.js";
import { tilesOf } from "../run/tiles.js";
import type { Stage } from "./test-assets.js";
import type { TestScene } from "./test-scene.js";

export interface Prediction {
  model: Model;
  options: Options;
  tile: Size;
  outputs: Tensors;
}

const DEFAULT_THRESHOLD = 0.5;

/** A graph of free size takes the chip as it is, unless the item says how to bring it to a size. */
function tileFor({ tile, recipe }: Model, { tileSize }: Options, chip: Size): Size {
  const side = (axis: keyof Size) =>
    (tile.fixed ? tile[axis] : recipe.resize && (tileSize ?? tile[axis])) ?? chip[axis];
  return { width: side("width"), height: side("height") };
}

/** The chip is fitted to one tile as with --per-chip, whatever its resolution. */
export async function predictChip(
  { model: read, engine, sample }: Runner,
  { scene, reader }: TestScene,
  given: Options,
  warn: (message: string) => void,
): Promise<Prediction> {
  const tile = tileFor(read, given, scene.grid);
  const model = { ...read, resolution: undefined, tile: { ...tile, fixed: true } };
  const options = { ...given, perChip: true, overlap: 0, resolution: undefined, tileSize: undefined, tta: false };

  async function predictTile({ procedure, layouts: [layout] }: Plan): Promise<Tensors> {
    const { grid } = layout;
    if (grid.width > tile.width || grid.height > tile.height) {
      const found = `The test input is ${grid.width} by ${grid.height} px, and the model takes ${tile.width} by ${tile.height}.`;
      throw new InferError("item", found, { hint: "Record a chip of that size, or give the item a resize_type." });
    }

    // The tile starts at the chip's corner, even where the output covers only its middle.
    const [columns, rows] = (["width", "height"] as const).map((side) =>
      tileAxis(grid[side], tile[side], tile[side], 1, 0),
    );
    const range = { scene: 0, tiles: { x: 0, y: 0, width: 1, height: 1 }, layout: { ...layout, columns, rows } };
    for await (const { cutInto } of tilesOf(procedure, range, reader, createKernels())) {
      const planes = new Float32Array(lengthOf(model.feeds, tile));
      cutInto(planes);
      return fromOutputs(await engine.infer(toInputs(model.feeds, tile, planes)));
    }
    throw new InferError("item", `Every pixel of the test input ${scene.name} is missing.`, {
      hint: "Record a chip that has imagery.",
    });
  }

  const { plan } = await makePlan(
    { model, options, sample, sampleFirstTile: predictTile, warn, wants: { shapes: true, raster: false } },
    { scenes: [scene], projections: [await loadProjection(scene.grid.crs)] },
  );
  return { model, options, tile, outputs: await predictTile(plan) };
}

/** The output `name`, taken as far as `stage`. `activation` is instead of the one that a run would use. */
export function atStage(prediction: Prediction, name: string, stage: Stage, activation?: Activation): Tensor {
  const { model, options, outputs } = prediction;
  const { shape, data } = outputs[name];
  if (stage === "raw") return outputs[name];
  const values = new Float32Array(data);
  if (model.task === "regression" && !activation) {
    const convert = compileExpression(model.conversion ?? { input: 0 });
    return { shape, data: convert([values], values.length) };
  }

  const output = model.outputs.find((each) => each.name === name) ?? model.outputs[0];
  const dense = findDense({ ...prediction, model: { ...model, outputs: [output] }, sample: outputs });
  const scored = dense && model.task !== "embedding";
  const applied = activation ?? (scored ? activationOf(output, dense.channels, options) : "none");
  const { channels = 1, channelsLast = true } = dense ?? {};
  const pixels = values.length / channels;
  const [pixelStep, channelStep] = channelsLast ? [channels, 1] : [1, pixels];
  const scores = new Float32Array(channels);
  for (let pixel = 0; applied !== "none" && pixel < pixels; pixel++) {
    for (let channel = 0; channel < channels; channel++)
      scores[channel] = data[pixel * pixelStep + channel * channelStep];
    for (const [channel, score] of activate(scores, applied).entries())
      values[pixel * pixelStep + channel * channelStep] = score;
  }
  const { threshold = DEFAULT_THRESHOLD } = options;
  return { shape, data: stage === "thresholded" ? values.map((score) => Number(score >= threshold)) : values };
}
