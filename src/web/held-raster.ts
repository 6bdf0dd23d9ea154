// A run's raster, held in the pieces in which it comes.
import { formatSize } from "../base/format.js";
import { sumAll } from "../base/numbers.js";
import type { RasterFormat } from "../decoders/decoder.js";
import { InferError } from "../errors.js";
import { intersect, type Window } from "../geo/grid.js";
import { sampleBytes } from "../output/cog/pyramid.js";
import type { RasterPiece } from "../output/results.js";
import { countTiles, type Plan, sumTiles } from "../plan/plan.js";
import { ownWindow } from "../plan/tiling.js";
import type { Run } from "../run/run.js";

/** Its files are made beside it, and a tab that takes much more may be closed without a word. */
const MAX_RASTER_BYTES = 512e6;

export interface HeldRaster {
  format: RasterFormat;
  /** Those of each scene, in order. */
  pieces: RasterPiece[][];
  /** `done` counts those that the pieces so far stand for. */
  tiles: { done: number; total: number };
  add(piece: RasterPiece): void;
}

/** The plan's ranges in order, each with the window of its piece, unless it lies outside the AOI. */
function listRanges({ blocks, scenes }: Plan): { scene: number; tiles: number; window?: Window }[] {
  return blocks.flat().map((range) => {
    const { scene } = range;
    const own = ownWindow(scenes[scene], range.tiles);
    const { aoiWindow: frame = { ...own, x: 0, y: 0, width: Infinity, height: Infinity } } = scenes[scene];
    const inside = intersect(own, frame);
    const window = inside && { ...inside, x: inside.x - frame.x, y: inside.y - frame.y };
    return { scene, tiles: countTiles([range]), window };
  });
}

const countPixels = (plan: Plan) =>
  sumAll(listRanges(plan).map(({ window }) => (window ? window.width * window.height : 0)));

/** Why a run's raster cannot be held, if it is too large. */
export function checkRasterSize({ plan, schema: { raster } }: Run): InferError | undefined {
  const bytes = raster ? countPixels(plan) * raster.bands.length * sampleBytes(raster) : 0;
  if (bytes <= MAX_RASTER_BYTES) return undefined;
  const message = `The raster would take ${formatSize(bytes)}, and a page holds ${formatSize(MAX_RASTER_BYTES)}.`;
  return new InferError("limit", message, {
    hint: "Narrow it with --aoi or --bbox, give a coarser --resolution, or use the command with -o result.tif.",
  });
}

export function holdRaster(plan: Plan, format: RasterFormat): HeldRaster {
  const ranges = listRanges(plan);
  const pieces = plan.scenes.map((): RasterPiece[] => []);
  const tiles = { done: 0, total: sumTiles(plan.blocks) };
  let next = 0;

  function add(piece: RasterPiece): void {
    pieces[piece.scene].push(piece);
    // The ranges before its own had no imagery, and are done too.
    while (next < ranges.length) {
      const { scene, window, tiles: count } = ranges[next++];
      tiles.done += count;
      if (scene === piece.scene && window && intersect(window, piece.window)) break;
    }
  }
  return { format, pieces, tiles, add };
}
