import type { Command } from "commander";
import { addOptions } from "../../flags.js";

const EXAMPLES = `
It tries int8 on a CPU and float16 on a GPU, on tiles of your imagery, and writes the fastest that agrees
enough with the original. If there is none, it writes nothing and exits with 2. See optimize.md in the manual.

Examples:
  mlm-infer optimize item.json ortho.tif -o fast/item.json
  mlm-infer optimize best.onnx ./chips --threshold 0.4 --min-agreement 0.95 -o fast/item.json`;

export function defineOptimize(program: Command): void {
  const command = program
    .command("optimize")
    .description("write a faster model that agrees with the original on your imagery")
    .argument("<item>", "an MLM item, a name from mlm-infer models, or an ONNX file with metadata")
    .argument("<imagery...>", "imagery like that which you will map; only a sample of it is read")
    .optionsGroup("Optimizing:")
    .requiredOption("-o, --output <file>", "the new item, as .json; its ONNX file goes beside it")
    .option("--min-agreement <p>", "the least area IoU, F1, share of equal classes or cosine (default: 0.97)")
    .option("--force", "replace that item even if it is not from optimize");
  addOptions(command)
    .optionsGroup("Output:")
    .option("--quiet", "print only warnings and errors")
    .option("--json", "print JSON instead of the table")
    .addHelpText("after", EXAMPLES)
    .action(async (item: string, imagery: string[], flags) =>
      (await import("./action.js")).optimizeAction(item, imagery, flags),
    );
}
