/** The `expression` that a band of an output may have. */
import { InferError } from "../errors.js";
import { parseArithmetic, substitute } from "./arithmetic.js";
import { toBandId } from "./bands.js";
import { indexBands, toBandIndex } from "./channels.js";
import { isArithmetic } from "./dialects/value-scaling.js";
import { type Expression, type Formula, type ListedBand, OWN_CHANNEL } from "./model.js";
import { type ProblemReport, showValue } from "./report.js";

/** One for each band, over the bands' indices. Undefined when none has an expression that can be run. */
export function readBandExpressions(bands: ListedBand[], regression: boolean, report: ProblemReport) {
  const indices = indexBands(bands);
  const expressions = bands.map(({ formula }) => {
    if (!formula) return undefined;
    const notRun = `The ${formula.format} expression ${showValue(formula.expression)} is not run.`;
    const skip = (reason: string, hint?: string) => report.warn(formula.where, `${notRun} ${reason}`, hint);
    if (!regression) return skip("The result is decoded by its task.");
    const hint = "Write it as arithmetic of A, or of the output's bands.";
    if (!isArithmetic(formula)) return skip("The band holds the model's own values.", hint);
    try {
      return parseBand(formula, indices, bands.length);
    } catch (error) {
      if (!(error instanceof InferError)) throw error;
      return skip(error.message, hint);
    }
  });
  if (expressions.every((expression) => expression === undefined)) return undefined;
  return expressions.map((expression) => expression ?? { input: OWN_CHANNEL });
}

/** `A` alone is the band's own value. Beside other names it is the first band's, as in an input's functions. */
function parseBand(formula: Formula, indices: Map<string, number>, count: number): Expression {
  const used = new Set<string>();
  const parts = parseArithmetic(formula.expression, (name) => {
    used.add(name);
    const input = indices.get(toBandId(name)) ?? toBandIndex(name, formula) ?? count;
    return input < count ? { input } : undefined;
  });
  if (parts.length > 1) throw new InferError("item", `It gives ${parts.length} bands; expected one.`);
  const alone = used.size === 1 && used.has("A") && !indices.has(toBandId("A"));
  return alone ? substitute(parts[0], () => ({ input: OWN_CHANNEL })) : parts[0];
}
