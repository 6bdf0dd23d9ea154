// Pixels to longitude and latitude by local polynomials, in the manner of GDAL's approximate transformer.
import { pooledFloats } from "../base/memory.js";
import { metresPerDegree } from "./ellipsoid.js";
import type { Grid } from "./grid.js";
import { offGlobeError } from "./ground.js";
import type { Projection } from "./project.js";

/** The side, in pixels, of the squares that each have a polynomial of their own. */
export const CELL = 512;
const CELLS_IN_A_ROW = 2 ** 24;

/** How far a fit may be from the projection, in pixels: a tenth of what rounding loses. */
const TOLERANCE = 0.001;

/** A quadratic through -1, 0 and 1 errs most at ±0.58. */
const PROBES = [
  { u: -0.58, v: -0.58 },
  { u: 0.58, v: -0.58 },
  { u: -0.58, v: 0.58 },
  { u: 0.58, v: 0.58 },
  { u: -1, v: 0.58 },
  { u: 0.58, v: 1 },
];

/** Gives a cell's terms, as `fitCell` does. */
export type CellFitter = (column: number, row: number) => Float64Array | undefined;

/** Fits each cell once. */
export function createCellFitter(pixels: Projection, pixelMetres: number): CellFitter {
  const cells = new Map<number, Float64Array | undefined>();
  return (column, row) => {
    const key = row * CELLS_IN_A_ROW + column;
    if (!cells.has(key)) cells.set(key, fitCell(pixels, column, row, TOLERANCE * pixelMetres));
    return cells.get(key);
  };
}

/**
 * Returns a function that turns a path of pixels into longitudes and latitudes, at a few multiplications a vertex. A
 * vertex's own position picks its cell, so it comes out the same in every path and in any order of calls.
 */
export function createApproxTransformer(grid: Grid, pixels: Projection, getTerms: CellFitter) {
  // The cell that was last used, which the next path mostly lies in too.
  let lastKey = Number.NaN;
  let terms: Float64Array | undefined;

  return (path: Float64Array): Float64Array => {
    const result = pooledFloats(path.length);
    for (let i = 0; i < path.length; ) {
      const column = Math.floor(path[i] / CELL);
      const row = Math.floor(path[i + 1] / CELL);
      const key = row * CELLS_IN_A_ROW + column;
      if (key !== lastKey) {
        lastKey = key;
        terms = getTerms(column, row);
      }
      if (terms) i = transformInCell(terms, column * CELL, row * CELL, path, result, i);
      else {
        result.set(pixels.toLonLat(path[i], path[i + 1]), i);
        if (Number.isNaN(result[i])) throw offGlobeError(grid, path[i], path[i + 1]);
        i += 2;
      }
    }
    return result;
  };
}

/** Returns the index of the first vertex that is beyond the cell. */
function transformInCell(
  terms: Float64Array,
  left: number,
  top: number,
  path: Float64Array,
  result: Float64Array,
  start: number,
): number {
  let i = start;
  do {
    const u = (path[i] - left) * (2 / CELL) - 1;
    const v = (path[i + 1] - top) * (2 / CELL) - 1;
    result[i] = evaluate(terms, 0, u, v);
    result[i + 1] = evaluate(terms, 9, u, v);
    i += 2;
  } while (
    i < path.length &&
    path[i] >= left &&
    path[i] < left + CELL &&
    path[i + 1] >= top &&
    path[i + 1] < top + CELL
  );
  return i;
}

function evaluate(terms: Float64Array, at: number, u: number, v: number): number {
  const constant = terms[at] + u * (terms[at + 1] + u * terms[at + 2]);
  const linear = terms[at + 3] + u * (terms[at + 4] + u * terms[at + 5]);
  const square = terms[at + 6] + u * (terms[at + 7] + u * terms[at + 8]);
  return constant + v * (linear + v * square);
}

/** Nine biquadratic terms for longitude and nine for latitude, or undefined if they are not accurate enough. */
function fitCell(pixels: Projection, column: number, row: number, metres: number): Float64Array | undefined {
  const exact = (u: number, v: number) => pixels.toLonLat((column + (u + 1) / 2) * CELL, (row + (v + 1) / 2) * CELL);
  const terms = new Float64Array(18);
  for (let i = 0; i < 9; i++) {
    const lonLat = exact((i % 3) - 1, Math.floor(i / 3) - 1);
    terms[i] = lonLat[0];
    terms[9 + i] = lonLat[1];
  }
  for (let at = 0; at < 18; at += 3) toQuadratic(terms, at, 1);
  for (let at = 0; at < 3; at++) {
    toQuadratic(terms, at, 3);
    toQuadratic(terms, 9 + at, 3);
  }
  const scale = metresPerDegree(terms[9]);
  for (const { u, v } of PROBES) {
    const lonLat = exact(u, v);
    const east = (evaluate(terms, 0, u, v) - lonLat[0]) * scale[0];
    const north = (evaluate(terms, 9, u, v) - lonLat[1]) * scale[1];
    if (!(Math.hypot(east, north) <= metres)) return undefined;
  }
  return terms;
}

/** Replaces the values at -1, 0 and 1 with the terms of the quadratic through them. */
function toQuadratic(terms: Float64Array, at: number, step: number): void {
  const before = terms[at];
  const middle = terms[at + step];
  const after = terms[at + 2 * step];
  terms[at] = middle;
  terms[at + step] = (after - before) / 2;
  terms[at + 2 * step] = (after - middle + (before - middle)) / 2;
}
