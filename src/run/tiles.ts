import type { Tile } from "../decoders/decoder.js";
import { countTileValues, toInputs } from "../engine/convert.js";
import type { Kernels } from "../engine/kernels.js";
import type { RawTensors } from "../engine/tensor.js";
import { intersect, type Window, whole } from "../geo/grid.js";
import { PRESENT } from "../imagery/raster.js";
import type { LayerReader } from "../imagery/scene.js";
import type { Pipeline, RangeSpec, ScenePlan, TileRange } from "../plan/plan.js";
import { inputWindow, outputWindow, ownWindow, type TileAxis } from "../plan/tiling.js";
import { countMagnitudes } from "../preprocess/magnitudes.js";
import { offsetPlanes } from "../preprocess/resample.js";
import { composeLinear, type Linear, sampleBands, sampleDerived } from "../preprocess/sampler.js";
import { createStrip } from "../preprocess/strip.js";
import { createPreprocessor } from "../preprocess/tile.js";
import type { ValidPixels } from "../vector/aoi/coverage.js";
import { createAuxiliaryFiller } from "./auxiliary.js";

interface TileView {
  tile: Tile;
  /** Its valid pixels, on the working grid. */
  seen: ValidPixels;
  /** What each channel's stored values are scaled by first. */
  scaling: Linear[];
  /** The model's channels, in `buffer` if that has their size. Valid until the next tile is asked for. */
  preprocess(buffer?: Float32Array): Float32Array;
  /** The graph's inputs for this tile, given its channels or an augmented copy of them. */
  toTensors(planes: Float32Array): RawTensors;
  /** Adds its bands' values to a histogram of magnitudes. Valid as long as `preprocess`. */
  countInto(magnitudes: Uint32Array): void;
}

/** The sliding window: reads and resamples a range row by row, and yields the tiles that have imagery. */
export async function* readTiles(
  pipeline: Pipeline,
  range: RangeSpec,
  reader: LayerReader,
  kernels: Kernels,
): AsyncGenerator<TileView> {
  const { inputs, derive, interpolation, scaling } = pipeline;
  const { scenePlan } = range;
  const { scene, grid, encodings, fill, stretch } = scenePlan;
  const sampling = { scene, grid, interpolation, stretch };
  const sampler = derive
    ? sampleDerived(sampling, derive, scaling.dates, encodings, reader, kernels)
    : sampleBands(sampling, reader, kernels);
  // Expressions have taken the bands in the model's encoding already.
  const channels = derive
    ? scaling.channels
    : scaling.channels.map(({ first, rest }, band) => ({ first: composeLinear(encodings[band], first), rest }));
  const cut = createPreprocessor(kernels, { ...scaling, channels, fill }, sampler.channelPlanes, pipeline.tile);

  const clipToScene = (tiles: Window) => intersect(inputWindow(scenePlan, tiles), whole(grid)) ?? whole(grid);
  const wanted = listWantedTiles(range);
  const left = wanted.reduce((least, { x }) => Math.min(least, x), Infinity);
  const right = wanted.reduce((most, { x }) => Math.max(most, x), 0);
  const span = clipToScene({ ...range.tiles, x: left, width: right - left + 1 });
  const height = Math.min(span.height, pipeline.tile.height);
  const strip = createStrip(kernels, sampler, span.x, { width: span.width, height });

  const fillAuxiliary = await createAuxiliaryFiller(pipeline, scenePlan);
  const length = countTileValues(inputs, pipeline.tile);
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
    yield {
      tile,
      seen: { window: seen, mask: present },
      scaling: channels.map(({ first }) => first),
      preprocess(buffer) {
        const planes = buffer?.length === length ? buffer : new Float32Array(length);
        cut({ planes: strip.planesAt(seen.x, seen.y), visible, present }, planes);
        return planes;
      },
      toTensors: (planes) => ({ ...toInputs(inputs, pipeline.tile, planes), ...fillAuxiliary(seen) }),
      countInto(magnitudes) {
        const corner = strip.planesAt(seen.x, seen.y);
        // Derived bands have no known range to check the normalization against.
        for (const [band, plane] of derive ? [] : sampler.channelPlanes.entries())
          countMagnitudes(magnitudes, kernels, offsetPlanes(corner, 0, 0, plane), seen, encodings[band]);
      },
    };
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
