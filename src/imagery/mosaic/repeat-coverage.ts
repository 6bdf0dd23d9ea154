/** Several acquisitions of one place, which a run neither composites nor chooses among. */
import { firstFew } from "../../base/format.js";
import { groupBy } from "../../base/lists.js";
import { indexBoxes } from "../../geometry/box-index.js";
import type { Box } from "../../geometry/plane.js";
import type { Chip } from "../chips/chip.js";
import { groupByFootprint, measureGridBox } from "../footprints.js";
import { DATES_REMEDY, MAX_NAMED } from "../warnings.js";

/** Neighbouring granules and paths overlap by less than this share. */
const MIN_OVERLAP = 0.5;

export const getDay = ({ time }: { time?: string }) => time?.split("T")[0];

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

/** Two chips of different days that mostly overlap, as two passes of Landsat do, whose edges never quite agree. */
function findMixedDates(chips: Chip[]): Chip[] | undefined {
  const dated = chips.filter(getDay);
  if (new Set(dated.map(getDay)).size < 2) return undefined;
  for (const group of groupBy(dated, ({ grid }) => grid.crs)) {
    const boxes = group.map(({ grid }) => measureGridBox(grid));
    const days = group.map(getDay);
    const search = indexBoxes([...boxes.keys()], (at) => boxes[at]);
    for (const [i, box] of boxes.entries()) {
      const other = search(box).find((near) => days[near] !== days[i] && overlapMostly(box, boxes[near]));
      if (other !== undefined) return [group[i], group[other]];
    }
  }
  return undefined;
}

function overlapMostly(a: Box, b: Box): boolean {
  const area = ([left, top, right, bottom]: Box) => (right - left) * (bottom - top);
  const shared = area([Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])]);
  return shared > MIN_OVERLAP * Math.min(area(a), area(b));
}
