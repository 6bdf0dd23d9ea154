import { memoize } from "../base/memoize.js";
import { lookUpCrs } from "./epsg.js";
import { invalidCrs, tidyName, unsupportedCrs } from "./errors.js";
import { buildGeoKeys, citedWkt, codeAt, KEY, MODEL, parseGeoKeys, readLinearUnit } from "./geokeys.js";
import type { Crs, GeoKeys } from "./grid.js";
import { type ParsedCrs, toCrs } from "./parsed-crs.js";
import { parseProjString } from "./proj-string.js";
import { isGeographic } from "./project.js";
import { WEB_MERCATOR, WGS84, wellKnownCrs } from "./well-known.js";
import { findEpsgCode, findHorizontalCrs, interpretWkt, isWebMercator, parseWkt, projExtension } from "./wkt.js";

export { WEB_MERCATOR, WGS84 };

/** The longest WKT that PROJ writes is a few thousand characters. */
const MAX_TEXT = 100_000;

/** EPSG:32633, a bare code, a URN or an OGC link. A vertical CRS after a plus sign is ignored. */
const CODE =
  /^(?:(?:\+init=|urn:[\w:-]*:|https?:\/\/www\.opengis\.net\/def\/crs\/)?(?:EPSG|ESRI|OSGEO)(?:[:/][\d.]*)?[:/ ] ?)?(\d+)(?:\s*\+.*)?$/i;
const LON_LAT = /^(?:\S*[:/])?(?:CRS:?84h?|WGS ?84)$/i;

// A folder's chips all repeat one CRS.
const fromTexts = new Map<string, Promise<Crs>>();
const fromKeys = new Map<string, Promise<Crs | undefined>>();

export async function crsFromEpsg(code: number): Promise<Crs> {
  const crs = await findCode(code);
  if (crs) return crs;
  throw unsupportedCrs(`EPSG:${code} is not a supported projected or geographic CRS.`);
}

async function findCode(code: number): Promise<Crs | undefined> {
  const known = wellKnownCrs(code);
  if (known) return known;
  const parsed = await lookUpCrs(code);
  return parsed && { epsg: code, ...toCrs(parsed) };
}

/** From a code such as "EPSG:32633", a URN, WKT of any dialect or a PROJ string. */
export async function crsFromText(text: string): Promise<Crs> {
  if (text.length > MAX_TEXT)
    throw invalidCrs(`The CRS is ${text.length} characters long, and the limit is ${MAX_TEXT}.`);
  return memoize(fromTexts, text, () => readText(text.trim()));
}

async function readText(text: string): Promise<Crs> {
  const code = CODE.exec(text)?.[1];
  if (code) return crsFromEpsg(Number(code));
  if (LON_LAT.test(text)) return WGS84;
  if (/^\w+\s*[[(]/.test(text)) return readWkt(text);
  if (/(^|[\s+])proj=/.test(text)) return userDefined(await parseProjString(text));
  throw invalidCrs(`"${tidyName(text)}" is not a CRS: expected a code such as EPSG:32633, WKT or a PROJ string.`);
}

async function readWkt(text: string): Promise<Crs> {
  const root = parseWkt(text);
  const node = findHorizontalCrs(root);
  const code = findEpsgCode(node);
  const coded = code && (await findCode(code));
  if (coded) return coded;
  if (isWebMercator(node)) return WEB_MERCATOR;
  const extension = projExtension(node);
  return userDefined(await (extension ? parseProjString(extension) : interpretWkt(root)));
}

function userDefined(parsed: ParsedCrs): Crs {
  const crs = toCrs(parsed);
  return crs.epsg ? crs : { ...crs, geoKeys: buildGeoKeys(parsed, crs.definition) };
}

/** Undefined when the keys name no CRS. */
export function crsFromGeoKeys(keys: GeoKeys): Promise<Crs | undefined> {
  return memoize(fromKeys, JSON.stringify(keys), () => readKeys(keys));
}

async function readKeys(keys: GeoKeys): Promise<Crs | undefined> {
  const model = codeAt(keys, KEY.model);
  const hasProjection = [KEY.projected, KEY.method, KEY.conversion].some((key) => key in keys);
  const geographic = model === MODEL.geographic || (model === undefined && !hasProjection && !citedWkt(keys));
  const code = codeAt(keys, geographic ? KEY.geographic : KEY.projected);
  const coded = code && (await findCode(code));
  if (coded) return geographic ? coded : inStatedUnit(coded, keys);
  const wkt = citedWkt(keys);
  const parsed = wkt ? undefined : await parseGeoKeys(keys);
  const crs = wkt ? await crsFromText(wkt) : parsed && toCrs(parsed);
  if (!crs) return code ? crsFromEpsg(code) : undefined;
  return crs.epsg ? crs : { ...crs, geoKeys: keys };
}

/** A linear unit key overrides the EPSG code's unit: real files have feet under a metric code. */
async function inStatedUnit(crs: Crs, keys: GeoKeys): Promise<Crs> {
  const unit = await readLinearUnit(keys);
  if (unit === undefined || isGeographic(crs) || !crs.epsg || (unit === 1 && wellKnownCrs(crs.epsg))) return crs;
  const parsed = (await lookUpCrs(crs.epsg)) ?? (await parseProjString(crs.definition));
  if (Math.abs(unit / parsed.unit - 1) < 1e-9) return crs;
  return { ...toCrs({ ...parsed, name: `${crs.name} in units of ${unit} m`, unit }), geoKeys: keys };
}

export function sameCrs(a: Crs, b: Crs): boolean {
  return a.definition === b.definition;
}

/** The GeoKeys of a PixelIsArea raster. */
export async function toGeoKeys(crs: Crs): Promise<GeoKeys> {
  const corners = { [KEY.rasterType]: 1 };
  if (crs.epsg === undefined)
    return { ...(crs.geoKeys ?? (await toGeoKeys(await crsFromText(crs.definition)))), ...corners };
  if (isGeographic(crs)) return { [KEY.model]: MODEL.geographic, ...corners, [KEY.geographic]: crs.epsg };
  return { [KEY.model]: MODEL.projected, ...corners, [KEY.projected]: crs.epsg };
}

/** As GDAL and --dst-crs take it. */
export const formatCrs = ({ epsg, definition }: Crs): string => (epsg ? `EPSG:${epsg}` : definition);
