import { InferError } from "../errors.js";
import { baseName } from "../io/href.js";
import type { Options } from "../options.js";
import { inspectModel, type LoadContext } from "./inspect.js";
import type { Model, Problem } from "./model.js";

/** Reads an item of any dialect, or a bare ONNX file, fetches and verifies its weights, and checks its graph. */
export async function readModel(
  source: string | Record<string, unknown>,
  options: Options,
  context: LoadContext & { warn: (message: string) => void },
): Promise<Model> {
  const { model, problems } = await inspectModel(source, options, context, true);
  if (model) {
    for (const problem of problems) context.warn(describeProblem(problem));
    return model;
  }
  throw toFirstError(problems, typeof source === "string" ? baseName(source) : "");
}

/** The first error among the problems of the file `name`. */
export function toFirstError(problems: Problem[], name: string): InferError {
  const [first, ...others] = problems.filter(({ level }) => level === "error");
  const message = locateProblem(first);
  const more = others.length > 0 ? `mlm-infer check lists ${others.length} more.` : undefined;
  return new InferError(first.code ?? "item", message.includes(name) ? message : `${name}: ${message}`, {
    hint: [first.hint, more].filter(Boolean).join(" ") || undefined,
  });
}

export function locateProblem({ where, message }: Problem): string {
  return message.includes(where) ? message : `${where}: ${message}`;
}

export const describeProblem = (problem: Problem): string =>
  [locateProblem(problem), problem.hint].filter(Boolean).join(" ");
