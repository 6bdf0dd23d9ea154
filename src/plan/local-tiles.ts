// A local graph gives the same in a tile of any size, but near the tile's edges. So it runs in larger tiles that overlap
// more, which leaves fewer seams and takes no longer. Nothing here may depend on the machine, or on the AOI.
import { groupBy, minBy } from "../base/lists.js";
import { clamp } from "../base/numbers.js";
import { findTraits } from "../decoders/choose.js";
import type { Tensor, Tensors } from "../engine/tensor.js";
import type { Size } from "../geo/grid.js";
import type { Locality } from "../rewrite/locality/prove.js";
import type { PlanContext } from "./context.js";
import { planChannels, scalesByTile } from "./scaling.js";
import { alignTo, chooseOverlap, LARGEST_FREE_TILE, planTileAxis } from "./tiling.js";
import type { TileTrial } from "./trial.js";

type SoundTrial = Extract<TileTrial, { sample: Tensors }>;

/** What one session may take for a tile. A pixel takes no longer in a large tile, so memory is all that limits it. */
const TILE_BYTES = 140 << 20;
/** Measured on U-Nets: for each value of the graph's largest tensor, and for each pixel besides. */
const BYTES_PER = { value: 12, pixel: 150 };
/** The side of a square that even the widest graph gets, and the longest side that any does. */
const [LEAST_SIDE, LONGEST_SIDE] = [384, 1024];
/** Far pixels of a receptive field weigh little, so an overlap need not cover more of it than this, or than usual. */
const AMPLE_OVERLAP = 64;
/** While a run's last tiles finish, other cores idle. That is taken to cost this many tiles. */
const IDLE_TILES = 2;

const SIDES = ["height", "width"] as const;
const measureArea = ({ width, height }: Size) => width * height;
const roundDown = (length: number, step: number) => Math.floor(length / step) * step;

/** Whether the graph is all that could tie a result to the tile, and the tile is ours to choose. */
function isTileOpen({ model, options }: PlanContext): boolean {
  if (model.tile.fixed || options.perChip || options.outputCrop) return false;
  const fillsFromTile = model.auxiliary.some(
    ({ source, shape }) =>
      ["mask", "size", "location"].includes(source) || shape.some((size) => typeof size === "string"),
  );
  return !fillsFromTile && !scalesByTile({ channels: planChannels(model, options) });
}

/** A check of the proof. It also fails where the graph rounded the tile's size, and so has another output grid. */
function predictsSample({ outputs }: Locality, { tile, sample }: SoundTrial): boolean {
  return Object.entries(sample).every(([name, { shape }]) =>
    outputs[name]?.every(({ index, scale }, side) => shape[index] === scale * tile[SIDES[side]]),
  );
}

function repeatAlong({ shape, data }: Tensor, axis: number, length: number): Tensor {
  const [from, to] = [shape[axis], length].map((count) => shape.slice(axis + 1).reduce((a, b) => a * b, count));
  const repeated = new (data instanceof Int32Array ? Int32Array : Float32Array)((data.length / from) * to);
  for (let row = 0; row * from < data.length; row++) {
    for (let at = 0; at < to; at += from)
      repeated.set(data.subarray(row * from, row * from + Math.min(from, to - at)), row * to + at);
  }
  return { shape: shape.with(axis, length), data: repeated };
}

/** Stands in for a trial of the larger tile, on which a heavy model would spend half a second before the run starts. */
function repeatSample({ outputs }: Locality, sample: Tensors, tile: Size): Tensors {
  const repeat = (name: string) =>
    outputs[name].reduce(
      (tensor, { index, scale }, side) => repeatAlong(tensor, index, scale * tile[SIDES[side]]),
      sample[name],
    );
  return Object.fromEntries(Object.keys(sample).map((name) => [name, repeat(name)]));
}

interface TileLimits {
  /** The tile that would be used otherwise. */
  least: Size;
  /** The most pixels in a tile. */
  area: number;
  overlap: number;
  stride: number;
  square: boolean;
}

/** The lengths that a tile may have along one side, each with the tiles that it takes to cross each grid. */
function listLengths(grids: Size[], side: keyof Size, { least, area, overlap, stride }: TileLimits) {
  const alignment = alignTo(stride);
  const whole = grids.reduce((most, grid) => Math.max(most, grid[side]), 0);
  // Short tiles can be quicker, but have more seams. A small scene is not cut at all, as for an item that names no size.
  const wanted = Math.min(whole > LARGEST_FREE_TILE ? LEAST_SIDE : whole, roundDown(Math.sqrt(area), alignment));
  const shortest = Math.ceil(Math.max(wanted, least[side], overlap + alignment) / alignment) * alignment;
  const lengths: { length: number; counts: number[] }[] = [];
  for (let length = shortest; length <= LONGEST_SIDE; length += alignment) {
    const counts = grids.map((grid) => planTileAxis(grid[side], length, length, length, overlap, stride).count);
    lengths.push({ length, counts });
  }
  return lengths;
}

/** The tile at which all these grids are done soonest. Undefined when none is within the limits. */
function findQuickestTile(grids: Size[], limits: TileLimits): Size | undefined {
  const { area, square } = limits;
  const alike = groupBy(grids, ({ width, height }) => `${width} ${height}`);
  const distinct = alike.map(([grid]) => grid);
  const [heights, widths] = SIDES.map((side) => listLengths(distinct, side, limits));
  const candidates = heights.flatMap((down) =>
    widths.flatMap((across) => {
      const tile = { width: across.length, height: down.length };
      if (measureArea(tile) > area || (square && tile.width !== tile.height)) return [];
      const tiles = alike.reduce((sum, { length }, i) => sum + length * across.counts[i] * down.counts[i], 0);
      return { tile, cost: (tiles + IDLE_TILES) * measureArea(tile) };
    }),
  );
  return candidates.length > 0 ? minBy(candidates, ({ cost }) => cost).tile : undefined;
}

/** The trial of a larger tile, if the graph is proven to be local and some scene needs more than one of `trial`'s. */
export async function enlargeTile(
  context: PlanContext,
  trial: TileTrial,
  grids: Size[],
): Promise<TileTrial | undefined> {
  const { model, options, given, legacy, findLocality } = context;
  const { tile: least, sample } = trial;
  const fitsOneTile = grids.every(({ width, height }) => width <= least.width && height <= least.height);
  if (fitsOneTile || !sample || legacy?.withoutLargerTiles || given?.tileSize || !isTileOpen(context)) return undefined;
  // A detector's thresholds and NMS act on a whole tile. Patch embeddings are tiled as the pooled ones are.
  const traits = findTraits({ model, options, tile: least, sample });
  if (traits.outputPer !== "pixel" || traits.freeTile) return undefined;
  const shorter = Math.min(least.width, least.height);
  const usual = chooseOverlap(traits, options, shorter);
  const locality = usual < shorter && (await findLocality?.());
  if (!locality || !predictsSample(locality, trial) || locality.stride >= shorter) return undefined;

  const { stride, reach, valuesPerPixel } = locality;
  const affordable = TILE_BYTES / (BYTES_PER.value * valuesPerPixel + BYTES_PER.pixel);
  const area = clamp(affordable, LEAST_SIDE ** 2, LONGEST_SIDE ** 2) / (model.batch.fixed ?? 1);
  const ample = Math.max(AMPLE_OVERLAP, roundDown(chooseOverlap(traits, {}, Math.sqrt(area)), alignTo(stride)));
  const overlap = options.overlap ?? Math.max(usual, Math.min(2 * reach, ample));
  // Only a square can be rotated.
  const square = locality.square || (options.tta === true && least.width === least.height);
  const tile = findQuickestTile(grids, { least, area, overlap, stride, square });
  return (
    tile && { tile, step: stride, sample: repeatSample(locality, sample, tile), enlarged: { from: least, overlap } }
  );
}
