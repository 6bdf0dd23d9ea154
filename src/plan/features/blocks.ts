// Blocks for --features. Each takes a compact part of a scene, so that its imagery is decoded about once.
import { inChunks } from "../../base/lists.js";
import { clamp } from "../../base/numbers.js";
import { intersect, listCells, type Size, toBox, unionWindows, type Window, whole } from "../../geo/grid.js";
import { locateBox, prepareGeometry } from "../../geometry/prepared.js";
import { toPath } from "../../vector/aoi/plain-paths.js";
import type { Crop } from "../../vector/given/crop.js";
import { coverBox, type PooledTarget } from "../../vector/given/target.js";
import { chooseBlockShape, isStriped, SHARED_TILES } from "../blocks.js";
import { type Block, countTiles, type Pipeline, type ScenePlan, type TileRange } from "../plan.js";
import { findTilesOver, ownWindow } from "../tiling.js";

/** What the crops of one block hold, in pixels. Neighbouring blocks share files' chunks, so it is more than usual. */
const BLOCK_PIXELS = 2 ** 24;
const MOST_CROPS = 2048;
/** A small run is still shared among the workers. */
const FEWEST_BLOCKS = 16;
/** Crops are read downwards, in columns of this many pixels, a row of whose chunks fits in the reader's cache. */
const COLUMN = 4096;

/** The coarsest line of a quadtree that passes between some values, and its level. */
function findCut(values: number[]): { level: number; at: number } {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  if (low === high) return { level: -1, at: high };
  let level = 0;
  while (Math.floor(low / 2 ** (level + 1)) < Math.floor(high / 2 ** (level + 1))) level++;
  return { level, at: Math.floor(high / 2 ** level) * 2 ** level };
}

/** Groups of up to `most`, in Z-order, which parts them where chunks do. A file in strips is only cut across. */
function* splitByPlace<T>(
  items: T[],
  locate: (item: T, axis: number) => number,
  most: number,
  striped: boolean,
): Generator<T[]> {
  if (items.length <= most) return yield* inChunks(items, most);
  const [x, y] = [0, 1].map((axis) => ({
    axis,
    ...findCut(items.map((item) => Math.max(0, locate(item, axis)))),
  }));
  const { axis, level, at } = y.level >= x.level || (striped && y.level >= 0) ? y : x;
  if (level < 0) return yield* inChunks(items, most);
  for (const isBefore of [true, false]) {
    const half = items.filter((item) => locate(item, axis) < at === isBefore);
    yield* splitByPlace(half, locate, most, striped);
  }
}

/** Joins neighbours that are small. */
function joinBlocks(blocks: Block[], most: number): Block[] {
  const joined: { block: Block; tiles: number }[] = [];
  for (const block of blocks) {
    const [open, tiles] = [joined.at(-1), countTiles(block)];
    if (open && open.tiles + tiles <= most) {
      open.block.push(...block);
      open.tiles += tiles;
    } else joined.push({ block, tiles });
  }
  return joined.map(({ block }) => block);
}

const shareOut = (lists: unknown[][], most: number) =>
  clamp(Math.ceil(lists.reduce((sum, { length }) => sum + length, 0) / FEWEST_BLOCKS), 1, most);

/** Each scene's crops in the order that they are read. They are its one row of tiles, of which a range takes some. */
export function planCropBlocks({ width, height }: Size, scenePlans: ScenePlan[], unordered: Crop[][]) {
  const most = shareOut(unordered, clamp(Math.round(BLOCK_PIXELS / (width * height)), 1, MOST_CROPS));
  const blocks: Block[] = [];
  const crops = unordered.map((own, scene) => {
    const striped = isStriped(scenePlans[scene].scene);
    const toColumn = (crop: Crop) => (striped ? 0 : Math.floor(Math.max(0, crop[0]) / COLUMN));
    const ordered: Crop[] = [];
    for (const group of splitByPlace(own, (crop, axis) => crop[axis], most, striped)) {
      blocks.push([{ scene, tiles: { x: ordered.length, y: 0, width: group.length, height: 1 } }]);
      ordered.push(...group.sort((a, b) => toColumn(a) - toColumn(b) || a[1] - b[1]));
    }
    return ordered;
  });
  return { crops, blocks: joinBlocks(blocks, most) };
}

/** The tiles that own a pixel of some target. */
function listTilesUnder(scenePlan: ScenePlan, targets: PooledTarget[]): Window[] {
  const found = new Map<number, Window>();
  const { columns, output } = scenePlan;
  const add = (tile: Window) => found.set(tile.y * columns.count + tile.x, tile);
  for (const { box, rings, points = [] } of targets) {
    for (let i = 0; i < points.length; i += 2) {
      const pixel = intersect(coverBox([points[i], points[i + 1], points[i], points[i + 1]]), whole(output));
      if (pixel) add(findTilesOver(scenePlan, pixel));
    }
    const pixels = rings && intersect(coverBox(box), whole(output));
    if (!rings || !pixels) continue;
    const polygon = prepareGeometry("polygon", rings.map(toPath));
    for (const [x, y] of listCells(findTilesOver(scenePlan, pixels), { width: 1, height: 1 })) {
      const tile = { x, y, width: 1, height: 1 };
      if (found.has(y * columns.count + x)) continue;
      if (locateBox(polygon, toBox(ownWindow(scenePlan, tile))) !== "outside") add(tile);
    }
  }
  return [...found.values()];
}

/** A range for each run of tiles in a row, so that nothing between them is read. */
function toRuns(scene: number, tiles: Window[], widest: number): TileRange[] {
  const runs: Window[] = [];
  for (const tile of tiles.sort((a, b) => a.y - b.y || a.x - b.x)) {
    const run = runs.at(-1);
    if (run?.y === tile.y && run.x + run.width === tile.x && run.width < widest) run.width++;
    else runs.push(tile);
  }
  return runs.map((run) => ({ scene, tiles: run }));
}

/** The usual tiles, where there are targets. */
export function planPooledBlocks(pipeline: Pipeline, scenePlans: ScenePlan[], targets: PooledTarget[][]): Block[] {
  const wanted = scenePlans.map((scenePlan, scene) => listTilesUnder(scenePlan, targets[scene]));
  const blocks = wanted.flatMap((tiles, scene) => {
    if (tiles.length === 0) return [];
    const [across, down] = chooseBlockShape(pipeline, scenePlans[scene], unionWindows(tiles));
    const groups = splitByPlace(
      tiles,
      ({ x, y }, axis) => (axis ? y : x),
      shareOut(wanted, across * down),
      isStriped(scenePlans[scene].scene),
    );
    return Array.from(groups, (group) => toRuns(scene, group, across * down));
  });
  return joinBlocks(blocks, shareOut(wanted, SHARED_TILES));
}
