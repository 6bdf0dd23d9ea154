import { counted } from "../../../base/format.js";
import { nodePlatform } from "../../../node/platform.js";
import type { Options } from "../../../options.js";
import { type Diagnosis, diagnose } from "../../../run/diagnose.js";
import { watchInterrupts } from "../../interrupt.js";
import { openTerminal, printable } from "../../terminal.js";

const NOT_RUNNABLE = 2;
const MAX_NAMES = 20;

export async function checkAction(
  item: string,
  imagery: string[],
  options: Options,
  flags: { json?: boolean; quiet?: boolean },
): Promise<void> {
  const terminal = openTerminal(flags.quiet || flags.json);
  const hooks = { signal: watchInterrupts(), onDownload: terminal.onDownload };
  const diagnosis = await diagnose(nodePlatform, item, imagery, options, hooks).finally(terminal.clear);
  const lines = flags.quiet
    ? formatProblems(diagnosis)
    : [...formatFacts(diagnosis), ...formatProblems(diagnosis), formatVerdict(diagnosis)];
  const text = flags.json ? JSON.stringify(diagnosis, null, 2) : lines.map(printable).join("\n");
  if (text) console.log(text);
  if (!diagnosis.runnable) process.exitCode = NOT_RUNNABLE;
}

function formatNames(names: string[]): string {
  const more = names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : "";
  return names.slice(0, MAX_NAMES).join(", ") + more;
}

function formatFacts({ id, dialect, model, bands, dates = 1, classes, plan }: Diagnosis): string[] {
  const facts = {
    item: id && `${id} (${dialect})`,
    file: model,
    takes: [formatNames(bands), dates > 1 && `${dates} dates`].filter(Boolean).join("; "),
    classes: formatNames(classes),
  };
  const lines = [...Object.entries(facts).flatMap(([label, fact]) => (fact ? `${label}: ${fact}` : [])), ...plan];
  return lines.length > 0 ? [...lines, ""] : [];
}

function formatProblems({ problems }: Diagnosis): string[] {
  return problems.flatMap(({ level, where, message }) => [`${level}: ${where}`, `  ${message}`]);
}

function formatVerdict({ runnable, problems, tiles }: Diagnosis): string {
  const errors = problems.filter(({ level }) => level === "error").length;
  const counts = [
    errors > 0 && counted(errors, "error"),
    problems.length > errors && counted(problems.length - errors, "warning"),
  ];
  const found = counts.filter(Boolean).join(", ") || "no problems";
  if (!runnable) return `It cannot run as it is: ${found}.`;
  return `It can run: ${found}.${tiles === undefined ? " Name some imagery to see the whole plan." : ""}`;
}
