import type { Tensors } from "../engine/tensor.js";
import { InferError } from "../errors.js";
import { compose, type Size } from "../geo/grid.js";
import type { Projection } from "../geo/project.js";
import { chooseHead, type HeadName, loadHead } from "../heads/choose.js";
import type { HeadPlan, Wants } from "../heads/head.js";
import type { Scene } from "../imagery/scene.js";
import { findSharedGround } from "../imagery/scenes/overlaps.js";
import type { Feed, Model } from "../model/model.js";
import type { Options } from "../options.js";
import type { Area, GridArea } from "../vector/reference/area.js";
import { planBlocks, tilesNeeded } from "./blocks.js";
import { planLetterbox } from "./letterbox.js";
import type { Layout, Plan, Procedure } from "./plan.js";
import { doubtScaling, planChannels, planEncodings } from "./scaling.js";
import { statedTile, tryFreeTile, tryStatedTile } from "./tile-size.js";
import { defaultOverlap, inputWindow, outputSize, tileAxis } from "./tiling.js";
import type { Trial } from "./trial.js";
import { interpolationOf, type WorkingGrid, workingGrids } from "./working-grid.js";

export interface Planning {
  model: Model;
  /** The user's, over the model's defaults. */
  options: Options;
  wants: Wants;
  /** Runs the model on a blank tile, to get the concrete shapes of its dynamic outputs. */
  sample(tile: Size, feeds: Feed[]): Promise<Tensors>;
  /** Runs it on the first tile of a plan that has imagery. Undefined when none has. */
  sampleFirstTile?(plan: Plan): Promise<Tensors | undefined>;
  /** Chooses a dynamic tile size by the task's name alone, as release 0.1 did, so that its checkpoints can resume. */
  freeTileByTask?: boolean;
  warn(message: string): void;
}

export interface Ground {
  scenes: Scene[];
  projections: Projection[];
  area?: Area;
}

/** A tile's pipeline, given its decoder. */
function planSteps(
  { model, options, wants }: Planning,
  { tile, step }: Trial,
  headName: HeadName,
  head: HeadPlan,
): Procedure {
  const { recipe, dates, feeds } = model;
  const padding = head.shapes === "objects" || recipe.resize === "pad" ? "flat" : "mirror";
  return {
    tile,
    step,
    feeds,
    derive: recipe.derive,
    interpolation: interpolationOf(model),
    scaling: { channels: planChannels(model, options), dates, mix: recipe.mix, padding },
    tta: options.tta ?? false,
    headName,
    head,
    wants: head.shapes
      ? { ...wants, raster: wants.raster && head.raster !== undefined }
      : { shapes: false, raster: true },
  };
}

/** Chooses the decoder from one tile's outputs, and builds the pipeline. */
export async function planProcedure(planning: Planning, trial: Trial, sample: Tensors): Promise<Procedure> {
  const { model, options, warn } = planning;
  const evidence = { model, options, tile: trial.tile, sample };
  const headName = await chooseHead(evidence);
  const head = (await loadHead(headName)).plan(evidence);
  if (options.tta && !head.dense) {
    throw new InferError("option", `--tta averages scores, and this model gives ${head.summary}.`, {
      hint: "Leave it out.",
    });
  }
  if (head.doubt) warn(head.doubt);
  return planSteps(planning, trial, headName, head);
}

function layOut(
  { model, options }: Planning,
  { tile, step, head }: Procedure,
  scene: Scene,
  { grid, metres, by }: WorkingGrid,
): Layout {
  const [columns, rows] = (["width", "height"] as const).map((side) => {
    const overlap =
      head.shapes === "cells"
        ? 0
        : (options.overlap ?? defaultOverlap(tile[side], head.covers[side], head.shapes === "objects"));
    return tileAxis(grid[side], tile[side], head.covers[side], head.gives[side], overlap, step);
  });
  const [x, y] = [columns, rows].map(({ covers, gives }) => covers / gives);
  const size = { width: outputSize(columns), height: outputSize(rows) };
  return {
    scene,
    grid,
    columns,
    rows,
    ...(by === "chips" && head.shapes === "objects" && planLetterbox(model, options, { columns, rows })),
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
function checkPixels(procedure: Procedure, sites: Site[], limit = Infinity): void {
  const pixels = sites.reduce((sum, { layout, area }) => {
    const tiles = tilesNeeded(procedure, layout, area);
    if (!tiles) return sum;
    const { width, height } = inputWindow(layout, tiles);
    const { grid, scene } = layout;
    const share = Math.min(1, width / grid.width) * Math.min(1, height / grid.height);
    const seen = tiles.width * tiles.height * procedure.tile.width * procedure.tile.height;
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
export interface Site {
  layout: Layout;
  projection: Projection;
  working: WorkingGrid;
  /** The area of interest on its output grid. */
  area?: GridArea;
}

/** Cuts the scenes into tiles and blocks. Scenes outside the AOI are dropped. */
function planTiles(
  planning: Planning,
  procedure: Procedure,
  { scenes, projections, area }: Ground,
  grids: WorkingGrid[],
): { plan: Plan; sites: Site[] } {
  const sites = scenes.flatMap((scene, i): Site[] => {
    const layout = layOut(planning, procedure, scene, grids[i]);
    const site = {
      layout,
      projection: projections[i],
      working: grids[i],
      area: area?.on(layout.output, projections[i]),
    };
    return site.area && !site.area.window ? [] : [site];
  });
  const layouts = sites.map(({ layout }) => layout);
  const areas = sites.map((site) => site.area);
  checkPixels(procedure, sites, planning.options.maxPixels);
  const blocks = planBlocks(procedure, layouts, areas);
  if (area && blocks.length === 0) {
    const bounds = area.bounds.map((edge) => +edge.toFixed(5)).join(", ");
    throw new InferError("option", `The area (${bounds}) does not touch the imagery.`, {
      hint: "Give --bbox as west,south,east,north and --aoi in longitude and latitude.",
    });
  }
  return { plan: { procedure, layouts, blocks }, sites };
}

/** The outputs for the run's first tile, of a graph that throws on a blank one. Only detectors are known to. */
async function sampleImagery(planning: Planning, trial: Trial, ground: Ground, grids: WorkingGrid[]): Promise<Tensors> {
  const { tile, failure } = trial;
  const head: HeadPlan = { summary: "", shapes: "objects", classes: [], covers: tile, gives: tile, settings: {} };
  const { plan } = planTiles(planning, planSteps(planning, trial, "objects", head), ground, grids);
  const sample = await planning.sampleFirstTile?.(plan);
  if (!sample) throw failure;
  return sample;
}

/** The plan, and a context for each of its scenes. */
export async function makePlan(planning: Planning, ground: Ground): Promise<{ plan: Plan; sites: Site[] }> {
  const { model, options, warn } = planning;
  const { scenes, projections } = ground;
  const size = statedTile(planning);
  const stated = size && (await tryStatedTile(planning, size));
  const gridOf = workingGrids(model, options, scenes, stated?.tile);
  const grids = scenes.map((scene, i) => gridOf(scene, projections[i]));
  const sizes = grids.map(({ grid }) => grid);
  const trial = stated ?? (await tryFreeTile(planning, sizes));
  const sample = trial.sample ?? (await sampleImagery(planning, trial, ground, grids));
  const procedure = await planProcedure(planning, trial, sample);

  const { plan, sites } = planTiles(planning, procedure, ground, grids);
  for (const doubt of new Set(plan.layouts.map((layout) => doubtScaling(model, options, procedure.scaling, layout)))) {
    if (doubt) warn(doubt);
  }
  const shared = await findSharedGround(plan.layouts.map(({ scene }) => scene));
  return { plan: { ...plan, sharesGround: shared !== undefined }, sites };
}
