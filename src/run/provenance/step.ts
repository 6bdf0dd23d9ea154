import { listDistinctValues } from "../../base/json.js";
import { baseName } from "../../io/href.js";
import {
  FEATURE_OPTIONS,
  listSources,
  OPTION_LIST,
  type OptionName,
  type OptionStage,
  type Options,
  toKey,
} from "../../options.js";
import type { ProcessingStep } from "../../output/provenance.js";
import { isMemoryFile } from "../../vector/read/source.js";

export type MaybeStep = ProcessingStep | false | undefined;

/** Of values that may differ from scene to scene. */
export const MAX_LISTED = 20;

/** The first few distinct values. Undefined for none, which leaves the parameter out. */
export const listFew = <T>(values: T[]): T[] | undefined =>
  values.length > 0 ? listDistinctValues(values).slice(0, MAX_LISTED) : undefined;

/** All the options of a stage that no other step takes, so that a new option is recorded too. */
export const listOthers = (stage: OptionStage, taken: OptionName[]): OptionName[] =>
  OPTION_LIST.flatMap(([name, option]) => (option.stage === stage && !taken.includes(name) ? name : []));

/** A file goes by its name alone, since its path means nothing to others. */
function showSource(source: string | object): string {
  if (typeof source === "string") return baseName(source);
  if (!isMemoryFile(source)) return "GeoJSON";
  return "name" in source && source.name ? baseName(String(source.name)) : "bytes";
}

function showOption(options: Options, name: OptionName): unknown {
  const files = FEATURE_OPTIONS.find((other) => other === name);
  if (files) return listFew(listSources(options[files]).flat().map(showSource));
  if (name === "band" && options.band)
    return Object.fromEntries(Object.entries(options.band).map(([band, file]) => [band, baseName(file)]));
  return Number.isNaN(options[name]) ? "nan" : options[name];
}

/** Gives a function that makes a step, from the options that it takes and what the plan made of them. */
export function bindSteps(options: Options) {
  return (name: string, description: string, taken: OptionName[] = [], planned: object = {}): ProcessingStep => {
    const entries = [
      ...taken.map((option) => [toKey(option), showOption(options, option)]),
      ...Object.entries(planned),
    ];
    const parameters = Object.fromEntries(entries.filter(([, value]) => value !== undefined && value !== false));
    return { name, description: `${description}.`, parameters };
  };
}
