// Loaded only for a file that has an invalid polygon.
import { union } from "../../geometry/overlay.js";
import type { Path } from "../../geometry/plane.js";
import { snapRound } from "../../geometry/snap-round.js";
import { GIVEN_DECIMALS } from "./layer.js";

/** All that any of the rings encloses, whichever way it turns: both halves of a bow tie. */
function fill(rings: Path[]): Path[] {
  const filled = rings.flatMap((ring) => (ring.length >= 6 ? union([ring], GIVEN_DECIMALS) : []));
  return rings.length > 1 ? union(filled, GIVEN_DECIMALS) : filled;
}

const reverse = (ring: Path): Path => ring.map((_, i) => ring[ring.length - 2 - i + 2 * (i % 2)]);

/**
 * Valid polygons that cover what a GIS draws for these. Parts that overlap are merged, and a hole that lies outside
 * its shell becomes a part. Nothing is left of a polygon with no area.
 */
export function repairPolygons(polygons: Path[][]): Path[][] {
  const parts = polygons.flatMap(([shell, ...holes]) =>
    holes.length === 0 ? fill([shell]) : union([...fill([shell]), ...fill(holes).map(reverse)], GIVEN_DECIMALS),
  );
  return snapRound(polygons.length > 1 ? union(parts, GIVEN_DECIMALS) : parts, GIVEN_DECIMALS);
}
