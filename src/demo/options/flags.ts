// The command's flags, typed into a field. Errors name a flag as their remedy, so the page takes the same ones.
import { InferError } from "../../errors.js";
import {
  formatFlag,
  OPTION_LIST,
  type OptionName,
  type OptionSpec,
  type Options,
  parseOptions,
  repeatWarning,
  toFlag,
} from "../../options.js";

/** The provider has a control of its own, and the others mean nothing without a disk, a choice of GPU or of format. */
const LEFT_OUT = ["provider", "device", "offline", "dstCrs"];

export const FLAGS = OPTION_LIST.filter(([name, { unlisted }]) => !unlisted && !LEFT_OUT.includes(name));

const HINT = "The options are listed under the field.";

/** One flag of the field. `typed` is its words as they stand there. */
export interface TypedFlag {
  name: OptionName;
  option: OptionSpec;
  value: string;
  typed: string;
}

const unquote = (word: string) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2");

export function splitFlags(text: string): TypedFlag[] {
  const flags: TypedFlag[] = [];
  const words: string[] = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [flag, attached] = unquote(word).split(/=(.*)/s);
    const [name, option] = FLAGS.find(([name, option]) => formatFlag(name, option) === flag) ?? [];
    if (!name || !option) {
      // A stray word may be part of a header that was not quoted, and so is not repeated.
      const found = flag.startsWith("--") ? `There is no option ${flag}.` : "A word in the options belongs to no flag.";
      throw new InferError("option", found, { hint: `${HINT} Put quotes around a value that has spaces.` });
    }
    const isOneWord = attached !== undefined || option.value === undefined;
    const next = isOneWord ? "" : words.shift();
    if (next === undefined) throw new InferError("option", `${flag} needs ${option.kind.expected}.`, { hint: HINT });
    const value = isOneWord ? (attached ?? String(!option.negated)) : unquote(next);
    flags.push({ name, option, value, typed: `${word} ${next}`.trim() });
  }
  return flags;
}

export function parseFlags(text: string, warn = (_message: string) => {}): Options {
  const given: Record<string, string | string[]> = {};
  for (const { name, option, value } of splitFlags(text)) {
    if (name in given && option.value && !option.accumulate) warn(repeatWarning(toFlag(name)));
    given[name] = option.accumulate?.(value, given[name]) ?? value;
  }
  return parseOptions(given, "owner", toFlag);
}
