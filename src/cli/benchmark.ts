import { accessSync, constants } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname, extname } from "node:path";
import type { Choices } from "../bench/compare.js";
import { runBench } from "../bench/harness.js";
import { pageOf } from "../bench/page.js";
import type { Report } from "../bench/report.js";
import { labelOf, tableOf } from "../bench/table.js";
import { InferError } from "../errors.js";
import { outputError } from "../node/output/destination.js";
import { realPath, statOf } from "../node/output/paths.js";
import { flagOf, listOptionFiles, type Options, parseOptions, splitNumbers } from "../options.js";
import { interruption } from "./interrupt.js";
import { openTerminal, printable } from "./terminal.js";

interface BenchFlags extends Partial<Record<"provider" | "threads" | "batchSize" | "output", string>> {
  seconds: string;
  json?: boolean;
  quiet?: boolean;
}

const MAX_SECONDS = 3600;

const jsonOf = (report: Report) => `${JSON.stringify(report, null, 2)}\n`;
const FORMATS = new Map([
  [".html", pageOf],
  [".htm", pageOf],
  [".json", jsonOf],
]);

function readChoices(flags: BenchFlags): Choices {
  const listOf = <Name extends "provider" | "threads" | "batchSize">(name: Name) =>
    flags[name] === undefined
      ? undefined
      : splitNumbers(flags[name]).flatMap((value) => parseOptions({ [name]: value }, "owner", flagOf)[name] ?? []);
  const providers = listOf("provider");
  return {
    providers: providers?.every((name) => name !== "auto") ? providers : undefined,
    threads: listOf("threads"),
    batchSizes: listOf("batchSize"),
  };
}

function readSeconds(given: string): number {
  const seconds = Number(given);
  if (seconds > 0 && seconds <= MAX_SECONDS) return seconds;
  throw new InferError("option", `--seconds is "${given}"; expected a number above 0, and at most ${MAX_SECONDS}.`);
}

/** Checks the path before the benchmark starts, and returns the function that writes the report to it. */
function writerFor(path: string, inputs: string[]): (report: Report) => Promise<void> {
  const refusal = (problem: string) =>
    new InferError("option", `The report ${path} ${problem}.`, { hint: "For example: -o report.html" });
  const format = FORMATS.get(extname(path).toLowerCase());
  if (!format) throw refusal("is neither an .html nor a .json file");
  if (statOf(path)?.isDirectory()) throw refusal("is a folder");
  if (!statOf(dirname(path))?.isDirectory()) throw refusal("is in a folder that does not exist");
  if (inputs.some((input) => statOf(input) && realPath(input) === realPath(path)))
    throw refusal("would overwrite an input");
  try {
    accessSync(statOf(path) ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw outputError(path, error);
  }
  return (report) => writeFile(path, format(report)).catch((error) => Promise.reject(outputError(path, error)));
}

export async function benchmark(item: string, imagery: string[], options: Options, flags: BenchFlags): Promise<void> {
  const inputs = [item, ...imagery, ...listOptionFiles(options)];
  const write = flags.output === undefined ? undefined : writerFor(flags.output, inputs);
  const terminal = openTerminal(flags.quiet || flags.json);
  const report = await runBench({
    item,
    imagery,
    options,
    ...readChoices(flags),
    seconds: readSeconds(flags.seconds),
    signal: interruption(),
    warn: terminal.warn,
    onDownload: terminal.onDownload,
    onSetting: (setting) => terminal.say(`Measuring ${labelOf(setting)}`),
  }).finally(terminal.clear);
  console.log(flags.json ? jsonOf(report).trimEnd() : tableOf(report).map(printable).join("\n"));
  await write?.(report);
}
