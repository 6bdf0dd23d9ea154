import { counted } from "../../../base/format.js";
import { nodePlatform } from "../../../node/platform.js";
import type { CheckReport } from "../../../run/check-report.js";
import { diagnose } from "../../../run/diagnose.js";
import { readOptions } from "../../flags.js";
import { watchInterrupts } from "../../interrupt.js";
import { openTerminal, printJson, printLines } from "../../terminal.js";

const NOT_RUNNABLE = 2;
const MAX_NAMES = 20;

export async function checkAction(item: string, imagery: string[], flags: { json?: boolean; quiet?: boolean }) {
  const terminal = openTerminal(flags.quiet || flags.json);
  const hooks = { ...terminal, signal: watchInterrupts() };
  const diagnosis = await diagnose(nodePlatform, item, imagery, readOptions(flags), hooks).finally(terminal.clear);
  const problems = diagnosis.problems.flatMap(({ level, where, message }) => [`${level}: ${where}`, `  ${message}`]);
  if (flags.json) printJson(diagnosis);
  else printLines(flags.quiet ? problems : [...formatFacts(diagnosis), ...problems, formatVerdict(diagnosis, imagery)]);
  if (!diagnosis.runnable) process.exitCode = NOT_RUNNABLE;
}

const formatNames = (names: string[]) =>
  names.slice(0, MAX_NAMES).join(", ") + (names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : "");

function formatFacts({ id, dialect, model, bands, dates = 1, inputs, classes, plan }: CheckReport): string[] {
  const facts = {
    item: id && `${id} (${dialect})`,
    file: model,
    takes: [formatNames(bands), dates > 1 && `${dates} dates`].filter(Boolean).join("; "),
    order: inputs?.map((name, i) => `imagery ${i + 1} feeds "${name}"`).join(", "),
    classes: formatNames(classes),
  };
  const lines = [...Object.entries(facts).flatMap(([label, fact]) => (fact ? `${label}: ${fact}` : [])), ...plan];
  return lines.length > 0 ? [...lines, ""] : [];
}

function formatVerdict({ runnable, problems }: CheckReport, imagery: string[]): string {
  const errors = problems.filter(({ level }) => level === "error").length;
  const warnings = problems.length - errors;
  const counts = [errors > 0 && counted(errors, "error"), warnings > 0 && counted(warnings, "warning")];
  const found = counts.filter(Boolean).join(", ") || "no problems";
  if (!runnable) return `It cannot run as it is: ${found}.`;
  return `It can run: ${found}.${imagery.length === 0 ? " Name some imagery to see the whole plan." : ""}`;
}
