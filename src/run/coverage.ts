// Sums the valid pixels of block results, in order, into the fraction of each zone that imagery covers.
import { counted, firstFew } from "../base/format.js";
import { loadProjection } from "../geo/project.js";
import type { ResultBatch, ZoneCoverage } from "../output/results.js";
import type { Block, Plan } from "../plan/plan.js";
import { loadIndexes } from "../plan/postprocess.js";
import type { GridCoverage, ValidPixels } from "../vector/aoi/coverage.js";

const ZONES_NAMED = 5;

/** Undefined unless a summary by zone is wanted. */
export async function tallyCoverage({ pipeline, scenes, scenesOverlap, postprocess }: Plan) {
  const { aoi } = await loadIndexes(postprocess);
  if (!pipeline.requested.summary || !aoi?.properties.length) return undefined;
  const coverage = aoi.coverage();
  const zones = coverage.sizes.map((size): ZoneCoverage => ({ size, shares: new Map() }));
  let current: { scene: number; grid: GridCoverage } | undefined;

  function endScene(): void {
    if (!current) return;
    const scene = scenesOverlap ? current.scene : undefined;
    for (const [zone, share] of current.grid.shares()) {
      const { shares } = zones[zone];
      shares.set(scene, (shares.get(scene) ?? 0) + share);
    }
  }

  return {
    async add(block: Block, valid: ValidPixels[][]): Promise<void> {
      for (const [range, { scene }] of block.entries()) {
        if (current?.scene !== scene) {
          endScene();
          const { grid } = scenes[scene];
          current = { scene, grid: coverage.on(grid, await loadProjection(grid.crs)) };
        }
        for (const pixels of valid[range]) current.grid.add(pixels);
      }
    },
    finish(warn: (message: string) => void): ResultBatch {
      endScene();
      for (const { shares } of zones) if (shares.size === 0) shares.set(undefined, 0);
      const uncovered = zones.flatMap(({ shares }, zone) => ([...shares.values()].includes(0) ? String(zone + 1) : []));
      if (uncovered.length > 0) {
        warn(
          `${counted(uncovered.length, "plot")} of ${zones.length} had no imagery${scenesOverlap ? " in some scene" : ""}, ` +
            `so the summary has empty counts there (aoi ${firstFew(uncovered, ZONES_NAMED)}). ` +
            "Add imagery for them, or check --nodata, --mask and --bbox.",
        );
      }
      return { features: [], rasters: [], coverage: zones };
    },
  };
}
