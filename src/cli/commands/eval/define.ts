import type { Command } from "commander";
import { EVAL_OPTIONS } from "../../../jobs/compare/request.js";
import { addCompareFlags } from "../compare-flags.js";

const EXAMPLES = `
-o writes the hits, false alarms and misses. Two class rasters give a confusion matrix. See eval.md in the manual.

Examples:
  mlm-infer eval buildings.geojson osm.geojson
  mlm-infer eval cars.geojson labels.gpkg --iou 0.3 --json
  mlm-infer eval buildings.gpkg osm.gpkg --aoi task.kml -o errors.gpkg -o errors.png --imagery ortho.tif
  mlm-infer eval cover.tif reference.tif`;

export function defineEval(program: Command): void {
  const command = program
    .command("eval")
    .description("score predictions against ground truth")
    .argument("<found>", "the predictions: a vector file, or a raster of classes")
    .argument("<truth>", "the ground truth, of the same kind");
  addCompareFlags(command, EVAL_OPTIONS, {
    ignoreClass: "match features whatever their class",
    distance: "none",
    output: "only the scores",
  })
    .option("--json", "print the scores as JSON")
    .addHelpText("after", EXAMPLES)
    .action(async (found: string, truth: string, flags) =>
      (await import("./action.js")).evalAction([found, truth], flags),
    );
}
