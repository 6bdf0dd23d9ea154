// Chooses the tile size, and checks that the graph accepts it.
import type { Size } from "../geo/grid.js";
import { chooseHead } from "../heads/choose.js";
import type { Planning } from "./make-plan.js";
import { cheapestTile, defaultOverlap } from "./tiling.js";
import { findSizes, isDoubtful, type Sizes, square, type Trial, tryTile } from "./trial.js";

/** The tile size of a classifier or embedding model whose input size is dynamic. */
const FREE_CELL = 256;

const nearestMultiple = (length: number, step: number) => Math.max(1, Math.round(length / step)) * step;

/** The tile's size, unless the graph, the item and the user all leave it open. */
export function statedTile({ model, options: { tileSize }, warn }: Planning): Size | undefined {
  const { width, height, fixed } = model.tile;
  if (fixed && width && height) {
    if (tileSize && (tileSize !== width || tileSize !== height)) {
      warn(`The graph takes only tiles of ${width} by ${height} px, so --tile-size ${tileSize} is ignored.`);
    }
    return { width, height };
  }
  const side = tileSize ?? width ?? height;
  if (side === undefined) return undefined;
  return tileSize && !fixed ? { width: side, height: side } : { width: width ?? side, height: height ?? side };
}

/** The trial of `tile`, or if the graph does not take that size, of the first of `others` that it does. */
async function tryUntilTaken(
  planning: Planning,
  tile: Size,
  stated: boolean,
  others: (sizes: Sizes) => Size[],
): Promise<Trial> {
  const trial = await tryTile(planning, tile);
  if (planning.model.tile.fixed || !(await isDoubtful(planning, trial, stated))) return trial;
  const sizes = await findSizes(planning);
  if (!sizes) return trial;
  const { step, side } = sizes;
  // An output that divides only one tile size has a fixed size, and covers any tile.
  if (trial.sample && (step === side || (tile.width % step === 0 && tile.height % step === 0))) return trial;
  for (const other of others(sizes)) {
    const retrial = await tryTile(planning, other);
    if (retrial.sample) return { ...retrial, step };
  }
  return trial;
}

export async function tryStatedTile(planning: Planning, tile: Size): Promise<Trial> {
  const trial = await tryUntilTaken(planning, tile, true, ({ step }) => [
    { width: nearestMultiple(tile.width, step), height: nearestMultiple(tile.height, step) },
  ]);
  if (trial.step) {
    const [taken, asked] = [trial.tile, tile].map(({ width, height }) => `${width} by ${height}`);
    planning.warn(
      `The graph takes only multiples of ${trial.step} px, so tiles are ${taken} px, and not ${asked}. Give --tile-size such a multiple.`,
    );
  }
  return trial;
}

type Result = "dense" | "objects" | "cells";

function tryCheapestTile(planning: Planning, grids: Size[], result: Result): Promise<Trial> {
  const overlapFor = (side: number) => planning.options.overlap ?? defaultOverlap(side, side, result !== "dense");
  function choose(step?: number): Size {
    const tile = cheapestTile(grids, overlapFor, step);
    const oneEach = grids.every(({ width, height }) => width <= tile.width && height <= tile.height);
    return result === "cells" && !oneEach ? square(nearestMultiple(FREE_CELL, step ?? 1)) : tile;
  }
  // Some graphs take only squares, and some only one size.
  return tryUntilTaken(planning, choose(), false, ({ step, side }) => {
    const tile = choose(step);
    return [tile, square(Math.max(tile.width, tile.height)), square(side)];
  });
}

/** Tiles overlap more for objects, so the size at which the model sees the fewest pixels depends on what it gives. */
export async function tryFreeTile(planning: Planning, grids: Size[]): Promise<Trial> {
  const { model, options, freeTileByTask } = planning;
  const { task } = model;
  if (task === "semantic-segmentation" || task === "regression") return tryCheapestTile(planning, grids, "dense");
  if (task === "classification" || task === "embedding") return tryCheapestTile(planning, grids, "cells");

  const trial = await tryCheapestTile(planning, grids, "objects");
  const { tile, sample } = trial;
  const head = sample && !freeTileByTask ? await chooseHead({ model, options, tile, sample }) : "objects";
  return head === "objects" ? trial : tryCheapestTile(planning, grids, head === "classification" ? "cells" : "dense");
}
