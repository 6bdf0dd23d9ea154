/** Lists what the item, a profile and the ONNX metadata say of each input. plan/resolve.ts chooses among them. */
import type { Options } from "../options.js";
import type { InputDescription, ItemSettings } from "./description.js";
import { IMAGENET, isArithmetic, rescale } from "./dialects/value-scaling.js";
import type { MatchedInput } from "./inputs.js";
import type { MetadataHints } from "./metadata/hints.js";
import type { Candidates, DeclaredScaling, InputCandidates } from "./model.js";
import { findProfile, type Profile } from "./profiles.js";
import { type Problem, type ProblemReport, showValue } from "./report.js";

const IMAGENET_STEPS = IMAGENET.mean.map((mean, band) => [rescale(mean, IMAGENET.std[band])]);

const NO_INPUT: Problem = {
  level: "error",
  where: "properties.mlm:input",
  message: "It is missing, so the item does not say how pixels are scaled, nor which bands the model takes.",
  hint: "Give --divide-by (1 for raw values) or --mean and --std, with --bands if need be; or write an item with mlm-infer init.",
};

export interface CandidateSources {
  settings: ItemSettings;
  hints?: MetadataHints;
  /** Whether there is no item, and the metadata is all there is. */
  bare?: boolean;
}

export const hasScalingFlag = ({ subtract, divideBy, mean, std }: Options): boolean =>
  [subtract, divideBy, mean, std].some((value) => value !== undefined);

export function listCandidates(matched: MatchedInput, sources: CandidateSources, report: ProblemReport) {
  const { binding, input } = matched;
  const { settings, hints } = sources;
  return {
    label: input?.name,
    binding,
    where: input ? `${input.where}.bands` : "graph",
    bands: input ? [...input.bands, ...input.variables] : [],
    // Every tool that writes metadata feeds three channels as RGB.
    unlisted: { count: settings.defaults.bands?.length ?? (hints ? 3 : 0), rgb: !!hints || !input },
    stacked: input?.tensor.dimensions?.some((name) => /.time/i.test(name)),
    functions: input?.functions.filter(isArithmetic) ?? [],
    ...listScalings(matched, sources, report),
  } satisfies InputCandidates;
}

/** In the order in which imagery feeds them: as the item names them, or as the graph does unless it names them all. */
export function nameImageInputs({ inputs }: Candidates): string[] {
  const labels = new Set(inputs.flatMap(({ label }) => label ?? []));
  return labels.size === inputs.length ? [...labels] : inputs.map(({ binding }) => binding.name);
}

export function listScalings(
  { binding, input }: Partial<MatchedInput>,
  { settings, hints, bare }: CandidateSources,
  report: ProblemReport,
): Pick<InputCandidates, "scaling" | "resize" | "opaqueFunction"> {
  const unrun = input?.functions.filter((formula) => !isArithmetic(formula)) ?? [];
  const declared = withSettings(input, settings);
  const stated = !!declared || unrun.length < (input?.functions.length ?? 0) || hasScalingFlag(settings.defaults);
  const profile = !stated && unrun.length === 1 ? findProfile(unrun[0]) : undefined;
  for (const formula of unrun) {
    const { where, format, expression } = formula;
    const instead = stated ? "The declared scaling is used." : profile && describeScaling(profile, report.overrides);
    const said = [`The ${format} function ${showValue(expression)} is not run.`, instead, findProfile(formula)?.remark];
    report.warn(where, said.filter(Boolean).join(" "));
  }

  const resize = input?.resize ?? profile?.resize ?? (input?.resize === undefined ? hints?.resize : undefined);
  const opaqueFunction = unrun.map(({ expression }) => expression).join(", ");
  if (stated) return { resize, scaling: { declared } };
  if (profile) {
    const scaling = { where: unrun[0].where, steps: profile.scaling.steps };
    return { resize, scaling: profile.followsFlags ? { profile: scaling } : { metadata: scaling } };
  }
  if (unrun.length > 0) return { resize, scaling: {}, opaqueFunction };
  if (binding?.type === "uint8") return { resize, scaling: {} };
  if (!hints) return { resize, scaling: { missing: input ? undefined : NO_INPUT } };

  const metadata = { where: "metadata_props", steps: hints.scaling };
  if (input?.scaling === undefined) return { resize, scaling: bare ? { declared: metadata } : { metadata } };
  const message = `The item declares no scaling, yet ${hints.convention} models expect pixels divided by 255.`;
  const hint = "If the results are poor, add --divide-by 255.";
  return { resize, scaling: { missing: { level: "warning", where: input.where, message, hint } } };
}

function describeScaling({ scaling, followsFlags }: Profile, given: Options): string {
  return hasScalingFlag(given) && !followsFlags
    ? `The flags replace the scaling of its built-in profile, which is: ${scaling.meaning}.`
    : `Its built-in profile is used: ${scaling.meaning}.`;
}

/** The declared scaling, after what the hyperparameters put before it. */
function withSettings(input: InputDescription | undefined, settings: ItemSettings): DeclaredScaling | undefined {
  const { tileScaling, unitRange, imagenet } = settings;
  const where = input?.scaling?.where ?? "properties.mlm:hyperparameters";
  const declared = input?.scaling?.steps ?? (imagenet ? IMAGENET_STEPS : undefined);
  // An item may have folded the division into its statistics already; then they shrink the values.
  const folded = declared?.flat().some((step) => step.kind !== "linear" || Math.abs(step.gain) < 1);
  const divides = (unitRange || (imagenet && !input?.scaling)) && !folded;
  const first = [...(divides ? [rescale(0, 255)] : []), ...(tileScaling ? [tileScaling] : [])];
  if (!declared && first.length === 0 && unitRange === undefined) return undefined;
  return { where, steps: (declared ?? [[]]).map((steps) => [...first, ...steps]) };
}
