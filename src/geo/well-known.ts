// WGS 84, Web Mercator and UTM, which nearly all imagery comes in. Their formulas are written out here because
// importing proj4 costs every thread more time than a small run spends on its model.

import type { Point } from "../geometry/plane.js";
import type { Crs } from "./grid.js";

/** Transforms between a CRS and WGS 84. Points outside its domain give NaN. */
export interface Projection {
  /** Systems that can run past 180°, such as degrees from 0 to 360, give longitudes that do so too. */
  toLonLat(x: number, y: number): Point;
  fromLonLat(lon: number, lat: number): Point;
}

export const RADIANS = Math.PI / 180;
export const EQUATOR_RADIUS = 6378137;
export const FLATTENING = 1 / 298.257223563;
export const ECCENTRICITY = Math.sqrt(FLATTENING * (2 - FLATTENING));

export const WGS84: Crs = { name: "EPSG:4326", epsg: 4326, definition: "+proj=longlat +datum=WGS84" };

export const WEB_MERCATOR: Crs = {
  name: "EPSG:3857",
  epsg: 3857,
  definition: "+proj=merc +a=6378137 +b=6378137 +nadgrids=@null",
};

const WEB_MERCATOR_CODES = [3857, 3785, 900913, 102100, 102113];

export function wellKnownCrs(code: number): Crs | undefined {
  if (code === 4326 || code === 4979) return WGS84;
  if (WEB_MERCATOR_CODES.includes(code)) return WEB_MERCATOR;
  const utm = getUtmZone(code);
  if (!utm) return undefined;
  const definition = `+proj=utm +zone=${utm.zone}${utm.south ? " +south" : ""} +datum=WGS84`;
  return { name: `EPSG:${code}`, epsg: code, definition };
}

export function wellKnownProjection(code: number): Projection | undefined {
  if (code === 4326) return degrees;
  if (code === 3857) return webMercator;
  const utm = getUtmZone(code);
  return utm && utmProjection(utm.zone, utm.south);
}

function getUtmZone(code: number): { zone: number; south: boolean } | undefined {
  const zone = code % 100;
  const series = code - zone;
  const isUtm = (series === 32600 || series === 32700) && zone >= 1 && zone <= 60;
  return isUtm ? { zone, south: series === 32700 } : undefined;
}

const degrees: Projection = {
  toLonLat: (x, y) => [x, y],
  fromLonLat: (lon, lat) => [lon, lat],
};

const webMercator: Projection = {
  toLonLat: (x, y) => [x / EQUATOR_RADIUS / RADIANS, Math.atan(Math.sinh(y / EQUATOR_RADIUS)) / RADIANS],
  fromLonLat: (lon, lat) => [lon * RADIANS * EQUATOR_RADIUS, Math.asinh(Math.tan(lat * RADIANS)) * EQUATOR_RADIUS],
};

// Krüger's series in the third flattening, to the fourth order: good to a micrometre within a zone.
const N = FLATTENING / (2 - FLATTENING);
const series = (rows: number[][]) => rows.map((row) => row.reduce((sum, factor, i) => sum + factor * N ** (i + 1), 0));
const UTM_RADIUS = ((0.9996 * EQUATOR_RADIUS) / (1 + N)) * (1 + N ** 2 / 4 + N ** 4 / 64);
const TO_PLANE = series([
  [1 / 2, -2 / 3, 5 / 16, 41 / 180],
  [0, 13 / 48, -3 / 5, 557 / 1440],
  [0, 0, 61 / 240, -103 / 140],
  [0, 0, 0, 49561 / 161280],
]);
const TO_SPHERE = series([
  [-1 / 2, 2 / 3, -37 / 96, 1 / 360],
  [0, -1 / 48, -1 / 15, 437 / 1440],
  [0, 0, -17 / 480, 37 / 840],
  [0, 0, 0, -4397 / 161280],
]);
const TO_LATITUDE = series([
  [2, -2 / 3, -2, 116 / 45],
  [0, 7 / 3, -8 / 5, -227 / 45],
  [0, 0, 56 / 15, -136 / 35],
  [0, 0, 0, 4279 / 630],
]);
/** Further east or west than this, in radii, the series no longer hold. */
const UTM_MAX_EASTING = 1.5;

function addSeries(terms: number[], east: number, north: number): Point {
  if (Math.abs(east) > UTM_MAX_EASTING) return [Number.NaN, Number.NaN];
  const sum: Point = [east, north];
  for (let i = 0; i < terms.length; i++) {
    const k = 2 * (i + 1);
    sum[0] += terms[i] * Math.cos(k * north) * Math.sinh(k * east);
    sum[1] += terms[i] * Math.sin(k * north) * Math.cosh(k * east);
  }
  return sum;
}

function utmProjection(zone: number, south: boolean): Projection {
  const meridian = zone * 6 - 183;
  const falseNorthing = south ? 1e7 : 0;
  return {
    toLonLat(x, y) {
      const [east, north] = addSeries(TO_SPHERE, (x - 5e5) / UTM_RADIUS, (y - falseNorthing) / UTM_RADIUS);
      const conformal = Math.asin(Math.sin(north) / Math.cosh(east));
      const lon = meridian + Math.atan2(Math.sinh(east), Math.cos(north)) / RADIANS;
      return [wrapLongitude(lon), addSeries(TO_LATITUDE, 0, conformal)[1] / RADIANS];
    },
    fromLonLat(lon, lat) {
      const phi = lat * RADIANS;
      const lambda = (lon - meridian) * RADIANS;
      const tangent = Math.sinh(Math.asinh(Math.tan(phi)) - ECCENTRICITY * Math.atanh(ECCENTRICITY * Math.sin(phi)));
      const [east, north] = addSeries(
        TO_PLANE,
        Math.atanh(Math.sin(lambda) / Math.hypot(1, tangent)),
        Math.atan2(tangent, Math.cos(lambda)),
      );
      return [5e5 + east * UTM_RADIUS, falseNorthing + north * UTM_RADIUS];
    },
  };
}

/** The same meridian, within half a turn of `near`. */
export function wrapLongitude(lon: number, near = 0): number {
  return Math.abs(lon - near) <= 180 + 1e-7 ? lon : lon - 360 * Math.round((lon - near) / 360);
}
