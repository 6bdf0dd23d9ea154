// Messages are written for the command. Here they are reworded for a caller who names options otherwise.
import { shellQuote } from "../base/format.js";
import { IN_MEMORY } from "../io/href.js";
import { findOption, OPTIONS, type OptionSpec, toFlag } from "../options.js";

/** How one kind of caller writes an option, with a value if one is given. Undefined leaves the flag as it is. */
export type SpellOption = (name: string, value?: unknown) => string | undefined;

export interface Respelling {
  spell: SpellOption;
  /** The caller's own texts, such as paths, which stay as they are. */
  own?: Iterable<string>;
  /** What to call each input in memory, by the href that stands for it. */
  held?: ReadonlyMap<string, string>;
}

type ValueReader = (text: string) => unknown;

const asText: ValueReader = (text) => text;
const asNumber: ValueReader = (text) => (Number.isFinite(Number(text)) ? Number(text) : undefined);
/** The flags that are not in the table of options, since only some commands have them. */
const OTHER_FLAGS = new Map<string, ValueReader | undefined>([
  ...["probabilities", "summary", "stac", "stacCollection", "tags", "shard"].map((name) => [name, asText] as const),
  ...["distance", "minAgreement", "maxBytes"].map((name) => [name, asNumber] as const),
  ...["queue", "imagery"].map((name) => [name, () => undefined] as const),
  ...["resume", "force", "ignoreClass"].map((name) => [name, undefined] as const),
]);
const SINGULARS: Record<string, string> = { "allow-host": "allow-hosts", "allow-dir": "allow-dirs" };

const QUOTED = String.raw`"(?:[^"\\\n]|\\.)*"|'[^'\n]*'(?:\\''[^'\n]*')*`;
/** Where a word ends, before any punctuation of the sentence. */
const END = String.raw`(?=[.,;:)]*(?:\s|$))`;
const COMMAND = String.raw`(?<=^|[\s("])(?:mlm-infer|aws|npm|git|ogr2ogr|gdal\w*)(?: (?:${QUOTED}|[^\s"']*[^\s"'.,;]))+`;
/** A path may hold spaces, and so it is known only by its start and its extension. */
const PATH = String.raw`(?<=^|[\s(])(?:/|[A-Z]:\\)(?:(?![.,;:] | [/(])[^\n])*?\.[a-zA-Z]\w{1,7}${END}`;
const FLAG = String.raw`(?<=^|[\s(])(?:--[a-z][a-z-]*|-o)${END}`;
/** Sets a value apart from the next word of a sentence, for an option that takes any text. */
const UNLIKE_A_WORD = /^native$|[^a-z]/;
const ADVISES = /\b(add|give|use) $/i;

const escapeText = (text: string) => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
/** Matches those of `texts` that are in `within`, the longest first. */
const toPattern = (texts: Iterable<string>, within: string) =>
  [...texts]
    .filter((text) => within.includes(text))
    .sort((a, b) => b.length - a.length)
    .map(escapeText)
    .join("|") || "(?!)";

function unquote(word: string): string {
  if (word.startsWith("'")) return word.slice(1, -1).replaceAll("'\\''", "'");
  return word.startsWith('"') ? word.slice(1, -1) : word;
}

function findFlag(flag: string): { name: string; read?: ValueReader; isOff?: boolean } | undefined {
  if (flag === "-o") return { name: "output", read: asText };
  const words = flag.replace(/^--(no-)?/, "");
  const other = [...OTHER_FLAGS.keys()].find((name) => toFlag(name) === flag);
  if (other) return { name: other, read: OTHER_FLAGS.get(other) };
  const name = findOption((SINGULARS[words] ?? words).replaceAll("-", "_"));
  if (!name) return undefined;
  const { value, kind }: OptionSpec = OPTIONS[name];
  return { name, read: value === undefined ? undefined : kind.read, isOff: flag.startsWith("--no-") };
}

/** The flag in the caller's spelling, and how much of the text after it was its value. */
function respellFlag(flag: string | undefined, before: string, after: string, spell: SpellOption, own: string) {
  const { name, read, isOff } = (flag && findFlag(flag)) || {};
  if (!name) return undefined;
  const isAdvised = ADVISES.test(before);
  if (!read) return { spelled: spell(name, isOff ? false : isAdvised || undefined), taken: 0 };
  const [{ length } = "", word = ""] = new RegExp(`^ (${own}|${QUOTED}|\\S+?)${END}`).exec(after) ?? [];
  const endsAdvice = isAdvised && /^\.(\s|$)/.test(after.slice(length));
  const takesAnyText = read("any") !== undefined;
  const isValue = word && !/^(\(|-[-o])/.test(word) && (!takesAnyText || UNLIKE_A_WORD.test(word) || endsAdvice);
  const value = isValue ? read(unquote(word)) : undefined;
  return { spelled: spell(name, value), taken: value === undefined ? 0 : length };
}

/** A command cannot read what is in memory, and so is shown with the file that it would be saved as. */
function nameArguments(command: string, hrefs: string, held: ReadonlyMap<string, string>): string {
  return command.replace(new RegExp(`'[^']*${escapeText(IN_MEMORY)}'|'?(${hrefs})'?`, "g"), (_, href) => {
    const label = held.get(href);
    return label && !label.endsWith(IN_MEMORY) ? shellQuote(label) : "FILE";
  });
}

/** Rewrites each flag, but not in a shell command, a path, quotes or the caller's own texts. */
export function respell(text: string, { spell, own: texts = [], held = new Map() }: Respelling): string {
  const own = toPattern(texts, text);
  const hrefs = String.raw`(?<![\w/\\])(?:${toPattern(held.keys(), text)})(?![\w/\\-]|\.\w)`;
  const kept = String.raw`${PATH}|${own}|"[^"\n]*"`;
  const parts = new RegExp(`(?<href>${hrefs})|(?<command>${COMMAND})|${kept}|(?<flag>${FLAG})`, "g");
  let [result, from] = ["", 0];
  for (let part = parts.exec(text); part; part = parts.exec(text)) {
    const { href, command, flag } = part.groups ?? {};
    let replacement = command ? nameArguments(command, hrefs, held) : held.get(href);
    const option = respellFlag(flag, text.slice(0, part.index), text.slice(parts.lastIndex), spell, own);
    if (option?.spelled) {
      replacement = option.spelled;
      parts.lastIndex += option.taken;
    }
    result += text.slice(from, part.index) + (replacement ?? part[0]);
    from = parts.lastIndex;
  }
  return result + text.slice(from);
}
