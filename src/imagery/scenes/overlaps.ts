/** Where scenes on different grids overlap, the first takes precedence. */
import { InferError } from "../../errors.js";
import { expand, type Grid, intersect, type Window, whole } from "../../geo/grid.js";
import { pixelProjection, unwrappedBounds } from "../../geo/ground.js";
import { loadProjection } from "../../geo/project.js";
import { type Box, boxOf, enclose, indexBoxes, mapWindow, pixelMap, TOLERANCE } from "../footprints.js";
import { filesIn, hasImageryIn } from "../narrow.js";
import type { Layer, Overlap, Scene } from "../scene.js";
import { finestLayer } from "./layers.js";

/** A reprojected edge curves between the densified points by less than this share of its length. */
const BOW = 0.02;
/** Each is read along with the scene, and their number can grow as the square of the scenes'. */
const MAX_OVERLAPS = 1000;

/** A search for the grids whose bounds intersect those of the grid at an index, in any CRS. It finds that grid too. */
export async function findNeighbours(grids: Grid[]): Promise<(position: number) => number[]> {
  const isOneCrs = grids.every(({ crs }) => crs === grids[0].crs);
  const boxes: Box[] = [];
  for (const grid of grids) {
    if (isOneCrs) boxes.push(boxOf(grid, -TOLERANCE));
    else boxes.push(unwrappedBounds(grid, pixelProjection(grid, await loadProjection(grid.crs))));
  }
  const search = indexBoxes(boxes);
  return (position) => {
    const [west, south, east, north] = boxes[position];
    const found = (isOneCrs ? [0] : [0, -360, 360]).flatMap((turn) => search([west + turn, south, east + turn, north]));
    return [...new Set(found)].sort((a, b) => a - b);
  };
}

/** Records in each scene which earlier ones occlude a part of it. */
export async function yieldToEarlier(scenes: Scene[]): Promise<void> {
  if (scenes.length === 1) return;
  const layers = scenes.map(finestLayer);
  const neighboursOf = await findNeighbours(layers.map(({ grid }) => grid));
  for (const [position, layer] of layers.entries()) {
    const overlaps: Overlap[] = [];
    for (const earlier of neighboursOf(position)) {
      const overlap = earlier < position && (await overlapOf(layer, layers[earlier]));
      if (overlap && overlaps.push(overlap) > MAX_OVERLAPS) {
        const message = `${scenes[position].name} lies under more than ${MAX_OVERLAPS} scenes on other grids.`;
        throw new InferError("limit", message, {
          hint: "Run each file alone with --per-chip, or merge them with gdalwarp.",
        });
      }
    }
    if (overlaps.length > 0) layer.hiddenBy = overlaps;
  }
}

/** The first two scenes that would both give results for some area, as the dates of one place do. */
export async function findSharedGround(scenes: Scene[]): Promise<[Scene, Scene] | undefined> {
  if (scenes.length < 2) return undefined;
  const layers = scenes.map(finestLayer);
  const neighboursOf = await findNeighbours(layers.map(({ grid }) => grid));
  for (const [position, layer] of layers.entries()) {
    const hiders = new Set(layer.hiddenBy?.map((overlap) => overlap.layer.grid));
    for (const earlier of neighboursOf(position)) {
      if (earlier >= position || hiders.has(layers[earlier].grid)) continue;
      if (await overlapOf(layer, layers[earlier])) return [scenes[earlier], scenes[position]];
    }
  }
  return undefined;
}

async function overlapOf(layer: Layer, earlier: Layer): Promise<Overlap | undefined> {
  const [there, back] = await Promise.all([pixelMap(layer.grid, earlier.grid), pixelMap(earlier.grid, layer.grid)]);
  const own = whole(layer.grid);
  const reach = mapWindow(there, own) ?? whole(earlier.grid);
  const hidden: Window[] = [];
  const hides = (window: Window) => {
    const image = mapWindow(back, window) ?? own;
    const isOver = hasImageryIn(layer, expand(image, -TOLERANCE));
    if (isOver) hidden.push(padded(image));
    return isOver;
  };
  if (earlier.tiles) hides(whole(earlier.grid));
  const files = filesIn(earlier, padded(reach)).filter(({ window }) => hides(window));
  const window = hidden.length > 0 && intersect(enclose(hidden), own);
  // What occludes the earlier scene occludes this one too, and is found separately.
  return window ? { window, layer: { ...earlier, files, hiddenBy: undefined } } : undefined;
}

function padded({ x, y, width, height }: Window): Window {
  const rounded = { x: Math.floor(x), y: Math.floor(y), width: Math.ceil(width), height: Math.ceil(height) };
  return expand(rounded, Math.ceil(BOW * Math.max(width, height)) + 1);
}
