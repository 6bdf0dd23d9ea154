/** Checks an item's description against its ONNX graph, and builds the `Model`. */

import { clamp } from "../base/numbers.js";
import type { Options } from "../options.js";
import type { Description, Overlap } from "./description.js";
import { type Inlet, readInlets } from "./feeds.js";
import type { Hints } from "./metadata/hints.js";
import type { Class, Model, Recipe } from "./model.js";
import type { Graph } from "./onnx/graph.js";
import { readBandExpressions } from "./output-bands.js";
import { readConversion, readOutlets } from "./outputs.js";
import { measureOverlap } from "./overlap.js";
import { profileOf } from "./profiles.js";
import { buildRecipe } from "./recipe.js";
import type { Report } from "./report.js";
import type { Evidence } from "./scaling.js";
import { fitTask, mappingTasks } from "./task.js";

/** Smaller sizes in an item are placeholders, not tile sizes. */
const MIN_DECLARED_SIDE = 32;

export function assemble(
  description: Description,
  graph: Graph,
  evidence: Evidence,
  report: Report,
): Omit<Model, "weights" | "href" | "origin"> | undefined {
  const { id, name, item, inputs, accelerator } = description;
  const { hints, options } = evidence;
  const inlets = readInlets(graph.inputs, inputs, report);
  const prepared = inlets && buildRecipe(inlets, description.bandDefinitions, evidence, report);
  const tile = inlets && chooseTile(inlets, hints, report);
  const outlets = readOutlets(graph, description.outputs, options.result, report);
  if (!outlets) return undefined;

  const { output, described } = outlets[0];
  const where = described?.tasks.length
    ? `${described.where}.tasks`
    : evidence.bare
      ? "metadata_props.task"
      : "properties.mlm:tasks";
  const names =
    [described?.tasks ?? [], description.tasks].find(({ length }) => length > 0) ?? (hints ? [hints.task] : []);
  // Boxes and masks are often outputs with a task each, and make one result together.
  const masked =
    options.result === undefined &&
    names.some((task) => task.endsWith("detection")) &&
    outlets.some((outlet) => outlet.described?.tasks.includes("instance-segmentation"));
  const tasks = mappingTasks(masked ? ["instance-segmentation"] : names, where, report);
  const conversion = readConversion(described?.functions ?? [], tasks[0] === "regression", hints, report);
  output.bandExpressions = readBandExpressions(described?.computedBands ?? [], tasks[0] === "regression", report);
  if (!inlets || !prepared || !tile || tasks.length === 0) return undefined;

  const { axes } = inlets[0].feed;
  const task = fitTask(tasks, output, axes.includes("pixel"), where, report);
  if (names.includes("super-resolution")) output.bandNames ??= plainBandNames(prepared.recipe);
  const lists = [described, ...description.outputs, hints].map((holder) => holder?.classes ?? []);
  const classes = lists.find(({ length }) => length > 0) ?? [];
  const fixedBatch = axes.includes("batch") ? inlets.map(({ fixed }) => fixed.batch).find(Boolean) : 1;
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
    letterbox: evidence.bare ? hints?.letterbox : undefined,
    batch: { fixed: fixedBatch, suggested: description.batchSize },
    outputs: outlets.map((outlet) => outlet.output),
    hasNms: graph.hasNms,
    classes,
    conversion,
    resolution: description.resolution ?? (hints?.resolution ? { metres: hints.resolution } : undefined),
    accelerator,
    defaults: mergeDefaults(description, evidence, classes, tile),
    metadata: graph.metadata,
  };
}

/** Super-resolution outputs its input bands. Undefined when some are computed, or have no name. */
function plainBandNames({ bands, derive, mix }: Recipe): string[] | undefined {
  const names = bands.flatMap(({ name }) => name ?? []);
  return derive || mix || names.length < bands.length ? undefined : names;
}

function chooseTile(inlets: Inlet[], hints: Hints | undefined, report: Report): Model["tile"] | undefined {
  const sides = (["height", "width"] as const).map((axis, index) => {
    const fixed = new Set(inlets.flatMap((inlet) => inlet.fixed[axis] ?? []));
    const stated = [...inlets.map(({ declared }) => declared[axis]), hints?.tile?.[index]];
    const usable = stated.find((side = 0) => Number.isInteger(side) && side >= MIN_DECLARED_SIDE && side <= 8192);
    return { fixed, size: [...fixed][0] ?? usable };
  });
  const byPixel = inlets.some(({ feed }) => feed.axes.includes("pixel"));
  if (
    sides.some(({ fixed }) => fixed.size > 1) ||
    (byPixel && inlets.some(({ feed }) => !feed.axes.includes("pixel")))
  ) {
    const message = `The graph's inputs ${inlets.map(({ feed }) => `"${feed.name}"`).join(", ")} are not images of one size.`;
    return report.error("graph", message, "Export the model so that it takes only imagery, of one size.", "model");
  }
  return { height: sides[0].size, width: sides[1].size, fixed: sides.some(({ fixed }) => fixed.size > 0) };
}

/** The item's settings over its profile's, over the ONNX file's. */
function mergeDefaults(
  { settings, inputs }: Description,
  { hints, options }: Evidence,
  classes: Class[],
  tile: Model["tile"],
): Options {
  const pixelsOf = (overlap: Overlap | undefined) => {
    const measured = overlap && measureOverlap(overlap, tile, { ...settings.defaults, ...options });
    return measured && clamp(measured.pixels, 0, measured.side - 1);
  };
  const profile = inputs.flatMap(({ functions }) => functions.map(profileOf)).find(Boolean);
  const kept = classes.find(({ value }) => value === profile?.classValue);
  const layers: Options[] = [
    { ...hints?.defaults, overlap: pixelsOf(hints?.overlap) },
    { classes: kept && [kept.name], overlap: pixelsOf(settings.overlap) },
    settings.defaults,
  ];
  const merged: Options = Object.fromEntries(layers.flatMap(Object.entries).filter(([, value]) => value !== undefined));
  // The graph takes precedence over the item.
  if (tile.fixed) delete merged.tileSize;
  return merged;
}
