import { type ErrorCode, InferError } from "../errors.js";
import type { Options } from "../options.js";

export interface Problem {
  level: "error" | "warning";
  /** The field, as `properties.mlm:input[0].value_scaling`, or the file. */
  where: string;
  /** What was found, and what was expected. */
  message: string;
  /** The remedy. */
  hint?: string;
  /** What an error is thrown as, if not "item". */
  code?: ErrorCode;
}

/** One fault that is repeated down a long list should not bury the others. */
const MAX_PROBLEMS = 200;
const DECLARED_SCALING = /\.(value_scaling|norm_\w+|statistics|normalization:\w+|scaling_factor)\b/;

/** Collects errors and warnings, each once, so that all of them can be reported together. */
export class ProblemReport {
  readonly problems: Problem[] = [];
  /** How many errors there have been, listed or not. */
  errors = 0;

  /** `overrides` are the user's options: an invalid field that one of them replaces is no error. */
  constructor(readonly overrides: Options = {}) {}

  /** Returns undefined, so that a reader can report and give up in one statement. */
  error(where: string, message: string, hint?: string, code?: ErrorCode): undefined {
    const { mean, std } = this.overrides;
    if (mean && std && DECLARED_SCALING.test(where)) return this.warn(where, message, "The flags are used instead.");
    return this.add({ level: "error", where, message, hint, code });
  }

  warn(where: string, message: string, hint?: string): undefined {
    return this.add({ level: "warning", where, message, hint });
  }

  /** Records an `InferError` under `where`. A cancellation or a bug is not the item's problem, and is rethrown. */
  caught(where: string, error: unknown): undefined {
    if (!(error instanceof InferError) || error.code === "aborted" || error.code === "internal") throw error;
    return this.error(where, error.message, error.hint, error.code);
  }

  add(problem: Problem): undefined {
    if (problem.level === "error") this.errors++;
    const alike = this.problems.filter(({ level }) => level === problem.level);
    const known = alike.some(({ where, message }) => where === problem.where && message === problem.message);
    if (!known && alike.length < MAX_PROBLEMS) this.problems.push(problem);
  }
}

/** The first error among the problems of the file `name`. */
export function toFirstError(problems: Problem[], name: string): InferError {
  const [first, ...others] = problems.filter(({ level }) => level === "error");
  const message = locateProblem(first);
  const more = others.length > 0 ? `mlm-infer check lists ${others.length} more.` : undefined;
  const hint = [first.hint, more].filter(Boolean).join(" ") || undefined;
  return new InferError(first.code ?? "item", message.includes(name) ? message : `${name}: ${message}`, { hint });
}

export const locateProblem = ({ where, message }: Problem) =>
  message.includes(where) ? message : `${where}: ${message}`;

export const describeProblem = (problem: Problem) => [locateProblem(problem), problem.hint].filter(Boolean).join(" ");

/** A value from a file, short enough for a message and on one line. */
export function showValue(value: unknown): string {
  const text = typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "missing");
  return text.length > 120 ? `${text.slice(0, 117)}...` : text;
}

export const showShape = (shape: number[]): string => `[${shape.slice(0, 16).join(", ")}]`;
