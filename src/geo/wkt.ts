// Reads WKT 1, WKT 2 and Esri's .prj dialect.

import { significant } from "../base/numbers.js";
import { findDatum, lookUpDatum } from "./epsg.js";
import { invalidCrs, tidyName, unsupportedCrs } from "./errors.js";
import { METHODS, type MethodParams } from "./methods.js";
import { customDatum, type Datum, type ParsedCrs, preferStated } from "./parsed-crs.js";
import { RADIANS } from "./well-known.js";

/** `KEYWORD["name", 1, CHILD[...]]`. */
export interface WktNode {
  keyword: string;
  values: string[];
  children: WktNode[];
}

const MAX_DEPTH = 32;

const PROJECTED = /^PROJ(CS|CRS|ECTEDCRS)$/;
const GEOGRAPHIC = /^(BASE)?(GEOGCS|GEO[GD]CRS|GEODETICCRS|GEOGRAPHICCRS)$/;
const WRAPPER = /^(COMPD_CS|COMPOUNDCRS|BOUNDCRS|SOURCECRS)$/;
const WEB_MERCATOR = /pseudomercator|auxiliarysphere|webmercator|googlemaps|popularvisuali/;

const PARAMETERS: [keyof MethodParams, RegExp][] = [
  ["lat_2", /^(standardparallel2|latitudeof2nd)/],
  ["lat_1", /^(standardparallel|latitudeof(1st|standardparallel))/],
  ["lat_0", /^(latitudeof.*(origin|cent(er|re))|centralparallel)$/],
  ["lon_0", /^(longitudeof.*(origin|cent(er|re))|centralmeridian)$/],
  ["k", /^scalefactor/],
  ["x_0", /easting/],
  ["y_0", /northing/],
  ["alpha", /^azimuth/],
  ["gamma", /rectified|xyplanerotation/],
];

export function parseWkt(text: string): WktNode {
  const root: WktNode = { keyword: "", values: [], children: [] };
  const open = [root];
  for (const [token, quoted, word, bracket] of text.matchAll(/"((?:[^"]|"")*)"|([^\s,"[\]()]+)\s*([[(])?|[\])]/g)) {
    const node = open[open.length - 1];
    if (bracket) {
      const child = { keyword: word.toUpperCase(), values: [], children: [] };
      node.children.push(child);
      if (open.push(child) > MAX_DEPTH) throw invalidCrs(`The CRS's WKT is nested more than ${MAX_DEPTH} deep.`);
    } else if (token !== "]" && token !== ")") node.values.push(quoted ?? word);
    else if (open.length > 1) open.pop();
  }
  if (open.length > 1) throw invalidCrs(`The CRS's WKT is cut off inside ${tidyName(open[open.length - 1].keyword)}.`);
  return root;
}

const normalizeName = (name = "") => name.toLowerCase().replace(/[^a-z0-9]/g, "");

function child(node: WktNode | undefined, keyword: RegExp): WktNode | undefined {
  return node?.children.find((found) => keyword.test(found.keyword));
}

/** The projected or geographic CRS, unwrapped from any compound or bound CRS. */
export function findHorizontalCrs(node: WktNode): WktNode {
  const found = child(node, PROJECTED) ?? child(node, GEOGRAPHIC);
  if (found) return found;
  const wrapper = child(node, WRAPPER);
  if (wrapper) return findHorizontalCrs(wrapper);
  const { keyword = "", values = [] } = node.children[0] ?? {};
  const name = tidyName(values[0] ?? "");
  if (keyword === "DERIVEDPROJCRS") throw unsupportedCrs(`The CRS "${name}" is a derived CRS, which is unsupported.`);
  throw invalidCrs(`The CRS "${name}" is a ${tidyName(keyword)}, which is not tied to the Earth.`);
}

export function findEpsgCode(node: WktNode | undefined): number | undefined {
  const id = node?.children.find(
    ({ keyword, values }) => /^(ID|AUTHORITY)$/.test(keyword) && /^epsg$/i.test(values[0]),
  );
  return Number(id?.values[1]) || undefined;
}

export function isWebMercator(crs: WktNode): boolean {
  const centred = parameterNodes(crs).every(({ values }) => /scale/i.test(values[0]) || Number(values[1]) === 0);
  return PROJECTED.test(crs.keyword) && centred && WEB_MERCATOR.test(normalizeName(crs.values[0] + methodName(crs)));
}

/** GDAL adds a PROJ string to what WKT 1 cannot say. */
export function projExtension(crs: WktNode): string | undefined {
  return crs.children.find(({ keyword, values }) => keyword === "EXTENSION" && values[0] === "PROJ4")?.values[1];
}

function methodName(crs: WktNode): string {
  return child(child(crs, /^CONVERSION$/) ?? crs, /^(PROJECTION|METHOD)$/)?.values[0] ?? "";
}

function parameterNodes(crs: WktNode): WktNode[] {
  return (child(crs, /^CONVERSION$/) ?? crs).children.filter(({ keyword }) => keyword === "PARAMETER");
}

/** Metres or radians. WKT 2 may give the unit with each axis. */
function readUnit(node: WktNode | undefined): number | undefined {
  const unit = child(node, /UNIT$/) ?? child(child(node, /^AXIS$/), /UNIT$/);
  return unit && Number(unit.values[1]);
}

/** Files round the radians in a degree, and that must not move a meridian. */
function readAngularUnit(node: WktNode | undefined): number | undefined {
  const radians = readUnit(node);
  return radians && significant(radians / RADIANS, 7);
}

export async function interpretWkt(root: WktNode): Promise<ParsedCrs> {
  const crs = findHorizontalCrs(root);
  const name = tidyName(crs.values[0] ?? "") || "unnamed";
  if (child(crs, /^DERIVINGCONVERSION$/))
    throw unsupportedCrs(`The CRS ${name} has a rotated pole, which is unsupported.`);
  const base = PROJECTED.test(crs.keyword) ? child(crs, GEOGRAPHIC) : crs;
  const datum = await readDatum(base, boundShift(root));
  const angle = readAngularUnit(base) ?? 1;
  if (base === crs) return { name, projection: { proj: "longlat" }, datum, unit: angle };

  const method = METHODS.find(({ names }) => names.test(normalizeName(methodName(crs))));
  if (!method)
    throw unsupportedCrs(`The CRS ${name} uses the projection "${tidyName(methodName(crs))}", which is unsupported.`);
  const unit = readUnit(crs) ?? 1;
  const given: MethodParams = {};
  for (const parameter of parameterNodes(crs)) {
    const [key] = PARAMETERS.find(([, names]) => names.test(normalizeName(parameter.values[0]))) ?? [];
    const factor =
      key === "x_0" || key === "y_0" ? (readUnit(parameter) ?? unit) : (readAngularUnit(parameter) ?? angle);
    if (key) given[key] = Number(parameter.values[1]) * (key === "k" ? 1 : factor);
  }
  const projection = method.toProj(given);
  if (projection.proj === "krovak" && /south/i.test(child(crs, /^AXIS$/)?.values[1] ?? "")) projection.axis = "swu";
  return { name, projection, datum, unit };
}

async function readDatum(base: WktNode | undefined, bound: number[] | undefined): Promise<Datum> {
  const node = child(base, /^((GEODETIC)?DATUM|ENSEMBLE|TRF)$/);
  const ellipsoid = child(node, /^(SPHEROID|ELLIPSOID)$/);
  if (!node || !ellipsoid) throw invalidCrs("The CRS's WKT has no datum with an ellipsoid.");
  const primeMeridian = child(base, /^PRIMEM/);
  const meridian = Number(primeMeridian?.values[1] ?? 0) * (readAngularUnit(primeMeridian) ?? 1);
  const shift = child(node, /^TOWGS84$/)?.values.map(Number) ?? bound;
  const a = Number(ellipsoid.values[1]) * (readUnit(ellipsoid) ?? 1);
  const stated = customDatum(a, Number(ellipsoid.values[2]), meridian, shift);
  const code = findEpsgCode(base);
  return preferStated(stated, (code && (await lookUpDatum(code))) || (await findDatum(node.values[0] ?? "")));
}

/** WKT 2 gives a shift in a BOUNDCRS, with the scale as a ratio and the rotations in either sense. */
function boundShift(root: WktNode): number[] | undefined {
  const transformation = child(child(root, /^BOUNDCRS$/), /^ABRIDGEDTRANSFORMATION$/);
  if (!transformation) return undefined;
  const values = parameterNodes(transformation).map((parameter) => Number(parameter.values[1]));
  if (!values.every(Number.isFinite) || (values.length !== 3 && values.length !== 7)) return undefined;
  const [x, y, z, rx = 0, ry = 0, rz = 0, scale = 1] = values;
  const sense = /coordinateframe/.test(normalizeName(methodName(transformation))) ? -1 : 1;
  return [x, y, z, sense * rx, sense * ry, sense * rz, Number(((scale - 1) * 1e6).toFixed(6))];
}
