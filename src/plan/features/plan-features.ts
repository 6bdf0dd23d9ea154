// Plans a run over --features: which scenes they lie on, what the model sees of them, and in which blocks.
import { counted, formatBounds } from "../../base/format.js";
import { sumAll } from "../../base/numbers.js";
import { type AnswerPlan, planAnswers } from "../../decoders/answers.js";
import { isPoint, listPromptKinds } from "../../decoders/prompts/inputs.js";
import { refuse } from "../../errors.js";
import { computeBounds, type LonLatBounds } from "../../geo/ground.js";
import type { Projection } from "../../geo/project.js";
import { type Crop, getCropWindow, listCropTargets } from "../../vector/given/crop.js";
import type { GivenFeatures } from "../../vector/given/load.js";
import { indexFeatures, toPooledTarget } from "../../vector/given/target.js";
import type { PlanContext } from "../context.js";
import { type Pipeline, type Plan, type ScenePlan, sumTiles } from "../plan.js";
import { planCropBlocks, planPooledBlocks } from "./blocks.js";
import { cutFeatureCrops, cutPromptCrops, resizesBoxes } from "./crops.js";

export interface PlacedScene {
  scenePlan: ScenePlan;
  projection: Projection;
}

type FeatureLayout = Pick<Plan, "scenes" | "blocks"> & Required<Pick<Plan, "features">>;

/** The pipeline that gives answers, from the raster of probabilities or of values that they are means of. */
export function addAnswers({ model, options, given }: PlanContext, pipeline: Pipeline): Pipeline {
  const { decoder } = pipeline;
  // An item's threshold for the pixels of a mask says nothing of their mean.
  const isForPixels = decoder.outputPer === "pixel" && !decoder.raster?.multiLabel;
  const answers = planAnswers(model, decoder, (isForPixels ? given : options)?.threshold);
  const probabilities = answers.kind === "probabilities";
  return { ...pipeline, answers, requested: { shapes: false, raster: !probabilities, probabilities } };
}

/** Scenes with no features are dropped. With no features at all the first stays, so that the empty result has a place. */
export function planFeatures(
  context: PlanContext,
  pipeline: Pipeline,
  answers: AnswerPlan,
  all: PlacedScene[],
  given: GivenFeatures,
): FeatureLayout & { pixels: number } {
  const { model, options } = context;
  const place = indexFeatures(given.features);
  const cut = answers.kind === "outline" ? cutPromptCrops : cutFeatureCrops;
  const found = all.map(({ scenePlan, projection }) => ({
    scenePlan,
    crops: answers.crops ? cut(scenePlan, place(scenePlan.grid, projection), pipeline.tile, options.margin) : [],
    targets: answers.crops ? [] : Array.from(place(scenePlan.output, projection), toPooledTarget),
  }));
  const used = found.filter(({ crops, targets }) => crops.length + targets.length > 0);
  const kept = used.length > 0 ? used : found.slice(0, 1);
  const scenes = kept.map(({ scenePlan }) => scenePlan);
  const [unordered, targets] = [kept.map(({ crops }) => crops), kept.map(({ targets }) => targets)];
  const { crops, blocks } = answers.crops
    ? planCropBlocks(pipeline.tile, scenes, unordered)
    : { crops: undefined, blocks: planPooledBlocks(pipeline, scenes, targets) };

  if (blocks.length === 0 && given.bounds) refuseMisses(given.name, given.bounds, all);
  if (model.promptDecoder) checkPrompts(listPromptKinds(model.promptDecoder), crops?.flat() ?? []);
  const takesMargin = answers.crops && answers.kind !== "outline" && scenes.some(resizesBoxes);
  if (context.given?.margin && !takesMargin) {
    const seen = answers.crops ? "tiles at a fixed resolution" : "the usual tiles";
    context.warn(`--margin changes nothing: it widens the box that a classifier sees, and this run sees ${seen}.`);
  }
  const layout = { scenes, blocks, features: { count: given.features.length, ...(crops ? { crops } : { targets }) } };
  return { ...layout, pixels: countPixels(pipeline, layout) };
}

/** What a service's limit on pixels counts: those that are read, or those that the model sees. */
function countPixels({ tile }: Pipeline, { scenes, blocks, features }: FeatureLayout): number {
  const read = blocks.flat().map(({ scene: index, tiles: { x, width } }) => {
    const { grid, scene } = scenes[index];
    const windows = features.crops?.[index].slice(x, x + width).map(getCropWindow);
    const scale = (scene.grid.width * scene.grid.height) / (grid.width * grid.height);
    return (
      scale *
      (windows ? sumAll(windows.map((window) => window.width * window.height)) : width * tile.width * tile.height)
    );
  });
  return Math.max(sumAll(read), (sumTiles(blocks) * tile.width * tile.height) / 4);
}

function refuseMisses(
  name: string,
  bounds: LonLatBounds,
  [{ scenePlan, projection }, ...others]: PlacedScene[],
): never {
  const imagery = `${others.length > 0 ? "its first scene" : "it"} is at ${formatBounds(computeBounds(scenePlan.grid, projection))}`;
  return refuse(
    `No feature of ${name} lies on the imagery: they are at ${formatBounds(bounds)}, and ${imagery}.`,
    "Check that both are of one place, that the file states its CRS rightly, and that longitudes come first.",
  );
}

function checkPrompts(takes: ReturnType<typeof listPromptKinds>, crops: Crop[]): void {
  const refused = crops.flatMap(listCropTargets).filter(({ box }) => !(isPoint(box) ? takes.points : takes.boxes));
  if (refused.length === 0) return;
  const [only, others] = takes.points ? ["points", "polygon"] : ["boxes", "point"];
  refuse(
    `The model's decoder takes only ${only} as prompts, and --features has ${counted(refused.length, others)}.`,
    `Give ${takes.points ? "a point on each object" : "a polygon around each object"}, or export a decoder that takes both.`,
  );
}
