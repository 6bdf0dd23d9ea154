import { FEATURE_OPTIONS, listSources, type Options } from "../options.js";
import type { Platform } from "./platform.js";

/** The options with the files that they name made absolute. */
export function locateOptionFiles(platform: Platform, options: Options): Options {
  const located = { ...options };
  for (const name of FEATURE_OPTIONS) {
    const sources = listSources(options[name]).map((one) => (typeof one === "string" ? platform.locate(one) : one));
    if (sources.length > 0) located[name] = sources.length > 1 ? sources : sources[0];
  }
  const bands = Object.entries(options.band ?? {}).map(([name, file]) => [name, platform.locate(file)]);
  return bands.length > 0 ? { ...located, band: Object.fromEntries(bands) } : located;
}
