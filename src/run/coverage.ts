// Sums the valid pixels of block results, in order, into the fraction of each zone that imagery covers.
import { counted, firstFew } from "../base/format.js";
import type { ResultBatch, ZoneCoverage } from "../output/results.js";
import type { Block } from "../plan/plan.js";
import type { GridCoverage, ValidPixels } from "../vector/aoi/coverage.js";
import type { ResultContext } from "./build-results.js";

export interface CoverageTally {
  add(block: Block, valid: ValidPixels[][]): void;
  finish(warn?: (message: string) => void): ResultBatch;
}

const ZONES_NAMED = 5;

/** Undefined unless a summary by zone is wanted. */
export function tallyCoverage({ plan, sites, area }: ResultContext): CoverageTally | undefined {
  if (!plan.pipeline.requested.summary || !area?.properties.length) return undefined;
  const { scenesOverlap } = plan;
  const coverage = area.coverage();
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
    add(block, valid) {
      for (const [range, { scene }] of block.entries()) {
        if (current?.scene !== scene) {
          endScene();
          current = { scene, grid: coverage.on(sites[scene].scenePlan.grid, sites[scene].projection) };
        }
        for (const pixels of valid[range]) current.grid.add(pixels);
      }
    },
    finish(warn) {
      endScene();
      for (const { shares } of zones) if (shares.size === 0) shares.set(undefined, 0);
      const uncovered = zones.flatMap(({ shares }, zone) => ([...shares.values()].includes(0) ? String(zone + 1) : []));
      if (uncovered.length > 0) {
        warn?.(
          `${counted(uncovered.length, "plot")} of ${zones.length} had no imagery${scenesOverlap ? " in some scene" : ""}, ` +
            `so the summary has empty counts there (aoi ${firstFew(uncovered, ZONES_NAMED)}). ` +
            "Add imagery for them, or check --nodata, --mask and --bbox.",
        );
      }
      return { features: [], rasters: [], coverage: zones };
    },
  };
}
