import { existsSync } from "node:fs";
import { type Command, Option as Flag } from "commander";
import { parseNumber } from "../base/numbers.js";
import { InferError } from "../errors.js";
import type { OptionName, OptionStage, Options } from "../options.js";
import {
  formatFlag,
  formatHelp,
  OPTION_LIST,
  parseOptions,
  repeatWarning,
  STAGE_HEADINGS,
  toFlag,
} from "../options.js";

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function refuseValue(flag: string, found: string, expected: string): never {
  throw new InferError("option", `${flag} is "${found}"; expected ${expected}.`);
}

export function readNumber(flag: string, text: string, expected: string, fits: (value: number) => boolean): number {
  const value = parseNumber(text);
  return fits(value) ? value : refuseValue(flag, text, expected);
}

export function readTolerance(text: string | undefined): number | undefined {
  const fits = (value: number) => value >= 0 && value < Infinity;
  return text === undefined ? undefined : readNumber("--tolerance", text, "a number, 0 or more", fits);
}

/** Adds a flag for each option of these stages or names, or for all. */
export function addOptions(command: Command, only?: readonly (OptionStage | OptionName)[]): Command {
  for (const [name, option] of OPTION_LIST) {
    const { stage, value, unlisted, accumulate } = option;
    if (unlisted || (only && !only.includes(stage) && !only.includes(name))) continue;
    // A switch has both flags, so that the user can turn off what an item turns on.
    for (const long of value ? [toFlag(name)] : [toFlag(name), toFlag(`no-${name}`)]) {
      const flag = new Flag(value ? `${long} <${value}>` : long, formatHelp(option));
      flag.helpGroup(`${STAGE_HEADINGS[stage]}:`).hideHelp(long !== formatFlag(name, option));
      command.addOption(accumulate ? flag.argParser(accumulate) : flag);
    }
  }
  return command;
}

/** Picks the shared options (options.ts) out of a command's flags, and validates them. */
export function readOptions(flags: object): Options {
  const given = OPTION_LIST.filter(([, { unlisted }]) => !unlisted).map(([name]) => [name, Reflect.get(flags, name)]);
  const options = parseOptions(Object.fromEntries(given), "owner", toFlag);
  if (options.headerHost && !options.header)
    throw new InferError("option", "--header-host does nothing without --header.", { hint: "Give both, or neither." });
  return options;
}

/** For every flag of a command: choices ignore case, and repeating a flag that is not repeatable gets a warning. */
export function applyFlagRules(command: Command, warn: (message: string) => void): void {
  for (const flag of command.options) {
    const { argChoices, parseArg, long = "" } = flag;
    if (argChoices && parseArg) flag.argParser((value, earlier) => parseArg.call(flag, value.toLowerCase(), earlier));
    // Choices aside, only a repeatable flag has a parser.
    if (flag.isBoolean() || flag.negate || (parseArg && !argChoices)) continue;
    let count = 0;
    command.on(`option:${flag.name()}`, () => ++count === 2 && warn(repeatWarning(long)));
  }
}

const NUMBER_LISTS = OPTION_LIST.filter(([, { kind }]) => kind.numbers).map(([name]) => toFlag(name));
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?,?$/i;

/** Joins a GDAL-style list, --bbox 3.0 45.0 3.1 45.1, into one argument. An existing path such as 2024 ends it. */
export function joinNumberLists(args: string[]): string[] {
  const joined: string[] = [];
  let listing = false;
  for (const word of args) {
    if (listing && NUMBER.test(word) && !existsSync(word)) {
      joined.push(`${joined.pop()} ${word}`);
    } else {
      listing = NUMBER_LISTS.includes(joined.at(-1) ?? "") && NUMBER.test(word);
      joined.push(word);
    }
  }
  return joined;
}
