/** Where scenes on different grids overlap, the first takes precedence. */
import { InferError } from "../../errors.js";
import { expand, type Grid, intersect, unionWindows, type Window, whole } from "../../geo/grid.js";
import { computeUnwrappedBounds, createPixelProjection } from "../../geo/ground.js";
import { loadProjection } from "../../geo/project.js";
import { indexBoxes } from "../../geometry/box-index.js";
import type { Box } from "../../geometry/plane.js";
import { findFiles } from "../drivers/driver.js";
import { GRID_TOLERANCE, loadPixelMap, mapWindow, measureGridBox, roundOut } from "../footprints.js";
import { findFinestLayer, hasImageryIn, withFiles } from "../layers.js";
import type { Layer, Occluder, Scene } from "../scene.js";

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
  const search = indexBoxes([...boxes.keys()], (at) => boxes[at]);
  return (position) => {
    const [west, south, east, north] = boxes[position];
    const found = (isOneCrs ? [0] : [0, -360, 360]).flatMap((turn) => search([west + turn, south, east + turn, north]));
    return [...new Set(found)].sort((a, b) => a - b);
  };
}

/** Each scene and earlier scene that overlap, unless the later one has that occluder already. */
async function* findOverlaps(scenes: Scene[]) {
  if (scenes.length < 2) return;
  const layers = scenes.map(findFinestLayer);
  const findNear = await indexFootprints(layers.map(({ grid }) => grid));
  for (const [position, layer] of layers.entries()) {
    const known = new Set(layer.hiddenBy?.map((occluder) => occluder.layer.grid));
    for (const at of findNear(position)) {
      const occluder = at < position && !known.has(layers[at].grid) && (await findOccluder(layer, layers[at]));
      if (occluder) yield { earlier: scenes[at], later: scenes[position], layer, occluder };
    }
  }
}

/** Records in each scene which earlier ones occlude a part of it. */
export async function markOccluders(scenes: Scene[]): Promise<void> {
  for await (const { later, layer, occluder } of findOverlaps(scenes)) {
    layer.hiddenBy ??= [];
    if (layer.hiddenBy.push(occluder) <= MAX_OVERLAPS) continue;
    throw new InferError("limit", `${later.name} lies under more than ${MAX_OVERLAPS} scenes on other grids.`, {
      hint: "Run each file alone with --per-chip, or merge them with gdalwarp.",
    });
  }
}

/** The first two scenes that would both give results for some area, as the dates of one place do. */
export async function findOverlappingScenes(scenes: Scene[]): Promise<[Scene, Scene] | undefined> {
  for await (const { earlier, later } of findOverlaps(scenes)) return [earlier, later];
  return undefined;
}

async function findOccluder(layer: Layer, earlier: Layer): Promise<Occluder | undefined> {
  const there = await loadPixelMap(layer.grid, earlier.grid);
  const back = await loadPixelMap(earlier.grid, layer.grid);
  const own = whole(layer.grid);
  const bounds = mapWindow(there, own) ?? whole(earlier.grid);
  const hidden: Window[] = [];
  const hides = (window: Window) => {
    const image = mapWindow(back, window) ?? own;
    const isOver = hasImageryIn(layer, expand(image, -GRID_TOLERANCE));
    if (isOver) hidden.push(padded(image));
    return isOver;
  };
  const files = findFiles(earlier.source, padded(bounds)).filter(({ window }) => hides(window));
  const window = hidden.length > 0 && intersect(unionWindows(hidden), own);
  // What occludes the earlier scene occludes this one too, and is found separately.
  return window ? { window, layer: { ...withFiles(earlier, files), hiddenBy: undefined } } : undefined;
}

const padded = (window: Window) => roundOut(window, Math.ceil(MAX_CURVATURE * Math.max(window.width, window.height)));
