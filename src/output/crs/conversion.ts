// A PROJ string's projection, as the method and parameters that WKT and PROJJSON state.
import type { ProjParams } from "../../geo/parsed-crs.js";

/** Its key in a PROJ string, its EPSG code and name, and its name in WKT 1. */
type Parameter = readonly [key: string, code: number, name: string, wkt: string];

interface Method {
  /** Its PROJ string, without the parameters. */
  proj: string;
  code?: number;
  name: string;
  /** In WKT 1, where that is not `name` with underscores. */
  wkt?: string;
  parameters: Parameter[];
}

export interface Conversion extends Omit<Method, "proj" | "parameters"> {
  /** In degrees and metres. */
  parameters: { code: number; name: string; wkt: string; kind: "angle" | "length" | "scale"; value: number }[];
}

const LATITUDE: Parameter = ["lat_0", 8801, "Latitude of natural origin", "latitude_of_origin"];
const LONGITUDE: Parameter = ["lon_0", 8802, "Longitude of natural origin", "central_meridian"];
const TRUE_SCALE: Parameter = ["lat_ts", 8823, "Latitude of 1st standard parallel", "standard_parallel_1"];
const OFFSETS: Parameter[] = [
  ["x_0", 8806, "False easting", "false_easting"],
  ["y_0", 8807, "False northing", "false_northing"],
];
const PLAIN = [LATITUDE, LONGITUDE, ...OFFSETS];
const SCALED: Parameter[] = [
  LATITUDE,
  LONGITUDE,
  ["k", 8805, "Scale factor at natural origin", "scale_factor"],
  ...OFFSETS,
];
const CYLINDER = [TRUE_SCALE, LONGITUDE, ...OFFSETS];
const WORLD = [LONGITUDE, ...OFFSETS];
const CONE: Parameter[] = [
  ["lat_0", 8821, "Latitude of false origin", "latitude_of_origin"],
  ["lon_0", 8822, "Longitude of false origin", "central_meridian"],
  ["lat_1", 8823, "Latitude of 1st standard parallel", "standard_parallel_1"],
  ["lat_2", 8824, "Latitude of 2nd standard parallel", "standard_parallel_2"],
  ["x_0", 8826, "Easting at false origin", "false_easting"],
  ["y_0", 8827, "Northing at false origin", "false_northing"],
];
const POLAR: Parameter[] = [
  ["lat_ts", 8832, "Latitude of standard parallel", "latitude_of_origin"],
  ["lon_0", 8833, "Longitude of origin", "central_meridian"],
  ...OFFSETS,
];
const CENTRE: Parameter = ["lat_0", 8811, "Latitude of projection centre", "latitude_of_center"];
const OBLIQUE: Parameter[] = [
  CENTRE,
  ["lonc", 8812, "Longitude of projection centre", "longitude_of_center"],
  ["alpha", 8813, "Azimuth at projection centre", "azimuth"],
  ["gamma", 8814, "Angle from Rectified to Skew Grid", "rectified_grid_angle"],
  ["k", 8815, "Scale factor at projection centre", "scale_factor"],
];
const CENTRE_OFFSETS: Parameter[] = [
  ["x_0", 8816, "Easting at projection centre", "false_easting"],
  ["y_0", 8817, "Northing at projection centre", "false_northing"],
];
const KROVAK: Parameter[] = [
  CENTRE,
  ["lon_0", 8833, "Longitude of origin", "longitude_of_center"],
  ["alpha", 1036, "Co-latitude of cone axis", "azimuth"],
  ["lat_ts", 8818, "Latitude of pseudo standard parallel", "pseudo_standard_parallel_1"],
  ["k", 8819, "Scale factor on pseudo standard parallel", "scale_factor"],
  ...OFFSETS,
];

/** WKT 1 calls the origin of some methods their centre. */
const centred = (parameters: Parameter[]) =>
  parameters.map(([key, code, name, wkt]): Parameter => {
    return [key, code, name, key === "lat_0" ? "latitude_of_center" : key === "lon_0" ? "longitude_of_center" : wkt];
  });

function define(proj: string, code: number | undefined, name: string, parameters: Parameter[], wkt?: string): Method {
  return { proj, code, name, parameters, wkt };
}

/** The first that has all of a projection's parameters is its method. */
const METHODS = [
  define("tmerc", 9807, "Transverse Mercator", SCALED),
  define("tmerc wsu", 9808, "Transverse Mercator (South Orientated)", SCALED),
  define("lcc tangent", 9801, "Lambert Conic Conformal (1SP)", SCALED, "Lambert_Conformal_Conic_1SP"),
  define("lcc", 9802, "Lambert Conic Conformal (2SP)", CONE, "Lambert_Conformal_Conic_2SP"),
  define("aea", 9822, "Albers Equal Area", centred(CONE), "Albers_Conic_Equal_Area"),
  define("laea", 9820, "Lambert Azimuthal Equal Area", centred(PLAIN)),
  define("aeqd", 1125, "Azimuthal Equidistant", centred(PLAIN)),
  define("stere polar", 9810, "Polar Stereographic (variant A)", SCALED, "Polar_Stereographic"),
  define("stere secant", 9829, "Polar Stereographic (variant B)", POLAR, "Polar_Stereographic"),
  define("sterea", 9809, "Oblique Stereographic", SCALED),
  define("merc @null", 1024, "Popular Visualisation Pseudo Mercator", PLAIN),
  define("merc", 9804, "Mercator (variant A)", SCALED, "Mercator_1SP"),
  define("merc", 9805, "Mercator (variant B)", CYLINDER, "Mercator_2SP"),
  define(
    "omerc no_uoff",
    9812,
    "Hotine Oblique Mercator (variant A)",
    [...OBLIQUE, ...OFFSETS],
    "Hotine_Oblique_Mercator",
  ),
  define(
    "omerc",
    9815,
    "Hotine Oblique Mercator (variant B)",
    [...OBLIQUE, ...CENTRE_OFFSETS],
    "Hotine_Oblique_Mercator_Azimuth_Center",
  ),
  define("krovak swu", 9819, "Krovak", KROVAK),
  define("krovak", 1041, "Krovak (North Orientated)", KROVAK, "Krovak"),
  define("cass", 9806, "Cassini-Soldner", PLAIN),
  define("poly", 9818, "American Polyconic", PLAIN, "Polyconic"),
  define("nzmg", 9811, "New Zealand Map Grid", PLAIN),
  define("eqc", 1028, "Equidistant Cylindrical", CYLINDER, "Equirectangular"),
  define("cea", 9835, "Lambert Cylindrical Equal Area", CYLINDER, "Cylindrical_Equal_Area"),
  define("eqearth", 1078, "Equal Earth", WORLD),
  define("sinu", undefined, "Sinusoidal", centred(WORLD)),
  define("moll", undefined, "Mollweide", WORLD),
];

/** The keys of a PROJ string that belong to the datum and the unit, or that say nothing. */
const NOT_PROJECTION = /^(a|b|rf|pm|datum|towgs84|to_meter|wktext)$/;

/** Spells out the shorthands of PROJ. `variant` tells apart the methods that share a projection's name. */
function expand(given: ProjParams): ProjParams {
  const { k_0, axis, nadgrids, no_uoff, ...all } = given;
  const p: ProjParams = { ...all, k: k_0 ?? all.k ?? 1, variant: axis ?? nadgrids ?? (no_uoff ? "no_uoff" : "") };
  if (p.proj === "utm") {
    const { zone, south, ...rest } = p;
    return { ...rest, proj: "tmerc", lon_0: 6 * Number(zone) - 183, k: 0.9996, x_0: 5e5, y_0: south ? 1e7 : 0 };
  }
  if (p.proj === "somerc") return { ...p, proj: "omerc", lon_0: 0, lonc: p.lon_0, alpha: 90, gamma: 90 };
  if (p.proj === "omerc") return { gamma: p.alpha, ...p };
  if (p.proj === "krovak") return { alpha: 30.2881397527778, ...p, lat_ts: 78.5 };
  if (p.variant) return p;
  if (p.proj === "lcc" && p.lat_1 === p.lat_0 && (p.lat_2 ?? p.lat_1) === p.lat_1)
    return { ...p, lat_1: 0, lat_2: 0, variant: "tangent" };
  if (p.proj === "lcc") return { lat_2: p.lat_1, ...p };
  if (p.proj !== "stere" || Math.abs(Number(p.lat_0)) !== 90) return p;
  return p.lat_ts === undefined ? { ...p, variant: "polar" } : { ...p, lat_0: 0, variant: "secant" };
}

/** Undefined for a projection that only a PROJ string can state. */
export function findConversion(projection: ProjParams): Conversion | undefined {
  const { proj, variant, ...values } = expand(projection);
  const stated = Object.keys(values).filter(
    (key) => !NOT_PROJECTION.test(key) && values[key] !== (key === "k" ? 1 : 0),
  );
  const method = METHODS.find(
    (method) =>
      method.proj === `${proj} ${variant}`.trim() &&
      stated.every((key) => method.parameters.some(([own]) => own === key)),
  );
  if (!method) return undefined;
  const parameters = method.parameters.map(([key, code, name, wkt]) => {
    const kind = key === "k" ? "scale" : /^[xy]_0$/.test(key) ? "length" : "angle";
    return { code, name, wkt, kind, value: Number(values[key] ?? 0) } as const;
  });
  return { ...method, parameters };
}
