import type { Command } from "commander";
import { readOptions } from "../../flags.js";

const DEFAULT_IOU = 0.5;

const EXAMPLES = `
Examples:
  mlm-infer eval buildings.geojson osm.geojson
  mlm-infer eval cars.geojson labels.geojson --iou 0.3 --json`;

export function defineEval(program: Command): void {
  program
    .command("eval")
    .description("score predicted features against ground truth")
    .argument("<found>", "the predictions, as GeoJSON")
    .argument("<truth>", "the ground truth for the same area, as GeoJSON")
    .option("--iou <p>", `IoU threshold for a match (default: ${DEFAULT_IOU})`)
    .option("--ignore-class", "match features whatever their class")
    .optionsGroup("Output:")
    .option("--json", "print the scores as JSON")
    .addHelpText("after", EXAMPLES)
    .action(async (found: string, truth: string, flags) => {
      const { iou = DEFAULT_IOU } = readOptions(flags);
      await (await import("./action.js")).evalAction(found, truth, { ...flags, iou });
    });
}
