// The formats of raster results, and their pixels.
import { InferError } from "../errors.js";
import type { Window } from "../geo/grid.js";
import type { Class } from "../model/model.js";
import type { RasterData, RasterFormat, Tile } from "./decoder.js";

export const RASTER_ARRAYS = { uint8: Uint8Array, uint16: Uint16Array, int32: Int32Array, float32: Float32Array };

/** The smallest type that holds these classes' values, and a nodata value. */
export function classRaster(classes: Class[]): RasterFormat & { nodata: number } {
  const values = classes.filter(({ nodata }) => !nodata).map(({ value }) => value);
  const under = (limit: number) => values.every((value) => value >= 0 && value < limit);
  if (under(255)) return { type: "uint8", bands: ["class"], nodata: 255 };
  if (under(65535)) return { type: "uint16", bands: ["class"], nodata: 65535 };
  return { type: "int32", bands: ["class"], nodata: -(2 ** 31) };
}

/** A band for each class: 1 where it is, and 0 where it is not. */
export function multiLabelRaster(classes: Class[]): RasterFormat {
  if (classes.length === 0) {
    throw new InferError("option", "The choice of classes leaves none of those that the model scores.", {
      hint: "Give --classes one that has a channel.",
    });
  }
  return { type: "uint8", bands: classes.map(({ name }) => name), nodata: 255, multiLabel: true };
}

export function valueRaster(channels: number, names: string[] | undefined, fallback: string): RasterFormat {
  const numbered = (_: unknown, i: number) => (channels === 1 ? fallback : `${fallback}_${i + 1}`);
  return { type: "float32", bands: names?.length === channels ? names : Array.from({ length: channels }, numbered) };
}

/** A window's raster, filled with nodata. */
export function createRaster({ type, bands, nodata = Number.NaN }: RasterFormat, window: Window): RasterData {
  return new RASTER_ARRAYS[type](window.width * window.height * bands.length).fill(nodata);
}

/** Calls `visit` with the first index of each row that a tile owns: in the tile, and in the range's window. */
export function forEachOwnRow({ window, own }: Tile, range: Window, visit: (inTile: number, inRange: number) => void) {
  for (let y = own.y; y < own.y + own.height; y++) {
    visit((y - window.y) * window.width + own.x - window.x, (y - range.y) * range.width + own.x - range.x);
  }
}
