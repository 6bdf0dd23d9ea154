// Pixels outside a projection's domain: around a geostationary disc, in the corners of a world map, or past a pole.

import type { Point } from "../geometry/plane.js";
import { apply, type Crs, type Grid } from "./grid.js";
import type { Projection } from "./well-known.js";

/** World maps that are cut opposite their central meridian. */
const PSEUDOCYLINDRICAL = /^\+proj=(sinu|moll|robin|eqearth|eck6|vandg|bonne) /;
const DISC = /^\+proj=(geos|ortho|tpers|laea|aeqd) /;
const BETWEEN_POLES = /^\+proj=(longlat|eqc|mill|cea|eqdc|aea)\b/;

/** In the CRS's units. On the globe, proj4's round trip is good to a tenth of a metre. */
const MAX_ROUND_TRIP = 1;
/** Pixel sizes are rounded, and their error adds up on the way to a pole. */
const MAX_LATITUDE = 90 + 1e-6;
/** Along each side of a grid whose centre is off the globe. */
const SAMPLES = 32;

/** Whether the projection's domain is bounded by an outline. Other projections wrap around, and end at the poles. */
export function hasOutline({ definition }: Crs): boolean {
  return PSEUDOCYLINDRICAL.test(definition) || DISC.test(definition);
}

/** Whether a grid can extend off the globe. Most cannot, and their workers need not load proj4. */
export function canLeaveGlobe(crs: Crs): boolean {
  return hasOutline(crs) || BETWEEN_POLES.test(crs.definition);
}

/** Only for pseudocylindrical projections. */
export function findCentralMeridian({ definition }: Crs): number | undefined {
  return PSEUDOCYLINDRICAL.test(definition) ? Number(/\+lon_0=(\S+)/.exec(definition)?.[1] ?? 0) : undefined;
}

export type GlobeTest = (column: number, row: number) => boolean;

/** Outside the domain proj4 returns NaN or a wrong point, so the test is a round trip. */
export function createGlobeTest({ crs, transform }: Grid, projection: Projection): GlobeTest {
  const isOutlined = hasOutline(crs);
  return (column, row) => {
    const [x, y] = apply(transform, column, row);
    const [lon, lat] = projection.toLonLat(x, y);
    if (!(Math.abs(lat) <= MAX_LATITUDE)) return false;
    if (!isOutlined) return true;
    const [u, v] = projection.fromLonLat(lon, lat);
    return Math.hypot(u - x, v - y) <= MAX_ROUND_TRIP;
  };
}

/** The grid's centre or, where that is outside the globe's outline, the centre of its part inside. In pixels. */
export function findCentre(grid: Grid, projection: Projection): Point {
  const centre: Point = [grid.width / 2, grid.height / 2];
  const isOnGlobe = createGlobeTest(grid, projection);
  if (!hasOutline(grid.crs) || isOnGlobe(...centre)) return centre;
  const steps = Array.from({ length: SAMPLES + 1 }, (_, step) => step / SAMPLES);
  const inside = steps
    .flatMap((across) => steps.map((down): Point => [across * grid.width, down * grid.height]))
    .filter((pixel) => isOnGlobe(...pixel));
  const mean = (axis: number) => inside.reduce((sum, pixel) => sum + pixel[axis], 0) / inside.length;
  return inside.length > 0 ? [mean(0), mean(1)] : centre;
}
