// What a model says of one of --features: a list of values, which becomes a class, an embedding or means.
import { counted } from "../base/format.js";
import { dedupeNames } from "../base/names.js";
import { significant } from "../base/numbers.js";
import { refuse } from "../errors.js";
import type { Path } from "../geometry/plane.js";
import type { Class, Model } from "../model/model.js";
import { type Column, createClassNamer, roundScore } from "../vector/feature.js";
import { CLASS_COLUMNS, unnamedClass } from "./classes.js";
import type { DecoderPlan } from "./decoder.js";
import { nameScores, SCORES_COLUMN, SCORES_KEPT, type Scored } from "./scores.js";
import { DEFAULT_THRESHOLD, findForeground } from "./thresholds.js";
import type { DecoderTraits } from "./traits.js";

/** One range's part in the answer for one feature. */
export interface Answer {
  feature: number;
  /** How much of the feature it is from, up to 1. */
  share: number;
  values: number[];
  /** A promptable model's outline, on the working grid. Its one value is the score. */
  parts?: Path[][];
}

/** How a model answers. Plain JSON. */
export interface AnswerPlan {
  /** For people. */
  summary: string;
  /** The values are each class's probability, each class's share of the pixels, or a raster's bands. */
  kind: "probabilities" | "labels" | "embedding" | "means" | "outline";
  /** Whether the model sees crops that are cut for the features, and not the usual tiles. */
  crops: boolean;
  /** How many values there are. */
  length: number;
  /** The class of each value. */
  classes: Class[];
  columns: Column[];
  threshold?: number;
  /** Of two values, the one that is cut at the threshold. */
  foreground?: number;
}

export function planAnswers(
  model: Model,
  decoder: DecoderPlan & DecoderTraits,
  threshold: number | undefined,
): AnswerPlan {
  const { outputPer, outputSize, probabilities, raster } = decoder;
  if (outputPer === "prompt")
    return { summary: decoder.summary, kind: "outline", crops: true, length: 1, classes: [], columns: [], threshold };
  if (!raster || outputPer === "object") {
    const remedy = "To count its objects in each of your polygons, give those as --aoi, with --summary.";
    refuse(`--features asks for one answer for each feature, and this detector gives ${decoder.summary}.`, remedy);
  }
  const crops = outputSize.width * outputSize.height === 1;
  const forEach = (answer: string) => `${answer} for each feature${crops ? "" : ", from the mean of its pixels"}`;
  if (raster.type === "float32") {
    const { bands } = raster;
    const values = { crops, length: bands.length, classes: [] };
    if (model.task === "embedding")
      return {
        ...values,
        summary: forEach(`a vector of ${bands.length}`),
        kind: "embedding",
        columns: [{ name: "embedding", type: "numbers" }],
      };
    const names = bands.length > 1 ? dedupeNames(bands.map((band) => `mean_${band}`)) : ["mean"];
    return {
      ...values,
      summary: forEach(counted(bands.length, "value")),
      kind: "means",
      columns: names.map((name) => ({ name, type: "number" })),
    };
  }
  const classes = probabilities?.classes ?? listLabels(model, decoder);
  const isBinary = classes.length === 2 && (probabilities?.channel !== undefined || model.classes.length === 0);
  const cut = threshold ?? (raster.multiLabel && DEFAULT_THRESHOLD);
  const how = [probabilities ? `activation ${probabilities.activation}` : "class values", cut && `threshold ${cut}`];
  return {
    summary: `${forEach("a class")} (${how.filter(Boolean).join(", ")})`,
    kind: probabilities ? "probabilities" : "labels",
    crops,
    length: classes.length,
    classes,
    columns: [...CLASS_COLUMNS, SCORES_COLUMN],
    threshold: cut,
    foreground: raster.multiLabel ? undefined : isBinary ? 1 : findForeground(classes),
  };
}

/** The classes of a model that gives class values. One that names none still has its 0. */
function listLabels({ classes }: Model, decoder: DecoderPlan): Class[] {
  const named = classes.filter(({ nodata }) => !nodata);
  return named.length > 0 ? named : [unnamedClass(0), ...decoder.classes];
}

/** Seven digits are all that a float32 has. */
const tidy = (value: number) => significant(value, 7);

/** Gives a function from a feature's values to the properties in the plan's `columns`. */
export function createDescriber(plan: AnswerPlan): (values: Float32Array) => Record<string, unknown> {
  const { kind, classes, columns, threshold, foreground } = plan;
  if (kind === "embedding") return (values) => ({ embedding: Array.from(values, tidy) });
  if (kind === "means") return (values) => Object.fromEntries(columns.map(({ name }, i) => [name, tidy(values[i])]));

  const getName = createClassNamer(classes);
  function choose(all: Scored[], best: Scored): Scored | undefined {
    if (threshold === undefined) return best;
    if (foreground !== undefined) return all[all[foreground][1] >= threshold ? foreground : 1 - foreground];
    return best[1] >= threshold ? best : undefined;
  }
  return (values) => {
    const all = classes.map(({ value }, i): Scored => [value, values[i]]);
    const ranked = all.filter(([, score]) => score > 0 || kind === "probabilities").sort((a, b) => b[1] - a[1]);
    const chosen = choose(all, ranked[0]);
    const scores = nameScores(ranked.slice(0, SCORES_KEPT), getName);
    if (!chosen) return { scores };
    return { class: getName(chosen[0]), class_value: chosen[0], score: roundScore(chosen[1]), scores };
  };
}
