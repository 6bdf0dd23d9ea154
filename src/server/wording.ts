// Messages are written for the command. Here they are reworded for a client, who has options and no flags.
import { FEATURE_OPTIONS, FLAG_IN_TEXT, findOption, maySet, toKey } from "../options.js";

/** Advice that a client cannot follow is left out, or put as one that it can. */
const PHRASES: [RegExp, string][] = [
  [/mlm-infer run --help/, "/openapi.json"],
  [/ ?mlm-infer check lists \d+ more\./, ""],
  [/; or write an item with mlm-infer init/, ""],
  [/ ?To take a band from another file, add --band .*=FILE'?\./, ""],
  [
    /If it is only transparency, add --band .*=FILE'?\./,
    "If it is only transparency, send imagery that has that band.",
  ],
  [/ ?With --resume, [^.]*\./, ""],
  [/, or pass a token with --header .* add --header-host/, ""],
  [/, or raise --max-scenes/, ""],
  [/ or (?:a smaller )?--batch-size/, ""],
  [/ or with fewer --threads/, ""],
  [/, which --json lists/, ""],
  [/Put its world file or \.aux\.xml beside it/, "Send its world file or .aux.xml with it, as imagery in one form"],
  [/Give (\d+) imagery arguments/, "Give $1 entries of imagery"],
  [/An area goes after/, "An area goes in"],
  [/the file of (?=--)/g, ""],
];

/** What a request may ask for besides its options. */
const OUTPUTS = ["summary", "probabilities"];

function spellFlag(flag: string): string {
  const words = flag.slice(2);
  if (OUTPUTS.includes(words)) return words;
  const name = findOption(words.replaceAll("-", "_"));
  if (!name) return flag;
  if (maySet("caller", name) || FEATURE_OPTIONS.some((inline) => inline === name)) return toKey(name);
  return `the service's own ${flag}`;
}

/** `--min-area` becomes `min_area`. */
export function rewordForClient(text: string): string {
  return PHRASES.reduce((rest, [phrase, by]) => rest.replace(phrase, by), text).replace(FLAG_IN_TEXT, spellFlag);
}
