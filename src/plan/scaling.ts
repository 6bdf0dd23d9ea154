import { InferError } from "../errors.js";
import type { Scene } from "../imagery/scene.js";
import type { Model, Step } from "../model/model.js";
import { hasScalingFlag } from "../model/scaling.js";
import type { Options } from "../options.js";
import { chain, IDENTITY, type Linear } from "../prepare/sampler.js";
import type { Scaling } from "../prepare/tile.js";
import type { Layout } from "./plan.js";

/** The steps of every channel of every date: the user's first, then the item's or those of --mean and --std. */
export function planChannels(model: Pick<Model, "recipe" | "dates">, options: Options): Scaling["channels"] {
  const { recipe, dates } = model;
  const { subtract, divideBy, mean, std } = options;
  if (recipe.opaque && !hasScalingFlag(options)) {
    throw new InferError(
      "item",
      `The item leaves its scaling to ${recipe.opaque}, a function that cannot be run here.`,
      {
        hint: "Say what it does with --divide-by (often 255, or 1 for nothing), --subtract, or --mean and --std.",
      },
    );
  }
  if ((mean === undefined) !== (std === undefined)) {
    throw new InferError("option", "--mean and --std go together, and only one was given.", { hint: "Give both." });
  }

  const perDate = recipe.derive?.length ?? recipe.bands.length;
  const entryOf = <T>(list: T[], channel: number, flag: string): T => {
    if ([1, perDate, perDate * dates].includes(list.length)) return list[channel % list.length];
    throw new InferError("option", `${flag} has ${list.length} values, and the model has ${perDate} channels.`, {
      hint: "Give one for each channel, or one for all.",
    });
  };
  const before = { gain: 1 / (divideBy ?? 1), bias: -(subtract ?? 0) / (divideBy ?? 1) };

  return Array.from({ length: perDate * dates }, (_, channel) => {
    if (mean && std) {
      const gain = 1 / entryOf(std, channel, "--std");
      return { first: chain(before, { gain, bias: -entryOf(mean, channel, "--mean") * gain }), rest: [] };
    }
    return foldLeading(before, recipe.scaling[channel % recipe.scaling.length] ?? []);
  });
}

function foldLeading(first: Linear, steps: Step[]): Scaling["channels"][number] {
  const [step, ...rest] = steps;
  return step?.kind === "linear" ? foldLeading(chain(first, step), rest) : { first, rest: steps };
}

/** Values stay as stored, unless the model's bands and the imagery both give a scale and offset. */
export function planEncodings({ recipe }: Model, scene: Scene): Linear[] {
  return scene.bands.map((stored, i) => {
    const wanted = recipe.bands[i % recipe.bands.length];
    if (!stored.scale || !wanted.scale) return IDENTITY;
    return { gain: stored.scale / wanted.scale, bias: ((stored.offset ?? 0) - (wanted.offset ?? 0)) / wanted.scale };
  });
}

/** Whether any channel has per-tile normalization. */
export const scalesByTile = ({ channels }: Scaling): boolean =>
  channels.some(({ rest }) => rest.some((step) => "joint" in step));

/** Whether every channel is brought to a range near 1. A mere offset says nothing of the range. */
export function declaresLinearScaling({ recipe: { scaling } }: Model, { mean }: Options): boolean {
  const scales = ([step]: Step[]) => step?.kind === "linear" && (step.gain !== 1 || step.bias === 0);
  return scaling.length > 0 && (mean !== undefined || scaling.every(scales));
}

/** A warning when the scaling was plainly made for another range than that of the imagery's data type. */
export function doubtScaling(
  model: Model,
  options: Options,
  scaling: Scaling,
  { scene, encodings }: Layout,
): string | undefined {
  const { type } = scene.layers[scene.bands[0].layer];
  const { recipe, feeds } = model;
  if (type === "float32" || recipe.derive || recipe.mix || options.divideBy !== undefined) return undefined;
  const imagery = type === "uint8" ? "8-bit" : "16-bit";
  const doubt = (range: string, remedy: string) =>
    `The model's scaling suits values of ${range}, but the imagery is ${imagery}. ${remedy}`;
  const tooWide = doubt("0 to 255", "If its values run higher, bring them down with --divide-by.");
  const steps = scaling.channels.map(({ first }, channel) => chain(encodings[channel], first));
  if (feeds[0].type === "uint8") return type !== "uint8" && steps.every(({ gain }) => gain === 1) ? tooWide : undefined;

  // Scaled values seldom pass 3, so the stored value that gives 3 tells what range was meant.
  if (!declaresLinearScaling(model, options)) return undefined;
  const top = Math.max(...steps.map(({ gain, bias }) => Math.abs((3 - bias) / gain)));
  if (top <= 5) return doubt("0 to 1", `It probably needs --divide-by ${type === "uint8" ? 255 : 10000}.`);
  if (type !== "uint8" && top <= 800) return tooWide;
  if (type === "uint8" && top >= 3000)
    return doubt("some thousands", "Use the original imagery, or widen it with a --divide-by under 1.");
  return undefined;
}
