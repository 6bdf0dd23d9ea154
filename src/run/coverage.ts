// Sums the valid pixels of block results, in order, into the fraction of each zone that imagery covers.
import { counted, firstFew } from "../base/words.js";
import type { Batch, PlotCoverage } from "../output/results.js";
import type { Block } from "../plan/plan.js";
import type { GridCoverage, ValidPixels } from "../vector/reference/coverage.js";
import type { Assembly } from "./assemble.js";

export interface CoverageTally {
  add(block: Block, valid: ValidPixels[][]): void;
  finish(warn?: (message: string) => void): Batch;
}

const PLOTS_NAMED = 5;

/** Undefined unless a summary by zone is wanted. */
export function tallyCoverage({ plan, sites, area }: Assembly): CoverageTally | undefined {
  if (!plan.procedure.wants.summary || !area?.properties.length) return undefined;
  const { sharesGround } = plan;
  const coverage = area.coverage();
  const plots = coverage.sizes.map((size): PlotCoverage => ({ size, shares: new Map() }));
  let current: { scene: number; grid: GridCoverage } | undefined;

  function endScene(): void {
    if (!current) return;
    const scene = sharesGround ? current.scene : undefined;
    for (const [plot, share] of current.grid.shares()) {
      const { shares } = plots[plot];
      shares.set(scene, (shares.get(scene) ?? 0) + share);
    }
  }

  return {
    add(block, valid) {
      for (const [range, { scene }] of block.entries()) {
        if (current?.scene !== scene) {
          endScene();
          current = { scene, grid: coverage.on(sites[scene].layout.grid, sites[scene].projection) };
        }
        for (const pixels of valid[range]) current.grid.add(pixels);
      }
    },
    finish(warn) {
      endScene();
      for (const { shares } of plots) if (shares.size === 0) shares.set(undefined, 0);
      const bare = plots.flatMap(({ shares }, plot) => ([...shares.values()].includes(0) ? String(plot + 1) : []));
      if (bare.length > 0) {
        warn?.(
          `${counted(bare.length, "plot")} of ${plots.length} had no imagery${sharesGround ? " in some scene" : ""}, ` +
            `so the summary has empty counts there (aoi ${firstFew(bare, PLOTS_NAMED)}). ` +
            "Add imagery for them, or check --nodata, --mask and --bbox.",
        );
      }
      return { features: [], rasters: [], coverage: plots };
    },
  };
}
