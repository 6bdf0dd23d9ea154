// What --dst-crs means for one result: the CRS, what files say of it, and whether the features belong in it.
import { firstFew } from "../../base/format.js";
import { getMessage, InferError, refuse } from "../../errors.js";
import { crsFromText, sameCrs } from "../../geo/crs.js";
import { chooseDatumShift } from "../../geo/datum-shift.js";
import { findCentre } from "../../geo/globe.js";
import type { Crs, Grid } from "../../geo/grid.js";
import { createPixelProjection, type LonLatBounds } from "../../geo/ground.js";
import { loadProjection } from "../../geo/project.js";
import { wrapLongitude } from "../../geo/well-known.js";
import type { Point } from "../../geometry/plane.js";
import type { CrsRecord, CrsTarget } from "../results.js";
import { describeCrs } from "./describe.js";
import { toProjJson, toWkt } from "./notations.js";
import { createLocator } from "./project.js";

/** In degrees. A country often keeps to one UTM zone beyond its edges. */
const AREA_MARGIN = 3;

/** The same code may come with another region's datum shift. */
export const isOneCrs = (a: Crs, b: Crs): boolean => (a.epsg && b.epsg ? a.epsg === b.epsg : sameCrs(a, b));

export const isNativeCrs = (text: string): boolean => text.trim().toLowerCase() === "native";

function findNativeCrs(grids: Grid[]): Crs {
  const hint = "Name the CRS, as in --dst-crs EPSG:32633.";
  if (grids.length === 0) refuse("--dst-crs native is the imagery's CRS, and these results have no imagery.", hint);
  if (grids.every(({ crs }) => isOneCrs(crs, grids[0].crs))) return grids[0].crs;
  const names = firstFew([...new Set(grids.map(({ crs }) => crs.name))], 4);
  refuse(`--dst-crs native needs one CRS, and the imagery is in several: ${names}.`, hint);
}

/** The CRS that the option's value names. */
export async function readDstCrs(text: string, grids: Grid[]): Promise<Crs> {
  if (isNativeCrs(text)) return findNativeCrs(grids);
  try {
    const crs = await crsFromText(text);
    await loadProjection(crs);
    return crs;
  } catch (cause) {
    const hint = "Give native, a code such as EPSG:32633, WKT or a PROJ string.";
    throw new InferError("option", `--dst-crs: ${getMessage(cause)}`, { hint, cause });
  }
}

export async function recordCrs(crs: Crs): Promise<CrsRecord> {
  const description = await describeCrs(crs);
  const { name, epsg } = description.projected ?? description.base;
  return { name, epsg, wkt: toWkt(description), projjson: toProjJson(description) };
}

function isNear([west, south, east, north]: LonLatBounds, [lon, lat]: Point): boolean {
  const reach = (east - west + (east <= west ? 360 : 0)) / 2;
  const across = Math.abs(wrapLongitude(lon - west - reach)) - reach;
  return across <= AREA_MARGIN && lat >= south - AREA_MARGIN && lat <= north + AREA_MARGIN;
}

export async function findGridCentre(grid: Grid): Promise<Point> {
  const projection = await loadProjection(grid.crs);
  return createPixelProjection(grid, projection).toLonLat(...findCentre(grid, projection));
}

/** Fits a CRS to results at these places: it gets their datum shift, and a warning if it is not meant for them. */
export async function targetCrs(crs: Crs, places: Point[], warn: (message: string) => void): Promise<CrsTarget> {
  const locate = await createLocator(crs);
  const grids = places.map((place): Grid => {
    const [x, y] = locate(...place);
    return { crs, width: 0, height: 0, transform: [1, 0, x, 0, -1, y] };
  });
  const { base, projected } = await describeCrs(crs);
  const { name, area } = projected ?? base;
  const stray = area && places.find((place) => !isNear(area, place));
  if (stray) {
    const [place, meant] = [stray.map((degrees) => degrees.toFixed(1)).join(", "), area.join(", ")];
    warn(`The results at ${place} are outside the area of ${crs.name} (${name}), which is ${meant}. Check --dst-crs.`);
  }
  const shifted = await chooseDatumShift(crs, grids);
  if (shifted.warning) warn(shifted.warning);
  return { crs: shifted };
}
