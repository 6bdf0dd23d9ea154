/** Several acquisitions of one place, which a run neither composites nor chooses among. */

import { firstFew } from "../../base/format.js";
import { groupBy } from "../../base/lists.js";
import { baseName } from "../../io/href.js";
import type { Chip } from "../chips/chip.js";
import { getFolder } from "../chips/names.js";
import { type Box, groupByFootprint, indexBoxes, measureGridBox } from "../footprints.js";

const MAX_NAMED = 3;
/** Neighbouring granules and paths overlap by less than this share. */
const MIN_OVERLAP = 0.5;
const DAY = /(?<!\d)((?:19|20)\d\d)[-_]?(0[1-9]|1[0-2])[-_]?(0[1-9]|[12]\d|3[01])(?!\d)/;

export const DATES_REMEDY = "Run each date by itself, or make one scene of them with --composite.";

/** A warning if chips cover the same area. With `perChip`, none occludes another. */
export function checkRepeatCoverage(chips: Chip[], perChip = false): string | undefined {
  const repeated = groupByFootprint(chips).find(({ length }) => length > 1);
  const dates = repeated ?? findMixedDates(chips);
  if (!dates) return undefined;
  const names = dates.map(({ name }) => name);
  const outcome =
    repeated || perChip
      ? "Each is mapped, so what lies there is found once in each, under its source."
      : "They are of different dates, and the first is used wherever it has valid pixels.";
  return `${dates.length} scenes cover the same ground (${firstFew(names, MAX_NAMED)}). ${outcome} ${DATES_REMEDY}`;
}

/** By its item, its name or its folder's. */
function findDay({ day, name, href }: Chip): string | undefined {
  return day ?? (DAY.exec(name) ?? DAY.exec(baseName(getFolder(href))))?.slice(1).join("-");
}

/** Two chips of different days that mostly overlap, as two passes of Landsat do, whose edges never quite agree. */
function findMixedDates(chips: Chip[]): Chip[] | undefined {
  const dated = chips.map((chip) => ({ chip, day: findDay(chip) })).filter(({ day }) => day);
  if (dated.every(({ day }) => day === dated[0].day)) return undefined;
  for (const group of groupBy(dated, ({ chip }) => chip.grid.crs)) {
    const boxes = group.map(({ chip }) => measureGridBox(chip.grid));
    const search = indexBoxes(boxes);
    for (const [i, { chip, day }] of group.entries()) {
      const other = search(boxes[i]).find((near) => group[near].day !== day && overlapMostly(boxes[i], boxes[near]));
      if (other !== undefined) return [chip, group[other].chip];
    }
  }
  return undefined;
}

function overlapMostly(a: Box, b: Box): boolean {
  const area = ([left, top, right, bottom]: Box) => (right - left) * (bottom - top);
  const shared = area([Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])]);
  return shared > MIN_OVERLAP * Math.min(area(a), area(b));
}
