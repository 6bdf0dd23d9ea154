// Parts footprints by cutting boxes out of one. Cutting along the other's walls would lose its right angles.

import { memoizeWeakly } from "../../base/memoize.js";
import { boxToRing } from "../../geometry/edges.js";
import {
  type Box,
  boxesIntersect,
  clipRings,
  countVertices,
  measureBox,
  padBox,
  polygonArea,
} from "../../geometry/plane.js";
import { cutFootprint, type Footprint, turn } from "./footprint.js";
import { splitIntoBoxes } from "./rectilinear.js";

const measureBounds = memoizeWeakly(({ rings, angle }: Footprint) => measureBox([turn(rings[0], angle)]));

/** Whether two footprints overlap, or come within `gap` metres. */
export function overlaps(a: Footprint, b: Footprint, gap: number): boolean {
  return boxesIntersect(padBox(measureBounds(a), gap), measureBounds(b)) && findOverlaps(a, b, gap).length > 0;
}

/** The footprint clear of the other, and what that costs in lost area and new corners. Undefined if nothing is left. */
export function setBack(footprint: Footprint, other: Footprint, gap: number) {
  const { rings, bump } = footprint;
  // Along a wall that the two share, a step follows the neighbour, and taking it out would open a gap.
  const cut = cutFootprint(footprint, findOverlaps(footprint, other, gap), gap > 0 ? 2 * bump ** 2 : 0);
  if (!cut) return undefined;
  const added = Math.max(countVertices(cut.rings) - countVertices(rings), 0);
  return { footprint: cut, cost: polygonArea(rings) - polygonArea(cut.rings) + added * bump ** 2 };
}

/** The boxes, in the axes of `footprint`, that hold all of it that is within `gap` of `other`. */
function findOverlaps(footprint: Footprint, other: Footprint, gap: number): Box[] {
  const own = splitIntoBoxes(footprint.rings);
  return splitIntoBoxes(other.rings).flatMap((box) => {
    const ring = turn(boxToRing(padBox(box, gap)), other.angle - footprint.angle);
    const bounds = measureBox([ring]);
    const near = own.filter((within) => boxesIntersect(within, bounds));
    return near.flatMap((within) => clipRings([ring], within).map((overlap) => measureBox([overlap])));
  });
}
