import { metresPerDegree } from "./ellipsoid.js";
import type { Projection } from "./project.js";

/** The side, in pixels, of the squares that each have a polynomial of their own. */
const CELL = 512;
const CELLS_IN_A_ROW = 2 ** 24;
const SHARED_BYTES = 2 ** 16;

/** How far a fit may be from the projection, in pixels: a tenth of what rounding loses. */
const TOLERANCE = 0.001;

/** A quadratic through -1, 0 and 1 errs most at ±0.58. */
const PROBES = [
  [-0.58, -0.58],
  [0.58, -0.58],
  [-0.58, 0.58],
  [0.58, 0.58],
  [-1, 0.58],
  [0.58, 1],
];

/**
 * Turns paths of pixels into longitudes and latitudes, at a few multiplications a vertex. A vertex's own position picks
 * its cell, so it comes out the same in every path and in any order of calls.
 */
export function fitProjection(
  pixels: Projection,
  pixelMetres: number,
  unplaced: (x: number, y: number) => Error,
): (path: Float64Array) => Float64Array {
  const cells = new Map<number, Float64Array | undefined>();
  const termsOf = (column: number, row: number) => {
    const key = row * CELLS_IN_A_ROW + column;
    if (!cells.has(key)) cells.set(key, fitCell(pixels, column, row, TOLERANCE * pixelMetres));
    return cells.get(key);
  };
  const allocate = createAllocator();
  const placeExactly = (path: Float64Array, result: Float64Array, i: number) => {
    result.set(pixels.toLonLat(path[i], path[i + 1]), i);
    if (Number.isNaN(result[i])) throw unplaced(path[i], path[i + 1]);
  };
  return (path) => {
    const result = allocate(path.length);
    for (let i = 0; i < path.length; ) {
      const column = Math.floor(path[i] / CELL);
      const row = Math.floor(path[i + 1] / CELL);
      const terms = termsOf(column, row);
      if (terms) i = placeWhileInCell(terms, column * CELL, row * CELL, path, result, i);
      else {
        placeExactly(path, result, i);
        i += 2;
      }
    }
    return result;
  };
}

/** Small paths share their buffers, since making one for each takes a third of the time that placing does. */
function createAllocator(): (length: number) => Float64Array {
  let buffer = new ArrayBuffer(0);
  let used = 0;
  return (length) => {
    const bytes = length * Float64Array.BYTES_PER_ELEMENT;
    if (bytes > SHARED_BYTES / 4) return new Float64Array(length);
    if (used + bytes > buffer.byteLength) [buffer, used] = [new ArrayBuffer(SHARED_BYTES), 0];
    used += bytes;
    return new Float64Array(buffer, used - bytes, length);
  };
}

/** Gives the index of the first vertex that is beyond the cell. */
function placeWhileInCell(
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

/** Nine biquadratic terms for longitude and nine for latitude, or undefined where they miss the projection. */
function fitCell(pixels: Projection, column: number, row: number, metres: number): Float64Array | undefined {
  const exact = (u: number, v: number) => pixels.toLonLat((column + (u + 1) / 2) * CELL, (row + (v + 1) / 2) * CELL);
  const terms = new Float64Array(18);
  for (let i = 0; i < 9; i++) [terms[i], terms[9 + i]] = exact((i % 3) - 1, Math.floor(i / 3) - 1);
  for (const at of [0, 3, 6, 9, 12, 15]) toQuadratic(terms, at, 1);
  for (const at of [0, 1, 2, 9, 10, 11]) toQuadratic(terms, at, 3);
  const [east, north] = metresPerDegree(terms[9]);
  const fits = PROBES.every(([u, v]) => {
    const [lon, lat] = exact(u, v);
    return Math.hypot((evaluate(terms, 0, u, v) - lon) * east, (evaluate(terms, 9, u, v) - lat) * north) <= metres;
  });
  return fits ? terms : undefined;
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
