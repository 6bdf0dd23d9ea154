import { runComparison } from "../../../jobs/compare/comparison.js";
import { EVALUATE } from "../../../jobs/compare/evaluate.js";
import { isStdout } from "../../../node/output/paths.js";
import { watchInterrupts } from "../../interrupt.js";
import { openTerminal, printable } from "../../terminal.js";
import { type CompareFlags, readCompareRequest } from "../compare-flags.js";
import { formatFeatureScores, formatRasterScores } from "./table.js";

export async function evalAction(sources: string[], flags: CompareFlags): Promise<void> {
  const { output: paths } = flags;
  const isStreaming = paths?.some(isStdout);
  const terminal = openTerminal(flags.json, isStreaming);
  const request = { ...readCompareRequest(sources, flags), output: paths && { paths } };
  const hooks = { ...terminal, signal: watchInterrupts() };
  const report = await runComparison(EVALUATE, request, hooks).finally(terminal.clear);

  const print = isStreaming ? console.error : console.log;
  if (flags.json) return print(JSON.stringify(report));
  const lines = report.kind === "rasters" ? formatRasterScores(report) : formatFeatureScores(report, request.distance);
  print(lines.map(printable).join("\n"));
}
