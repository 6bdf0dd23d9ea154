import { InferError } from "../errors.js";
import type { Crs, GeoKeys } from "./grid.js";
import { CRS_HINT, isGeographic } from "./project.js";
import { WEB_MERCATOR, WGS84, wellKnownCrs } from "./well-known.js";

export { WEB_MERCATOR, WGS84 };

export async function crsFromEpsg(code: number): Promise<Crs> {
  const crs = wellKnownCrs(code);
  if (!crs) throw new InferError("imagery", `EPSG:${code} is not a known CRS.`, { hint: CRS_HINT });
  return crs;
}

export async function crsFromText(text: string): Promise<Crs> {
  const code = /EPSG\W+(\d+)\W*$/i.exec(text)?.[1];
  return code ? crsFromEpsg(Number(code)) : { name: "user-defined", definition: text };
}

export async function crsFromGeoKeys(keys: GeoKeys): Promise<Crs | undefined> {
  const code = keys[3072] ?? keys[2048];
  return code ? crsFromEpsg(Number(code)) : undefined;
}

export function sameCrs(a: Crs, b: Crs): boolean {
  return a.definition === b.definition;
}

export async function toGeoKeys(crs: Crs): Promise<GeoKeys> {
  const code = crs.epsg ?? 32767;
  return crs.geoKeys ?? (isGeographic(crs) ? { 1024: 2, 1025: 1, 2048: code } : { 1024: 1, 1025: 1, 3072: code });
}
