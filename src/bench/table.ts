// A report in words and columns, for the terminal and the page alike.

import { alignColumns, counted, formatSize } from "../base/format.js";
import { sumAll } from "../base/numbers.js";
import { type BenchReport, type BenchResult, type SkippedSetting, SOFTWARE_NOTE, STAGES } from "./report.js";

/** Three significant digits, or the whole number. */
export const formatFigure = (value: number): string => (value >= 99.95 ? value.toFixed(0) : value.toPrecision(3));
export const percent = (share: number): string => `${Math.round(100 * share)}%`;
export const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(0);

export function formatSetting({ provider, threads, batchSize }: Omit<SkippedSetting, "reason">): string {
  return threads === undefined ? provider : `${provider}, ${counted(threads, "thread")}, batch ${batchSize}`;
}

export function stageShares({ stageSeconds }: BenchResult): number[] {
  const total = sumAll(Object.values(stageSeconds));
  return Object.keys(STAGES).map((stage) => stageSeconds[stage as keyof typeof STAGES] / total);
}

type Fact = [name: string, text: string];

export function machineFacts({ hardware, versions }: Pick<BenchReport, "hardware" | "versions">): Fact[] {
  const { cpu, cores, memoryBytes, system } = hardware;
  const named = Object.entries(versions).map((pair) => pair.join(" "));
  return [
    ["Machine", `${cpu}, ${counted(cores, "core")}, ${formatSize(memoryBytes)}, ${system}`],
    ["Versions", named.join(", ")],
  ];
}

export function listFacts(report: BenchReport): Fact[] {
  const { model, imagery } = report;
  return [
    ["Model", `${model.name}, ${model.task}, tiles of ${model.tile.join(" x ")} px`],
    ["Imagery", `${imagery.name}, ${counted(imagery.tiles, "tile")}`],
    ...machineFacts(report),
  ];
}

const settingCells = ({ provider, software, threads, batchSize }: BenchResult) => [
  `${provider}${software ? "*" : ""}`,
  String(threads),
  String(batchSize),
];

function formatDifference({ maxDifference }: BenchResult): string {
  if (maxDifference === null) return "unlike";
  return maxDifference === 0 ? "0" : maxDifference.toExponential(0);
}

/** Two rows of headings, then a row for each setting. */
export function speedRows(results: BenchResult[]): string[][] {
  return [
    ["", "", "", "load", "median", "p95", "tiles", "Mpx", "of", "peak", "max"],
    ["provider", "threads", "batch", "s", "ms", "ms", "/s", "/s", "bare", "MB", "diff"],
    ...results.map((result) => [
      ...settingCells(result),
      result.loadSeconds.toFixed(2),
      ...[result.latencyMs.median, result.latencyMs.p95, result.tilesPerSecond].map(formatFigure),
      result.megapixelsPerSecond.toFixed(result.megapixelsPerSecond < 10 ? 2 : 1),
      percent(result.shareOfBare),
      megabytes(result.peakMemoryBytes),
      formatDifference(result),
    ]),
  ];
}

/** The terminal's lines. The flags come last, alone, to be copied. */
export function formatBenchTable(report: BenchReport): string[] {
  const { results, skipped, fastest } = report;
  const stages = results.map((result) => [...settingCells(result), ...stageShares(result).map(percent)]);
  return [
    ...listFacts(report).map(([name, text]) => `${name.padEnd(9)}${text}`),
    "",
    ...alignColumns(speedRows(results)),
    "",
    "Time by stage, over all threads:",
    ...alignColumns([["provider", "threads", "batch", ...Object.values(STAGES)], ...stages]),
    ...(results.some(({ software }) => software) ? ["", SOFTWARE_NOTE] : []),
    ...(skipped.length > 0 ? ["", "Skipped:"] : []),
    ...skipped.map((each) => `  ${formatSetting(each)}: ${each.reason}`),
    "",
    "mlm-infer optimize may make the model faster, for a small loss that it measures.",
    `Fastest: ${fastest.flags}`,
  ];
}
