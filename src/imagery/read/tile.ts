/** One XYZ map tile. */

import { InferError } from "../../errors.js";
import { redact } from "../../io/href.js";
import type { Io } from "../../io/io.js";
import { countWithoutAlpha } from "../bands/names.js";
import { openRasterBytes } from "../formats/open.js";
import type { Raster, RasterInfo } from "../raster.js";
import type { Layer } from "../scene.js";

const MAX_TILE_BYTES = 64 * 2 ** 20;

/** `y` counts from the north, and `x` may run on past the antimeridian. */
export function formatTileUrl(template: string, zoom: number, x: number, y: number): string {
  const count = 2 ** zoom;
  const values: Record<string, number> = { z: zoom, zoom, x: x % count, y, "-y": count - 1 - y };
  return template.replace(/\{(z|zoom|x|-?y)\}/g, (_, name) => String(values[name]));
}

/** Fetched whole, since tile servers seldom support ranges. Undefined when the server has no such tile. */
export const fetchMapTile = (url: string, io: Io) => io.read(url, MAX_TILE_BYTES);

export async function openMapTile(url: string, io: Io): Promise<Raster | undefined> {
  const bytes = await fetchMapTile(url, io);
  return bytes?.length ? decodeMapTile(url, bytes, io) : undefined;
}

export async function decodeMapTile(url: string, bytes: Uint8Array, io: Io): Promise<Raster | undefined> {
  const tile = await openRasterBytes(url, bytes, io);
  // Some servers answer for an absent tile with an image of one pixel.
  if (tile.info.levels[0].width > 1) return tile;
  await tile.close();
  return undefined;
}

/** Servers choose each tile's format by its content: one may be grey, or have alpha, where the rest do not. */
export function matchTileBands(info: RasterInfo, tiles: NonNullable<Layer["tiles"]>): number[] {
  const { size, type, bandCount, bands } = tiles;
  const [{ width, height }] = info.levels;
  const count = countWithoutAlpha(info.bands);
  const isGreyAmongColour = count === 1 && bandCount === 3;
  const isLike = width === size && height === size && (info.type === type || info.type === "uint8");
  if (isLike && isGreyAmongColour) return bands.map(() => 0);
  if (isLike && count === bandCount && bands.every((band) => band < info.bands.length)) return bands;
  const found = `${redact(info.href)} has ${width} x ${height} pixels and ${count} ${info.type} bands`;
  throw new InferError(
    "imagery",
    `${found}; expected ${size} x ${size} and ${bandCount} ${type}, as in another tile.`,
    {
      hint: "Check the tile template and --zoom.",
    },
  );
}
