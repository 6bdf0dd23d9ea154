/** Merges the inputs' channels into the model's `Preprocessing`, and counts the dates. */

import { counted } from "../base/words.js";
import { substitute } from "./arithmetic.js";
import { bandFinder, bandKey } from "./bands.js";
import { type Channels, readChannels } from "./channels.js";
import type { BandDefinition, ListedBand } from "./description.js";
import { isArithmetic } from "./dialects/value-scaling.js";
import { type Inlet, MAX_CHANNELS } from "./feeds.js";
import type { Band, Expression, Feed, Model, Recipe, Step } from "./model.js";
import type { Report } from "./report.js";
import { chooseScaling, type Evidence } from "./scaling.js";

const RGB = ["red", "green", "blue"];

/** One input's preprocessing. Its `scaling` covers all its dates. */
interface Part extends Channels, Pick<Recipe, "resize" | "opaque"> {
  feed: Feed;
  dates: number;
  where: string;
}

export function buildRecipe(
  inlets: Inlet[],
  definitions: BandDefinition[],
  evidence: Evidence,
  report: Report,
): Pick<Model, "recipe" | "dates" | "feeds"> | undefined {
  const before = report.errors;
  const parts = inlets.flatMap((inlet) => readPart(inlet, evidence, report) ?? []);
  if (report.errors > before) return undefined;

  // Inputs that take the same bands are dates; any others are views of one date.
  const signature = ({ reads, derive, mix }: Part) =>
    JSON.stringify([reads.map((name) => name && bandKey(name)), derive, mix]);
  const alike = parts.every((part) => signature(part) === signature(parts[0]));
  const dated = parts.find(({ dates }) => dates > 1);
  if (!alike && dated) {
    const message = "It takes several dates, and another input takes other bands. Every date must have the same bands.";
    return report.error(dated.where, message, "Export the model with one input that holds them all.");
  }
  const { reads, derive, mix } = alike ? parts[0] : sideBySide(parts);
  const find = bandFinder(definitions);
  const unchanged = derive.length === reads.length && derive.every((entry, index) => isInput(entry, index));
  return {
    recipe: {
      bands: reads.map((name) => bandOf(name, find)),
      derive: unchanged ? undefined : derive,
      resize: parts.find(({ resize }) => resize)?.resize,
      scaling: parts.flatMap(({ scaling }) => scaling.map(foldLinear)),
      mix,
      opaque: parts.find(({ opaque }) => opaque)?.opaque,
    },
    dates: alike ? parts.reduce((sum, { dates }) => sum + dates, 0) : 1,
    feeds: parts.map(({ feed }) => feed),
  };
}

const isInput = (node: Expression, index: number) =>
  typeof node === "object" && "input" in node && node.input === index;

function bandOf(name: string | undefined, find: (name: string) => BandDefinition | undefined): Band {
  if (name === undefined) return {};
  const { commonName, scale, offset } = find(name) ?? {};
  return { name, commonName, scale, offset };
}

function readPart({ feed, input }: Inlet, evidence: Evidence, report: Report): Part | undefined {
  const where = input ? `${input.where}.bands` : "graph";
  const { scaling, ...rest } = chooseScaling(input, feed.type === "uint8", evidence, report);
  const listed = [...(input?.bands ?? []), ...(input?.variables ?? [])];
  // A list that the graph contradicts is no error once --bands says what to feed.
  const plain = feed.times === 1 && !input?.functions.some(isArithmetic) && !listed.some(({ formula }) => formula);
  const replaced =
    plain && evidence.options.bands?.length === feed.channels && listed.length > 0 && listed.length !== feed.channels;
  if (replaced)
    report.warn(
      where,
      `It lists ${counted(listed.length, "band")} for ${counted(feed.channels, "channel")}, so --bands is used.`,
    );
  const bands = listed.length > 0 && !replaced ? listed : standIns(feed, !input, evidence);
  if (bands.length === 0 || bands.length > MAX_CHANNELS) {
    const message = `The input "${feed.name}" has ${bands.length} bands; expected 1 to ${MAX_CHANNELS}.`;
    return report.error(where, message, "List its bands in the item.");
  }

  const before = report.errors;
  const channels = readChannels(input, bands, scaling, feed.channels, report);
  if (report.errors > before) return undefined;
  const perDate = (channels.mix ?? channels.derive).length;
  const given = perDate * channels.repeats;
  const taken = feed.channels < 0 ? given : feed.channels;
  // The list names the channels, or those of every step of the time axis, or one date's of a stack.
  const stacked = input?.tensor.dimensions?.some((name) => /.time/i.test(name)) && taken % given === 0;
  if (given !== taken && !(given === taken * feed.times && taken % perDate === 0) && !stacked) {
    const source = channels.mix ? "function gives" : "item lists";
    const message = `The ${source} ${counted(given, "band")}, and the model's input "${feed.name}" takes ${taken}.`;
    return report.error(
      where,
      message,
      "List the bands that the model was trained on, in order, or choose them with --bands.",
    );
  }

  const dates = (taken * feed.times) / perDate;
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
    feed: { ...feed, channels: taken },
    dates,
    where,
  };
}

/** Bands for an input that lists none. Every tool that writes metadata feeds three channels as RGB. */
function standIns({ channels }: Feed, undescribed: boolean, { hints, options, settings }: Evidence): ListedBand[] {
  const count = channels > 0 ? channels : ((options.bands ?? settings.defaults.bands)?.length ?? (hints ? 3 : 0));
  return Array.from({ length: count }, (_, index) => ({
    name: count === 3 && (hints || undescribed) ? RGB[index] : undefined,
  }));
}

/** One date's channels for several inputs, with each band read once. */
function sideBySide(parts: Part[]): Pick<Channels, "reads" | "derive" | "mix"> {
  const reads: Channels["reads"] = [];
  const places = new Map<string, number>();
  const derive: Expression[] = [];
  const mix: Expression[] = [];
  for (const part of parts) {
    const moved = part.reads.map((name) => {
      const place = (name === undefined ? undefined : places.get(bandKey(name))) ?? reads.push(name) - 1;
      if (name !== undefined) places.set(bandKey(name), place);
      return place;
    });
    const first = derive.length;
    derive.push(...part.derive.map((node) => substitute(node, (input) => ({ input: moved[input] }))));
    const mixed = part.mix ?? part.derive.map((_, input) => ({ input }));
    mix.push(...mixed.map((node) => substitute(node, (input) => ({ input: first + input }))));
  }
  return { reads, derive, mix: parts.some((part) => part.mix) ? mix : undefined };
}

/** Folds consecutive linear steps into one. */
export function foldLinear(steps: Step[]): Step[] {
  const folded: Step[] = [];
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
