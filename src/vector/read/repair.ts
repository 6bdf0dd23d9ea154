// Loaded only for a file that has an invalid polygon.
import { attempt } from "../../base/attempt.js";
import type { Path } from "../../geometry/plane.js";
import { fillRings } from "../../geometry/snap-round.js";
import { GIVEN_DECIMALS } from "./layer.js";

/** Snapping gives up on a rare tangle of edges within a millimetre, which a coarser grid smooths over. */
const cover = (rings: Path[]): Path[][] =>
  attempt(() => fillRings(rings, GIVEN_DECIMALS)) ?? fillRings(rings, GIVEN_DECIMALS - 1);

/** All that a ring encloses, whichever way it turns: both halves of a bow tie. */
const fill = (ring: Path): Path[][] => (ring.length >= 6 ? cover([ring]) : []);

/** The union of valid shapes. */
const merge = (shapes: Path[][][]): Path[][] => (shapes.length === 1 ? shapes[0] : cover(shapes.flat(2)));

const reverse = (ring: Path): Path => ring.map((_, i) => ring[ring.length - 2 - i + 2 * (i % 2)]);

/**
 * Valid polygons that cover what a GIS draws for these. Parts that overlap are merged, and a hole that lies outside
 * its shell becomes a part. Nothing is left of a polygon with no area.
 */
export function repairPolygons(polygons: Path[][]): Path[][] {
  function repair([shell, ...holes]: Path[]): Path[][] {
    if (holes.length === 0) return fill(shell);
    return cover([...fill(shell).flat(), ...merge(holes.map(fill)).flat().map(reverse)]);
  }
  return merge(polygons.map(repair));
}
