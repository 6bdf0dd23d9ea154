import type { RasterData, RasterFormat } from "../../decoders/decoder.js";
import { RASTER_ARRAYS } from "../../decoders/raster.js";
import { InferError } from "../../errors.js";
import { intersect, type Size, type Window, whole } from "../../geo/grid.js";

const LARGEST_TILE = 512;
/** TIFF tiles are multiples of this. */
const SMALLEST_TILE = 16;
/** Tiles shrink to stay under this, or one of 1,000 bands would take a gigabyte. */
const TILE_BYTES = 4 << 20;

interface CogTiling {
  /** The side of a tile. */
  side: number;
  /** The full image and its overviews, each half of the one before, down to a single tile. */
  levels: (Size & { columns: number; rows: number })[];
}

export function sampleBytes(format: RasterFormat): number {
  return RASTER_ARRAYS[format.type].BYTES_PER_ELEMENT;
}

export function planCogTiling({ width, height }: Size, format: RasterFormat): CogTiling {
  const pixelBytes = format.bands.length * sampleBytes(format);
  let side = LARGEST_TILE;
  while (side > SMALLEST_TILE && (side * side * pixelBytes > TILE_BYTES || side >= 2 * Math.max(width, height))) {
    side /= 2;
  }
  const levels: CogTiling["levels"] = [];
  for (let scale = 1; ; scale *= 2) {
    const size = { width: Math.ceil(width / scale), height: Math.ceil(height / scale) };
    levels.push({ ...size, columns: Math.ceil(size.width / side), rows: Math.ceil(size.height / side) });
    if (size.width <= side && size.height <= side) return { side, levels };
  }
}

/** A tile that is being filled. */
interface OpenTile {
  /** Clipped to its level's size. */
  window: Window;
  data: RasterData;
  /** How many of its pixels are yet to come. */
  missing: number;
}

/** Resamples the 2 by 2 pixels that an overview's pixel covers. */
type Reducer = (a: number, b: number, c: number, d: number) => number;

function mean(a: number, b: number, c: number, d: number): number {
  const sum = a + b + c + d;
  if (!Number.isNaN(sum)) return sum / 4;
  const count = 4 - (+Number.isNaN(a) + +Number.isNaN(b) + +Number.isNaN(c) + +Number.isNaN(d));
  return count > 0 ? ((a || 0) + (b || 0) + (c || 0) + (d || 0)) / count : Number.NaN;
}

/** Mode resampling that ignores nodata. The first value wins a tie. */
function modeWithout(nodata: number): Reducer {
  return (a, b, c, d) => {
    if (a !== nodata && (a === b || a === c || a === d)) return a;
    if (b !== nodata && (b === c || b === d)) return b;
    if (c !== nodata && c === d) return c;
    return a !== nodata ? a : b !== nodata ? b : c !== nodata ? c : d;
  };
}

/**
 * Cuts raster pieces into tiles, and downsamples each finished tile into the next overview. `emit` gets each tile that
 * has data once, and must not keep its buffer. Only the unfinished tiles of one row of pieces are held.
 */
export function createPyramid(
  { side, levels }: CogTiling,
  format: RasterFormat,
  emit: (level: number, index: number, data: RasterData) => Promise<void>,
) {
  const bands = format.bands.length;
  const stride = side * bands;
  const nodata = format.nodata ?? Number.NaN;
  const reduce = format.type === "float32" ? mean : modeWithout(nodata);
  const open = levels.map(() => new Map<number, OpenTile>());
  const spare: RasterData[] = [];
  let flushedRow = 0;

  /** The index of the tile that holds a pixel, and that tile. */
  function getTile(level: number, x: number, y: number): [number, OpenTile] {
    const [column, row] = [Math.floor(x / side), Math.floor(y / side)];
    const index = row * levels[level].columns + column;
    let tile = open[level].get(index);
    if (!tile) {
      const width = Math.min(side, levels[level].width - column * side);
      const height = Math.min(side, levels[level].height - row * side);
      const data = (spare.pop() ?? new RASTER_ARRAYS[format.type](side * stride)).fill(nodata);
      tile = { window: { x: column * side, y: row * side, width, height }, data, missing: width * height };
      open[level].set(index, tile);
    }
    return [index, tile];
  }

  function downsampleInto(parent: OpenTile, { window, data }: OpenTile): void {
    const [width, height] = [Math.ceil(window.width / 2), Math.ceil(window.height / 2)];
    const corner = (window.y / 2 - parent.window.y) * stride + (window.x / 2 - parent.window.x) * bands;
    const halved = parent.data;
    for (let y = 0; y < height; y++) {
      let to = corner + y * stride;
      for (let x = 0, from = 2 * y * stride; x < width; x++, from += bands) {
        for (const end = from + bands; from < end; from++) {
          halved[to++] = reduce(data[from], data[from + bands], data[from + stride], data[from + stride + bands]);
        }
      }
    }
    parent.missing -= width * height;
  }

  async function close(level: number, index: number, tile: OpenTile): Promise<void> {
    open[level].delete(index);
    await emit(level, index, tile.data);
    if (level + 1 < levels.length) {
      const [above, parent] = getTile(level + 1, tile.window.x / 2, tile.window.y / 2);
      downsampleInto(parent, tile);
      if (parent.missing === 0) await close(level + 1, above, parent);
    }
    spare.push(tile.data);
  }

  /** Closes the tiles that end at or above a row of the full image: what they lack will never come. */
  async function flushAbove(row: number): Promise<void> {
    flushedRow = row;
    for (const [level, tiles] of open.entries()) {
      for (const [index, tile] of tiles) {
        if ((tile.window.y + side) * 2 ** level <= row) await close(level, index, tile);
      }
    }
  }

  async function add(window: Window, data: RasterData): Promise<void> {
    if (window.y < flushedRow) {
      throw new InferError("internal", `A piece of raster at row ${window.y} came after one at row ${flushedRow}.`);
    }
    if (window.y > flushedRow) await flushAbove(window.y);
    const inside = intersect(window, whole(levels[0]));
    if (!inside) return;
    for (let y = inside.y - (inside.y % side); y < inside.y + inside.height; y += side) {
      for (let x = inside.x - (inside.x % side); x < inside.x + inside.width; x += side) {
        const [index, tile] = getTile(0, x, y);
        const shared = intersect(inside, tile.window) as Window;
        for (let row = shared.y; row < shared.y + shared.height; row++) {
          const from = ((row - window.y) * window.width + shared.x - window.x) * bands;
          tile.data.set(data.subarray(from, from + shared.width * bands), (row - y) * stride + (shared.x - x) * bands);
        }
        tile.missing -= shared.width * shared.height;
        if (tile.missing === 0) await close(0, index, tile);
      }
    }
  }

  return { add, finish: () => flushAbove(Infinity) };
}
