/** Merges the inputs' channels into the model's `Preprocessing`, and counts the dates. */

import { counted } from "../base/format.js";
import { substitute } from "./arithmetic.js";
import { createBandFinder, toBandId } from "./bands.js";
import { type InputChannels, readChannels } from "./channels.js";
import type { BandDefinition, ListedBand } from "./description.js";
import { isArithmetic } from "./dialects/value-scaling.js";
import { MAX_CHANNELS, type MatchedInput } from "./inputs.js";
import type { Expression, InputBinding, Model, ModelBand, Preprocessing, ScalingStep } from "./model.js";
import type { ProblemReport } from "./report.js";
import { chooseScaling, type ScalingSources } from "./scaling.js";

const RGB = ["red", "green", "blue"];

/** One input's preprocessing. Its `scaling` covers all its dates. */
interface PreparedInput extends InputChannels, Pick<Preprocessing, "resize" | "opaqueFunction"> {
  feed: InputBinding;
  dates: number;
  where: string;
}

export function buildPreprocessing(
  matchedInputs: MatchedInput[],
  definitions: BandDefinition[],
  sources: ScalingSources,
  report: ProblemReport,
): Pick<Model, "preprocessing" | "dates" | "inputs"> | undefined {
  const before = report.errors;
  const inputs = matchedInputs.flatMap((matched) => prepareInput(matched, sources, report) ?? []);
  if (report.errors > before) return undefined;

  // Inputs that take the same bands are dates; any others are views of one date.
  const signature = ({ reads, derive, mix }: PreparedInput) =>
    JSON.stringify([reads.map((name) => name && toBandId(name)), derive, mix]);
  const alike = inputs.every((input) => signature(input) === signature(inputs[0]));
  const dated = inputs.find(({ dates }) => dates > 1);
  if (!alike && dated) {
    const message = "It takes several dates, and another input takes other bands. Every date must have the same bands.";
    return report.error(dated.where, message, "Export the model with one input that holds them all.");
  }
  const { reads, derive, mix } = alike ? inputs[0] : concatInputs(inputs);
  const find = createBandFinder(definitions);
  const unchanged = derive.length === reads.length && derive.every((entry, index) => isInput(entry, index));
  return {
    preprocessing: {
      bands: reads.map((name) => toModelBand(name, find)),
      derive: unchanged ? undefined : derive,
      resize: inputs.find(({ resize }) => resize)?.resize,
      scaling: inputs.flatMap(({ scaling }) => scaling.map(foldLinear)),
      mix,
      opaqueFunction: inputs.find(({ opaqueFunction }) => opaqueFunction)?.opaqueFunction,
    },
    dates: alike ? inputs.reduce((sum, { dates }) => sum + dates, 0) : 1,
    inputs: inputs.map(({ feed }) => feed),
  };
}

const isInput = (node: Expression, index: number) =>
  typeof node === "object" && "input" in node && node.input === index;

function toModelBand(name: string | undefined, find: (name: string) => BandDefinition | undefined): ModelBand {
  if (name === undefined) return {};
  const { commonName, scale, offset } = find(name) ?? {};
  return { name, commonName, scale, offset };
}

function prepareInput(
  { binding, input }: MatchedInput,
  sources: ScalingSources,
  report: ProblemReport,
): PreparedInput | undefined {
  const where = input ? `${input.where}.bands` : "graph";
  const { scaling, ...rest } = chooseScaling(input, binding.type === "uint8", sources, report);
  const listed = [...(input?.bands ?? []), ...(input?.variables ?? [])];
  // A list that the graph contradicts is no error once --bands says what to feed.
  const plain = binding.times === 1 && !input?.functions.some(isArithmetic) && !listed.some(({ formula }) => formula);
  const replaced =
    plain &&
    sources.options.bands?.length === binding.channels &&
    listed.length > 0 &&
    listed.length !== binding.channels;
  if (replaced)
    report.warn(
      where,
      `It lists ${counted(listed.length, "band")} for ${counted(binding.channels, "channel")}, so --bands is used.`,
    );
  const bands = listed.length > 0 && !replaced ? listed : listDefaultBands(binding, !input, sources);
  if (bands.length === 0 || bands.length > MAX_CHANNELS) {
    const message = `The input "${binding.name}" has ${bands.length} bands; expected 1 to ${MAX_CHANNELS}.`;
    return report.error(where, message, "List its bands in the item.");
  }

  const before = report.errors;
  const channels = readChannels(input, bands, scaling, binding.channels, report);
  if (report.errors > before) return undefined;
  const perDate = (channels.mix ?? channels.derive).length;
  const given = perDate * channels.repeats;
  const taken = binding.channels < 0 ? given : binding.channels;
  // The list names the channels, or those of every step of the time axis, or one date's of a stack.
  const stacked = input?.tensor.dimensions?.some((name) => /.time/i.test(name)) && taken % given === 0;
  if (given !== taken && !(given === taken * binding.times && taken % perDate === 0) && !stacked) {
    const source = channels.mix ? "function gives" : "item lists";
    const message = `The ${source} ${counted(given, "band")}, and the model's input "${binding.name}" takes ${taken}.`;
    return report.error(
      where,
      message,
      "List the bands that the model was trained on, in order, or choose them with --bands.",
    );
  }

  const dates = (taken * binding.times) / perDate;
  const length = dates * channels.derive.length;
  if (length % channels.scaling.length !== 0) {
    const message = `It has ${channels.scaling.length} entries for ${counted(bands.length, "band")}.`;
    return report.error(
      scaling?.where ?? where,
      message,
      "Entries are not a chain: give one for each band, or one for all.",
    );
  }
  return {
    ...channels,
    ...rest,
    scaling: Array.from({ length }, (_, index) => channels.scaling[index % channels.scaling.length]),
    feed: { ...binding, channels: taken },
    dates,
    where,
  };
}

/** Bands for an input that lists none. Every tool that writes metadata feeds three channels as RGB. */
function listDefaultBands(
  { channels }: InputBinding,
  undescribed: boolean,
  { hints, options, settings }: ScalingSources,
): ListedBand[] {
  const count = channels > 0 ? channels : ((options.bands ?? settings.defaults.bands)?.length ?? (hints ? 3 : 0));
  return Array.from({ length: count }, (_, index) => ({
    name: count === 3 && (hints || undescribed) ? RGB[index] : undefined,
  }));
}

/** One date's channels for several inputs, with each band read once. */
function concatInputs(inputs: PreparedInput[]): Pick<InputChannels, "reads" | "derive" | "mix"> {
  const reads: InputChannels["reads"] = [];
  const indices = new Map<string, number>();
  const derive: Expression[] = [];
  const mix: Expression[] = [];
  for (const part of inputs) {
    const moved = part.reads.map((name) => {
      const position = (name === undefined ? undefined : indices.get(toBandId(name))) ?? reads.push(name) - 1;
      if (name !== undefined) indices.set(toBandId(name), position);
      return position;
    });
    const first = derive.length;
    derive.push(...part.derive.map((node) => substitute(node, (input) => ({ input: moved[input] }))));
    const mixed = part.mix ?? part.derive.map((_, input) => ({ input }));
    mix.push(...mixed.map((node) => substitute(node, (input) => ({ input: first + input }))));
  }
  return { reads, derive, mix: inputs.some((input) => input.mix) ? mix : undefined };
}

/** Folds consecutive linear steps into one. */
export function foldLinear(steps: ScalingStep[]): ScalingStep[] {
  const folded: ScalingStep[] = [];
  for (const step of steps) {
    const last = folded.at(-1);
    if (last?.kind !== "linear" || step.kind !== "linear") folded.push(step);
    else
      folded[folded.length - 1] = {
        kind: "linear",
        gain: last.gain * step.gain,
        bias: last.bias * step.gain + step.bias,
      };
  }
  return folded;
}
