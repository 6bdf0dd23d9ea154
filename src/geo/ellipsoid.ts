// Areas and lengths on the WGS 84 ellipsoid. Turf measures on a sphere, which is off by up to 0.9% in area.
import { sumAll } from "../base/numbers.js";
import type { Box, Path, Point } from "../geometry/plane.js";
import { ECCENTRICITY, EQUATOR_RADIUS, RADIANS } from "./well-known.js";

const E2 = ECCENTRICITY ** 2;

/** Rings that span fewer degrees of latitude than this are measured with no trigonometry for each vertex. */
const SMALL_SPAN = 0.1;

/** The metres in a degree of longitude and in a degree of latitude. */
export function metresPerDegree(lat: number): Point {
  const w = 1 - E2 * Math.sin(lat * RADIANS) ** 2;
  const across = (EQUATOR_RADIUS * RADIANS) / Math.sqrt(w);
  return [across * Math.cos(lat * RADIANS), (across * (1 - E2)) / w];
}

/** The geocentric (ECEF) distance in metres. For nearby points it equals the ground distance, at a pole too. */
export function measureChord(from: Point, to: Point): number {
  const [a, b] = [geocentric(from), geocentric(to)];
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

function geocentric([lon, lat]: Point): number[] {
  const sine = Math.sin(lat * RADIANS);
  const normal = EQUATOR_RADIUS / Math.sqrt(1 - E2 * sine ** 2);
  const radius = normal * Math.cos(lat * RADIANS);
  return [radius * Math.cos(lon * RADIANS), radius * Math.sin(lon * RADIANS), normal * (1 - E2) * sine];
}

/** Square metres inside a ring whose edges are straight in degrees: positive when it runs anticlockwise. */
export function geodesicArea(ring: Float64Array): number {
  const origin = ring[1];
  let area = 0;
  let moment = 0;
  let lon = ring[ring.length - 2];
  let from = ring[ring.length - 1] - origin;
  for (let i = 0; i < ring.length; i += 2) {
    const to = ring[i + 1] - origin;
    if (Math.abs(to) > SMALL_SPAN) return largeRingArea(ring);
    const width = lon - ring[i];
    area += width * (from + to);
    moment += width * (from * from + from * to + to * to);
    lon = ring[i];
    from = to;
  }
  if (area === 0) return 0;
  const metres = metresPerDegree(origin + moment / (3 * area));
  return (area / 2) * metres[0] * metres[1];
}

/** Square metres within rings that have the interior on their left, so that holes count against their shells. */
export const sumGeodesicAreas = (rings: Path[]): number => sumAll(rings.map(geodesicArea));

function largeRingArea(ring: Float64Array): number {
  const base = zoneArea(ring[1]);
  let area = 0;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    // Two-point Gauss quadrature, on pieces of at most a degree.
    const rise = ring[i + 1] - ring[j + 1];
    const pieces = Math.ceil(Math.abs(rise)) || 1;
    let sum = 0;
    for (let middle = 0.5; middle < pieces; middle++) {
      sum += zoneArea(ring[j + 1] + (rise * (middle - GAUSS_OFFSET)) / pieces);
      sum += zoneArea(ring[j + 1] + (rise * (middle + GAUSS_OFFSET)) / pieces);
    }
    area += (ring[j] - ring[i]) * (sum / (2 * pieces) - base);
  }
  return area;
}

const GAUSS_OFFSET = Math.sqrt(1 / 12);

/** Square metres between the equator and a latitude, for one degree of longitude. */
function zoneArea(lat: number): number {
  const sine = Math.sin(lat * RADIANS);
  const q = sine / (1 - E2 * sine ** 2) + Math.atanh(ECCENTRICITY * sine) / ECCENTRICITY;
  return (EQUATOR_RADIUS ** 2 * (1 - E2) * q * RADIANS) / 2;
}

/** Metres along a line whose edges are straight in degrees. */
export function geodesicLength(line: Float64Array): number {
  let length = 0;
  for (let i = 2; i < line.length; i += 2) {
    const run = line[i] - line[i - 2];
    const rise = line[i + 1] - line[i - 1];
    const pieces = Math.ceil(Math.abs(rise) / SMALL_SPAN) || 1;
    for (let middle = 0.5; middle < pieces; middle++) {
      const [east, north] = metresPerDegree(line[i - 1] + (rise * middle) / pieces);
      length += Math.hypot(run * east, rise * north) / pieces;
    }
  }
  return length;
}

/** A box in degrees with a margin of so many metres. */
export function widenBox([west, south, east, north]: Box, metres: number): Box {
  const [across, up] = metresPerDegree(Math.max(-south, north)).map((perDegree) => metres / perDegree);
  return [west - across, south - up, east + across, north + up];
}
