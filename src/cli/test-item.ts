import { significant } from "../base/numbers.js";
import { shownShape } from "../model/report.js";
import { nodePlatform } from "../node/platform.js";
import type { Options } from "../options.js";
import { DEFAULT_TOLERANCE } from "../publish/compare.js";
import { type Comparison, reproduce } from "../publish/reproduce.js";
import { interruption } from "./interrupt.js";
import { printJson, printLines, readTolerance } from "./publishing.js";
import { openTerminal } from "./terminal.js";

const MISMATCH = 2;

export async function testItem(
  item: string,
  options: Options,
  flags: { tolerance?: string; json?: boolean },
): Promise<void> {
  const tolerance = readTolerance(flags.tolerance);
  const terminal = openTerminal(flags.json);
  const hooks = { signal: interruption(), warn: terminal.warn, onDownload: terminal.onDownload };
  const result = await reproduce(nodePlatform, item, { ...options, tolerance }, hooks).finally(terminal.clear);
  const { id, inputs, provider, outputs, passed } = result;
  const verdict = passed
    ? "Passed: the author's result is reproduced."
    : "Failed: the author's result is not reproduced.";
  if (flags.json) printJson(result);
  else printLines([`${id}: ${inputs.join(", ")}, on ${provider}`, ...outputs.flatMap(linesOf), verdict]);
  if (!passed) process.exitCode = MISMATCH;
}

function linesOf({ tensor, file, stage, shape, expectedShape, tolerance, difference, hint }: Comparison): string[] {
  const lines = [`${tensor} ${shownShape(shape)} (${stage}) against ${file}:`];
  if (difference) {
    const { largest, at, found, expected, over, count } = difference;
    const values = `${significant(found, 7)} here, ${significant(expected, 7)} expected`;
    lines.push(
      largest === 0
        ? "  identical"
        : `  largest difference ${largest.toExponential(2)} at ${shownShape(at)}: ${values}`,
      `  ${over} of ${count} values are out of the tolerance of ${tolerance ?? `${DEFAULT_TOLERANCE} (relative above 1)`}`,
    );
  } else lines.push(`  the expected shape is ${shownShape(expectedShape)}`);
  return hint ? [...lines, `  ${hint}`] : lines;
}
