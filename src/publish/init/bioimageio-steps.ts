/** The preprocessing and postprocessing of bioimage.io, as steps. What has no equivalent is refused, never skipped. */
import { parseArithmetic } from "../../model/arithmetic.js";
import { zipBands } from "../../model/dialects/norm-type.js";
import { rescale } from "../../model/dialects/value-scaling.js";
import type { ItemField } from "../../model/field.js";
import type { ScalingStep } from "../../model/model.js";

const DEFAULT_EPSILON = 1e-6;
const MAX_STEPS = 32;
const REMEDY = "Move this step into the graph, and export it again.";

/** A tensor's axes by their ids, which steps refer to. */
export interface AxisIds {
  tensor?: string;
  channel?: string;
  space: string[];
}

export const readStepName = (step: ItemField): string | undefined => step.get("id", "name").text();

/** Without the casts that change no value: to a float, of the pixels as they come, and of a mask. */
export function listSteps(list: ItemField): ItemField[] {
  const steps = list.list();
  if (steps.length > MAX_STEPS) return list.expected(`at most ${MAX_STEPS} steps`, REMEDY) ?? [];
  return steps.filter((step, index) => {
    if (readStepName(step) !== "ensure_dtype") return true;
    const exact = index === 0 || readStepName(steps[index - 1]) === "binarize";
    return !exact && !step.get("kwargs").get("dtype").text()?.startsWith("float");
  });
}

/** The steps of each channel, or one list for all. */
export function readSteps(steps: ItemField[], ids: AxisIds): ScalingStep[][] {
  const read = steps.map((step) => readStep(step, ids));
  const channels = Math.max(1, ...read.map(({ length }) => length));
  const odd = read.findIndex(({ length }) => length > 1 && length !== channels);
  if (odd >= 0) steps[odd].get("kwargs").expected(`one value, or ${channels}`, "Correct the description.");
  return Array.from({ length: channels }, (_, channel) => read.flatMap((lists) => lists[channel] ?? lists[0] ?? []));
}

const toNumber = (field: ItemField) => field.number() ?? field.expected("a number", "Correct the description.") ?? 1;

function formula(text: string): ScalingStep[] {
  return [{ kind: "expression", expression: parseArithmetic(text, () => ({ input: 0 }))[0] }];
}

function readStep(step: ItemField, ids: AxisIds): ScalingStep[][] {
  const given = step.get("kwargs");
  const orElse = (key: string, value: number) => given.get(key).orValue(value);
  const epsilon = toNumber(orElse("eps", DEFAULT_EPSILON));
  const fixed = (slack: number) =>
    zipBands(given.get("mean"), given.get("std"), (mean, std) => [rescale(toNumber(mean), toNumber(std) + slack || 1)]);
  const along = given.get("axis");
  if (along.given && along.text() !== ids.channel) along.expected("the channel axis", REMEDY);

  switch (readStepName(step)) {
    case "scale_linear":
      return zipBands(orElse("gain", 1), orElse("offset", 0), (gain, offset) => [
        { kind: "linear", gain: toNumber(gain), bias: toNumber(offset) },
      ]);
    case "fixed_zero_mean_unit_variance":
      return fixed(0);
    case "zero_mean_unit_variance":
      // In 0.4 the mode is fixed unless it is stated, and 0.5 has no modes.
      if (given.get("mode").value === "fixed" || given.get("mean").given) return fixed(epsilon);
      return [[{ kind: "standardize", epsilon, joint: isJoint(given, ids) }]];
    case "scale_range": {
      const [low, high] = [orElse("min_percentile", 0), orElse("max_percentile", 100)].map(toNumber);
      return [[{ kind: "stretch", percentiles: [low, high], epsilon, joint: isJoint(given, ids) }]];
    }
    case "clip": {
      const percentile = given.get("min_percentile", "max_percentile");
      if (percentile.given) percentile.expected("fixed bounds", REMEDY);
      const [min, max] = [given.get("min"), given.get("max")].map((bound) =>
        bound.given && !/^-?Infinity$/.test(bound.text() ?? "") ? toNumber(bound) : undefined,
      );
      return [min === undefined && max === undefined ? [] : [{ kind: "clamp", min, max }]];
    }
    case "binarize":
      return zipBands(given.get("threshold"), orElse("", 0), (limit) => formula(`where(A > ${toNumber(limit)}, 1, 0)`));
    case "sigmoid":
      return [formula("1 / (1 + exp(-A))")];
    case "ensure_dtype":
      return [formula(given.get("dtype").value === "bool" ? "where(A != 0, 1, 0)" : "trunc(A)")];
    default:
      return step.get("id", "name").expected("a step that an item can describe", REMEDY) ?? [];
  }
}

/** Whether statistics are taken over all channels together. They must be the tile's own, over both its sides. */
function isJoint(given: ItemField, { tensor, channel, space }: AxisIds): boolean {
  const [axes, reference, mode] = [given.get("axes"), given.get("reference_tensor"), given.get("mode")];
  if (reference.given && reference.text() !== tensor) reference.expected("this tensor itself", REMEDY);
  if (mode.value === "per_dataset")
    given.report.warn(mode.where, "Statistics are taken of each tile, and not of the whole data set.");
  if (!axes.given) return true;
  const ids = typeof axes.value === "string" ? [...axes.value] : axes.texts();
  if (!space.every((id) => ids.includes(id))) axes.expected(`both ${space.join(" and ")} among them`, REMEDY);
  return ids.includes(channel ?? "");
}
