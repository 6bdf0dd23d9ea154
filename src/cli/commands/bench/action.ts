import { accessSync, constants } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname, extname } from "node:path";
import type { BenchChoices } from "../../../bench/compare.js";
import { runBench } from "../../../bench/harness.js";
import { renderBenchPage } from "../../../bench/page.js";
import type { BenchReport } from "../../../bench/report.js";
import { formatBenchTable, formatSetting } from "../../../bench/table.js";
import { InferError } from "../../../errors.js";
import { outputError } from "../../../node/output/destination.js";
import { realPath, tryStat } from "../../../node/output/paths.js";
import { listOptionFiles, type Options, parseOptions, splitNumbers, toFlag } from "../../../options.js";
import { watchInterrupts } from "../../interrupt.js";
import { openTerminal, printable } from "../../terminal.js";

interface BenchFlags extends Partial<Record<"provider" | "threads" | "batchSize" | "output", string>> {
  seconds: string;
  json?: boolean;
  quiet?: boolean;
}

const MAX_SECONDS = 3600;

const formatJson = (report: BenchReport) => `${JSON.stringify(report, null, 2)}\n`;
const FORMATS = new Map([
  [".html", renderBenchPage],
  [".htm", renderBenchPage],
  [".json", formatJson],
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

function readSeconds(given: string): number {
  const seconds = Number(given);
  if (seconds > 0 && seconds <= MAX_SECONDS) return seconds;
  throw new InferError("option", `--seconds is "${given}"; expected a number above 0, and at most ${MAX_SECONDS}.`);
}

/** Checks the path before the benchmark starts, and returns the function that writes the report to it. */
function createReportWriter(path: string, inputs: string[]): (report: BenchReport) => Promise<void> {
  const badPath = (problem: string) =>
    new InferError("option", `The report ${path} ${problem}.`, { hint: "For example: -o report.html" });
  const format = FORMATS.get(extname(path).toLowerCase());
  if (!format) throw badPath("is neither an .html nor a .json file");
  if (tryStat(path)?.isDirectory()) throw badPath("is a folder");
  if (!tryStat(dirname(path))?.isDirectory()) throw badPath("is in a folder that does not exist");
  if (inputs.some((input) => tryStat(input) && realPath(input) === realPath(path)))
    throw badPath("would overwrite an input");
  try {
    accessSync(tryStat(path) ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw outputError(path, error);
  }
  return (report) => writeFile(path, format(report)).catch((error) => Promise.reject(outputError(path, error)));
}

export async function benchAction(item: string, imagery: string[], options: Options, flags: BenchFlags): Promise<void> {
  const inputs = [item, ...imagery, ...listOptionFiles(options)];
  const write = flags.output === undefined ? undefined : createReportWriter(flags.output, inputs);
  const terminal = openTerminal(flags.quiet || flags.json);
  const report = await runBench({
    item,
    imagery,
    options,
    ...readChoices(flags),
    seconds: readSeconds(flags.seconds),
    signal: watchInterrupts(),
    warn: terminal.warn,
    onDownload: terminal.onDownload,
    onSetting: (setting) => terminal.say(`Measuring ${formatSetting(setting)}`),
  }).finally(terminal.clear);
  console.log(flags.json ? formatJson(report).trimEnd() : formatBenchTable(report).map(printable).join("\n"));
  await write?.(report);
}
