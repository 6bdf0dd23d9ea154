// What a page shows of a model and of a planned run.

import { computeUnwrappedBounds, createPixelProjection, type LonLatBounds, measureGsd } from "../geo/ground.js";
import { loadProjection } from "../geo/project.js";
import { unionBoxes } from "../geometry/plane.js";
import { sumTiles } from "../plan/plan.js";
import { resolveModel } from "../plan/resolve.js";
import type { Run } from "../run/run.js";
import type { Runner } from "../run/runner.js";

export type ModelCard = ReturnType<typeof toModelCard>;
export type RunPreview = Awaited<ReturnType<typeof previewRun>>;

export function toModelCard(runner: Runner) {
  const { name, description, task, preprocessing, tile, resolution, weights } = resolveModel(runner).model;
  const { sha256, size, verified } = weights;
  const bands = preprocessing.bands.map((band, i) => band.name ?? band.commonName ?? `band ${i + 1}`);
  return { name, description, task, bands, tile, resolution, sha256, size, verified };
}

export async function previewRun({ plan, schema }: Run) {
  let bounds: LonLatBounds = [Infinity, Infinity, -Infinity, -Infinity];
  let metres = Infinity;
  for (const { scene } of plan.scenes) {
    const projection = await loadProjection(scene.grid.crs);
    const own = computeUnwrappedBounds(scene.grid, createPixelProjection(scene.grid, projection));
    bounds = unionBoxes(bounds, own);
    metres = Math.min(metres, ...measureGsd(scene.grid, projection));
  }
  return {
    bounds,
    /** The finest GSD. */
    metres,
    tiles: sumTiles(plan.blocks),
    givesFeatures: schema.features !== undefined,
    classes: schema.classes,
    decisions: schema.decisions,
  };
}
