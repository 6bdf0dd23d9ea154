import type { Point } from "../geometry/plane.js";
import type { Size, Window } from "../geometry/window.js";

// Whoever works with grids works with their windows.
export * from "../geometry/window.js";

/** A geotransform in rasterio's order: `x = a * col + b * row + c`, `y = d * col + e * row + f`, of pixel corners. */
export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

/** GeoTIFF keys by number: a code, one or more doubles, or text. */
export type GeoKeys = Record<number, number | number[] | string>;

/** A coordinate reference system, as plain data. */
export interface Crs {
  /** For people: "EPSG:32645", or the name of a user-defined system. */
  name: string;
  /** Set only when the code defines it completely. */
  epsg?: number;
  /** The PROJ string. */
  definition: string;
  /** The EPSG code of its geographic system, unless it states a shift to WGS 84 of its own. */
  datum?: number;
  /** The keys that it was read from, to be copied to an output raster. */
  geoKeys?: GeoKeys;
  /** A warning for the user, if positions may be more than 2 m off. */
  warning?: string;
}

/** A georeferenced pixel grid. */
export interface Grid extends Size {
  transform: Affine;
  crs: Crs;
}

export function apply([a, b, c, d, e, f]: Affine, x: number, y: number): Point {
  return [a * x + b * y + c, d * x + e * y + f];
}

export function invert([a, b, c, d, e, f]: Affine): Affine {
  const k = 1 / (a * e - b * d);
  return [e * k, -b * k, (b * f - e * c) * k, -d * k, a * k, (d * c - a * f) * k];
}

/** The transform that applies `inner`, then `outer`. */
export function compose(outer: Affine, inner: Affine): Affine {
  const [a, b, , d, e] = outer;
  const [c, f] = apply(outer, inner[2], inner[5]);
  return [
    a * inner[0] + b * inner[3],
    a * inner[1] + b * inner[4],
    c,
    d * inner[0] + e * inner[3],
    d * inner[1] + e * inner[4],
    f,
  ];
}

/** The grid of a window's own pixels. */
export function crop(grid: Grid, { x, y, width, height }: Window): Grid {
  return { width, height, transform: compose(grid.transform, [1, 0, x, 0, 1, y]), crs: grid.crs };
}
