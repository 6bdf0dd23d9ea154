/** Chips with one footprint are different acquisitions, and never part of one mosaic. */
import { groupBy } from "../../base/lists.js";
import type { Chip } from "../chips/chip.js";
import { groupByFootprint } from "../footprints.js";

const splitPath = ({ href, name }: Chip) => new Set(`${href} ${name}`.match(/\p{L}+|\p{N}+/gu));

/** Sorts chips into sets in which no footprint comes twice. */
export function splitAcquisitions(chips: Chip[]): Chip[][] {
  const groups = groupByFootprint(chips);
  const count = groups.reduce((most, { length }) => Math.max(most, length), 0);
  if (count === 1) return [chips];

  const marks = findMarks(groups.filter(({ length }) => length === count));
  const acquisitions = new Map<Chip, number>();
  for (const group of groups) {
    // Where a date lacks this footprint, order alone would put a later date's chip in its place.
    const marked = group.length < count ? group.map((chip) => matchMarks(chip, marks)) : [];
    const trusted = marked.length > 0 && !marked.includes(-1) && new Set(marked).size === group.length;
    for (const [order, chip] of group.entries()) acquisitions.set(chip, trusted ? marked[order] : order);
  }
  return groupBy(chips, (chip) => acquisitions.get(chip));
}

/** For each acquisition, the words that are in the paths of all its chips, but not in those of all acquisitions. */
function findMarks(complete: Chip[][]): string[][] {
  const marks = complete[0].map((chip) => [...splitPath(chip)]);
  for (const group of complete) {
    for (const [acquisition, words] of group.map(splitPath).entries()) {
      marks[acquisition] = marks[acquisition].filter((word) => words.has(word));
    }
  }
  const everywhere = new Set(marks[0].filter((word) => marks.every((words) => words.includes(word))));
  return marks.map((words) => words.filter((word) => !everywhere.has(word)));
}

function matchMarks(chip: Chip, marks: string[][]): number {
  const words = splitPath(chip);
  return marks.findIndex((mark) => mark.length > 0 && mark.every((word) => words.has(word)));
}
