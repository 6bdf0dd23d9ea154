// The command's flags, typed into a field. Errors name a flag as their remedy, so the page takes the same ones.
import { InferError } from "../errors.js";
import { formatFlag, OPTION_LIST, type Options, parseOptions, repeatWarning, toFlag } from "../options.js";

/** The provider has a control of its own, and the others mean nothing without a disk or a choice of GPU. */
const LEFT_OUT = ["provider", "device", "offline"];

export const FLAGS = OPTION_LIST.filter(([name, { unlisted }]) => !unlisted && !LEFT_OUT.includes(name));

const HINT = "The options are listed under the field.";

function splitWords(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

export function parseFlags(text: string, warn = (_message: string) => {}): Options {
  const given: Record<string, string | string[]> = {};
  const words = splitWords(text);
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [flag, attached] = word.split(/=(.*)/s);
    const [name, option] = FLAGS.find(([name, option]) => formatFlag(name, option) === flag) ?? [];
    if (!name || !option) {
      // A stray word may be part of a header that was not quoted, and so is not repeated.
      const found = flag.startsWith("--") ? `There is no option ${flag}.` : "A word in the options belongs to no flag.";
      throw new InferError("option", found, { hint: `${HINT} Put quotes around a value that has spaces.` });
    }
    const value = attached ?? (option.value === undefined ? String(!option.negated) : words.shift());
    if (value === undefined) throw new InferError("option", `${flag} needs ${option.kind.expected}.`, { hint: HINT });
    if (name in given && option.value && !option.accumulate) warn(repeatWarning(flag));
    given[name] = option.accumulate?.(value, given[name]) ?? value;
  }
  return parseOptions(given, "owner", toFlag);
}
