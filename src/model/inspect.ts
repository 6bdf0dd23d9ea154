import { baseName, redact } from "../io/href.js";
import type { Options } from "../options.js";
import { assembleModel } from "./assemble.js";
import { describeItem } from "./describe.js";
import type { InputDescription, ItemDescription } from "./description.js";
import { matchInputs } from "./inputs.js";
import type { MetadataHints } from "./metadata/hints.js";
import { readHints } from "./metadata/index.js";
import type { Model, Problem } from "./model.js";
import type { GraphTensor, OnnxGraph } from "./onnx/graph.js";
import { buildPreprocessing } from "./preprocessing.js";
import { ProblemReport } from "./report.js";
import { readModelSource } from "./source.js";
import { findSupportedTasks } from "./task.js";
import { type FetchContext, fetchWeights } from "./weights.js";

export const DECLARED_SCALING = /\.(value_scaling|norm_\w+|statistics|normalization:\w+|scaling_factor)\b/;

/** Errors in the item's scaling are only warnings once --mean and --std replace it. */
export const createReport = ({ mean, std }: Options): ProblemReport =>
  new ProblemReport(mean && std ? DECLARED_SCALING : undefined);

export interface LoadContext extends FetchContext {
  /** What a parsed item's links resolve against. A folder ends in a slash. */
  base: string;
}

/** As much as could be understood of a model. */
export interface ModelInspection {
  /** What the item's links resolve against. It may hold secrets. */
  href?: string;
  description?: ItemDescription;
  graph?: OnnxGraph;
  /** What the ONNX file's metadata says. */
  hints?: MetadataHints;
  /** The bands and dates that it takes: from the item alone, if the graph could not be read. */
  intake?: Pick<Model, "preprocessing" | "dates">;
  /** Only when no problem is an error. */
  model?: Model;
  problems: Problem[];
}

/**
 * Reads an item or a bare ONNX file, and finds every problem that it can. It throws only when it is cancelled.
 * With `failFast`, a faulty item's model is not fetched.
 */
export async function inspectModel(
  given: string | Record<string, unknown>,
  options: Options,
  context: LoadContext,
  failFast = false,
): Promise<ModelInspection> {
  const report = createReport(options);
  const { problems } = report;
  const label = typeof given === "string" ? baseName(given) : "the item";
  const warn = (message: string) => report.warn(label, message);
  const source = await readModelSource(given, { ...context, warn }).catch((error) => report.caught(label, error));
  if (!source) return { problems };

  const { href, item } = source;
  const description = item ? describeItem(item, label, options, report) : describeBare(href);
  if (!description || (failFast && report.errors > 0)) return { href, description, problems };

  const location = { ...description, base: href, override: options.model ?? (item ? undefined : href) };
  const fetched = await fetchWeights(location, options, context, report);
  if (!fetched) return { href, description, intake: item && checkWithoutGraph(description, options, report), problems };

  const { graph, weights } = fetched;
  // With an item, invalid metadata is ignored and is no error.
  const hintReport = item ? new ProblemReport() : report;
  const read = readHints(graph, hintReport);
  const hints = item && hintReport.errors > 0 ? undefined : read;
  if (!item && !hints) {
    const message = `${label} has no Ultralytics, Deepness or GeoDeep metadata, so its task and scaling are unknown.`;
    report.error(label, message, `Describe it in an item: mlm-infer init ${label} -o item.json`);
    return { href, description, graph, problems };
  }
  const assembled = assembleModel(
    description,
    graph,
    { settings: description.settings, hints, options, bare: !item },
    report,
  );
  const itemHref = typeof given === "string" ? redact(href) : undefined;
  const origin = { description, graph, hints, bare: !item, problems };
  const model = assembled && report.errors === 0 ? { ...assembled, href: itemHref, weights, origin } : undefined;
  return { href, description, graph, hints, intake: assembled, model, problems };
}

/** A bare ONNX file is an item that says nothing. */
function describeBare(href: string): ItemDescription {
  const id = baseName(href).replace(/\.onnx$/i, "");
  const assets = { model: { href: redact(href), roles: ["mlm:model"], "mlm:artifact_type": "onnx" } };
  return {
    dialect: "ONNX metadata",
    id,
    name: id,
    item: { type: "Feature", id, properties: { "mlm:name": id }, assets, links: [] },
    tasks: [],
    inputs: [],
    outputs: [],
    bandDefinitions: [],
    assets: [],
    accelerator: { constrained: false },
    settings: { defaults: {} },
  };
}

/** Uses the item's own shapes in place of a graph that could not be read, so that its other problems still show. */
export function checkWithoutGraph(
  { inputs, outputs, tasks, bandDefinitions, settings }: ItemDescription,
  options: Options,
  report: ProblemReport,
) {
  const names = [...tasks, ...outputs.flatMap((output) => output.tasks)];
  findSupportedTasks(names, "properties.mlm:tasks", report);
  const toGraphTensor = (input: InputDescription): GraphTensor => ({
    name: input.name ?? "input",
    type: "float32",
    shape: input.tensor.shape,
  });
  const untyped = inputs.map((input) => ({ ...input, tensor: { ...input.tensor, type: undefined } }));
  const tensors =
    inputs.length > 0
      ? inputs.map(toGraphTensor)
      : [{ name: "input", type: "float32" as const, shape: [-1, 3, -1, -1] }];
  const matchedInputs = matchInputs(tensors, untyped, report);
  return (
    matchedInputs && buildPreprocessing(matchedInputs, bandDefinitions, { settings, options, bare: false }, report)
  );
}
