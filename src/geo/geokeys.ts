// Reads and writes GeoKeys through one table. geotiff-geokeys-to-proj4 only reads, silently drops datum shifts, and
// applies some units twice.

import { significant } from "../base/numbers.js";
import { findDatum, lookUpDatum, lookUpParams, lookUpUnit, WGS84_DATUM } from "./epsg.js";
import { tidyName, unsupportedCrs } from "./errors.js";
import type { GeoKeys } from "./grid.js";
import { METHODS, type MethodParams, toMethod } from "./methods.js";
import { customDatum, type Datum, type ParsedCrs, type ProjParams, preferStated } from "./parsed-crs.js";
import { RADIANS } from "./well-known.js";

export const KEY = {
  model: 1024,
  rasterType: 1025,
  citation: 1026,
  geographic: 2048,
  datum: 2050,
  angularUnit: 2054,
  angularUnitSize: 2055,
  ellipsoid: 2056,
  semiMajor: 2057,
  semiMinor: 2058,
  inverseFlattening: 2059,
  primeMeridian: 2061,
  shift: 2062,
  projected: 3072,
  projectedCitation: 3073,
  conversion: 3074,
  method: 3075,
  linearUnit: 3076,
  linearUnitSize: 3077,
};

export const MODEL = { projected: 1, geographic: 2 };
const USER_DEFINED = 32767;
const DEGREE = 9102;
const GRAD = 9105;
const DEGREES_IN_UNIT: Record<number, number> = { 9101: 1 / RADIANS, [GRAD]: 0.9, 9106: 0.9 };
const LINEAR_UNITS = [
  [9001, 1],
  [9002, 0.3048],
  [9003, 1200 / 3937],
];

/** Writers differ in which key they use for a parameter, and readers take any. The first is the one written. */
const PARAMETER_KEYS: [keyof MethodParams, number[]][] = [
  ["lat_1", [3078]],
  ["lat_2", [3079]],
  ["lon_0", [3080, 3084, 3088, 3095]],
  ["lat_0", [3081, 3085, 3089]],
  ["x_0", [3082, 3086, 3090]],
  ["y_0", [3083, 3087, 3091]],
  ["k", [3092, 3093]],
  ["alpha", [3094]],
  ["gamma", [3096]],
];

/** Esri and GDAL put WKT after this in a citation, for what the keys cannot say. */
const WKT_MARK = "ESRI PE String = ";

function numberAt(keys: GeoKeys, key: number): number | undefined {
  const [value] = [keys[key]].flat();
  return typeof value === "number" ? value : undefined;
}

/** Undefined for a key that is missing, undefined or user-defined. */
export function codeAt(keys: GeoKeys, key: number): number | undefined {
  const code = numberAt(keys, key);
  return code && code !== USER_DEFINED ? code : undefined;
}

export function citedWkt(keys: GeoKeys): string | undefined {
  const citations = [keys[KEY.projectedCitation], keys[KEY.citation]].map(String);
  return citations.find((text) => text.includes(WKT_MARK))?.split(WKT_MARK)[1];
}

/** In metres, if the keys state one. */
export async function readLinearUnit(keys: GeoKeys): Promise<number | undefined> {
  const code = codeAt(keys, KEY.linearUnit);
  if (code === undefined) return numberAt(keys, KEY.linearUnitSize);
  return (await lookUpUnit(code)) ?? unknown("linear unit", code);
}

function unknown(what: string, code: number): never {
  throw unsupportedCrs(`The GeoTIFF's CRS has the ${what} ${code}, which is unsupported.`);
}

/** A user-defined CRS. Undefined when the keys have no projection, as for a local engineering CRS. */
export async function parseGeoKeys(keys: GeoKeys): Promise<ParsedCrs | undefined> {
  const name = tidyName(`${keys[KEY.projectedCitation] ?? keys[KEY.citation] ?? ""}`.split("|")[0]);
  const size = numberAt(keys, KEY.angularUnitSize);
  const angle =
    DEGREES_IN_UNIT[codeAt(keys, KEY.angularUnit) ?? 0] ??
    (size && !codeAt(keys, KEY.angularUnit) ? significant(size / RADIANS, 7) : 1);
  const geographic = codeAt(keys, KEY.model) === MODEL.geographic;
  const unit = geographic ? angle : ((await readLinearUnit(keys)) ?? 1);
  const projection = geographic ? { proj: "longlat" } : await readProjection(keys, unit, angle);
  if (!projection) return undefined;
  const isNamed = name && !/^(unknown|unnamed)$/i.test(name);
  return { name: isNamed ? name : "a user-defined CRS", projection, datum: await readDatum(keys, angle), unit };
}

async function readProjection(keys: GeoKeys, unit: number, angle: number): Promise<ProjParams | undefined> {
  const code = codeAt(keys, KEY.method);
  const conversion = codeAt(keys, KEY.conversion);
  if (!code && conversion) return (await lookUpParams("CONVERSIONS", conversion)) ?? unknown("projection", conversion);
  if (!code) return undefined;
  const given: MethodParams = {};
  for (const [name, candidates] of PARAMETER_KEYS) {
    const values = candidates.map((key) => numberAt(keys, key)).filter((value) => value !== undefined);
    // Some writers add a zero under the name that the method does not use.
    const factor = name === "x_0" || name === "y_0" ? unit : name.startsWith("l") ? angle : 1;
    if (values.length > 0) given[name] = (values.find(Boolean) ?? 0) * factor;
  }
  return (METHODS.find((method) => method.code === code) ?? unknown("projection method", code)).toProj(given);
}

async function readDatum(keys: GeoKeys, angle: number): Promise<Datum> {
  const [geographic, datum, ellipsoid] = [KEY.geographic, KEY.datum, KEY.ellipsoid].map((key) => codeAt(keys, key));
  const named = (geographic && (await lookUpDatum(geographic))) || (datum ? await findDatum(String(datum)) : undefined);
  const shape = named?.parameters ?? (ellipsoid ? await lookUpParams("ELLIPSOIDS", ellipsoid) : undefined);
  const a = numberAt(keys, KEY.semiMajor) ?? shape?.a;
  if (a === undefined) {
    const code = geographic ?? datum ?? ellipsoid;
    return code ? unknown("datum", code) : { parameters: WGS84_DATUM.parameters, error: 0 };
  }
  const b = numberAt(keys, KEY.semiMinor);
  const fromAxes = b === undefined ? undefined : b === a ? 0 : Number(a) / (Number(a) - b);
  const rf = numberAt(keys, KEY.inverseFlattening) ?? fromAxes ?? shape?.rf ?? 0;
  const meridian = shape?.pm ?? (numberAt(keys, KEY.primeMeridian) ?? 0) * angle;
  const shift = keys[KEY.shift];
  const stated = customDatum(Number(a), Number(rf), Number(meridian), Array.isArray(shift) ? shift : undefined);
  return preferStated(stated, named);
}

/** `definition` is the system's PROJ string, for the projections that have no keys. */
export function buildGeoKeys({ name, projection, datum, unit }: ParsedCrs, definition: string): GeoKeys {
  const citation = name.replace(/[^ -~]|["|]/g, "");
  const keys: GeoKeys = { [KEY.rasterType]: 1, [KEY.citation]: citation, ...datumKeys(datum) };
  if (projection.proj === "longlat") {
    // GDAL misreads a user-defined meridian in grads, and the systems that count in them all have codes.
    if (unit === DEGREES_IN_UNIT[GRAD] && datum.code)
      return { [KEY.model]: MODEL.geographic, [KEY.geographic]: datum.code };
    if (unit !== 1) Object.assign(keys, { [KEY.angularUnit]: USER_DEFINED, [KEY.angularUnitSize]: [unit * RADIANS] });
    if (datum.parameters.pm) keys[KEY.primeMeridian] = [Number(datum.parameters.pm) / unit];
    return { ...keys, [KEY.model]: MODEL.geographic };
  }
  const method = toMethod(projection);
  if (!method) {
    const { a, rf = 0 } = datum.parameters;
    const base = `GEOGCS["unknown",DATUM["unknown",SPHEROID["unknown",${a},${rf}]],PRIMEM["Greenwich",0],UNIT["degree",${RADIANS}]]`;
    const wkt = `PROJCS["${citation}",${base},PROJECTION["custom_proj4"],UNIT["unknown",${unit}],EXTENSION["PROJ4","${definition}"]]`;
    return { ...keys, [KEY.model]: USER_DEFINED, [KEY.projectedCitation]: WKT_MARK + wkt };
  }
  keys[KEY.model] = MODEL.projected;
  keys[KEY.projected] = keys[KEY.conversion] = USER_DEFINED;
  keys[KEY.method] = method.code;
  keys[KEY.linearUnit] = LINEAR_UNITS.find(([, metres]) => Math.abs(metres - unit) < 1e-11)?.[0] ?? USER_DEFINED;
  if (keys[KEY.linearUnit] === USER_DEFINED) keys[KEY.linearUnitSize] = [unit];
  for (const [parameter, [key]] of PARAMETER_KEYS) {
    const value = method.given[parameter];
    if (value !== undefined) keys[key] = [parameter === "x_0" || parameter === "y_0" ? value / unit : value];
  }
  return keys;
}

function datumKeys({ code, parameters: { a, rf, pm, towgs84 } }: Datum): GeoKeys {
  if (code && !pm) return { [KEY.geographic]: code, [KEY.angularUnit]: DEGREE };
  return {
    [KEY.geographic]: USER_DEFINED,
    [KEY.datum]: USER_DEFINED,
    [KEY.angularUnit]: DEGREE,
    [KEY.ellipsoid]: USER_DEFINED,
    [KEY.semiMajor]: [Number(a)],
    ...(rf ? { [KEY.inverseFlattening]: [Number(rf)] } : { [KEY.semiMinor]: [Number(a)] }),
    [KEY.primeMeridian]: [Number(pm ?? 0)],
    ...(towgs84 ? { [KEY.shift]: String(towgs84).split(",").map(Number) } : {}),
  };
}
