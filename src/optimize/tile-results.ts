// Single tiles through a whole run's stages, so that what is compared is what a user would get.
import type { RasterData } from "../decoders/decoder.js";
import type { TileRange } from "../plan/plan.js";
import type { BlockResult } from "../run/block.js";
import { createResultBuilder } from "../run/build-results.js";
import { inOrder } from "../run/in-order.js";
import type { Run } from "../run/run.js";
import type { Feature } from "../vector/feature.js";

/** What a model gave for the pixels that one tile owns. */
export interface TileResult {
  /** Pixel-interleaved. Undefined for a detector, and for a tile that was skipped. */
  raster?: RasterData;
  features: Feature[];
}

export interface ComputedTile extends TileResult {
  tile: TileRange;
  block: BlockResult;
}

/** Runs these tiles on all the workers, and yields them in order. `shapes` is whether features are wanted. */
export async function* computeTiles(run: Run, tiles: Iterable<TileRange>, shapes: boolean) {
  const { pipeline } = run.plan;
  const requested = { ...pipeline.requested, shapes };
  const openScene = await createResultBuilder({ ...run.plan, pipeline: { ...pipeline, requested } });

  yield* inOrder(tiles, run.ahead, async (tile): Promise<ComputedTile> => {
    const block = await run.withBlocks([[tile]]).compute(0);
    if (block.tiles === 0) return { tile, block, features: [] };
    const scene = await openScene(tile.scene);
    // With no pool to encode them, none is pending.
    const batches = [...scene.add(tile.tiles, block.ranges[0]), ...scene.finish()].filter(
      (batch) => "rasters" in batch,
    );
    const [piece] = batches.flatMap(({ rasters }) => rasters);
    return { tile, block, raster: piece?.data, features: batches.flatMap(({ features }) => features) };
  });
}
