import { InferError } from "../../../errors.js";
import { type OptimizeHooks, optimizeModel } from "../../../optimize/optimize.js";
import type { CandidateReport } from "../../../optimize/report.js";
import { readNumber, readOptions } from "../../flags.js";
import { watchInterrupts } from "../../interrupt.js";
import { openTerminal, printJson, printLines } from "../../terminal.js";
import { formatCandidates, formatOutcome } from "./table.js";

interface OptimizeFlags {
  output: string;
  minAgreement?: string;
  force?: boolean;
  quiet?: boolean;
  json?: boolean;
}

function readMinAgreement(text: string | undefined): number | undefined {
  const fits = (value: number) => value >= 0 && value <= 1;
  return text === undefined ? undefined : readNumber("--min-agreement", text, "a number from 0 to 1", fits);
}

export async function optimizeAction(item: string, imagery: string[], flags: OptimizeFlags): Promise<void> {
  const { output, force, quiet, json } = flags;
  const options = readOptions(flags);
  const request = { item, imagery, output, options, force, minAgreement: readMinAgreement(flags.minAgreement) };
  const terminal = openTerminal(quiet || json);
  const candidates: CandidateReport[] = [];
  let table: string[] = [];
  let lastStep: string | undefined;

  const hooks: OptimizeHooks = {
    ...terminal,
    signal: watchInterrupts(),
    onStep(step, progress) {
      if (step !== lastStep) terminal.say(step);
      lastStep = step;
      if (progress) terminal.onProgress(progress);
    },
    onCandidate(candidate, metric) {
      candidates.push(candidate);
      table = formatCandidates(candidates, metric);
    },
  };
  try {
    const report = await optimizeModel(request, hooks).finally(terminal.clear);
    if (json) printJson(report);
    else if (!quiet) printLines([...table, "", ...formatOutcome(report, imagery, options)]);
  } catch (error) {
    if (!(error instanceof InferError) || error.code === "aborted") throw error;
    if (json) printJson({ agreement: null, speedup: null, candidates, error: error.message });
    else if (!quiet) printLines(table);
    throw error;
  }
}
