// What a page shows of a model and of a planned run.
import { type Bounds, groundResolution, pixelProjection, unwrappedBounds } from "../geo/ground.js";
import { loadProjection } from "../geo/project.js";
import type { Model } from "../model/model.js";
import { countTiles } from "../plan/plan.js";
import type { Run } from "../run/run.js";

export type Card = ReturnType<typeof cardOf>;
export type Overview = Awaited<ReturnType<typeof overviewOf>>;

export function cardOf({ name, description, task, recipe, tile, resolution, weights }: Model) {
  const { sha256, size, verified } = weights;
  const bands = recipe.bands.map((band, i) => band.name ?? band.commonName ?? `band ${i + 1}`);
  return { name, description, task, bands, tile, resolution, sha256, size, verified };
}

export async function overviewOf({ plan, outline }: Run) {
  let bounds: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  let metres = Infinity;
  for (const { scene } of plan.layouts) {
    const projection = await loadProjection(scene.grid.crs);
    const own = unwrappedBounds(scene.grid, pixelProjection(scene.grid, projection));
    bounds = bounds.map((side, i) => (i < 2 ? Math.min : Math.max)(side, own[i])) as Bounds;
    metres = Math.min(metres, ...groundResolution(scene.grid, projection));
  }
  return {
    bounds,
    /** The finest GSD. */
    metres,
    tiles: plan.blocks.reduce((sum, block) => sum + countTiles(block), 0),
    givesFeatures: outline.features !== undefined,
    classes: outline.classes,
    decisions: outline.decisions,
  };
}
