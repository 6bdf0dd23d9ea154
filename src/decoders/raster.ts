import type { Window } from "../geo/grid.js";
import type { RasterData, RasterFormat, Tile } from "./decoder.js";

const ARRAYS = { uint8: Uint8Array, uint16: Uint16Array, int32: Int32Array, float32: Float32Array };

/** A window's raster, filled with nodata. */
export function createRaster(
  { type, bands, nodata = Number.NaN }: RasterFormat,
  { width, height }: Window,
): RasterData {
  return new ARRAYS[type](width * height * bands.length).fill(nodata);
}

/** Calls `visit` with the first index of each row that a tile owns: in the tile, and in the range's window. */
export function forEachOwnRow(
  { window, own }: Tile,
  range: Window,
  visit: (inTile: number, inRange: number) => void,
): void {
  for (let y = own.y; y < own.y + own.height; y++) {
    visit((y - window.y) * window.width + own.x - window.x, (y - range.y) * range.width + own.x - range.x);
  }
}
