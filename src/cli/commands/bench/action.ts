import type { BenchChoices } from "../../../bench/compare.js";
import { runBench } from "../../../bench/harness.js";
import { renderBenchPage } from "../../../bench/page.js";
import type { BenchReport } from "../../../bench/report.js";
import { formatBenchTable, formatSetting } from "../../../bench/table.js";
import { refuse } from "../../../errors.js";
import { saveText } from "../../../node/output/commit.js";
import { getExtension } from "../../../node/output/formats.js";
import { checkPaths } from "../../../node/output/request.js";
import { parseOptions, splitNumbers, toFlag } from "../../../options.js";
import { listOptionFiles } from "../../../run/locate-options.js";
import { readNumber, readOptions } from "../../flags.js";
import { watchInterrupts } from "../../interrupt.js";
import { openTerminal, printJson, printLines } from "../../terminal.js";

interface BenchFlags extends Partial<Record<"provider" | "threads" | "batchSize" | "output", string>> {
  seconds: string;
  json?: boolean;
  quiet?: boolean;
}

const MAX_SECONDS = 3600;

const FORMATS = new Map([
  [".html", renderBenchPage],
  [".htm", renderBenchPage],
  [".json", (report: BenchReport) => `${JSON.stringify(report, null, 2)}\n`],
]);

function readChoices(flags: BenchFlags): BenchChoices {
  const readList = <Name extends "provider" | "threads" | "batchSize">(name: Name) =>
    flags[name] === undefined
      ? undefined
      : splitNumbers(flags[name]).flatMap((value) => parseOptions({ [name]: value }, "owner", toFlag)[name] ?? []);
  const providers = readList("provider");
  return {
    providers: providers?.every((name) => name !== "auto") ? providers : undefined,
    threads: readList("threads"),
    batchSizes: readList("batchSize"),
  };
}

/** Checks the path before the benchmark starts, and returns the function that writes the report to it. */
function createReportWriter(path: string, inputs: string[]): (report: BenchReport) => Promise<void> {
  const format = FORMATS.get(getExtension(path));
  if (!format) refuse(`The report ${path} is neither an .html nor a .json file.`, "For example: -o report.html");
  checkPaths([path], inputs);
  return (report) => saveText(path, format(report));
}

export async function benchAction(item: string, imagery: string[], flags: BenchFlags): Promise<void> {
  const options = readOptions({ ...flags, provider: undefined, threads: undefined, batchSize: undefined });
  const inputs = [item, ...imagery, ...listOptionFiles(options)];
  const write = flags.output === undefined ? undefined : createReportWriter(flags.output, inputs);
  const { say, warn, onDownload, clear } = openTerminal(flags.quiet || flags.json);
  const expected = `a number above 0, and at most ${MAX_SECONDS}`;
  const report = await runBench({
    item,
    imagery,
    options,
    ...readChoices(flags),
    seconds: readNumber("--seconds", flags.seconds, expected, (seconds) => seconds > 0 && seconds <= MAX_SECONDS),
    signal: watchInterrupts(),
    say,
    warn,
    onDownload,
    onSetting: (setting) => say(`Measuring ${formatSetting(setting)}`),
  }).finally(clear);
  if (flags.json) printJson(report);
  else printLines(formatBenchTable(report));
  await write?.(report);
}
