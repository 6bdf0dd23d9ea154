/** Warnings about imagery that planning and running give too. */
import { counted, firstFew } from "../base/format.js";

export const MAX_NAMED = 3;

export const DATES_REMEDY = "Run each date by itself, or make one scene of them with --composite.";

/** For imagery that contributes no pixel. `why` is one or more sentences. */
export function describeUnused(names: string[], why: string): string {
  const few = firstFew(names, MAX_NAMED);
  return `${names.length === 1 ? `${few} gives` : `${names.length} files (${few}) give`} no pixel to the result. ${why}`;
}

/** `tiles` are named z/x/y. */
export function describeRefusedTiles(tiles: Set<string>): string {
  const [first] = tiles;
  return (
    `The map has gaps for ${counted(tiles.size, "tile")} that the server refused or sent empty, such as ${first}. ` +
    "Unless it answers so for tiles that it lacks, as a bucket does, run again later or with fewer --threads."
  );
}
