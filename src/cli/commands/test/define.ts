import type { Command } from "commander";
import { addOptions } from "../../flags.js";

const EXAMPLES = `
Examples:
  mlm-infer init model.onnx --test-image chip.tif --test-output y.npy -o item.json
  mlm-infer test item.json                                     the exit status is 2 on a mismatch
  mlm-infer test item.json --provider cuda --tolerance 0.01    does the GPU agree?`;

const SETTINGS = [
  "model",
  "asset",
  "requireChecksum",
  "rewrite",
  "network",
  "provider",
  "device",
  "threads",
  "bands",
] as const;

export function defineTest(program: Command): void {
  const command = program
    .command("test")
    .description("run an item's test input, and compare with its expected output")
    .argument("<item>", "an MLM item with a test input and output among its assets")
    .option("--tolerance <n>", "the largest difference to accept (default: the item's, or 1e-4, relative above 1)");
  addOptions(command, SETTINGS)
    .optionsGroup("Output:")
    .option("--json", "report as JSON")
    .addHelpText("after", EXAMPLES)
    .action(async (item, flags) => (await import("./action.js")).testAction(item, flags));
}
