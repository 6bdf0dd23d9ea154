import { chooseDecoder, type DecoderName, loadDecoder } from "../decoders/choose.js";
import type { DecoderPlan, RequestedOutputs } from "../decoders/decoder.js";
import type { Tensors } from "../engine/tensor.js";
import { InferError } from "../errors.js";
import { compose, type Size } from "../geo/grid.js";
import type { Projection } from "../geo/project.js";
import { findOverlappingScenes } from "../imagery/mosaic/overlaps.js";
import type { Scene } from "../imagery/scene.js";
import type { InputBinding, Model } from "../model/model.js";
import type { Options } from "../options.js";
import type { Aoi, GridAoi } from "../vector/aoi/aoi.js";
import { findNeededTiles, planBlocks } from "./blocks.js";
import { planLetterbox } from "./letterbox.js";
import type { Pipeline, Plan, ScenePlan } from "./plan.js";
import { checkScaling, planChannels, planEncodings } from "./scaling.js";
import { findStatedTile, tryFreeTile, tryStatedTile } from "./tile-size.js";
import { defaultOverlap, inputWindow, measureOutput, planTileAxis } from "./tiling.js";
import type { TileTrial } from "./trial.js";
import { createGridChooser, getInterpolation, type WorkingGrid } from "./working-grid.js";

export interface PlanContext {
  model: Model;
  /** The user's, over the model's defaults. */
  options: Options;
  requested: RequestedOutputs;
  /** Runs the model on a blank tile, to get the concrete shapes of its dynamic outputs. */
  sample(tile: Size, bindings: InputBinding[]): Promise<Tensors>;
  /** Runs it on the first tile of a plan that has imagery. Undefined when none has. */
  sampleFirstTile?(plan: Plan): Promise<Tensors | undefined>;
  /** Chooses a dynamic tile size by the task's name alone, as release 0.1 did, so that its checkpoints can resume. */
  freeTileByTask?: boolean;
  warn(message: string): void;
}

export interface PlanImagery {
  scenes: Scene[];
  projections: Projection[];
  area?: Aoi;
}

/** A tile's pipeline, given its decoder. */
function buildPipeline(
  { model, options, requested }: PlanContext,
  { tile, step }: TileTrial,
  decoderName: DecoderName,
  decoder: DecoderPlan,
): Pipeline {
  const { preprocessing, dates, inputs } = model;
  const padding = decoder.shapes === "objects" || preprocessing.resize === "pad" ? "flat" : "mirror";
  return {
    tile,
    step,
    inputs,
    derive: preprocessing.derive,
    interpolation: getInterpolation(model),
    scaling: { channels: planChannels(model, options), dates, mix: preprocessing.mix, padding },
    tta: options.tta ?? false,
    decoderName,
    decoder,
    requested: decoder.shapes
      ? { ...requested, raster: requested.raster && decoder.raster !== undefined }
      : { shapes: false, raster: true },
  };
}

/** Chooses the decoder from one tile's outputs, and builds the pipeline. */
export async function planPipeline(context: PlanContext, trial: TileTrial, sample: Tensors): Promise<Pipeline> {
  const { model, options, warn } = context;
  const evidence = { model, options, tile: trial.tile, sample };
  const decoderName = await chooseDecoder(evidence);
  const head = (await loadDecoder(decoderName)).plan(evidence);
  if (options.tta && !head.dense) {
    throw new InferError("option", `--tta averages scores, and this model gives ${head.summary}.`, {
      hint: "Leave it out.",
    });
  }
  if (head.warning) warn(head.warning);
  return buildPipeline(context, trial, decoderName, head);
}

function planScene(
  { model, options }: PlanContext,
  { tile, step, decoder }: Pipeline,
  scene: Scene,
  { grid, metres, by }: WorkingGrid,
): ScenePlan {
  const [columns, rows] = (["width", "height"] as const).map((side) => {
    const overlap =
      decoder.shapes === "cells"
        ? 0
        : (options.overlap ?? defaultOverlap(tile[side], decoder.validSize[side], decoder.shapes === "objects"));
    return planTileAxis(grid[side], tile[side], decoder.validSize[side], decoder.outputSize[side], overlap, step);
  });
  const [x, y] = [columns, rows].map(({ validSize, outputSize }) => validSize / outputSize);
  const size = { width: measureOutput(columns), height: measureOutput(rows) };
  return {
    scene,
    grid,
    columns,
    rows,
    ...(by === "chips" && decoder.shapes === "objects" && planLetterbox(model, options, { columns, rows })),
    output: { ...size, transform: compose(grid.transform, [x, 0, 0, 0, y, 0]), crs: grid.crs },
    frame: {
      ...size,
      metres: [metres[0] * x, metres[1] * y],
      extent: { width: grid.width / x, height: grid.height / y },
    },
    encodings: planEncodings(model, scene),
  };
}

/** Counts what is read or what the model sees, whichever is more: both downsampling and overlap multiply the work. */
function checkPixels(pipeline: Pipeline, contexts: SceneContext[], limit = Infinity): void {
  const pixels = contexts.reduce((sum, { scenePlan, area }) => {
    const tiles = findNeededTiles(pipeline, scenePlan, area);
    if (!tiles) return sum;
    const { width, height } = inputWindow(scenePlan, tiles);
    const { grid, scene } = scenePlan;
    const share = Math.min(1, width / grid.width) * Math.min(1, height / grid.height);
    const seen = tiles.width * tiles.height * pipeline.tile.width * pipeline.tile.height;
    // The usual overlaps show each pixel up to four times, which does not count towards the limit.
    return (
      sum +
      Math.max(
        share * scene.grid.width * scene.grid.height,
        share * grid.width * grid.height,
        tiles.width * tiles.height > 1 ? seen / 4 : 0,
      )
    );
  }, 0);
  if (pixels <= limit) return;
  throw new InferError("limit", `The run needs ${Math.round(pixels)} pixels, and the limit is ${limit}.`, {
    hint: "Send smaller imagery, or narrow it with a bbox.",
  });
}

/** A scene's plan, with the objects that georeference its results. */
export interface SceneContext {
  scenePlan: ScenePlan;
  projection: Projection;
  working: WorkingGrid;
  /** The area of interest on its output grid. */
  area?: GridAoi;
}

/** Cuts the scenes into tiles and blocks. Scenes outside the AOI are dropped. */
function planTiles(
  context: PlanContext,
  pipeline: Pipeline,
  { scenes, projections, area }: PlanImagery,
  grids: WorkingGrid[],
): { plan: Plan; sites: SceneContext[] } {
  const contexts = scenes.flatMap((scene, i): SceneContext[] => {
    const scenePlan = planScene(context, pipeline, scene, grids[i]);
    const site = {
      scenePlan,
      projection: projections[i],
      working: grids[i],
      area: area?.on(scenePlan.output, projections[i]),
    };
    return site.area && !site.area.window ? [] : [site];
  });
  const scenePlans = contexts.map(({ scenePlan }) => scenePlan);
  const areas = contexts.map((context) => context.area);
  checkPixels(pipeline, contexts, context.options.maxPixels);
  const blocks = planBlocks(pipeline, scenePlans, areas);
  if (area && blocks.length === 0) {
    const bounds = area.bounds.map((edge) => +edge.toFixed(5)).join(", ");
    throw new InferError("option", `The area (${bounds}) does not touch the imagery.`, {
      hint: "Give --bbox as west,south,east,north and --aoi in longitude and latitude.",
    });
  }
  return { plan: { pipeline, scenes: scenePlans, blocks }, sites: contexts };
}

/** The outputs for the run's first tile, of a graph that throws on a blank one. Only detectors are known to. */
async function sampleImagery(
  context: PlanContext,
  trial: TileTrial,
  imagery: PlanImagery,
  grids: WorkingGrid[],
): Promise<Tensors> {
  const { tile, failure } = trial;
  const head: DecoderPlan = {
    summary: "",
    shapes: "objects",
    classes: [],
    validSize: tile,
    outputSize: tile,
    settings: {},
  };
  const { plan } = planTiles(context, buildPipeline(context, trial, "objects", head), imagery, grids);
  const sample = await context.sampleFirstTile?.(plan);
  if (!sample) throw failure;
  return sample;
}

/** The plan, and a context for each of its scenes. */
export async function makePlan(
  context: PlanContext,
  imagery: PlanImagery,
): Promise<{ plan: Plan; sites: SceneContext[] }> {
  const { model, options, warn } = context;
  const { scenes, projections } = imagery;
  const size = findStatedTile(context);
  const stated = size && (await tryStatedTile(context, size));
  const chooseGrid = createGridChooser(model, options, scenes, stated?.tile);
  const grids = scenes.map((scene, i) => chooseGrid(scene, projections[i]));
  const sizes = grids.map(({ grid }) => grid);
  const trial = stated ?? (await tryFreeTile(context, sizes));
  const sample = trial.sample ?? (await sampleImagery(context, trial, imagery, grids));
  const pipeline = await planPipeline(context, trial, sample);

  const { plan, sites } = planTiles(context, pipeline, imagery, grids);
  for (const warning of new Set(
    plan.scenes.map((scenePlan) => checkScaling(model, options, pipeline.scaling, scenePlan)),
  )) {
    if (warning) warn(warning);
  }
  const shared = await findOverlappingScenes(plan.scenes.map(({ scene }) => scene));
  return { plan: { ...plan, scenesOverlap: shared !== undefined }, sites };
}
