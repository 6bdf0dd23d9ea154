import { counted } from "../../../base/format.js";
import { runComparison } from "../../../jobs/compare/comparison.js";
import { DIFF } from "../../../jobs/compare/diff.js";
import { isStdout } from "../../../node/output/paths.js";
import { watchInterrupts } from "../../interrupt.js";
import { formatDuration, openTerminal } from "../../terminal.js";
import { type CompareFlags, readCompareRequest } from "../compare-flags.js";

export async function diffAction(sources: string[], flags: CompareFlags): Promise<void> {
  const { output: paths = [], summary, quiet, json } = flags;
  const isStreaming = paths.length === 0 || [...paths, summary ?? ""].some(isStdout);
  const terminal = openTerminal(quiet || json, isStreaming);
  const request = { ...readCompareRequest(sources, flags), output: { paths, summary } };
  const report = await runComparison(DIFF, request, { ...terminal, signal: watchInterrupts() }).finally(terminal.clear);

  const seconds = performance.now() / 1000;
  const changes = Object.entries(report.counts).map(([change, count]) => `${count} ${change}`);
  const found = report.kind === "rasters" ? counted(report.counts.changed, "changed region") : changes.join(", ");
  terminal.say(`${found} in ${formatDuration(seconds)}${paths.length > 0 ? `: ${paths.join(", ")}` : ""}`);
  if (json) process[isStreaming ? "stderr" : "stdout"].write(`${JSON.stringify(report)}\n`);
}
