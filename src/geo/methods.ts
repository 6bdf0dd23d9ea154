import type { ProjParams } from "./parsed-crs.js";

/** A projection method of GeoTIFF and WKT, which distinguish more variants than PROJ strings do. */
export interface ProjectionMethod {
  /** GeoTIFF's ProjCoordTransGeoKey, where it has one. */
  code?: number;
  /** Its names in WKT 1, WKT 2 and Esri's dialect, in lower case and without punctuation. */
  names: RegExp;
  toProj(given: MethodParams): ProjParams;
}

/** A method's parameters, each under one name whatever the dialect. In degrees and metres. */
export type MethodParams = Partial<
  Record<"lat_0" | "lon_0" | "lat_1" | "lat_2" | "k" | "x_0" | "y_0" | "alpha" | "gamma", number>
>;

const origin = ({ lat_0 = 0, lon_0 = 0, x_0 = 0, y_0 = 0 }: MethodParams) => ({ lat_0, lon_0, x_0, y_0 });

const plain = (proj: string) => (given: MethodParams) => ({ proj, ...origin(given) });

const scaled = (proj: string) => (given: MethodParams) => ({ proj, ...origin(given), k: given.k ?? 1 });

const cylinder = (proj: string) => (given: MethodParams) => ({ ...plain(proj)(given), lat_ts: given.lat_1 ?? 0 });

const cone = (proj: string) => (given: MethodParams) => {
  const { lat_0 = 0, lat_1 = lat_0, lat_2 = lat_1, k = 1 } = given;
  return { proj, ...origin(given), lat_1, lat_2, k };
};

function mercator(given: MethodParams): ProjParams {
  const lat_ts = given.lat_1 || given.lat_0;
  return { ...plain("merc")(given), lat_0: 0, ...(lat_ts ? { lat_ts } : { k: given.k ?? 1 }) };
}

function polar(given: MethodParams): ProjParams {
  const lat_ts = given.lat_1 ?? given.lat_0 ?? 90;
  const scale: ProjParams = Math.abs(lat_ts) === 90 ? { k: given.k ?? 1 } : { lat_ts };
  return { ...plain("stere")(given), lat_0: lat_ts < 0 ? -90 : 90, ...scale };
}

const hotine = (fromCentre: boolean) => (given: MethodParams) => {
  const { lon_0 = 0, alpha = 0, gamma = alpha } = given;
  if (fromCentre && alpha === 90 && gamma === 90) return scaled("somerc")(given);
  const parameters = { ...scaled("omerc")(given), lon_0: 0, lonc: lon_0, alpha, gamma };
  return fromCentre ? parameters : { ...parameters, no_uoff: true as const };
};

export const METHODS: ProjectionMethod[] = [
  { code: 1, names: /^(transversemercator|gausskruger)$/, toProj: scaled("tmerc") },
  {
    code: 27,
    names: /^transversemercatorsouthorient/,
    toProj: (given) => ({ ...scaled("tmerc")(given), axis: "wsu" }),
  },
  {
    code: 3,
    names: /^(hotineobliquemercator(varianta|azimuthnaturalorigin)?|rectifiedskeworthomorphicnaturalorigin)$/,
    toProj: hotine(false),
  },
  {
    code: 9815,
    names: /^(hotineobliquemercator(variantb|azimuthcenter)|rectifiedskeworthomorphiccenter)$/,
    toProj: hotine(true),
  },
  { code: 6, names: /^swissoblique/, toProj: scaled("somerc") },
  { code: 7, names: /^mercator([12]sp|variant[ab])?$/, toProj: mercator },
  { code: 8, names: /^lambert(conformalconic|conicconformal)(2sp)?$/, toProj: cone("lcc") },
  { code: 9, names: /^lambert(conformalconic|conicconformal)1sp$/, toProj: cone("lcc") },
  { code: 10, names: /^lambertazimuthalequalarea$/, toProj: plain("laea") },
  { code: 11, names: /^albers/, toProj: cone("aea") },
  { code: 12, names: /^(modified)?azimuthalequidistant$/, toProj: plain("aeqd") },
  { code: 13, names: /^equidistantconic$/, toProj: cone("eqdc") },
  { code: 14, names: /^stereographic$/, toProj: scaled("stere") },
  { code: 15, names: /^(polarstereographic(variant[ab])?|stereographic(north|south)pole)$/, toProj: polar },
  { code: 16, names: /^(oblique|double)stereographic$/, toProj: scaled("sterea") },
  { code: 17, names: /^(equirectangular|equidistantcylindrical(spherical)?|platecarree)$/, toProj: cylinder("eqc") },
  { code: 18, names: /^cassini(soldner)?$/, toProj: plain("cass") },
  { code: 19, names: /^gnomonic$/, toProj: plain("gnom") },
  { code: 20, names: /^millercylindrical$/, toProj: plain("mill") },
  { code: 22, names: /^(american)?polyconic$/, toProj: plain("poly") },
  { code: 23, names: /^robinson$/, toProj: plain("robin") },
  { code: 24, names: /^sinusoidal$/, toProj: plain("sinu") },
  { code: 26, names: /^newzealandmapgrid$/, toProj: plain("nzmg") },
  { code: 28, names: /^((lambert)?cylindricalequalarea|behrmann)$/, toProj: cylinder("cea") },
  { names: /^mollweide$/, toProj: plain("moll") },
  { names: /^equalearth$/, toProj: plain("eqearth") },
  { names: /^krovak(northorientated)?$/, toProj: scaled("krovak") },
];

/** The inverse of `toProj`: the GeoTIFF method and parameters that yield exactly this projection. */
export function toMethod(projection: ProjParams): { code: number; given: MethodParams } | undefined {
  const { zone, south, ...rest } = projection;
  const utm = { proj: "tmerc", lon_0: Number(zone) * 6 - 183, k: 0.9996, x_0: 5e5, y_0: south ? 1e7 : 0 };
  const wanted: ProjParams = projection.proj === "utm" ? utm : rest;
  const { proj, lonc, lat_ts, ...numbers } = wanted;
  const given: MethodParams = Object.fromEntries(
    Object.entries(numbers).filter(([, value]) => typeof value === "number"),
  );
  if (lonc !== undefined) given.lon_0 = Number(lonc);
  if (lat_ts !== undefined) given[proj === "stere" ? "lat_0" : "lat_1"] = Number(lat_ts);
  if (proj === "somerc") given.alpha = given.gamma = 90;
  if (proj === "omerc") given.gamma ??= given.alpha;
  const isTangent =
    proj === "lcc" && given.lat_1 === (given.lat_0 ?? 0) && (given.lat_2 ?? given.lat_1) === given.lat_1;
  const method = METHODS.find(({ code, toProj }) => {
    // Only the cone with one parallel has a scale in GeoTIFF.
    if (proj === "lcc" && (code === 8 ? (given.k ?? 1) !== 1 : !isTangent)) return false;
    const back = toProj(given);
    if (back.no_uoff !== wanted.no_uoff) return false;
    return Object.entries(wanted).every(([key, value]) => value === (back[key] ?? (key === "k" ? 1 : 0)));
  });
  return method?.code === undefined ? undefined : { code: method.code, given };
}
