import { significant } from "../base/numbers.js";
import { getMessage } from "../errors.js";
import { lookUpDatum } from "./epsg.js";
import { invalidCrs, tidyName, unsupportedCrs } from "./errors.js";
import { customDatum, formatParams, type ParsedCrs, type ProjParams, parseParams, preferStated } from "./parsed-crs.js";
import { FLATTENING, RADIANS } from "./well-known.js";

/** The parameters that are not part of the projection itself. */
const OTHERS = /^(datum|ellps|a|b|rf?|f|pm|towgs84|nadgrids|geoid\w+|v?units|v?to_meter|no_defs|wktext|type|title)$/i;

/** PROJ's +datum names, as geographic systems. */
const DATUMS = new Map([
  ["wgs84", 4326],
  ["nad83", 4269],
  ["nad27", 4267],
  ["osgb36", 4277],
  ["potsdam", 4314],
  ["ggrs87", 4121],
  ["carthage", 4223],
  ["hermannskogel", 4312],
  ["ire65", 4299],
  ["nzgd49", 4272],
]);

const NUMBER = String.raw`-?(\d+\.?\d*|\.\d+)(e-?\d+)?`;
const SHIFT = new RegExp(`^${NUMBER}((,${NUMBER}){2}|(,${NUMBER}){6})$`, "i");

const isNumber = (value: unknown) => typeof value === "number";
const isName = (value: unknown) => typeof value === "string" && /^[a-z][\w-]*$/i.test(value);

/** What each parameter must hold. proj4 checks none: it crashes on some typos, and half-reads others. */
const FORMS: [keys: RegExp, expected: string, fits: (value: unknown) => boolean][] = [
  [/^(l(at|on).*|[xyk]_0|[abfkr]|rf|alpha|gamma|zone|to_meter)$/i, "a plain number", isNumber],
  [/^(proj|datum|ellps|units|axis)$/i, "a name", isName],
  [/^pm$/i, "a name or a plain number", (value) => isName(value) || isNumber(value)],
  [/^towgs84$/i, "3 or 7 numbers between commas", (value) => SHIFT.test(`${value}`)],
  // proj4 starts a new parameter at every plus sign.
  [/^(?!title$|nadgrids$)/, "followed by a space", (value) => isNumber(value) || !`${value}`.includes("+")],
];

function checkForms(parameters: ProjParams, name: string): void {
  for (const [key, value] of Object.entries(parameters)) {
    const broken = FORMS.find(([keys, , fits]) => keys.test(key) && !fits(value));
    if (broken) throw invalidCrs(`In the CRS ${name}, +${tidyName(key)} must be ${broken[1]}.`);
  }
}

export async function parseProjString(text: string): Promise<ParsedCrs> {
  const all = parseParams(text);
  const name = `"${tidyName(text)}"`;
  checkForms(all, name);
  const { k_0, axis, ...projection }: ProjParams = Object.fromEntries(
    Object.entries(all).filter(([key]) => !OTHERS.test(key)),
  );
  if (k_0 !== undefined) projection.k = k_0;
  if (axis !== undefined && axis !== "enu") projection.axis = axis;
  if (/^(latlong?|lonlat)$/.test(`${projection.proj}`)) projection.proj = "longlat";

  const code = DATUMS.get(`${all.datum}`.toLowerCase());
  if (all.datum && !code) throw invalidCrs(`The CRS ${name} names a datum that PROJ does not have.`);
  const named = code === undefined ? undefined : await lookUpDatum(code);
  const { a, b, from_greenwich = 0, datum_params, to_meter } = await resolve(all, name);
  if (all.units && all.units !== "m" && projection.proj !== "longlat" && !to_meter)
    throw unsupportedCrs(`The CRS ${name} has a unit that is not known.`);
  if (Number.isNaN(from_greenwich) && !/^greenwich$/i.test(`${all.pm}`))
    throw unsupportedCrs(`The CRS ${name} has a prime meridian that is not known.`);
  // proj4 takes an ellipsoid that it does not know for WGS 84.
  if (all.ellps && all.ellps !== "WGS84" && !all.a && Math.abs(a / (a - b) - 1 / FLATTENING) < 1e-8)
    throw unsupportedCrs(`The CRS ${name} has an ellipsoid that is not known.`);
  const rf = a === b ? 0 : significant(a / (a - b), 12);
  const stated = customDatum(a, rf, from_greenwich / RADIANS, all.towgs84 ? datum_params?.map(Number) : undefined);
  const unit = projection.proj === "longlat" ? 1 : (to_meter ?? 1);
  return { name, projection, datum: preferStated(stated, named), unit };
}

async function resolve({ nadgrids: _grids, title: _title, ...parameters }: ProjParams, name: string) {
  const { default: proj4 } = await import("proj4/dist/proj4.js");
  if (typeof parameters.f === "number" && parameters.f > 0) parameters.rf = 1 / parameters.f;
  try {
    return new proj4.Proj(formatParams(parameters));
  } catch (error) {
    throw unsupportedCrs(`The CRS ${name} cannot be used: ${tidyName(getMessage(error))}`, error);
  }
}
