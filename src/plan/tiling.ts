import type { DecoderTraits } from "../decoders/traits.js";
import { InferError } from "../errors.js";
import type { Size, Window } from "../geo/grid.js";
import type { Options } from "../options.js";

/** The sliding window along one axis. Lengths are in pixels of the working grid, unless they say otherwise. */
export interface TileAxis {
  size: number;
  tile: number;
  /** The middle of a tile that its output covers. */
  validSize: number;
  /** The output's length, in its own pixels. */
  outputSize: number;
  stride: number;
  count: number;
  /** Where the last tile's output starts. */
  last: number;
  /** How far into its one tile a letterboxed scene starts. */
  offset?: number;
}

/** A strided network predicts differently when its input shifts by less than this, which shows as seams. */
const ALIGNMENT = 32;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** A graph that takes only multiples of `graphStep` has that for its stride. */
export const alignTo = (graphStep: number) => (ALIGNMENT % graphStep === 0 ? ALIGNMENT : graphStep);

export function planTileAxis(
  size: number,
  tile: number,
  validSize: number,
  outputSize: number,
  overlap: number,
  graphStep = 1,
): TileAxis {
  if (overlap >= validSize) {
    throw new InferError("option", `An overlap of ${overlap} px leaves nothing of a tile of ${validSize} px.`, {
      hint: `Use an --overlap under ${validSize}.`,
    });
  }
  // Tiles start on whole output pixels in any case, and on multiples of the alignment where there is room.
  const unit = validSize / gcd(validSize, outputSize);
  const steps = [alignTo(graphStep), ALIGNMENT].map((alignment) => (unit * alignment) / gcd(unit, alignment));
  const step = steps.find((each) => each <= validSize - overlap) ?? unit;
  const stride = Math.max(step, Math.floor((validSize - overlap) / step) * step);
  // The last tile slides back to see real imagery, and not padding.
  const last = Math.max(0, Math.ceil((size - validSize) / step) * step);
  return { size, tile, validSize, outputSize, stride, count: Math.ceil(last / stride) + 1, last };
}

const getOrigin = ({ stride, last, offset = 0 }: TileAxis, index: number) => Math.min(index * stride, last) - offset;

/** The length of the output grid. */
export const measureOutput = ({ size, validSize, outputSize }: TileAxis): number =>
  Math.ceil((size * outputSize) / validSize);

/** The first output pixel that a tile owns: each pixel belongs to the tile whose middle is nearest. */
function ownStart(axis: TileAxis, index: number): number {
  if (index <= 0) return 0;
  if (index >= axis.count) return measureOutput(axis);
  return Math.floor(
    ((getOrigin(axis, index - 1) + axis.validSize + getOrigin(axis, index)) * axis.outputSize) / (2 * axis.validSize),
  );
}

export interface Tiling {
  columns: TileAxis;
  rows: TileAxis;
}

function toWindow(
  { columns, rows }: Tiling,
  tiles: Window,
  span: (axis: TileAxis, first: number, last: number) => [number, number],
): Window {
  const [x, right] = span(columns, tiles.x, tiles.x + tiles.width - 1);
  const [y, bottom] = span(rows, tiles.y, tiles.y + tiles.height - 1);
  return { x, y, width: right - x, height: bottom - y };
}

/** The working pixels that a rectangle of tiles reads. It may overhang the scene. */
export function inputWindow(tiling: Tiling, tiles: Window): Window {
  return toWindow(tiling, tiles, (axis, first, last) => {
    const margin = Math.floor((axis.tile - axis.validSize) / 2);
    return [getOrigin(axis, first) - margin, getOrigin(axis, last) - margin + axis.tile];
  });
}

/** The output pixels that it predicts. It may overhang the scene. */
export function outputWindow(tiling: Tiling, tiles: Window): Window {
  const start = (axis: TileAxis, index: number) => (getOrigin(axis, index) * axis.outputSize) / axis.validSize;
  return toWindow(tiling, tiles, (axis, first, last) => [start(axis, first), start(axis, last) + axis.outputSize]);
}

/** The output pixels that it owns. */
export function ownWindow(tiling: Tiling, tiles: Window): Window {
  return toWindow(tiling, tiles, (axis, first, last) => [ownStart(axis, first), ownStart(axis, last + 1)]);
}

/** The tiles that own some of a window of the output grid. */
export function findTilesOver({ columns, rows }: Tiling, window: Window): Window {
  const findOwner = (axis: TileAxis, pixel: number) => {
    let index = Math.min(
      axis.count - 1,
      Math.max(0, Math.floor((pixel * axis.validSize) / axis.outputSize / axis.stride) + 1),
    );
    while (index > 0 && ownStart(axis, index) > pixel) index--;
    return index;
  };
  const [x, y] = [findOwner(columns, window.x), findOwner(rows, window.y)];
  const width = findOwner(columns, window.x + window.width - 1) - x + 1;
  return { x, y, width, height: findOwner(rows, window.y + window.height - 1) - y + 1 };
}

/** The halo: how far, at most, a tile's output extends past what it owns, in output pixels. */
export function measureHalo({ columns, rows }: Tiling): number {
  const along = (axis: TileAxis) => {
    const shortestStep = axis.last - getOrigin(axis, axis.count - 2);
    return axis.count < 2 ? 0 : Math.ceil(((axis.validSize - shortestStep) * axis.outputSize) / (2 * axis.validSize));
  };
  return Math.max(along(columns), along(rows));
}

/** In pixels. A cropped output, whose `validSize` is less than the tile, has its halo already. */
export function chooseOverlap({ overlap: share }: DecoderTraits, { overlap }: Options, tile: number, validSize = tile) {
  if (share === undefined) return 0;
  return overlap ?? (validSize < tile ? 0 : Math.floor(tile * share));
}

/** Larger tiles waste less on overlap, but past this a graph that is not understood may take too much memory. */
export const LARGEST_FREE_TILE = 512;
/** Smaller tiles give a model too little context. */
const SMALLEST_FREE_TILE = 256;

/** The tile size, in steps of the alignment, at which the model sees the fewest pixels over all these grids. */
export function findCheapestTile(grids: Size[], getOverlap: (tile: number) => number, graphStep = 1): Size {
  const alignment = alignTo(graphStep);
  const roundUp = (length: number, step = alignment) => Math.ceil(length / step) * step;
  const along = (side: keyof Size) => {
    const scenes = new Map<number, number>();
    for (const grid of grids) scenes.set(grid[side], (scenes.get(grid[side]) ?? 0) + 1);
    const longest = [...scenes.keys()].reduce((a, b) => Math.max(a, b));
    const whole = roundUp(longest);
    const largest = roundUp(Math.max(LARGEST_FREE_TILE, 4 * roundUp(getOverlap(LARGEST_FREE_TILE), ALIGNMENT)));
    if (whole <= largest) return roundUp(Math.max(whole, 2 * ALIGNMENT, getOverlap(whole) + 1));

    let best = { tile: largest, cost: Infinity };
    for (let tile = largest; tile >= SMALLEST_FREE_TILE && tile > getOverlap(tile); tile -= alignment) {
      const countTiles = (size: number) => planTileAxis(size, tile, tile, tile, getOverlap(tile), graphStep).count;
      const cost = [...scenes].reduce((sum, [size, count]) => sum + count * tile * countTiles(size), 0);
      if (cost < best.cost) best = { tile, cost };
    }
    return best.tile;
  };
  return { width: along("width"), height: along("height") };
}
