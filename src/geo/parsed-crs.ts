// The one form that EPSG codes, GeoKeys, WKT and PROJ strings are all parsed into. proj4 is only ever given a PROJ
// string made from it: its own WKT parser silently drops datum shifts and misreads several methods.

import { significant } from "../base/numbers.js";
import { InferError } from "../errors.js";
import { invalidCrs } from "./errors.js";
import type { Crs } from "./grid.js";
import { EQUATOR_RADIUS, WEB_MERCATOR, WGS84, wellKnownCrs } from "./well-known.js";

/** By PROJ's names, in degrees and metres. A flag is true. */
export type ProjParams = Record<string, number | string | true>;

export interface Datum {
  /** The EPSG code of its geographic system. */
  code?: number;
  /** The ellipsoid (`a`, and `rf` or `b`), the prime meridian and the shift to WGS 84. */
  parameters: ProjParams;
  /** The positional error in metres: 0 for under 2, and Infinity when no shift is known. */
  error: number;
}

export interface ParsedCrs {
  name: string;
  projection: ProjParams;
  datum: Datum;
  /** The metres in a unit, or the degrees for a geographic system. */
  unit: number;
}

export function parseParams(text: string): ProjParams {
  const pairs = text
    .split(/\s+/)
    .map((word) => word.replace(/^\+/, "").split("="))
    .filter(([key]) => /^\w+$/.test(key))
    .map(([key, value]) => [key, value === undefined || (Number.isFinite(Number(value)) ? Number(value) : value)]);
  return Object.fromEntries(pairs);
}

/** The same parameters always give the same text, so that definitions can be compared. */
export function formatParams({ proj, ...rest }: ProjParams): string {
  const words = Object.entries(rest)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, value]) => {
      if (value === true) return `+${key}`;
      return `+${key}=${typeof value === "number" ? significant(value, 12) : value}`;
    });
  return [`+proj=${proj}`, ...words].join(" ");
}

/** A datum known only by its numbers. `shift` is the three or seven of a Helmert transformation to WGS 84. */
export function customDatum(a: number, rf: number, meridian: number, shift?: number[]): Datum {
  if (!(a > 6.3e6 && a < 6.5e6 && (rf === 0 || rf > 100))) {
    const message = `The CRS has a radius of ${a} m and an inverse flattening of ${rf}, which are not the Earth's.`;
    const hint = "Only imagery of the Earth can be mapped. If this is, correct its CRS with gdal_edit -a_srs.";
    throw new InferError("imagery", message, { hint });
  }
  const parameters: ProjParams = rf === 0 ? { a, b: a } : { a, rf };
  if (meridian) parameters.pm = meridian;
  if (shift?.some(Boolean)) parameters.towgs84 = shift.slice(0, shift.slice(3).some(Boolean) ? 7 : 3).join();
  // Products on a sphere, as MODIS's are, and on the satellite-age ellipsoids need no shift.
  const needsNone = rf === 0 || Math.abs(a - EQUATOR_RADIUS) < 2;
  return { parameters, error: shift || needsNone ? 0 : Infinity };
}

/** A named datum brings its shift, unless the file states another or contradicts the name. */
export function preferStated(stated: Datum, named: Datum | undefined): Datum {
  if (!named || stated.parameters.towgs84) return stated;
  const { a, rf = 0, pm = 0 } = named.parameters;
  const agrees =
    Math.abs(Number(a) - Number(stated.parameters.a)) < 1 &&
    Math.abs(Number(rf) - Number(stated.parameters.rf ?? 0)) < 0.01;
  if (!agrees) return stated;
  const meridian = Number(stated.parameters.pm ?? 0);
  if (Math.abs(Number(pm) - meridian) < 1e-6) return named;
  return { parameters: { ...named.parameters, pm: meridian }, error: named.error };
}

export function toCrs(parsed: ParsedCrs): Crs {
  const { name, projection, datum, unit } = parsed;
  const numbers = [unit, ...Object.values(projection), ...Object.values(datum.parameters)];
  if (!(unit > 0) || numbers.some((value) => typeof value === "number" && !Number.isFinite(value)))
    throw invalidCrs(`The CRS ${name} has a unit or a parameter that is not a usable number.`);
  const known = matchWellKnown(parsed);
  if (known) return known;
  // proj4 has no defaults for these in some projections.
  const origin = !/^(longlat|utm)$/.test(`${projection.proj}`) && { lat_0: 0, lon_0: 0, x_0: 0, y_0: 0 };
  // PROJ, which made the files, has Plate Carrée on a sphere whatever the ellipsoid. proj4 does not.
  const { a } = datum.parameters;
  const ellipsoid = projection.proj === "eqc" && !datum.parameters.towgs84 ? { a, b: a } : datum.parameters;
  const definition = formatParams({ ...origin, ...projection, ...ellipsoid, to_meter: unit });
  const crs = { name, definition, ...(datum.code && { datum: datum.code }) };
  if (datum.error === 0) return crs;
  const warning = Number.isFinite(datum.error)
    ? `Positions may be about ${datum.error} m off: that is the accuracy of the datum shift from ${name} to WGS 84.`
    : `Positions may be hundreds of metres off: no shift from the datum of ${name} to WGS 84 is known.`;
  return { ...crs, warning };
}

function matchWellKnown({ projection, datum, unit }: ParsedCrs): Crs | undefined {
  if (Math.abs(unit - 1) > 1e-9) return undefined;
  const { proj, lat_0 = 0, lon_0 = 0, lat_ts = 0, x_0 = 0, y_0 = 0, k = 1, axis } = projection;
  const { a, b, rf, pm, towgs84 } = datum.parameters;
  if (axis || pm || towgs84 || a !== EQUATOR_RADIUS) return undefined;
  if (proj === "merc" && b === a && k === 1 && !(lon_0 || lat_ts || x_0 || y_0)) return WEB_MERCATOR;
  if ((datum.code ?? 4326) !== 4326 || !(Math.abs(Number(rf) - 298.257223563) < 1e-7)) return undefined;
  if (proj === "longlat") return WGS84;
  const isUtm = proj === "tmerc" && !lat_0 && k === 0.9996 && x_0 === 5e5 && (y_0 === 0 || y_0 === 1e7);
  const zone = proj === "utm" ? Number(projection.zone) : isUtm ? (Number(lon_0) + 183) / 6 : 0;
  if (!Number.isInteger(zone) || zone < 1 || zone > 60) return undefined;
  return wellKnownCrs((projection.south || y_0 ? 32700 : 32600) + zone);
}
