/** Checks an item's description against its ONNX graph, and builds the `Model`. */

import { clamp } from "../base/numbers.js";
import type { Options } from "../options.js";
import type { ItemDescription, RelativeOverlap } from "./description.js";
import { type MatchedInput, matchInputs } from "./inputs.js";
import type { MetadataHints } from "./metadata/hints.js";
import type { Class, Model, Preprocessing } from "./model.js";
import type { OnnxGraph } from "./onnx/graph.js";
import { readBandExpressions } from "./output-bands.js";
import { matchOutputs, readConversion } from "./outputs.js";
import { measureOverlap } from "./overlap.js";
import { buildPreprocessing } from "./preprocessing.js";
import { findProfile } from "./profiles.js";
import type { ProblemReport } from "./report.js";
import type { ScalingSources } from "./scaling.js";
import { findSupportedTasks, fitTask } from "./task.js";

/** Smaller sizes in an item are placeholders, not tile sizes. */
const MIN_DECLARED_SIDE = 32;

export function assembleModel(
  description: ItemDescription,
  graph: OnnxGraph,
  sources: ScalingSources,
  report: ProblemReport,
): Omit<Model, "weights" | "href" | "origin"> | undefined {
  const { id, name, item, inputs, accelerator } = description;
  const { hints, options } = sources;
  const matchedInputs = matchInputs(graph.inputs, inputs, report);
  const prepared = matchedInputs && buildPreprocessing(matchedInputs, description.bandDefinitions, sources, report);
  const tile = matchedInputs && chooseTile(matchedInputs, hints, report);
  const matchedOutputs = matchOutputs(graph, description.outputs, options.result, report);
  if (!matchedOutputs) return undefined;

  const { output, described } = matchedOutputs[0];
  const where = described?.tasks.length
    ? `${described.where}.tasks`
    : sources.bare
      ? "metadata_props.task"
      : "properties.mlm:tasks";
  const names =
    [described?.tasks ?? [], description.tasks].find(({ length }) => length > 0) ?? (hints ? [hints.task] : []);
  // Boxes and masks are often outputs with a task each, and make one result together.
  const masked =
    options.result === undefined &&
    names.some((task) => task.endsWith("detection")) &&
    matchedOutputs.some((matched) => matched.described?.tasks.includes("instance-segmentation"));
  const tasks = findSupportedTasks(masked ? ["instance-segmentation"] : names, where, report);
  const conversion = readConversion(described?.functions ?? [], tasks[0] === "regression", hints, report);
  output.bandExpressions = readBandExpressions(described?.computedBands ?? [], tasks[0] === "regression", report);
  if (!matchedInputs || !prepared || !tile || tasks.length === 0) return undefined;

  const { axes } = matchedInputs[0].binding;
  const task = fitTask(tasks, output, axes.includes("pixel"), where, report);
  if (names.includes("super-resolution")) output.bandNames ??= listPlainBandNames(prepared.preprocessing);
  const lists = [described, ...description.outputs, hints].map((holder) => holder?.classes ?? []);
  const classes = lists.find(({ length }) => length > 0) ?? [];
  const fixedBatch = axes.includes("batch") ? matchedInputs.map(({ fixed }) => fixed.batch).find(Boolean) : 1;
  return {
    id,
    name,
    description: description.description,
    architecture: description.architecture,
    platform: description.platform,
    item,
    task,
    ...prepared,
    tile,
    letterbox: sources.bare ? hints?.letterbox : undefined,
    batch: { fixed: fixedBatch, suggested: description.batchSize },
    outputs: matchedOutputs.map((matched) => matched.output),
    hasNms: graph.hasNms,
    classes,
    conversion,
    resolution: description.resolution ?? (hints?.resolution ? { metres: hints.resolution } : undefined),
    accelerator,
    defaults: mergeDefaults(description, sources, classes, tile),
    metadata: graph.metadata,
  };
}

/** Super-resolution outputs its input bands. Undefined when some are computed, or have no name. */
function listPlainBandNames({ bands, derive, mix }: Preprocessing): string[] | undefined {
  const names = bands.flatMap(({ name }) => name ?? []);
  return derive || mix || names.length < bands.length ? undefined : names;
}

function chooseTile(
  matchedInputs: MatchedInput[],
  hints: MetadataHints | undefined,
  report: ProblemReport,
): Model["tile"] | undefined {
  const sides = (["height", "width"] as const).map((axis, index) => {
    const fixed = new Set(matchedInputs.flatMap((matched) => matched.fixed[axis] ?? []));
    const stated = [...matchedInputs.map(({ declared }) => declared[axis]), hints?.tile?.[index]];
    const usable = stated.find((side = 0) => Number.isInteger(side) && side >= MIN_DECLARED_SIDE && side <= 8192);
    return { fixed, size: [...fixed][0] ?? usable };
  });
  const byPixel = matchedInputs.some(({ binding }) => binding.axes.includes("pixel"));
  if (
    sides.some(({ fixed }) => fixed.size > 1) ||
    (byPixel && matchedInputs.some(({ binding }) => !binding.axes.includes("pixel")))
  ) {
    const message = `The graph's inputs ${matchedInputs.map(({ binding }) => `"${binding.name}"`).join(", ")} are not images of one size.`;
    return report.error("graph", message, "Export the model so that it takes only imagery, of one size.", "model");
  }
  return { height: sides[0].size, width: sides[1].size, fixed: sides.some(({ fixed }) => fixed.size > 0) };
}

/** The item's settings over its profile's, over the ONNX file's. */
function mergeDefaults(
  { settings, inputs }: ItemDescription,
  { hints, options }: ScalingSources,
  classes: Class[],
  tile: Model["tile"],
): Options {
  const toPixels = (overlap: RelativeOverlap | undefined) => {
    const measured = overlap && measureOverlap(overlap, tile, { ...settings.defaults, ...options });
    return measured && clamp(measured.pixels, 0, measured.side - 1);
  };
  const profile = inputs.flatMap(({ functions }) => functions.map(findProfile)).find(Boolean);
  const kept = classes.find(({ value }) => value === profile?.classValue);
  const layers: Options[] = [
    { ...hints?.defaults, overlap: toPixels(hints?.overlap) },
    { classes: kept && [kept.name], overlap: toPixels(settings.overlap) },
    settings.defaults,
  ];
  const merged: Options = Object.fromEntries(layers.flatMap(Object.entries).filter(([, value]) => value !== undefined));
  // The graph takes precedence over the item.
  if (tile.fixed) delete merged.tileSize;
  return merged;
}
