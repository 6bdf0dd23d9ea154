import type { Options } from "../options.js";
import { assembleModel } from "./assemble.js";
import { createReport } from "./inspect.js";
import { describeProblem, toFirstError } from "./load.js";
import type { Model } from "./model.js";

/**
 * The model as it would be had it been loaded with `options`. Scaling, bands and the overlap follow from the item and
 * the options together, so a run's options cannot just be laid over a model that was loaded with others.
 */
export function reassemble(model: Model, options: Options, warn: (message: string) => void): Model {
  const { description, graph, hints, bare, problems } = model.origin;
  const report = createReport(options);
  const assembled = assembleModel(description, graph, { settings: description.settings, hints, options, bare }, report);
  if (!assembled || report.errors > 0) throw toFirstError(report.problems, "");
  const said = new Set(problems.map(describeProblem));
  for (const warning of report.problems.map(describeProblem)) if (!said.has(warning)) warn(warning);
  return { ...model, ...assembled };
}
