import { nameOf, redact } from "../assets/href.js";
import type { Options } from "../options.js";
import { assemble } from "./assemble.js";
import { describeItem } from "./describe.js";
import type { Description, InputDescription } from "./description.js";
import { readInlets } from "./feeds.js";
import type { Hints } from "./metadata/hints.js";
import { readHints } from "./metadata/index.js";
import type { Model, Problem } from "./model.js";
import type { Graph, GraphTensor } from "./onnx/graph.js";
import { buildRecipe } from "./recipe.js";
import { Report } from "./report.js";
import { readSource } from "./source.js";
import { mappingTasks } from "./task.js";
import { type Fetching, fetchWeights } from "./weights.js";

export const DECLARED_SCALING = /\.(value_scaling|norm_\w+|statistics|normalization:\w+|scaling_factor)\b/;

/** Errors in the item's scaling are only warnings once --mean and --std replace it. */
export const createReport = ({ mean, std }: Options): Report => new Report(mean && std ? DECLARED_SCALING : undefined);

export interface Context extends Fetching {
  /** What a parsed item's links resolve against. A folder ends in a slash. */
  base: string;
}

/** As much as could be understood of a model. */
export interface Inspection {
  /** What the item's links resolve against. It may hold secrets. */
  href?: string;
  description?: Description;
  graph?: Graph;
  /** What the ONNX file's metadata says. */
  hints?: Hints;
  /** The bands and dates that it takes: from the item alone, if the graph could not be read. */
  intake?: Pick<Model, "recipe" | "dates">;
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
  context: Context,
  hasty = false,
): Promise<Inspection> {
  const report = createReport(options);
  const { problems } = report;
  const label = typeof given === "string" ? nameOf(given) : "the item";
  const warn = (message: string) => report.warn(label, message);
  const source = await readSource(given, { ...context, warn }).catch((error) => report.caught(label, error));
  if (!source) return { problems };

  const { href, item } = source;
  const description = item ? describeItem(item, label, options, report) : describeBare(href);
  if (!description || (hasty && report.errors > 0)) return { href, description, problems };

  const location = { ...description, base: href, stead: options.model ?? (item ? undefined : href) };
  const fetched = await fetchWeights(location, options, context, report);
  if (!fetched) return { href, description, intake: item && checkAlone(description, options, report), problems };

  const { graph, weights } = fetched;
  // With an item, invalid metadata is ignored and is no error.
  const hintReport = item ? new Report() : report;
  const read = readHints(graph, hintReport);
  const hints = item && hintReport.errors > 0 ? undefined : read;
  if (!item && !hints) {
    const message = `${label} has no Ultralytics, Deepness or GeoDeep metadata, so its task and scaling are unknown.`;
    report.error(label, message, `Describe it in an item: mlm-infer init ${label} -o item.json`);
    return { href, description, graph, problems };
  }
  const assembled = assemble(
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
function describeBare(href: string): Description {
  const id = nameOf(href).replace(/\.onnx$/i, "");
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
export function checkAlone(
  { inputs, outputs, tasks, bandDefinitions, settings }: Description,
  options: Options,
  report: Report,
) {
  const names = [...tasks, ...outputs.flatMap((output) => output.tasks)];
  mappingTasks(names, "properties.mlm:tasks", report);
  const standIn = (input: InputDescription): GraphTensor => ({
    name: input.name ?? "input",
    type: "float32",
    shape: input.tensor.shape,
  });
  const untyped = inputs.map((input) => ({ ...input, tensor: { ...input.tensor, type: undefined } }));
  const tensors =
    inputs.length > 0 ? inputs.map(standIn) : [{ name: "input", type: "float32" as const, shape: [-1, 3, -1, -1] }];
  const inlets = readInlets(tensors, untyped, report);
  return inlets && buildRecipe(inlets, bandDefinitions, { settings, options, bare: false }, report);
}
