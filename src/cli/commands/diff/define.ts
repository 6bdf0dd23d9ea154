import type { Command } from "commander";
import { DEFAULT_DIFF_DISTANCE, DIFF_OPTIONS } from "../../../jobs/compare/request.js";
import { addCompareFlags } from "../compare-flags.js";

const EXAMPLES = `
Each feature gets a change: new, gone, kept or changed. Two class rasters give a polygon, with from and to, for
each region that changed. See change.md in the manual.

Examples:
  mlm-infer diff 2024.gpkg 2025.gpkg -o change.gpkg -o change.png --imagery 2025.tif
  mlm-infer diff cover-2020.tif cover-2025.tif --min-area 1000 --summary areas.csv -o change.fgb`;

export function defineDiff(program: Command): void {
  const command = program
    .command("diff")
    .description("find what changed between two results")
    .argument("<before>", "the earlier result: a vector file, or a raster of classes")
    .argument("<after>", "the later result, of the same kind");
  addCompareFlags(command, DIFF_OPTIONS, {
    ignoreClass: "count a match of another class as kept",
    distance: String(DEFAULT_DIFF_DISTANCE),
    output: "GeoJSON on standard output",
  })
    .option("--summary <file>", "write the count and area of each change, by class and zone, as .csv or .json")
    .option("--quiet", "print only warnings and errors")
    .option("--json", "print the counts as one line of JSON")
    .addHelpText("after", EXAMPLES)
    .action(async (before: string, after: string, flags) =>
      (await import("./action.js")).diffAction([before, after], flags),
    );
}
