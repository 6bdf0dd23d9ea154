/** What chips and scenes are called. Names end up in features and in the paths of rasters. */
import { groupBy } from "../../base/lists.js";
import { WEB_MERCATOR, WGS84 } from "../../geo/crs.js";
import { baseName, redact } from "../../io/href.js";
import type { ImageFile } from "./image-file.js";

const TILE_PATH = /[\\/](\d\d?)[\\/](\d+)[\\/](\d+)(\.\w+)?$/;
const DAY = /(?<!\d)((?:19|20)\d\d)[-_]?(0[1-9]|1[0-2])[-_]?(0[1-9]|[12]\d|3[01])(?!\d)/;

/** As OpenAerialMap's chips are named. */
export const nameMapTile = (x: number | string, y: number | string, zoom: number) => `OAM-${x}-${y}-${zoom}`;

/** It ends in a separator, unless it is empty. */
export function getFolder(href: string): string {
  const [path] = redact(href).split("?");
  return path.slice(0, Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** The ISO 8601 date in a chip's name, or else in its folder's. */
export function findDateInName({ name, href }: { name: string; href: string }): string | undefined {
  return (DAY.exec(name) ?? DAY.exec(baseName(getFolder(href))))?.slice(1).join("-");
}

function commonPrefix(texts: string[]): string {
  let start = texts[0];
  for (const text of texts) while (!text.startsWith(start)) start = start.slice(0, -1);
  return start;
}

/** The name of the deepest folder that holds them all. */
export function nameCommonFolder(hrefs: string[]): string {
  return baseName(getFolder(commonPrefix(hrefs.map(getFolder)))).replace(/:$/, "") || "imagery";
}

/** Undefined unless the file is a map tile in a z/x/y folder. `root` is the folder of all zooms. */
export function parseTilePath({ href, grid }: ImageFile) {
  const tile = TILE_PATH.exec(href);
  if (!tile) return undefined;
  const zoom = Number(tile[1]);
  const isGeodetic =
    grid.crs.epsg === WGS84.epsg && [180, 360].includes(Math.round(grid.transform[0] * grid.width * 2 ** zoom));
  if (!isGeodetic && grid.crs.epsg !== WEB_MERCATOR.epsg) return undefined;
  return { root: href.slice(0, tile.index), zoom, x: tile[2], y: tile[3] };
}

export function nameFile(file: ImageFile): string {
  const tile = parseTilePath(file);
  return tile ? nameMapTile(tile.x, tile.y, tile.zoom) : file.stem;
}

/** The words that band files start with, as in T33SWV_20250601, or else their folder's name. */
export function nameStack(files: ImageFile[]): string {
  const shared = commonPrefix(files.map(({ stem }) => stem)).replace(/[^\p{L}\p{N}]*[\p{L}\p{N}]*$/u, "");
  return shared || nameCommonFolder(files.map(({ href }) => href));
}

/** Disambiguates equal names by their `qualifier` where it differs, and then by a number. */
export function makeNamesUnique<T extends { name: string }>(items: T[], qualifier?: (item: T) => string): void {
  const findDuplicates = () => groupBy(items, ({ name }) => name).filter(({ length }) => length > 1);
  for (const group of findDuplicates()) {
    if (!qualifier || new Set(group.map(qualifier)).size === 1) continue;
    for (const item of group) item.name = `${qualifier(item)}-${item.name}`;
  }
  const taken = new Set(items.map(({ name }) => name));
  for (const [{ name }, ...later] of findDuplicates()) {
    let number = 2;
    for (const item of later) {
      while (taken.has(`${name}-${number}`)) number++;
      item.name = `${name}-${number}`;
      taken.add(item.name);
    }
  }
}
