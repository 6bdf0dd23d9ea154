/**
 * Pixels that a caller gave as an array. They are held in a Blob, which reaches every worker without a copy, as square
 * chunks in row-major order, so that a block reads only what lies under it. Each chunk keeps the caller's interleaving.
 */
import type { Affine, Size, Window } from "../geo/grid.js";

export const HELD_ARRAYS = {
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
};

/** All that reading its pixels takes, as plain JSON. */
export interface HeldLayout extends Size {
  array: keyof typeof HELD_ARRAYS;
  bands: number | string[];
  interleave: "band" | "pixel";
  /** Of a chunk. Those at the right and the bottom are cut to the raster. */
  side: number;
}

export interface HeldHeader {
  layout: HeldLayout;
  transform: Affine;
  crs?: string;
  nodata?: number;
  name?: string;
  datetime?: string;
  /** By value, for a raster that a model gave. */
  classNames?: Record<number, string>;
  /** Set when the values look as if they had the other interleaving. */
  isInterleaveInDoubt?: boolean;
}

/** Only the thread that plans sees the header: a Blob loses it on the way to another. */
export type HeldPixels = Blob & { header: HeldHeader };

export const isHeldPixels = (input: unknown): input is HeldPixels => input instanceof Blob && "header" in input;

export const countBands = ({ bands }: Pick<HeldLayout, "bands">) => (Array.isArray(bands) ? bands.length : bands);

export const measurePixelBytes = (layout: Pick<HeldLayout, "array" | "bands">): number =>
  countBands(layout) * HELD_ARRAYS[layout.array].BYTES_PER_ELEMENT;

/** Where a chunk's bytes are in the Blob. */
export function locateChunk(layout: HeldLayout, { x, y, width, height }: Window): [offset: number, length: number] {
  const bytes = measurePixelBytes(layout);
  return [(y * layout.width + x * height) * bytes, width * height * bytes];
}
