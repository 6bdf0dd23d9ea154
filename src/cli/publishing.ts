// What the commands for publishers share.

import { escapedJson } from "../base/json.js";
import { parseNumber } from "../base/numbers.js";
import { InferError } from "../errors.js";
import { printable } from "./terminal.js";

/** Terminals act on these too: DEL, the C1 controls, line separators, and the bidirectional controls. */
const CONTROL_CHARACTERS = /[\u007f-\u009f\u2028\u2029\p{Bidi_Control}]/gu;

export function readTolerance(given: string | undefined): number | undefined {
  if (given === undefined) return undefined;
  const tolerance = parseNumber(given);
  if (tolerance >= 0 && tolerance < Infinity) return tolerance;
  throw new InferError("option", `--tolerance is "${given}"; expected a number, 0 or more.`);
}

/** Quotes an argument of a command that is printed to be pasted into a shell. */
export function shellQuote(text: string): string {
  return /^[\w./:@][\w./:@%+=,#-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export function printLines(lines: string[]): void {
  console.log(lines.map((line) => printable(line).replace(CONTROL_CHARACTERS, " ")).join("\n"));
}

export function printJson(value: unknown): void {
  console.log(escapedJson(value, CONTROL_CHARACTERS, 2));
}
