/** Checks an item's description against its ONNX graph, and builds the `Model`. */
import type { Options } from "../options.js";
import { splitInputs } from "./auxiliary.js";
import { type CandidateSources, listCandidates } from "./candidates.js";
import type { ItemDescription } from "./description.js";
import { type MatchedInput, matchInputs } from "./inputs.js";
import { bindLabels } from "./labels.js";
import type { Candidates, Class, Model } from "./model.js";
import type { OnnxGraph } from "./onnx/graph.js";
import { readBandExpressions } from "./output-bands.js";
import { fitTask, matchOutputs, readConversion } from "./outputs.js";
import { findProfile } from "./profiles.js";
import type { ProblemReport } from "./report.js";
import { findSupportedTasks } from "./task.js";

/** Smaller sizes in an item are placeholders, not tile sizes. */
const MIN_DECLARED_SIDE = 32;

type Sources = ItemDescription & CandidateSources & Pick<Model, "weights"> & { graph: OnnxGraph };

/** `result` names the output to decode. There may be candidates though there is no model. */
export function assembleModel(
  sources: Sources,
  result: string | undefined,
  report: ProblemReport,
): { candidates?: Candidates; model?: Model } {
  const { graph, weights, hints, bare, bandDefinitions } = sources;
  const split = splitInputs(graph.inputs, sources.inputs, sources.settings.defaults.inputs, report);
  const inputs = matchInputs(split.images, split.described, report);
  const candidates = inputs && { inputs: inputs.map((one) => listCandidates(one, sources, report)), bandDefinitions };
  const tile = inputs && chooseTile(inputs, sources, report);
  const outputs = matchOutputs(graph, sources.outputs, result, report);
  if (!outputs) return { candidates };

  const { output, described } = outputs[0];
  const general = bare ? "metadata_props.task" : "properties.mlm:tasks";
  const where = described?.tasks.length ? `${described.where}.tasks` : general;
  const names = firstFilled(described?.tasks, sources.tasks, hints && [hints.task]);
  // Boxes and masks are often outputs with a task each, and make one result together.
  const masked =
    result === undefined &&
    names.some((task) => task.endsWith("detection")) &&
    outputs.some((matched) => matched.described?.tasks.includes("instance-segmentation"));
  const tasks = findSupportedTasks(masked ? ["instance-segmentation"] : names, where, report);
  const conversion = readConversion(described?.functions ?? [], tasks[0] === "regression", hints, report);
  output.bandExpressions = readBandExpressions(described?.computedBands ?? [], tasks[0] === "regression", report);
  output.superResolution = names.includes("super-resolution");
  if (!inputs || !candidates || !tile || tasks.length === 0) return { candidates };

  const { axes } = inputs[0].binding;
  const listed = firstFilled(...[described, ...sources.outputs, hints].map((holder) => holder?.classes));
  const classes = bindLabels(
    output,
    graph.labels,
    listed,
    `${described?.where ?? "graph"}.classification:classes`,
    report,
  );
  // An exporter that frees the image's batch axis often leaves the other inputs with their one row.
  const oneRow = split.auxiliary.some(({ shape = [] }) => shape.length > 1 && shape[0] === 1) ? 1 : undefined;
  const fixedBatch = axes.includes("batch") ? (inputs.map(({ fixed }) => fixed.batch).find(Boolean) ?? oneRow) : 1;
  const model: Model = {
    id: sources.id,
    name: sources.name,
    description: sources.description,
    architecture: sources.architecture,
    platform: sources.platform,
    item: sources.item,
    accelerator: sources.accelerator,
    weights,
    candidates,
    tile,
    classes,
    conversion,
    task: fitTask(tasks, output, axes.includes("pixel"), where, report),
    inputs: inputs.map(({ binding }) => binding),
    auxiliaryInputs: split.auxiliary,
    outputs: outputs.map((matched) => matched.output),
    letterbox: bare ? hints?.letterbox : undefined,
    batch: { fixed: fixedBatch, suggested: sources.batchSize },
    hasNms: graph.hasNms,
    hasQLinearMatMul: graph.hasQLinearMatMul,
    isQuantized: graph.isQuantized,
    resolution: sources.resolution ?? (hints?.resolution ? { metres: hints.resolution } : undefined),
    defaults: mergeDefaults(sources, classes, tile),
    overlap: sources.settings.overlap ?? hints?.overlap,
    needsFeatures: sources.settings.needsFeatures,
    metadata: graph.metadata,
  };
  return { candidates, model };
}

const firstFilled = <T>(...lists: (T[] | undefined)[]): T[] => lists.find((list) => list?.length) ?? [];

function chooseTile(inputs: MatchedInput[], { hints }: Sources, report: ProblemReport): Model["tile"] | undefined {
  const sides = (["height", "width"] as const).map((axis, index) => {
    const fixed = new Set(inputs.flatMap((input) => input.fixed[axis] ?? []));
    const stated = [...inputs.map(({ declared }) => declared[axis]), hints?.tile?.[index]];
    const usable = stated.find((side = 0) => Number.isInteger(side) && side >= MIN_DECLARED_SIDE && side <= 8192);
    return { fixed, size: [...fixed][0] ?? usable };
  });
  const byPixel = new Set(inputs.map(({ binding }) => binding.axes.includes("pixel")));
  if (sides.some(({ fixed }) => fixed.size > 1) || byPixel.size > 1) {
    const message = `The graph's inputs ${inputs.map(({ binding }) => `"${binding.name}"`).join(", ")} are not images of one size.`;
    return report.error("graph", message, "Export the model so that its images have one size.", "model");
  }
  return { height: sides[0].size, width: sides[1].size, fixed: sides.some(({ fixed }) => fixed.size > 0) };
}

/** The item's settings over its profile's, over the ONNX file's. */
function mergeDefaults({ settings, inputs, hints }: Sources, classes: Class[], tile: Model["tile"]): Options {
  const profile = inputs.flatMap(({ functions }) => functions.map(findProfile)).find(Boolean);
  const kept = classes.find(({ value }) => value === profile?.classValue);
  const layers: Options[] = [hints?.defaults ?? {}, { classes: kept && [kept.name] }, settings.defaults];
  const merged: Options = Object.fromEntries(layers.flatMap(Object.entries).filter(([, value]) => value !== undefined));
  // The graph takes precedence over the item.
  if (tile.fixed) delete merged.tileSize;
  return merged;
}
