import { type Command, Option as Flag } from "commander";
import { flagOf, OPTION_LIST, type Options, parseOptions } from "../options.js";

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Adds a flag for each option of these groups, or of all. A name stands for that one option. */
export function addOptions(command: Command, groups?: string[]): Command {
  for (const [name, { group, value, help, unlisted }] of OPTION_LIST) {
    if (unlisted || (groups && !groups.includes(group) && !groups.includes(name))) continue;
    const flag = new Flag(value ? `${flagOf(name)} <${value}>` : flagOf(name), help).helpGroup(`${group}:`);
    command.addOption(name === "header" ? flag.argParser(collect) : flag);
    // So that the user can turn off what an item turns on.
    if (!value) command.addOption(new Flag(flagOf(name).replace("--", "--no-")).hideHelp());
  }
  return command;
}

/** The table's options among a command's flags, checked. */
export function readOptions(flags: Record<string, unknown>): Options {
  const given = OPTION_LIST.filter(([, { unlisted }]) => !unlisted).map(([name]) => [name, flags[name]]);
  return parseOptions(Object.fromEntries(given), "owner", flagOf);
}
