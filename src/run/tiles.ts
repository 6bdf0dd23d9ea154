import type { Kernels } from "../engine/kernels.js";
import { intersect, type Window, whole } from "../geo/grid.js";
import type { Tile } from "../heads/head.js";
import { PRESENT } from "../imagery/raster.js";
import type { Reader } from "../imagery/scene.js";
import type { Layout, Procedure, Range } from "../plan/plan.js";
import { inputWindow, outputWindow, ownWindow, type TileAxis } from "../plan/tiling.js";
import { countMagnitudes } from "../prepare/magnitudes.js";
import { shift } from "../prepare/resample.js";
import { chain, sampleBands, sampleDerived } from "../prepare/sampler.js";
import { createStrip } from "../prepare/strip.js";
import { createCutter } from "../prepare/tile.js";
import type { ValidPixels } from "../vector/reference/coverage.js";

export interface ReadyTile {
  tile: Tile;
  /** Its valid pixels, on the working grid. */
  seen: ValidPixels;
  /** Preprocesses it into the model's channels. Valid until the next tile is asked for. */
  cutInto(planes: Float32Array): void;
  /** Adds its bands' values to a histogram of magnitudes. Valid as long. */
  countInto(magnitudes: Uint32Array): void;
}

/** The sliding window: reads and resamples a range row by row, and yields the tiles that have imagery. */
export async function* tilesOf(
  procedure: Procedure,
  range: Range & { layout: Layout },
  reader: Reader,
  kernels: Kernels,
): AsyncGenerator<ReadyTile> {
  const { derive, interpolation, scaling } = procedure;
  const { layout } = range;
  const { scene, grid, encodings, fill } = layout;
  const sampling = { scene, grid, interpolation };
  const sampler = derive
    ? sampleDerived(sampling, derive, scaling.dates, encodings, reader, kernels)
    : sampleBands(sampling, reader, kernels);
  // Expressions have taken the bands in the model's encoding already.
  const channels = derive
    ? scaling.channels
    : scaling.channels.map(({ first, rest }, band) => ({ first: chain(encodings[band], first), rest }));
  const cut = createCutter(kernels, { ...scaling, channels, fill }, sampler.planeOf, procedure.tile);

  const visibleOf = (tiles: Window) => intersect(inputWindow(layout, tiles), whole(grid)) ?? whole(grid);
  const wanted = wantedTiles(range);
  const left = wanted.reduce((least, { x }) => Math.min(least, x), Infinity);
  const right = wanted.reduce((most, { x }) => Math.max(most, x), 0);
  const span = visibleOf({ ...range.tiles, x: left, width: right - left + 1 });
  const strip = createStrip(kernels, sampler, span.x, {
    width: span.width,
    height: Math.min(span.height, procedure.tile.height),
  });

  let row = -1;
  for (const position of wanted) {
    const seen = visibleOf(position);
    if (position.y !== row) await strip.moveTo(seen.y, seen.height);
    row = position.y;
    const presence = strip.presence(seen);
    if (presence === "none") continue;

    const input = inputWindow(layout, position);
    const visible = { ...seen, x: seen.x - input.x, y: seen.y - input.y };
    const present = presence === "all" ? undefined : presence;
    const tile = {
      window: outputWindow(layout, position),
      own: ownWindow(layout, position),
      present: present && onOutput(layout, visible, present),
    };
    // An object may show in this tile and belong to its neighbour, but pixels that it does not own are of no use.
    if (procedure.head.shapes !== "objects" && !ownsAny(tile)) continue;
    yield {
      tile,
      seen: { window: seen, mask: present },
      cutInto: (planes) => cut({ planes: strip.planesAt(seen.x, seen.y), visible, present }, planes),
      countInto(magnitudes) {
        const corner = strip.planesAt(seen.x, seen.y);
        // Derived bands have no known range to check the normalization against.
        for (const [band, plane] of derive ? [] : sampler.planeOf.entries())
          countMagnitudes(magnitudes, kernels, shift(corner, 0, 0, plane), seen, encodings[band]);
      },
    };
  }
}

function wantedTiles({ tiles: { x, y, width, height }, skipped }: Range): Window[] {
  const far = new Set(skipped);
  const all = Array.from({ length: width * height }, (_, i) => ({
    x: x + (i % width),
    y: y + Math.floor(i / width),
    width: 1,
    height: 1,
  }));
  return all.filter((_, i) => !far.has(i));
}

/** A tile's validity mask on its output's pixels. A whole-tile prediction needs none: any imagery will do. */
function onOutput({ columns, rows }: Layout, visible: Window, present: Uint8Array): Uint8Array | undefined {
  if (columns.gives * rows.gives === 1) return undefined;
  const under = ({ tile, covers, gives }: TileAxis, start: number, length: number) =>
    Int32Array.from({ length: gives }, (_, i) => {
      const pixel = Math.floor((tile - covers) / 2) + Math.floor(((i + 0.5) * covers) / gives);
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
