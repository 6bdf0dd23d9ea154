// Every decision of a run, made once and held as plain JSON. The hot loop decides nothing.
import type { Grid, Size, Window } from "../geo/grid.js";
import type { HeadName } from "../heads/choose.js";
import type { HeadPlan, Wants } from "../heads/head.js";
import type { Scene } from "../imagery/scene.js";
import type { Expression, Feed, Interpolation } from "../model/model.js";
import type { Linear } from "../prepare/sampler.js";
import type { Scaling } from "../prepare/tile.js";
import type { Frame } from "../vector/shape.js";
import type { TileAxis } from "./tiling.js";

/** What is done to every tile. */
export interface Procedure {
  tile: Size;
  /** Set when the graph was found to take only multiples of this. */
  step?: number;
  feeds: Feed[];
  derive?: Expression[];
  interpolation?: Interpolation;
  scaling: Scaling;
  tta: boolean;
  headName: HeadName;
  head: HeadPlan;
  wants: Wants;
}

/** How one scene is cut into tiles. */
export interface Layout {
  scene: Scene;
  /** The working grid: what the model sees. */
  grid: Grid;
  /** The grid of the model's output. */
  output: Grid;
  frame: Frame;
  columns: TileAxis;
  rows: TileAxis;
  /** Each channel's letterbox padding value. */
  fill?: number[];
  /** Converts each band's stored values to the scale and offset that the model was trained on. */
  encodings: Linear[];
}

/** A rectangle of one scene's tiles. */
export interface Range {
  scene: number;
  tiles: Window;
  /** Tiles that are far from the area of interest, counted row by row. */
  skipped?: number[];
}

/** The unit of work: part of a large scene, or several small scenes. It depends on the plan alone. */
export type Block = Range[];

export interface Plan {
  procedure: Procedure;
  layouts: Layout[];
  /** Scene by scene, and row by row. */
  blocks: Block[];
  /** Whether some scenes overlap, so that their results must not be added up. */
  sharesGround?: boolean;
}

export function countTiles(block: Block): number {
  return block.reduce((sum, { tiles, skipped }) => sum + tiles.width * tiles.height - (skipped?.length ?? 0), 0);
}
