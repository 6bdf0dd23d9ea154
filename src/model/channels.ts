/** From one input's list of bands to its channels: band formulas, scaling and arithmetic functions. */

import { counted } from "../base/format.js";
import { parseFormula, toScalingStep } from "./arithmetic.js";
import { toBandId, unquote } from "./bands.js";
import { isArithmetic } from "./dialects/value-scaling.js";
import type { DeclaredScaling, Expression, Formula, InputCandidates, ListedBand, ScalingStep } from "./model.js";
import type { ProblemReport } from "./report.js";

export const MAX_FUNCTIONS = 32;

/** How one date's channels of an input are computed. */
export interface InputChannels {
  /** The bands to read. Undefined for one that is known only by its position. */
  reads: (string | undefined)[];
  /** Each listed band, as an expression over `reads`. */
  derive: Expression[];
  /** The steps of each listed band, for each date in turn. */
  scaling: ScalingStep[][];
  mix?: Expression[];
  /** How many dates the list names. */
  repeats: number;
}

/** An input whose bands and scaling have been chosen. */
export type ChosenInput = Omit<InputCandidates, "scaling"> & { scaling?: DeclaredScaling };

export function readChannels(input: ChosenInput, report: ProblemReport): InputChannels {
  const { bands, functions } = input;
  const tooMany = functions.length > MAX_FUNCTIONS;
  if (tooMany)
    report.error(functions[0].where, `There are ${functions.length} functions; the limit is ${MAX_FUNCTIONS}.`);
  const steps = broadcast(input, report);
  let mix: Expression[] | undefined;
  for (const formula of tooMany ? [] : functions) mix = applyFunction(formula, input, steps, mix, report);

  // A function may combine the dates of a repeated list, as in a difference; then they are all read at once.
  const period = mix ? bands.length : findPeriod(bands);
  if (mix && findPeriod(bands) < period) {
    const message = "It combines the bands of a list that names several dates, which is not supported.";
    report.error(functions[0].where, message, "Combine the dates inside the graph.");
  }
  return { ...deriveBands(bands.slice(0, period), report), scaling: steps, mix, repeats: bands.length / period };
}

/** The length of the shortest list that this one repeats. */
function findPeriod(bands: ListedBand[]): number {
  const keys = bands.map(({ name, formula }, index) => (name ? `${toBandId(name)}=${formula?.expression}` : index));
  for (let period = 1; period < keys.length; period++) {
    if (keys.length % period === 0 && keys.every((key, index) => key === keys[index % period])) return period;
  }
  return keys.length;
}

/** Broadcasts the scaling to one list of steps for each band. A scaling for several dates keeps its length. */
function broadcast({ scaling, bands }: ChosenInput, report: ProblemReport): ScalingStep[][] {
  const count = bands.length;
  const lists = scaling?.steps ?? [[]];
  if (scaling && lists.length !== 1 && lists.length !== findPeriod(bands) && lists.length % count !== 0) {
    const message = `It has ${lists.length} entries for ${counted(count, "band")}; expected one for each, or one for all.`;
    report.error(scaling.where, message, "Entries are not a chain: fold several steps into one z-score for each band.");
  }
  const length = lists.length % count === 0 ? lists.length : count;
  return Array.from({ length }, (_, index) => [...lists[index % lists.length]]);
}

/** `A`, `B`... in gdal-calc, `b1`, `b2`... in rio-calc and `#1`, `#2`... from its Lisp are band positions. */
export function toBandIndex(name: string, { format }: Formula): number | undefined {
  if (/^[A-Z]$/.test(name)) return name.charCodeAt(0) - 65;
  return format.startsWith("rio") && /^[b#][1-9]\d*$/.test(name) ? Number(name.slice(1)) - 1 : undefined;
}

/** The index of each name's first occurrence. */
export function indexBands(bands: ListedBand[]): Map<string, number> {
  return new Map(bands.flatMap(({ name }, index) => (name ? [[toBandId(name), index] as const] : [])).reverse());
}

function deriveBands(bands: ListedBand[], report: ProblemReport): Pick<InputChannels, "reads" | "derive"> {
  const indices = indexBands(bands);
  const reads: InputChannels["reads"] = [];
  const inputs = new Map<string | number, Expression>();
  const read = (name: string | undefined): Expression => {
    const key = name === undefined ? reads.length : toBandId(name);
    const input = inputs.get(key) ?? { input: reads.push(name && unquote(name)) - 1 };
    inputs.set(key, input);
    return input;
  };
  const derive = bands.map(({ name, formula }) => (formula ? undefined : read(name)));
  const plain = derive.filter((entry) => entry !== undefined);

  for (const [index, { formula }] of bands.entries()) {
    if (!formula) continue;
    if (!isArithmetic(formula)) {
      const message = `This band is made by ${formula.format} code, which is never run.`;
      report.error(formula.where, message, "Write it as a rio-calc expression.");
      continue;
    }
    const parts = parseFormula(formula, report, (name) => {
      const listed = derive[indices.get(toBandId(name)) ?? -1];
      const position = formula.format.startsWith("gdal") || name[0] === "#" ? toBandIndex(name, formula) : undefined;
      // A formula may need a band that the model is not given.
      return listed ?? (position === undefined ? read(name) : plain[position]);
    });
    if (parts.length > 1) report.error(formula.where, `It gives ${parts.length} bands; expected one.`);
    derive[index] = parts[0];
  }
  if (reads.length === 0) read(undefined);
  return { reads, derive: derive.map((entry) => entry ?? 0) };
}

/** A function of `A` alone is a step of every band, if the tensor has them all. Any other makes new channels. */
function applyFunction(
  formula: Formula,
  { bands, binding }: ChosenInput,
  steps: ScalingStep[][],
  mix: Expression[] | undefined,
  report: ProblemReport,
): Expression[] | undefined {
  const channels = mix ?? bands.map((_, input) => ({ input }));
  const indices = indexBands(mix ? [] : bands);
  const used = new Set<string>();
  const over = (given: Expression[]) =>
    parseFormula(formula, report, (name) => {
      used.add(name);
      return given[indices.get(toBandId(name)) ?? toBandIndex(name, formula) ?? -1];
    });
  const parts = over(channels);
  if (parts.length === 0) return mix;
  const ofOneBand = parts.length === 1 && [...used].every((name) => name === "A");
  if (!ofOneBand || (binding.channels === 1 && channels.length > 1)) return parts;
  if (mix) return mix.flatMap((channel) => over([channel]));
  for (const list of steps) list.push(toScalingStep(parts[0]));
  return undefined;
}
