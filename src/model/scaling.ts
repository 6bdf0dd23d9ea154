/** Chooses an input's normalization among what the item, a profile and the ONNX metadata say. */
import type { Options } from "../options.js";
import type { DeclaredScaling, InputDescription, ItemSettings } from "./description.js";
import { isArithmetic, rescale } from "./dialects/value-scaling.js";
import type { MetadataHints } from "./metadata/hints.js";
import type { Preprocessing, ScalingStep } from "./model.js";
import { findProfile } from "./profiles.js";
import { type ProblemReport, showValue } from "./report.js";

const IMAGENET = [rescale(0.485, 0.229), rescale(0.456, 0.224), rescale(0.406, 0.225)];

export interface ScalingSources {
  settings: ItemSettings;
  hints?: MetadataHints;
  /** The user's. */
  options: Options;
  /** Whether there is no item, and the metadata is all there is. */
  bare: boolean;
}

export const hasScalingFlag = ({ subtract, divideBy, mean, std }: Options): boolean =>
  [subtract, divideBy, mean, std].some((value) => value !== undefined);

export function chooseScaling(
  input: InputDescription | undefined,
  takesBytes: boolean,
  { settings, hints, options, bare }: ScalingSources,
  report: ProblemReport,
): Pick<Preprocessing, "resize" | "opaqueFunction"> & { scaling?: DeclaredScaling } {
  const unrun = input?.functions.filter((formula) => !isArithmetic(formula)) ?? [];
  const declared = withSettings(input, settings);
  const stated = !!declared || unrun.length < (input?.functions.length ?? 0) || hasScalingFlag(settings.defaults);
  const profile = !stated && unrun.length === 1 ? findProfile(unrun[0]) : undefined;
  for (const { where, format, expression } of unrun) {
    const instead = profile
      ? `Its built-in profile is used: ${profile.meaning}.`
      : stated
        ? "The declared scaling is used."
        : "";
    report.warn(where, `The ${format} function ${showValue(expression)} is not run. ${instead}`.trim());
  }

  const resize = input?.resize ?? profile?.resize ?? (input?.resize === undefined ? hints?.resize : undefined);
  if (options.mean && options.std) return { resize };
  if (stated) return { scaling: declared, resize };
  if (profile) return { scaling: { where: unrun[0].where, steps: [profile.scaling] }, resize };
  if (unrun.length > 0) return { opaqueFunction: unrun.map(({ expression }) => expression).join(", "), resize };
  if (takesBytes || (!bare && hasScalingFlag(options))) return { resize };

  if (hints && input?.scaling === undefined)
    return { scaling: { where: "metadata_props", steps: hints.scaling }, resize };
  if (hints && input) {
    const message = `The item declares no scaling, yet ${hints.convention} models expect pixels divided by 255.`;
    report.warn(input.where, message, "If the results are poor, add --divide-by 255.");
  }
  if (input || bare) return { resize };
  report.error(
    "properties.mlm:input",
    "It is missing, so the item does not say how pixels are scaled, nor which bands the model takes.",
    "Give --divide-by (1 for raw values) or --mean and --std, with --bands if need be; or write an item with mlm-infer init.",
  );
  return { resize };
}

/** The declared scaling, after what the hyperparameters put before it. */
function withSettings(
  input: InputDescription | undefined,
  { tileScaling, unitRange, imagenet }: ItemSettings,
): DeclaredScaling | undefined {
  const where = input?.scaling?.where ?? "properties.mlm:hyperparameters";
  const declared = input?.scaling?.steps ?? (imagenet ? IMAGENET.map((step) => [step]) : undefined);
  // An item may have folded the division into its statistics already; then they shrink the values.
  const folded = declared?.flat().some((step) => step.kind !== "linear" || Math.abs(step.gain) < 1);
  const divides = (unitRange || (imagenet && !input?.scaling)) && !folded;
  const first: ScalingStep[] = [...(divides ? [rescale(0, 255)] : []), ...(tileScaling ? [tileScaling] : [])];
  if (!declared && first.length === 0 && unitRange === undefined) return undefined;
  return { where, steps: (declared ?? [[]]).map((steps) => [...first, ...steps]) };
}
