import type { Command } from "commander";
import { readOptions } from "./flags.js";

const DEFAULT_IOU = 0.5;

const EXAMPLES = `
Examples:
  mlm-infer eval buildings.geojson osm.geojson
  mlm-infer eval cars.geojson labels.geojson --iou 0.3 --json`;

export function define(program: Command): void {
  program
    .command("eval")
    .description("score features against labels")
    .argument("<found>", "a GeoJSON result")
    .argument("<truth>", "GeoJSON labels for the same ground")
    .option("--iou <p>", `the IoU at which a feature matches a label (default: ${DEFAULT_IOU})`)
    .option("--ignore-class", "match features whatever their class")
    .option("--json", "print the scores as JSON")
    .option("--verbose", "show where an error came from")
    .addHelpText("after", EXAMPLES)
    .action(async (found: string, truth: string, flags) => {
      const { iou = DEFAULT_IOU } = readOptions(flags);
      await (await import("./evaluate.js")).evaluate(found, truth, { ...flags, iou });
    });
}
