import { clamp } from "../base/numbers.js";
import { InferError } from "../errors.js";
import { apply, compose, expand, intersect, invert, type Window, whole } from "../geo/grid.js";
import { narrowScene } from "../imagery/narrow.js";
import { hasWideStrips } from "../imagery/read/strip-cache.js";
import type { Scene } from "../imagery/scene.js";
import type { GridArea } from "../vector/reference/area.js";
import { type Block, countTiles, type Layout, type Procedure, type Range } from "./plan.js";
import { inputWindow, ownWindow, tilesOver } from "./tiling.js";

/** A block's side, in pixels. Larger blocks reread less along their borders; smaller ones take less memory. */
const BLOCK_SIDE = 1800;
/** A block's memory budget for input planes, and for results. */
const BLOCK_BYTES = 32 << 20;
/** Blocks shrink once fewer than this many are left, so that all workers finish together. */
const LAST_BLOCKS = 8;
/** A chip of this many tiles is not split among workers: each would decode it again, and the parts need stitching. */
const WHOLE_TILES = 4;
/** Small scenes share a block up to this many tiles, which spares messages and lets their files be fetched together. */
const SHARED_TILES = 8;
/** Far more than a continent needs at 10 m. */
const MAX_BLOCKS = 5_000_000;
/** The widest resampling kernel, Lanczos, has a radius of four pixels. */
const FILTER_REACH = 5;

/** The scene with only the files that these tiles read, or undefined when there are none. */
export function sceneUnder(layout: Layout, tiles: Window): Scene | undefined {
  const { scene, grid } = layout;
  const toScene = compose(invert(scene.grid.transform), grid.transform);
  const { x, y, width, height } = inputWindow(layout, tiles);
  const [left, top] = apply(toScene, x, y).map(Math.floor);
  const [right, bottom] = apply(toScene, x + width, y + height).map(Math.ceil);
  const coarsest = Math.max(
    toScene[0],
    toScene[4],
    ...scene.layers.map((layer) => scene.grid.width / layer.grid.width),
  );
  const window = expand(
    { x: left, y: top, width: right - left, height: bottom - top },
    Math.ceil(FILTER_REACH * coarsest),
  );
  const inside = intersect(window, whole(scene.grid));
  return inside && narrowScene(scene, inside);
}

/** How far outside the AOI an unclipped object may extend, in output pixels. */
function marginOf({ head, wants }: Procedure): number {
  return wants.shapes && head.shapes !== "cells" ? Math.max(head.gives.width, head.gives.height) + 1 : 0;
}

/** The rectangle of tiles that a scene needs. */
export function tilesNeeded(procedure: Procedure, layout: Layout, area: GridArea | undefined): Window | undefined {
  if (!area) return { x: 0, y: 0, width: layout.columns.count, height: layout.rows.count };
  return area.window && tilesOver(layout, expand(area.window, marginOf(procedure)));
}

const staysWhole = ({ width, height }: Window) => width * height <= WHOLE_TILES;

/** The most tiles across and down in one block. */
function blockShape(
  { head, wants, scaling }: Procedure,
  { scene, columns, rows }: Layout,
  tiles: Window,
): [number, number] {
  const bands = head.raster?.bands.length ?? 0;
  // A label and a score, for each class that is thresholded on its own.
  const pixelBytes = Math.max(5 * (head.raster?.multiLabel ? bands : 1), wants.raster ? 4 * bands : 0);
  const resultBytes = head.gives.width * head.gives.height * pixelBytes;
  const most = Math.floor((BLOCK_BYTES * columns.covers * rows.covers) / (columns.stride * rows.stride * resultBytes));
  const widest = Math.floor(BLOCK_BYTES / (4 * scaling.channels.length * columns.stride * rows.tile));
  const area = Math.min(most, Math.round(BLOCK_SIDE ** 2 / (columns.stride * rows.stride)));
  // A file in strips is decoded from edge to edge, however little of each strip is used.
  const striped = scene.layers.some(
    ({ levels: [{ chunk }] }) => chunk.width > 4 * chunk.height && chunk.width > 2 * BLOCK_SIDE,
  );
  const square = Math.round(Math.sqrt(Math.min(area, (tiles.width * tiles.height) / (2 * LAST_BLOCKS))));
  const across = clamp(striped || staysWhole(tiles) ? area : square, 1, Math.min(widest, area, tiles.width));
  // The shorter a block, the more of its strips fit in the cache for the next blocks in its row.
  const isOneOfMany = scene.layers.some(({ levels: [full] }) => hasWideStrips(full)) && tiles.width > 2 * across;
  return [across, isOneOfMany ? 1 : Math.max(1, Math.floor(area / across))];
}

function* rangesOf(procedure: Procedure, layout: Layout, tiles: Window, tilesAfter: number): Generator<Window> {
  const [widest, tallest] = blockShape(procedure, layout, tiles);
  const across = Math.ceil(tiles.width / widest);
  if ((across * tiles.height) / tallest > MAX_BLOCKS) {
    throw new InferError(
      "limit",
      `${layout.scene.name} needs ${tiles.width} by ${tiles.height} tiles, which is more than one run can hold.`,
      {
        hint: "Check --resolution, or run it in parts with --bbox.",
      },
    );
  }
  const edge = (i: number) => tiles.x + Math.round((i * tiles.width) / across);
  for (let y = 0, height = 0; y < tiles.height; y += height) {
    const left = (tiles.height - y) * tiles.width + tilesAfter;
    const share = staysWhole(tiles) ? tiles.height : Math.ceil(left / LAST_BLOCKS / widest);
    height = clamp(share, 1, Math.min(tallest, tiles.height - y));
    for (let i = 0; i < across; i++) yield { x: edge(i), y: tiles.y + y, width: edge(i + 1) - edge(i), height };
  }
}

/** Skips the tiles that are far from the AOI. Undefined when all are. */
function nearArea(range: Range, layout: Layout, area: GridArea, margin: number): Range | undefined {
  const touches = (tiles: Window) => area.touches(expand(ownWindow(layout, tiles), margin));
  if (!touches(range.tiles)) return undefined;
  const { x, y, width, height } = range.tiles;
  const all = Array.from({ length: width * height }, (_, i) => i);
  const skipped = all.filter(
    (i) => !touches({ x: x + (i % width), y: y + Math.floor(i / width), width: 1, height: 1 }),
  );
  if (skipped.length === all.length) return undefined;
  return skipped.length > 0 ? { ...range, skipped } : range;
}

export function planBlocks(procedure: Procedure, layouts: Layout[], areas: (GridArea | undefined)[]): Block[] {
  const needed = layouts.map((layout, scene) => tilesNeeded(procedure, layout, areas[scene]));
  const sizeOf = (tiles: Window | undefined) => (tiles ? tiles.width * tiles.height : 0);
  let tilesAfter = needed.reduce((sum, tiles) => sum + sizeOf(tiles), 0);
  const blocks: Block[] = [];

  layouts.forEach((layout, scene) => {
    const [all, area] = [needed[scene], areas[scene]];
    tilesAfter -= sizeOf(all);
    for (const tiles of all ? rangesOf(procedure, layout, all, tilesAfter) : []) {
      const range = area ? nearArea({ scene, tiles }, layout, area, marginOf(procedure)) : { scene, tiles };
      if (!range || !sceneUnder(layout, tiles)) continue;
      const open = blocks.at(-1);
      const room = Math.min(SHARED_TILES, tilesAfter / LAST_BLOCKS);
      if (open && countTiles([...open, range]) <= room) open.push(range);
      else blocks.push([range]);
    }
  });
  return blocks;
}
