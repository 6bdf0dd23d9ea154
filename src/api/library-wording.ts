// The two libraries' wording: options as JavaScript has them, and no talk of files for what is in memory.
import { isRecord } from "../base/json.js";
import { FEATURE_OPTIONS, listSources, type Options } from "../options.js";
import { respell, type SpellOption } from "./spelling.js";

/** What is known of one call's inputs. It grows as they are sent. */
export interface CallTerms {
  own: Set<string>;
  held: Map<string, string>;
  /** Whether any of them is in memory. */
  hasMemory: boolean;
}

export type Reword = (text: string, terms: CallTerms) => string;

type Phrases = [RegExp, string][];

/** Where more changes than an option's name. */
const PHRASES: Phrases = [
  [/--allow-\w+, or the option (\w+)/, "`$1`"],
  [/which --json lists/, "which `scenes` lists"],
  [/ for standard output/, ""],
  [/--distance METRES/, "--distance, in metres"],
  [/\$\(gcloud auth print-access-token\)/, "TOKEN"],
  [/<(before|after|found|truth)>/g, "`$1`"],
  [/The flags are used/, "The options are used"],
  [/An area goes after --aoi/, "An area goes in --aoi"],
  [/Give --datetime (\d+) times, once for each/, "Give --datetime as a list of $1, one for each"],
  [/--datetime is given (\d+) times/, "--datetime has $1 entries"],
  [/Give it once for each date/, "Give one for each date"],
  [/the file of (--\w+)/g, "$1"],
];

/** These hold for files too, since a call may have both. */
const MEMORY_PHRASES: Phrases = [
  [/(?<=\b(?:\d+|each|either|Both|two|Earlier|day's|one of the|and the|kind of) )file(?=s?[ .,:])/g, "input"],
  [/(?<=\b[Tt]he )file(?= (?:may have|states|that you meant))/g, "input"],
  [/or put the date in the file's name/, "pixels with their `datetime`, or a name that has the date"],
  [/the name of a file or its folder/, "a name"],
  [/GDAL may read it/, "Bare pixels go in { data, width, height, bands, transform, crs }. Otherwise $&"],
  [/JSON file of another kind/, "document of another kind"],
  [/\.aux\.xml beside it/, "$& (in memory, as named Files in one list)"],
];

export function toLiteral(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(toLiteral).join(", ")}]`;
  if (!isRecord(value)) return typeof value === "string" ? JSON.stringify(value) : String(value);
  const toKey = (key: string) => (/^[a-z_]\w*$/i.test(key) ? key : JSON.stringify(key));
  const entries = Object.entries(value).map(([key, entry]) => `${toKey(key)}: ${toLiteral(entry)}`);
  return `{ ${entries.join(", ")} }`;
}

/** In backquotes, since many names are also plain words. The output is mostly an argument, and no option. */
const spell: SpellOption = (name, value) => {
  if (name === "output") return value === undefined ? "the output" : `the output ${toLiteral(value)}`;
  return value === undefined ? `\`${name}\`` : `\`${name}: ${toLiteral(value)}\``;
};

export const rewordForLibrary: Reword = (text, terms) => {
  const phrases = terms.hasMemory ? [...PHRASES, ...MEMORY_PHRASES] : PHRASES;
  const isOwn = (phrase: RegExp) => [...terms.own].some((own) => own.search(phrase) >= 0);
  const reworded = phrases.reduce((rest, [phrase, by]) => (isOwn(phrase) ? rest : rest.replace(phrase, by)), text);
  return respell(reworded, { ...terms, spell }).replace(/(?<=[\]}"\d])` `(?=\w+: )/g, ", ");
};

export function createTerms(options: Options): CallTerms {
  const hasMemory = FEATURE_OPTIONS.some((name) => listSources(options[name]).some((one) => typeof one !== "string"));
  const terms: CallTerms = { own: new Set(), held: new Map(), hasMemory };
  noteOwnTexts(terms, [...Object.values(options), ...Object.values(options.band ?? {})]);
  return terms;
}

/** Notes the caller's texts, and the names in its paths, so that none is taken for a message's own words. */
export function noteOwnTexts({ own }: CallTerms, values: unknown[]): void {
  for (const value of values.flat()) {
    // Only one with a space can hold what looks like a flag among words.
    if (typeof value !== "string" || !value.includes(" ")) continue;
    const names = value.split(/[\\/]/).flatMap((name) => [name, name.replace(/\.\w+$/, "")]);
    for (const text of [value, ...names]) if (/\S +\S/.test(text)) own.add(text);
  }
}
