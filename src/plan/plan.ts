// Every decision of a run, made once and held as plain JSON. The hot loop decides nothing.

import type { DecoderName } from "../decoders/choose.js";
import type { DecoderPlan, RequestedOutputs } from "../decoders/decoder.js";
import type { Grid, Size, Window } from "../geo/grid.js";
import type { Scene } from "../imagery/scene.js";
import type { Expression, InputBinding, Interpolation } from "../model/model.js";
import type { Linear } from "../preprocess/sampler.js";
import type { TileScaling } from "../preprocess/tile.js";
import type { PixelFrame } from "../vector/shape.js";
import type { TileAxis } from "./tiling.js";

/** What is done to every tile. */
export interface Pipeline {
  tile: Size;
  /** Set when the graph was found to take only multiples of this. */
  step?: number;
  inputs: InputBinding[];
  derive?: Expression[];
  interpolation?: Interpolation;
  scaling: TileScaling;
  tta: boolean;
  decoderName: DecoderName;
  decoder: DecoderPlan;
  requested: RequestedOutputs;
}

/** How one scene is cut into tiles. */
export interface ScenePlan {
  scene: Scene;
  /** The working grid: what the model sees. */
  grid: Grid;
  /** The grid of the model's output. */
  output: Grid;
  frame: PixelFrame;
  columns: TileAxis;
  rows: TileAxis;
  /** Each channel's letterbox padding value. */
  fill?: number[];
  /** Converts each band's stored values to the scale and offset that the model was trained on. */
  encodings: Linear[];
}

/** A rectangle of one scene's tiles. */
export interface TileRange {
  scene: number;
  tiles: Window;
  /** Tiles that are far from the area of interest, counted row by row. */
  skipped?: number[];
}

/** The unit of work: part of a large scene, or several small scenes. It depends on the plan alone. */
export type Block = TileRange[];

export interface Plan {
  pipeline: Pipeline;
  scenes: ScenePlan[];
  /** Scene by scene, and row by row. */
  blocks: Block[];
  /** Whether some scenes overlap, so that their results must not be added up. */
  scenesOverlap?: boolean;
}

export function countTiles(block: Block): number {
  return block.reduce((sum, { tiles, skipped }) => sum + tiles.width * tiles.height - (skipped?.length ?? 0), 0);
}
