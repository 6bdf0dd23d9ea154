import { sumAll } from "../../base/numbers.js";
import { listEdges, orient } from "../../geometry/edges.js";
import { difference, intersection, intersectPrepared } from "../../geometry/overlay.js";
import { boxesIntersect, orientRings, type Path, signedArea } from "../../geometry/plane.js";
import { type PreparedGeometry, prepareGeometry, ringsNear } from "../../geometry/prepared.js";
import { snapRound } from "../../geometry/snap-round.js";

/** Of a pixel: so many that a cut moves no wall by anything that is written. */
const DECIMALS = 5;
/** In square pixels. An overlap of less comes from rounding. */
const NO_AREA = 1e-4;

const orientCopy = (polygon: Path[]) => orientRings(polygon.map((ring) => ring.slice()));

export const preparePolygons = (parts: Path[][]) => prepareGeometry("polygon", parts.flatMap(orientCopy));

/** Whether polygons in pixels share some area. */
export function sharesArea(a: PreparedGeometry, b: PreparedGeometry): boolean {
  return boxesIntersect(a.box, b.box) && sumAll(intersectPrepared(a, b, DECIMALS).map(signedArea)) > NO_AREA;
}

/** The parts of a polygon in pixels that `others` do not cover, in raster order. */
export function subtract(polygon: Path[], others: PreparedGeometry[]): Path[][] {
  const own = preparePolygons([polygon]);
  const cover = others.flatMap((other) => ringsNear(other, own.box));
  if (sumAll(intersection(own.paths, cover, DECIMALS).map(signedArea)) <= NO_AREA) return [polygon];
  return snapRound(difference(own.paths, cover, DECIMALS), DECIMALS)
    .map(normalize)
    .sort((a, b) => byFirstCorner(a[0], b[0]));
}

const byFirstCorner = (a: ArrayLike<number>, b: ArrayLike<number>) => a[1] - b[1] || a[0] - b[0];

/** As the polygonizer gives them, which later steps count on: corners only, from the first in raster order. */
function normalize(polygon: Path[]): Path[] {
  const [shell, ...holes] = polygon.map((ring) => {
    const edges = listEdges(ring, true);
    const corners = edges.filter((edge, at) => {
      const [x, y] = edges[(at || edges.length) - 1];
      return orient(...edge, x, y) !== 0;
    });
    const first = corners.indexOf(corners.reduce((best, corner) => (byFirstCorner(corner, best) < 0 ? corner : best)));
    return Float64Array.from([...corners.slice(first), ...corners.slice(0, first)].flatMap((edge) => edge.slice(0, 2)));
  });
  return [shell, ...holes.sort(byFirstCorner)];
}
