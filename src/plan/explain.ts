// A plan's decisions, as lines for people.

import { counted, firstFew } from "../base/format.js";
import { significant } from "../base/numbers.js";
import type { AuxiliaryValues } from "../engine/auxiliary.js";
import type { Point } from "../geometry/plane.js";
import { listFiles, listStoredLayers } from "../imagery/layers.js";
import { isDatedByName, listAcquiredFiles } from "../imagery/times.js";
import { IN_MEMORY } from "../io/href.js";
import type { AuxiliaryBinding, ScalingStep } from "../model/model.js";
import type { TileScaling } from "../preprocess/tile.js";
import { SOURCE_NAMES } from "./bind-auxiliary.js";
import { explainDates } from "./explain-dates.js";
import { type Pipeline, type Plan, type ScenePlan, sumTiles, type WorkingGsd } from "./plan.js";

const MAX_NUMBERS = 13;

const pair = (x: number, y: number) => (x === y ? `${x}` : `${x} x ${y}`);
const inMetres = ([x, y]: Point) => `${pair(significant(x, 3), significant(y, 3))} m`;

/** The distinct entries, and only the first few of many. */
function listDistinct(entries: string[]): string {
  const distinct = [...new Set(entries)];
  return distinct.length > 6
    ? `${distinct.slice(0, 4).join(", ")} and ${distinct.length - 4} more`
    : distinct.join(", ");
}

export function explainModel({ name, task, notice, weights }: Plan["model"], provider: string): string[] {
  return [
    `model: ${name} (${task})`,
    ...(notice ? [`notice: ${notice}`] : []),
    `checksum: ${weights.verified ? "matches" : "unverified"} (sha256 ${weights.sha256.slice(0, 12)})`,
    `provider: ${provider}`,
  ];
}

export function explainRewrite(rewrite: Plan["rewrite"], tile?: Pipeline["tile"]): string[] {
  if (!rewrite) return [];
  const { passes, step } = rewrite;
  const holds = !tile || (tile.width % step === 0 && tile.height % step === 0);
  return [`rewrites: ${holds ? passes.join(", ") : `none, as the tiles are not multiples of ${step} px`}`];
}

const STEP_NAMES: Record<ScalingStep["kind"], string> = {
  linear: "scaled",
  clamp: "clamped",
  expression: "through the item's expression",
  standardize: "standardised in each tile",
  stretch: "stretched in each tile",
};

function explainChannel({ first: { gain, bias }, rest }: TileScaling["channels"][number]): string {
  const centre = -bias / gain;
  const shifted = bias === 0 ? "x" : `x ${centre > 0 ? "-" : "+"} ${significant(Math.abs(centre), 6)}`;
  const formula = gain === 1 ? shifted : `${bias === 0 ? shifted : `(${shifted})`} / ${significant(1 / gain, 6)}`;
  return [formula, ...rest.map(({ kind }) => STEP_NAMES[kind])].join(" ");
}

const showNumbers = (values: number[]) =>
  firstFew(
    values.map((value) => `${significant(value, 6)}`),
    MAX_NUMBERS,
  );

function explainInputs(auxiliary: AuxiliaryBinding[], known: AuxiliaryValues = {}): string {
  const parts = auxiliary.map(({ name, source, values }) => {
    const shown = source === "constant" ? values : Object.hasOwn(known, name) && known[name];
    return `${name}: ${SOURCE_NAMES[source]}${shown ? ` (${showNumbers(shown)})` : ""}`;
  });
  return `inputs: ${parts.join("; ")}`;
}

function explainStretch([{ stretch = [] }, ...others]: ScenePlan[]): string[] {
  const ranges = stretch.map(([low, high]) => `${significant(low, 6)} to ${significant(high, 6)}`);
  const whose = others.length > 0 ? " in the first scene; each has its own" : "";
  return ranges.length > 0 ? [`stretch: 0 to 255 from ${firstFew(ranges, MAX_NUMBERS)}${whose}`] : [];
}

/** The result's line is the last. `known` are the first scene's values. */
export function explainPipeline(
  { auxiliary, scaling, decoder, tta, answers }: Pipeline,
  known?: AuxiliaryValues,
): string[] {
  const formulas = listDistinct(scaling.channels.map(explainChannel));
  const declared = formulas === "x" ? "none" : formulas;
  const { dense } = decoder;
  const enlarged = dense?.resized && !dense.votes ? `, enlarged from ${pair(dense.width, dense.height)} px` : "";
  return [
    `scaling: ${scaling.mix ? `${formulas}, then the item's function` : declared}`,
    ...(auxiliary ? [explainInputs(auxiliary, known)] : []),
    `result: ${answers?.summary ?? decoder.summary}${enlarged}${tta ? ", averaged over flips and rotations (TTA)" : ""}`,
  ];
}

/** A band of --band is always shown. */
function explainBands({ bands, layers }: ScenePlan["scene"]): string {
  const labels = (isAdded: boolean) =>
    bands.flatMap(({ layer, label }) => ((layers[layer].date === undefined) === isAdded ? label : []));
  return [listDistinct(labels(false)), ...new Set(labels(true))].filter(Boolean).join(", ");
}

/** A name's date is a guess, which the results then carry. */
function explainNamedDates(scenes: ScenePlan[]): string[] {
  const file = scenes.flatMap(({ scene }) => listAcquiredFiles(scene)).find(isDatedByName);
  return file ? [`datetime: taken from the name of a file or its folder, as ${file.time} for ${file.name}`] : [];
}

const REASONS: Record<WorkingGsd["by"], string> = {
  option: "as asked",
  model: "for the model's stated resolution",
  chips: "so that a chip is one tile",
  imagery: "as the model states no resolution; set one with --resolution",
};

function explainEnlargement({ tile, enlarged }: Pipeline): string {
  if (!enlarged || (tile.width === enlarged.from.width && tile.height === enlarged.from.height)) return "";
  return `; larger than ${pair(enlarged.from.width, enlarged.from.height)} px, as the graph is local`;
}

/** Stands in for the line on tiling, where a model sees crops. */
function explainCrops({ tile }: Pipeline, { gsd }: ScenePlan, count: number): string {
  const size = `${pair(tile.width, tile.height)} px`;
  const each = gsd.by === "imagery" ? `a feature's box resized to ${size}` : `${size} around a feature`;
  return `tiling: ${counted(count, "crop")}, each ${each}`;
}

export function explainPlan({ model, provider, rewrite, pipeline, scenes, blocks, features }: Plan): string[] {
  const [{ scene, columns, rows, encodings, gsd }] = scenes;
  const { native, metres, by } = gsd;
  const files = scenes.flatMap(({ scene }) =>
    listStoredLayers(scene).flatMap((layer) => (layer.date === undefined ? [] : listFiles(layer))),
  );
  const inputs = counted(files.length, files.some(({ href }) => href.endsWith(IN_MEMORY)) ? "input" : "file");
  const size = `${scene.grid.width} x ${scene.grid.height} px in ${scene.grid.crs.name}`;
  const converted = encodings.some(({ gain, bias }) => gain !== 1 || bias !== 0)
    ? "; converted to the model's scale and offset"
    : "";
  const resampled = inMetres(native) === inMetres(metres) ? "the imagery's own" : `from ${inMetres(native)}`;
  const overlap =
    columns.count * rows.count > 1
      ? `, overlap ${pair(columns.tile - columns.stride, rows.tile - rows.stride)} px`
      : "";
  const steps = explainPipeline(pipeline, scenes[0].auxiliaryValues);
  return [
    ...explainModel(model, provider),
    ...explainRewrite(rewrite, pipeline.tile),
    `imagery: ${files.length > 0 ? `${inputs} as ` : ""}${counted(scenes.length, "scene")}, ${scenes.length > 1 ? "the first " : ""}${size}`,
    ...explainDates(pipeline, scene),
    ...explainNamedDates(scenes),
    `bands: ${explainBands(scene)}${converted}`,
    `resolution: ${inMetres(metres)}, ${resampled}, ${REASONS[by]}`,
    ...explainStretch(scenes),
    ...steps.slice(0, -1),
    ...(features ? [`features: ${features.count}`] : []),
    features?.crops && pipeline.decoder.outputPer !== "prompt"
      ? explainCrops(pipeline, scenes[0], sumTiles(blocks))
      : `tiling: ${counted(sumTiles(blocks), "tile")} of ${pair(columns.tile, rows.tile)} px${overlap}${explainEnlargement(pipeline)}`,
    ...steps.slice(-1),
  ];
}
