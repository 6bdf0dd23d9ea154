// The flags that `diff` and `eval` share.
import type { Command } from "commander";
import { type CompareRequest, DEFAULT_IOU } from "../../jobs/compare/request.js";
import { listExtensions, OUTPUT_FORMATS } from "../../node/output/formats.js";
import type { OptionName } from "../../options.js";
import { addOptions, collect, readNumber, readOptions } from "../flags.js";

export interface CompareFlags {
  ignoreClass?: boolean;
  distance?: string;
  imagery?: string[];
  output?: string[];
  summary?: string;
  quiet?: boolean;
  json?: boolean;
}

/** How a command's help words them: what `--ignore-class` does, and the defaults of `--distance` and `-o`. */
type CompareHelp = Record<"ignoreClass" | "distance" | "output", string>;

export function addCompareFlags(command: Command, options: readonly OptionName[], help: CompareHelp): Command {
  const formats = listExtensions(OUTPUT_FORMATS.filter(({ holds }) => holds !== "raster")).join(", ");
  command
    .optionsGroup("Matching features:")
    .option("--iou <p>", `IoU threshold for a match (default: ${DEFAULT_IOU})`)
    .option("--distance <metres>", `match points and lines that are this near (default: ${help.distance})`)
    .option("--ignore-class", help.ignoreClass);
  addOptions(command, options);
  // There is no model here, and what is listed under it is about downloads.
  for (const flag of command.options) if (flag.helpGroupHeading === "Model:") flag.helpGroup("Downloads:");
  return command
    .optionsGroup("Output:")
    .option("-o, --output <file>", `${formats} (repeatable; default: ${help.output})`, collect)
    .option("--imagery <file>", "draw a .png over this imagery (repeatable; default: a plain ground)", collect);
}

/** All but the output. */
export function readCompareRequest(sources: string[], flags: CompareFlags): CompareRequest {
  const fits = (value: number) => value > 0 && value < Infinity;
  const distance =
    flags.distance === undefined ? undefined : readNumber("--distance", flags.distance, "a number above 0", fits);
  return { sources, options: readOptions(flags), distance, ignoreClass: flags.ignoreClass, imagery: flags.imagery };
}
