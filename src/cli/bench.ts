import { type Command, Option as Flag } from "commander";
import { addOptions, readOptions } from "./flags.js";

const EXAMPLES = `
Examples:
  mlm-infer bench                                        the bundled model on a generated scene
  mlm-infer bench item.json ortho.tif -o report.html     your model on your imagery, with charts
  mlm-infer bench item.json --provider cpu,cuda --batch-size 4,16 --json`;

export function define(program: Command): void {
  const command = program
    .command("bench")
    .description("compare this machine's providers, and find the fastest flags")
    .argument("[item]", "an MLM item, a bundled model's name, or an ONNX file with metadata", "buildings")
    .argument("[imagery...]", "imagery to time it on (default: a generated scene)")
    .optionsGroup("Hardware:")
    .option("--provider <a,b>", "try only these of cpu, cuda, webgpu, coreml and dml")
    .option("--threads <n,n>", "try only these numbers of cores")
    .option("--batch-size <n,n>", "try only these numbers of tiles in a call")
    .option("--seconds <n>", "how long to time each setting", "4");
  addOptions(command, ["device", "Model", "Imagery", "Preparing", "Decoding", "Shapes"])
    .optionsGroup("Output:")
    .option("-o, --output <file>", "also write the report as .html, with charts, or as .json")
    .option("--json", "print JSON instead of the table")
    .option("--quiet", "do not say which setting is being measured")
    .option("--verbose", "show where an error came from")
    // How the command starts the processes that it measures.
    .addOption(new Flag("--child").hideHelp())
    .addHelpText("after", EXAMPLES)
    .action(async (item: string, imagery: string[], flags) => {
      if (flags.child && process.send) return void (await import("../bench/child.js")).serveParent();
      const options = readOptions({ ...flags, provider: undefined, threads: undefined, batchSize: undefined });
      await (await import("./benchmark.js")).benchmark(item, imagery, options, flags);
    });
}
