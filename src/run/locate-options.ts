// The files that options name.
import { refuse } from "../errors.js";
import { percentDecode } from "../io/href.js";
import { FEATURE_OPTIONS, listSources, type Options } from "../options.js";
import { isStdin, listSourceFiles } from "../vector/read/source.js";
import type { Platform } from "./platform.js";

const listAllSources = (options: Options) => FEATURE_OPTIONS.flatMap((name) => listSources(options[name]));

/** A vector file made absolute, with its #layer. Standard input and what is in memory stay as they are. */
export function locateSource<Source>(platform: Platform, source: Source | string): Source | string {
  if (typeof source !== "string" || isStdin(source)) return source;
  // A file: URL loses its fragment on the way to a path.
  const [, url = source, layer = ""] = /^(file:[^#]*)(#.*)$/is.exec(source) ?? [];
  return platform.locate(url) + percentDecode(layer);
}

/** The options with the files that they name made absolute. `others` are the command's further vector sources. */
export function locateOptionFiles(platform: Platform, options: Options, others: unknown[] = []): Options {
  if ([...listAllSources(options), ...others].filter(isStdin).length > 1)
    refuse(
      '"-" is given twice, and standard input can be read only once.',
      "Save one of them to a file, and name that.",
    );
  const located = { ...options };
  for (const name of FEATURE_OPTIONS) {
    const sources = listSources(options[name]).map((source) => locateSource(platform, source));
    if (sources.length > 0) located[name] = sources.length > 1 ? sources : sources[0];
  }
  const bands = Object.entries(options.band ?? {}).map(([name, file]) => [name, platform.locate(file)]);
  return bands.length > 0 ? { ...located, band: Object.fromEntries(bands) } : located;
}

/** The input files that options and `others` may open, except the model's. */
export function listOptionFiles(options: Options, others: unknown[] = []): string[] {
  const named = [...listAllSources(options), ...others].filter((source) => typeof source === "string");
  return [...named.flatMap(listSourceFiles), ...Object.values(options.band ?? {})];
}
