/** Where scenes on different grids overlap, the first takes precedence. */
import { InferError } from "../../errors.js";
import { expand, type Grid, intersect, type Window, whole } from "../../geo/grid.js";
import { computeUnwrappedBounds, createPixelProjection } from "../../geo/ground.js";
import { loadProjection } from "../../geo/project.js";
import {
  type Box,
  GRID_TOLERANCE,
  indexBoxes,
  loadPixelMap,
  mapWindow,
  measureGridBox,
  unionWindows,
} from "../footprints.js";
import { findFiles, hasImageryIn } from "../narrow.js";
import type { Layer, Occluder, Scene } from "../scene.js";
import { findFinestLayer } from "./build-scene.js";

/** A reprojected edge curves between the densified points by less than this share of its length. */
const MAX_CURVATURE = 0.02;
/** Each is read along with the scene, and their number can grow as the square of the scenes'. */
const MAX_OVERLAPS = 1000;

/** A search for the grids whose bounds intersect those of the grid at an index, in any CRS. It finds that grid too. */
export async function indexFootprints(grids: Grid[]): Promise<(position: number) => number[]> {
  const isOneCrs = grids.every(({ crs }) => crs === grids[0].crs);
  const boxes: Box[] = [];
  for (const grid of grids) {
    if (isOneCrs) boxes.push(measureGridBox(grid, -GRID_TOLERANCE));
    else boxes.push(computeUnwrappedBounds(grid, createPixelProjection(grid, await loadProjection(grid.crs))));
  }
  const search = indexBoxes(boxes);
  return (position) => {
    const [west, south, east, north] = boxes[position];
    const found = (isOneCrs ? [0] : [0, -360, 360]).flatMap((turn) => search([west + turn, south, east + turn, north]));
    return [...new Set(found)].sort((a, b) => a - b);
  };
}

/** Records in each scene which earlier ones occlude a part of it. */
export async function markOccluders(scenes: Scene[]): Promise<void> {
  if (scenes.length === 1) return;
  const layers = scenes.map(findFinestLayer);
  const findNear = await indexFootprints(layers.map(({ grid }) => grid));
  for (const [position, layer] of layers.entries()) {
    const occluders: Occluder[] = [];
    for (const earlier of findNear(position)) {
      const overlap = earlier < position && (await findOccluder(layer, layers[earlier]));
      if (overlap && occluders.push(overlap) > MAX_OVERLAPS) {
        const message = `${scenes[position].name} lies under more than ${MAX_OVERLAPS} scenes on other grids.`;
        throw new InferError("limit", message, {
          hint: "Run each file alone with --per-chip, or merge them with gdalwarp.",
        });
      }
    }
    if (occluders.length > 0) layer.hiddenBy = occluders;
  }
}

/** The first two scenes that would both give results for some area, as the dates of one place do. */
export async function findOverlappingScenes(scenes: Scene[]): Promise<[Scene, Scene] | undefined> {
  if (scenes.length < 2) return undefined;
  const layers = scenes.map(findFinestLayer);
  const findNear = await indexFootprints(layers.map(({ grid }) => grid));
  for (const [position, layer] of layers.entries()) {
    const occluders = new Set(layer.hiddenBy?.map((occluder) => occluder.layer.grid));
    for (const earlier of findNear(position)) {
      if (earlier >= position || occluders.has(layers[earlier].grid)) continue;
      if (await findOccluder(layer, layers[earlier])) return [scenes[earlier], scenes[position]];
    }
  }
  return undefined;
}

async function findOccluder(layer: Layer, earlier: Layer): Promise<Occluder | undefined> {
  const [there, back] = await Promise.all([
    loadPixelMap(layer.grid, earlier.grid),
    loadPixelMap(earlier.grid, layer.grid),
  ]);
  const own = whole(layer.grid);
  const bounds = mapWindow(there, own) ?? whole(earlier.grid);
  const hidden: Window[] = [];
  const hides = (window: Window) => {
    const image = mapWindow(back, window) ?? own;
    const isOver = hasImageryIn(layer, expand(image, -GRID_TOLERANCE));
    if (isOver) hidden.push(padded(image));
    return isOver;
  };
  if (earlier.tiles) hides(whole(earlier.grid));
  const files = findFiles(earlier, padded(bounds)).filter(({ window }) => hides(window));
  const window = hidden.length > 0 && intersect(unionWindows(hidden), own);
  // What occludes the earlier scene occludes this one too, and is found separately.
  return window ? { window, layer: { ...earlier, files, hiddenBy: undefined } } : undefined;
}

function padded({ x, y, width, height }: Window): Window {
  const rounded = { x: Math.floor(x), y: Math.floor(y), width: Math.ceil(width), height: Math.ceil(height) };
  return expand(rounded, Math.ceil(MAX_CURVATURE * Math.max(width, height)) + 1);
}
