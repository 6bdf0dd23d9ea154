// What the options mean beside --features, where the geometry is the user's own unless the model is promptable.
import { refuse } from "../../errors.js";
import type { Model } from "../../model/model.js";
import { OPTION_LIST, type OptionName, type Options, toFlag } from "../../options.js";

/** These make or change outlines. */
const RESHAPING: OptionName[] = [
  "seedThreshold",
  "seedChannel",
  "grow",
  "fillHoles",
  "simplify",
  "regularize",
  "disjoint",
];

/** An item's post-processing is for the model's own shapes, and must not drop or change the user's. */
export function fitToFeatures(
  model: Pick<Model, "name" | "promptDecoder" | "needsFeatures">,
  options: Options,
  given: Options,
  warn: (message: string) => void,
): Options {
  if (!options.features && model.promptDecoder)
    refuse(
      `${model.name} outlines what it is prompted with, and has no prompts.`,
      "Give boxes or points with --features.",
    );
  if (!options.features && model.needsFeatures)
    warn(
      `${model.name} grades features that it is given, and without them grades all the ground. Give them as --features.`,
    );
  if (!options.features && given.margin) warn("--margin changes nothing without --features, whose boxes it widens.");
  if (!options.features || model.promptDecoder) return options;
  const asked = RESHAPING.find((name) => given[name] && given[name] !== "none");
  if (asked || given.geometry === "line") {
    const flag = asked ? toFlag(asked) : "--geometry line";
    refuse(`${flag} changes outlines, and those of --features are written as they were given.`, "Leave it out.");
  }
  const dropped = OPTION_LIST.filter(
    ([name, { stage }]) => RESHAPING.includes(name) || (stage === "postprocess" && given[name] === undefined),
  );
  return { ...options, ...Object.fromEntries(dropped.map(([name]) => [name, undefined])) };
}
