/** `norm_type` with `statistics`, of MLM 1.0 to 1.3 and the drafts. */
import type { ItemField } from "../field.js";
import type { DeclaredScaling, ScalingStep } from "../model.js";
import { minMax, readDivisor, rescale, zScore } from "./value-scaling.js";

/** Makes a band's steps from its two statistics. */
type Scale = (a: ItemField, b: ItemField) => ScalingStep[];

const REMEDY = "Replace it with value_scaling, or give --mean and --std.";

export function readNormType(input: ItemField): DeclaredScaling | null | undefined {
  const type = input.get("norm_type");
  const statistics = input.get("statistics");
  const limits = input.get("norm_clip", "norm_with_clip_values");
  const scaled = (field: ItemField, steps: ScalingStep[][]) =>
    steps.length > 0 ? { where: field.where, steps } : field.expected(`the values that ${type.text()} needs`, REMEDY);

  switch (type.text()?.toLowerCase().replaceAll("_", "-") ?? "none") {
    case "none":
      if (limits.given) input.report.warn(limits.where, "It is ignored, since norm_type is not clip.", "Remove it.");
      return type.value === undefined ? undefined : null;
    case "min-max":
      return scaled(statistics, readStatistics(statistics, ["minimum", "min"], ["maximum", "max"], minMax));
    case "z-score":
      return scaled(statistics, readStatistics(statistics, ["mean"], ["stddev", "std"], zScore));
    // Unlike the clip of 1.4, this one divides first.
    case "clip":
    case "norm-with-clip":
      return scaled(
        limits,
        limits.list().map((limit) => [rescale(0, readDivisor(limit) ?? 1), { kind: "clamp", min: 0, max: 1 }]),
      );
    default:
      return type.expected("min-max, z-score or clip, the only ones that MLM gives a formula for", REMEDY);
  }
}

/** Statistics are an object for each band, or else one object of lists. */
function readStatistics(statistics: ItemField, first: string[], second: string[], scale: Scale): ScalingStep[][] {
  return statistics.list().flatMap((entry) => zipBands(entry.get(...first), entry.get(...second), scale));
}

/** Each field is one value for all bands, or a list with one for each. */
export function zipBands(first: ItemField, second: ItemField, scale: Scale): ScalingStep[][] {
  const [a, b] = [first, second].map((field) => (field.list().length > 0 ? field.list() : [field]));
  if (a.length > 1 && b.length > 1 && a.length !== b.length) {
    return second.expected(`${a.length} values, as in ${first.where}`) ?? [[]];
  }
  return Array.from({ length: Math.max(a.length, b.length) }, (_, band) => scale(a[band] ?? a[0], b[band] ?? b[0]));
}
