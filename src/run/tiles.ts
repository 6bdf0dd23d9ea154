import type { Tile } from "../decoders/decoder.js";
import type { Kernels } from "../engine/kernels.js";
import { intersect, type Window, whole } from "../geo/grid.js";
import { PRESENT } from "../imagery/raster.js";
import type { LayerReader, ReadRequest } from "../imagery/scene.js";
import type { Pipeline, RangeSpec, ScenePlan, TileRange } from "../plan/plan.js";
import { inputWindow, outputWindow, ownWindow, type TileAxis } from "../plan/tiling.js";
import { listReads } from "../preprocess/sampler.js";
import { createStrip } from "../preprocess/strip.js";
import { openViewer, type TileView } from "./tile-view.js";

export function listTileReads({ interpolation }: Pipeline, { scenePlan, tiles }: RangeSpec): ReadRequest[] {
  const window = intersect(inputWindow(scenePlan, tiles), whole(scenePlan.grid));
  return window ? listReads({ ...scenePlan, interpolation }, window) : [];
}

/** The sliding window: reads and resamples a range row by row, and yields the tiles that have imagery. */
export async function* readTiles(
  pipeline: Pipeline,
  range: RangeSpec,
  reader: LayerReader,
  kernels: Kernels,
): AsyncGenerator<TileView> {
  const { scenePlan } = range;
  const { grid } = scenePlan;
  const { sampler, toView } = await openViewer(pipeline, scenePlan, reader, kernels);

  const clipToScene = (tiles: Window) => intersect(inputWindow(scenePlan, tiles), whole(grid)) ?? whole(grid);
  const wanted = listWantedTiles(range);
  const left = wanted.reduce((least, { x }) => Math.min(least, x), Infinity);
  const right = wanted.reduce((most, { x }) => Math.max(most, x), 0);
  const span = clipToScene({ ...range.tiles, x: left, width: right - left + 1 });
  const height = Math.min(span.height, pipeline.tile.height);
  const strip = createStrip(kernels, sampler, span.x, { width: span.width, height });

  let row = -1;
  for (const position of wanted) {
    const seen = clipToScene(position);
    if (position.y !== row) await strip.moveTo(seen.y, seen.height);
    row = position.y;
    const presence = strip.presence(seen);
    if (presence === "none") continue;

    const input = inputWindow(scenePlan, position);
    const visible = { ...seen, x: seen.x - input.x, y: seen.y - input.y };
    const present = presence === "all" ? undefined : presence;
    const tile = {
      window: outputWindow(scenePlan, position),
      own: ownWindow(scenePlan, position),
      present: present && resampleMask(scenePlan, visible, present),
    };
    // An object may show in this tile and belong to its neighbour, but pixels that it does not own are of no use.
    if (!pipeline.decoder.usesHalo && !ownsAny(tile)) continue;
    yield toView(tile, seen, { planes: strip.planesAt(seen.x, seen.y), visible, present });
  }
}

function listWantedTiles({ tiles: { x, y, width, height }, skipped }: TileRange): Window[] {
  const skippedTiles = new Set(skipped);
  const all = Array.from({ length: width * height }, (_, i) => ({
    x: x + (i % width),
    y: y + Math.floor(i / width),
    width: 1,
    height: 1,
  }));
  return all.filter((_, i) => !skippedTiles.has(i));
}

/** A tile's validity mask on its output's pixels. A whole-tile prediction needs none: any imagery will do. */
function resampleMask({ columns, rows }: ScenePlan, visible: Window, present: Uint8Array): Uint8Array | undefined {
  if (columns.outputSize * rows.outputSize === 1) return undefined;
  const under = ({ tile, validSize, outputSize }: TileAxis, start: number, length: number) =>
    Int32Array.from({ length: outputSize }, (_, i) => {
      const pixel = Math.floor((tile - validSize) / 2) + Math.floor(((i + 0.5) * validSize) / outputSize);
      return Math.min(Math.max(pixel - start, 0), length - 1);
    });
  const [xs, ys] = [under(columns, visible.x, visible.width), under(rows, visible.y, visible.height)];
  const result = new Uint8Array(xs.length * ys.length);
  for (let y = 0; y < ys.length; y++) {
    for (let x = 0; x < xs.length; x++) result[y * xs.length + x] = present[ys[y] * visible.width + xs[x]];
  }
  return result;
}

function ownsAny({ window, own, present }: Tile): boolean {
  if (!present) return true;
  for (let y = own.y; y < own.y + own.height; y++) {
    const start = (y - window.y) * window.width + own.x - window.x;
    if (present.subarray(start, start + own.width).includes(PRESENT)) return true;
  }
  return false;
}
