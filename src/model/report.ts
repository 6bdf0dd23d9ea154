import { type ErrorCode, InferError } from "../errors.js";
import type { Problem } from "./model.js";

/** One fault that is repeated down a long list should not bury the others. */
const MAX_PROBLEMS = 200;

/** Collects errors and warnings, so that all of them can be reported at once. */
export class ProblemReport {
  readonly problems: Problem[] = [];
  readonly #overruled: RegExp | undefined;
  #errors = 0;

  /** An error at a path that matches `overruled` is only a warning, since the user has overridden that field. */
  constructor(overruled?: RegExp) {
    this.#overruled = overruled;
  }

  /** How many errors there have been. */
  get errors(): number {
    return this.#errors;
  }

  /** Returns undefined, so that a reader can report and give up in one statement. */
  error(where: string, message: string, hint?: string, code: ErrorCode = "item"): undefined {
    if (this.#overruled?.test(where)) return this.warn(where, message, "The flags are used instead.");
    this.#errors++;
    return this.#add({ level: "error", where, message, hint, code });
  }

  warn(where: string, message: string, hint?: string): undefined {
    return this.#add({ level: "warning", where, message, hint });
  }

  /** Records an `InferError` under `where`. A cancellation or a bug is not the item's problem, and is rethrown. */
  caught(where: string, error: unknown): undefined {
    if (!(error instanceof InferError) || error.code === "aborted" || error.code === "internal") throw error;
    return this.error(where, error.message, error.hint, error.code);
  }

  #add(problem: Problem): undefined {
    const alike = this.problems.filter(({ level }) => level === problem.level);
    const known = alike.some(({ where, message }) => where === problem.where && message === problem.message);
    if (!known && alike.length < MAX_PROBLEMS) this.problems.push(problem);
  }
}

/** A value from a file, short enough for a message and on one line. */
export function showValue(value: unknown): string {
  const text = typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "missing");
  return text.length > 120 ? `${text.slice(0, 117)}...` : text;
}

export const showShape = (shape: number[]): string => `[${shape.slice(0, 16).join(", ")}]`;
