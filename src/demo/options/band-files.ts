// --band names a file, which on a page is one that was given, or else a URL.
import { baseName } from "../../io/href.js";
import type { Options } from "../../options.js";
import { VIRTUAL_PREFIX } from "../../web/virtual-files.js";
import type { FileOrUrl } from "../inputs/entry.js";

export function findBandFiles(options: Options, imagery: FileOrUrl[]): Options {
  if (!options.band) return options;
  const names = imagery.flatMap((source) => (source instanceof File ? source.name : []));
  function find(typed: string): string {
    const matches = names.includes(typed) ? [typed] : names.filter((name) => baseName(name) === typed);
    return matches.length === 1 ? VIRTUAL_PREFIX + matches[0] : typed;
  }
  const band = Object.entries(options.band).map(([name, typed]) => [name, find(typed)]);
  return { ...options, band: Object.fromEntries(band) };
}
