import { significant } from "../base/numbers.js";
import { InferError } from "../errors.js";
import { distanceToEdge, type Edge } from "../geometry/edges.js";
import { measureBox, type Point } from "../geometry/plane.js";
import { measureChord } from "./ellipsoid.js";
import { CRS_HINT, WARP_HINT } from "./errors.js";
import { findCentralMeridian, findCentre, hasOutline } from "./globe.js";
import { apply, type Grid, invert } from "./grid.js";
import { isGeographic, type Projection } from "./project.js";
import { wrapLongitude } from "./well-known.js";

export type LonLatBounds = [west: number, south: number, east: number, north: number];

/** Points along each side of a grid from which its bounds are taken. */
const BOUNDS_STEPS = 16;

/** Grids from 0 to 360 overhang a little. Far beyond that, the numbers are metres under the wrong CRS. */
const MAX_LONGITUDE = 540;

/** Between a grid's pixels and WGS 84. Longitudes continue past 180° unless the grid contains a pole. */
export interface PixelProjection extends Projection {
  /** The latitudes of the poles that the grid's pixels surround. */
  poles: number[];
  /** The longitude that all others are within half a turn of. */
  meridian: number;
}

export function createPixelProjection(grid: Grid, projection: Projection): PixelProjection {
  const { transform, width, height } = grid;
  const inverse = invert(transform);
  const geographic = isGeographic(grid.crs);
  const [centreX, centreY] = apply(transform, ...findCentre(grid, projection));
  const [centreLon] = projection.toLonLat(centreX, centreY);
  const poles = [-90, 90].filter((lat) => {
    const [a, b] = [0, 90].map((lon) => apply(inverse, ...projection.fromLonLat(lon, lat)));
    const isOnePoint = Math.hypot(a[0] - b[0], a[1] - b[1]) < 0.01;
    return !geographic && isOnePoint && a[0] >= 0 && a[0] <= width && a[1] >= 0 && a[1] <= height;
  });
  const near = poles.length > 0 ? 0 : geographic ? centreX : (findCentralMeridian(grid.crs) ?? (centreLon || 0));
  return {
    poles,
    meridian: near,
    toLonLat(column, row) {
      const [x, y] = apply(transform, column, row);
      const [lon, lat] = projection.toLonLat(x, y);
      return [wrapLongitude(lon, geographic ? x : near), lat];
    },
    fromLonLat(lon, lat) {
      const [x, y] = projection.fromLonLat(wrapLongitude(lon, near), lat);
      return apply(inverse, geographic ? wrapLongitude(x, near) : x, y);
    },
  };
}

/** The ground sample distance (GSD) in metres, along each axis, at the grid's centre. */
export function measureGsd(grid: Grid, projection: Projection): [x: number, y: number] {
  const [x, y] = findCentre(grid, projection);
  const at = (right: number, down: number) => projection.toLonLat(...apply(grid.transform, x + right, y + down));
  const metres: Point = [measureChord(at(-0.5, 0), at(0.5, 0)), measureChord(at(0, -0.5), at(0, 0.5))];
  if (!(Math.abs(at(0, 0)[1]) <= 90 && metres[0] > 0 && metres[1] > 0)) throw offGlobeError(grid, x, y);
  for (const column of isGeographic(grid.crs) ? [0, grid.width] : []) {
    for (const row of [0, grid.height])
      if (!(Math.abs(apply(grid.transform, column, row)[0]) <= MAX_LONGITUDE)) throw offGlobeError(grid, column, row);
  }
  return metres;
}

export function offGlobeError(grid: Grid, column: number, row: number): InferError {
  const place = apply(grid.transform, column, row).map((value) => significant(value, 9));
  const message = `The imagery lies at ${place.join(", ")}, which is no place on Earth in ${grid.crs.name}.`;
  return new InferError("imagery", message, { hint: hasOutline(grid.crs) ? WARP_HINT : CRS_HINT });
}

/** As in GeoJSON, west is greater than east when the grid crosses the antimeridian. */
export function computeBounds(grid: Grid, projection: Projection): LonLatBounds {
  const [west, south, east, north] = computeUnwrappedBounds(grid, createPixelProjection(grid, projection));
  if (east - west >= 360) return [-180, south, 180, north];
  const shift = 360 * Math.floor((west + 180) / 360);
  return [west - shift, south, wrapLongitude(east - shift), north];
}

/** Bounds whose west is never greater than their east, and may be beyond 180°. */
export function computeUnwrappedBounds({ width, height }: Grid, pixels: PixelProjection): LonLatBounds {
  const outline: Point[] = [];
  for (let step = 0; step <= BOUNDS_STEPS; step++) {
    const [x, y] = [(width * step) / BOUNDS_STEPS, (height * step) / BOUNDS_STEPS];
    outline.push([x, 0], [x, height], [0, y], [width, y]);
  }
  const positions = new Float64Array(2 * outline.length);
  for (const [i, [x, y]] of outline.entries()) [positions[2 * i], positions[2 * i + 1]] = pixels.toLonLat(x, y);
  const [west, south, east, north] = measureBox([positions]);
  // The corners of a whole-world map, or of a view from space, are off the Earth.
  if (Number.isNaN(west + south)) return [-180, -90, 180, 90];
  if (pixels.poles.length === 0) return [west, Math.max(south, -90), east, Math.min(north, 90)];
  return [-180, Math.min(south, ...pixels.poles), 180, Math.max(north, ...pixels.poles)];
}

/** The grid's bounds with a margin, as they come from a few points along its sides. */
export function measurePaddedBounds(grid: Grid, pixels: PixelProjection): LonLatBounds {
  const [west, south, east, north] = computeUnwrappedBounds(grid, pixels);
  const [across, up] = [(east - west) / 20, (north - south) / 20];
  return [
    Math.max(west - across, pixels.meridian - 180),
    Math.max(south - up, -90),
    Math.min(east + across, pixels.meridian + 180),
    Math.min(north + up, 90),
  ];
}

/** The distance in pixels between an edge drawn straight in degrees and the same edge drawn straight on the grid. */
export function measureEdgeDeviation(pixels: Projection, inDegrees: Edge, onGrid: Edge): number {
  const [lon0, lat0, lon1, lat1] = inDegrees;
  // The quarters too, since an S-shaped edge has no error at its midpoint.
  const distances = [0.25, 0.5, 0.75].map((t) =>
    distanceToEdge(...pixels.fromLonLat(lon0 * (1 - t) + lon1 * t, lat0 * (1 - t) + lat1 * t), ...onGrid),
  );
  return Math.max(...distances);
}
