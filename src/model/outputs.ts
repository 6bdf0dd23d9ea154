/** Matches the graph's outputs to the item's, and picks the one to decode. */
import { parseArithmetic } from "./arithmetic.js";
import { MAX_FUNCTIONS } from "./channels.js";
import type { Formula, OutputDescription } from "./description.js";
import { isArithmetic } from "./dialects/value-scaling.js";
import { shapesMatch } from "./inputs.js";
import type { MetadataHints } from "./metadata/hints.js";
import type { Expression, OutputBinding } from "./model.js";
import type { OnnxGraph } from "./onnx/graph.js";
import { type ProblemReport, showShape, showValue } from "./report.js";

export interface MatchedOutput {
  output: OutputBinding;
  described?: OutputDescription;
}

/** The chosen result comes first. */
export function matchOutputs(
  graph: OnnxGraph,
  described: OutputDescription[],
  result: string | undefined,
  report: ProblemReport,
): MatchedOutput[] | undefined {
  const tensors = graph.outputs.flatMap(({ type, ...rest }) => (type ? { type, ...rest } : []));
  if (tensors.length === 0) {
    return report.error(
      "graph",
      "The graph has no numeric tensor as an output.",
      "Export it with plain tensors as outputs.",
      "model",
    );
  }
  const pairs = pair(tensors, described);
  const matchedOutputs = tensors.map((tensor): MatchedOutput => {
    const entry = pairs.get(tensor.name);
    const stated = entry?.tensor;
    const shape = tensor.shape ?? stated?.shape ?? [];
    const fits = shapesMatch(shape, stated?.shape ?? shape);
    if (stated?.shape && !fits) {
      const message = `It is ${showShape(stated.shape)}, and the graph gives ${showShape(shape)}, which is used.`;
      report.warn(`${stated.where}.shape`, message, "Correct the item.");
    }
    if (stated?.type && stated.type !== tensor.type) {
      const message = `It is ${stated.type}, and the graph gives ${tensor.type}, which is used.`;
      report.warn(`${stated.where}.data_type`, message, "Correct the item.");
    }
    const dimensions = fits && stated?.dimensions?.length === shape.length ? stated.dimensions : undefined;
    const bandNames = entry?.bandNames.length ? entry.bandNames : undefined;
    return {
      output: { ...tensor, shape, dimensions, bandNames },
      described: entry,
    };
  });

  const chosen =
    result === undefined
      ? (described.map((entry) => matchedOutputs.find((matched) => matched.described === entry)).find(Boolean) ??
        matchedOutputs[0])
      : (matchedOutputs.find(({ output }) => output.name === result) ??
        matchedOutputs.find((matched) => matched.described?.name === result));
  if (chosen) return [chosen, ...matchedOutputs.filter((matched) => matched !== chosen)];
  const message = `There is no output "${result}"; the graph gives ${tensors.map(({ name }) => name).join(", ")}.`;
  return report.error("graph", message, "Give --result one of these.", "option");
}

/** Arithmetic of `A` runs on a regression's values. Other results are decoded by their task, and nothing else. */
export function readConversion(
  functions: Formula[],
  regression: boolean,
  hints: MetadataHints | undefined,
  report: ProblemReport,
): Expression | undefined {
  const runs = regression && functions.length <= MAX_FUNCTIONS && functions.every(isArithmetic);
  let conversion: Expression | undefined;
  for (const { where, format, expression } of functions) {
    if (!runs) {
      report.warn(
        where,
        `The ${format} function ${showValue(expression)} is not run. The result is decoded by its task.`,
      );
      continue;
    }
    try {
      const value = conversion ?? { input: 0 };
      const [next, ...others] = parseArithmetic(expression, (name) => (name === "A" ? value : undefined));
      if (others.length > 0) report.error(where, "It has several expressions; expected one of A, the result's value.");
      conversion = next;
    } catch (error) {
      report.caught(where, error);
    }
  }
  const scale = (regression && functions.length === 0 && hints?.resultScale) || 1;
  return scale === 1 ? conversion : { call: "multiply", args: [{ input: 0 }, scale] };
}

/**
 * By name, then by shape, then in order. Surplus entries are not tensors: some items add one that describes their
 * GeoJSON's properties as variables, so entries with variables and no classes are matched last.
 */
function pair(tensors: OnnxGraph["outputs"], described: OutputDescription[]): Map<string, OutputDescription> {
  const pseudo = ({ bandNames, classes }: OutputDescription) => Number(bandNames.length > 0 && classes.length === 0);
  const surplus = described.length > tensors.length;
  const waiting = new Set(described.toSorted((a, b) => (surplus ? pseudo(a) - pseudo(b) : 0)));
  const pairs = new Map<string, OutputDescription>();
  const rules: ((tensor: OnnxGraph["outputs"][number], entry: OutputDescription) => boolean)[] = [
    ({ name }, entry) => name === entry.name,
    ({ shape }, entry) => !(surplus && pseudo(entry)) && shapesMatch(shape ?? [], entry.tensor.shape ?? [0]),
    () => true,
  ];
  for (const rule of rules) {
    for (const entry of waiting) {
      const tensor = tensors.find((tensor) => !pairs.has(tensor.name) && rule(tensor, entry));
      if (!tensor) continue;
      pairs.set(tensor.name, entry);
      waiting.delete(entry);
    }
  }
  return pairs;
}
