import { join } from "node:path";
import { Command, CommanderError, Option as Flag } from "commander";
import { ignore } from "../base/ignore.js";
import { type ErrorCode, toInferError } from "../errors.js";
import { PACKAGE_ROOT, VERSION } from "../node/package.js";
import { defineBench } from "./commands/bench/define.js";
import { defineCheck } from "./commands/check/define.js";
import { defineDiff } from "./commands/diff/define.js";
import { defineEval } from "./commands/eval/define.js";
import { defineInit } from "./commands/init/define.js";
import { defineModels } from "./commands/models/define.js";
import { defineOptimize } from "./commands/optimize/define.js";
import { defineRun } from "./commands/run/define.js";
import { defineServe } from "./commands/serve.js";
import { defineTest } from "./commands/test/define.js";
import { defineWorker } from "./commands/worker.js";
import { applyFlagRules, joinNumberLists } from "./flags.js";
import { openTerminal, printable } from "./terminal.js";

const EXIT_STATUS: Record<ErrorCode, number> = {
  item: 2,
  model: 2,
  imagery: 2,
  option: 2,
  limit: 2,
  forbidden: 2,
  checksum: 3,
  provider: 4,
  network: 1,
  output: 1,
  internal: 1,
  aborted: 130,
};

const EXAMPLES = `
Examples:
  mlm-infer buildings ortho.tif -o buildings.geojson    map with the bundled model
  mlm-infer models                                      list the public models that run by name
  mlm-infer item.json ./chips > result.geojson          map with any MLM item
  mlm-infer check item.json ./chips                     see what a run would do
  mlm-infer run --help                                  list every option of a run

To try it, use the sample as the imagery: ${join(PACKAGE_ROOT, "samples", "chips")}
The manual is in ${join(PACKAGE_ROOT, "docs")}`;

/** Prints the error, and returns the exit status. */
function reportError(thrown: unknown): number {
  if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? 0 : EXIT_STATUS.option;
  const error = toInferError(thrown);
  // A reader that closes the pipe early, as `head` does, is not a failure.
  if (Object(error.cause).code === "EPIPE") return 0;
  if (error.code === "aborted") console.error("Interrupted.");
  else for (const line of `error: ${error.message}`.split("\n")) console.error(printable(line));
  if (error.hint) console.error(printable(error.hint));
  if (process.argv.includes("--verbose")) console.error(error);
  return EXIT_STATUS[error.code];
}

const program = new Command("mlm-infer")
  .description("Run an ONNX model that a STAC MLM item describes, and get seamless map features.")
  .usage("<item> <imagery...> [options]\n       mlm-infer <command> [arguments]")
  .version(VERSION)
  .enablePositionalOptions()
  .configureHelp({
    subcommandTerm: (command) => `${command.name()} ${command.usage().replace("[options]", "").trim()}`,
  })
  .addHelpText("after", EXAMPLES)
  .exitOverride();
// In the order of the help: the commands about a model, then those about results, and then those about a machine.
for (const define of [defineRun, defineCheck, defineInit, defineTest, defineModels]) define(program);
for (const define of [defineEval, defineDiff]) define(program);
for (const define of [defineServe, defineWorker, defineBench, defineOptimize]) define(program);
for (const command of program.commands) {
  command.addOption(new Flag("--verbose", "print an error's stack trace").helpGroup("Output:"));
  // Listed, the help flag would make a group of its own in the middle of the others.
  command.addHelpOption(new Flag("-h, --help").hideHelp());
  command.showHelpAfterError(`See mlm-infer ${command.name()} --help.`);
  applyFlagRules(command, openTerminal().warn);
}

/** Inserts the default command, so that --help after an item prints the help of `run` and not the program's. */
function withCommand(args: string[]): string[] {
  const named = ["help", ...program.commands.map((command) => command.name())].includes(args[0]);
  return named || args[0].startsWith("-") ? args : ["run", ...args];
}

export async function main(): Promise<void> {
  // Unheard, a failed write would crash the process. A command that awaits its writes reports the failure itself.
  process.stderr.on("error", ignore);
  process.stdout.on("error", ignore).once("error", (error) =>
    process.once("beforeExit", () => {
      process.exitCode ||= reportError(error);
    }),
  );
  try {
    if (process.argv.length <= 2) program.help({ error: true });
    await program.parseAsync(withCommand(joinNumberLists(process.argv.slice(2))), { from: "user" });
  } catch (error) {
    process.exitCode = reportError(error);
  }
}
