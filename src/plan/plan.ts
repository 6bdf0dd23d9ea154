// Every decision of a run, made once and held as plain JSON. Nothing after planning decides anything.
// Live objects, such as projections and spatial indexes, are built from it and cached. No one may change it.

import type { AnswerPlan } from "../decoders/answers.js";
import type { PlannedDecoder } from "../decoders/choose.js";
import type { RequestedOutputs } from "../decoders/decoder.js";
import type { AuxiliaryValues } from "../engine/auxiliary.js";
import type { Provider } from "../engine/providers.js";
import type { RewrittenGraph } from "../engine/session.js";
import type { Grid, Size, Window } from "../geo/grid.js";
import type { Point } from "../geometry/plane.js";
import type { Scene } from "../imagery/scene.js";
import type { AuxiliaryBinding, Expression, InputBinding, Interpolation, Model } from "../model/model.js";
import type { Linear, StretchRange } from "../preprocess/sampler.js";
import type { TileScaling } from "../preprocess/tile.js";
import type { Crop } from "../vector/given/crop.js";
import type { PooledTarget } from "../vector/given/target.js";
import type { PixelFrame } from "../vector/shape.js";
import type { PostprocessPlan } from "./postprocess.js";
import type { TileAxis } from "./tiling.js";

/** How the tiles of a local graph differ from those that it would have otherwise. */
export interface Enlargement {
  /** The item's tile, or if it names none, the usual one. */
  from: Size;
  overlap: number;
}

/** What is done to every tile. */
export interface Pipeline {
  tile: Size;
  /** Set when the graph was found to take only multiples of this, or to have this stride. */
  step?: number;
  enlarged?: Enlargement;
  inputs: InputBinding[];
  /** Undefined for a graph that takes only images. */
  auxiliary?: AuxiliaryBinding[];
  derive?: Expression[];
  interpolation?: Interpolation;
  scaling: TileScaling;
  tta: boolean;
  decoder: PlannedDecoder;
  requested: RequestedOutputs;
  /** Set when the run answers for --features. `requested` is then the raster that the answers are taken from. */
  answers?: AnswerPlan;
}

/** In metres: the imagery's `native` GSD, and the working grid's. */
export interface WorkingGsd {
  native: Point;
  metres: Point;
  /** What set it. */
  by: "option" | "model" | "chips" | "imagery";
}

/** How one scene is cut into tiles. A worker is sent this with each block, so it must stay small. */
export interface ScenePlan {
  scene: Scene;
  /** The working grid: what the model sees. */
  grid: Grid;
  gsd: WorkingGsd;
  /** The grid of the model's output. */
  output: Grid;
  /** The AOI's bounds on the output grid, if there is an AOI. */
  aoiWindow?: Window;
  frame: PixelFrame;
  columns: TileAxis;
  rows: TileAxis;
  /** Each channel's letterbox padding value. */
  fill?: number[];
  /** Converts each band's stored values to the scale and offset that the model was trained on. */
  encodings: Linear[];
  /** With --stretch: the stored values of each band that become 0 and 255. The encodings then change nothing. */
  stretch?: StretchRange[];
  /** For the auxiliary inputs that are filled from the scene. */
  auxiliaryValues?: AuxiliaryValues;
}

/** A rectangle of one scene's tiles. Where those are crops, they all stand in one row. */
export interface TileRange {
  scene: number;
  tiles: Window;
  /** Tiles that are far from the area of interest, counted row by row. */
  skipped?: number[];
}

/** A range with all that is needed to read it. */
export type RangeSpec = TileRange & { scenePlan: ScenePlan; crops?: Crop[]; targets?: PooledTarget[] };

/** Where --features lie on each scene: as crops in the order that they are read, or as targets on the output grid. */
export interface FeaturePlan {
  count: number;
  crops?: Crop[][];
  targets?: PooledTarget[][];
}

/** The unit of work: part of a large scene, or several small scenes. It depends on the plan alone. */
export type Block = TileRange[];

export type RewriteSummary = Pick<RewrittenGraph, "passes" | "step">;

export type Plan = Readonly<{
  model: Pick<Model, "name" | "href" | "task" | "notice"> & { weights: Pick<Model["weights"], "sha256" | "verified"> };
  provider: Provider;
  /** Only for people. No result depends on it, but for rounding. */
  rewrite?: RewriteSummary;
  pipeline: Pipeline;
  scenes: ScenePlan[];
  /** Scene by scene, and row by row. */
  blocks: Block[];
  /** Whether some scenes overlap, so that their results must not be added up. */
  scenesOverlap?: boolean;
  features?: FeaturePlan;
  postprocess: PostprocessPlan;
}>;

/** The size of a tile's output, had the tile not been enlarged. */
export function measureUsualOutput({ tile, enlarged, decoder: { outputSize } }: Pipeline): Size {
  if (!enlarged) return outputSize;
  const along = (side: keyof Size) => (outputSize[side] * enlarged.from[side]) / tile[side];
  return { width: along("width"), height: along("height") };
}

export function countTiles(block: Block): number {
  return block.reduce((sum, { tiles, skipped }) => sum + tiles.width * tiles.height - (skipped?.length ?? 0), 0);
}

export const sumTiles = (blocks: Block[]): number => blocks.reduce((sum, block) => sum + countTiles(block), 0);
