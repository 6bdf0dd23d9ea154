import { clamp } from "../../base/numbers.js";
import { closeAtPole, foldLine, foldRings, unwrap } from "../../geo/antimeridian.js";
import type { Edge } from "../../geo/edges.js";
import { metresPerDegree } from "../../geo/ellipsoid.js";
import { type Fit, fitProjection, placePath } from "../../geo/fit.js";
import type { Grid, Point } from "../../geo/grid.js";
import {
  groundResolution,
  offTheEarth,
  type PixelProjection,
  pixelProjection,
  stray,
  unwrappedBounds,
} from "../../geo/ground.js";
import { wind } from "../../geo/plane.js";
import type { Projection } from "../../geo/project.js";
import { RADIANS, wrapLongitude } from "../../geo/well-known.js";
import type { Path, Shape } from "../shape.js";
import { pinNearTouches } from "./near-touches.js";
import { snapPolygons } from "./snap.js";

export type Geometry = Pick<Shape, "kind" | "parts">;

/** Reprojects one grid's pixel coordinates to the longitudes and latitudes of RFC 7946. */
export interface Locator {
  pixels: PixelProjection;
  fit: Fit;
  /** The decimals that keep a hundredth of a pixel. */
  decimals: number;
  /** The smallest size of a pixel, in degrees. */
  pixelDegrees: number;
  /** The degrees by which a coordinate may be out of range, and yet be rounded into it. */
  slack: number;
  /** Whether the grid contains a pole. */
  polar: boolean;
  /** An edge of this many pixels is sure to be straight in degrees too. */
  straightLength: number;
}

/** How far an edge that is straight in degrees may be from the one that is straight on the grid, in pixels. */
const MAX_STRAY = 0.1;

/** About a micrometre. Any more would not fit a double while clipping. */
const MAX_DECIMALS = 11;

export function createLocator(grid: Grid, projection: Projection): Locator {
  const pixels = pixelProjection(grid, projection);
  const metres = Math.min(...groundResolution(grid, projection));
  const fit = fitProjection(pixels, metres, (x, y) => offTheEarth(grid, x, y));
  const pixelDegrees = Math.min(metres / metresPerDegree(90)[1], leastStep(grid, pixels));
  const decimals = clamp(Math.ceil(Math.log10(100 / pixelDegrees)), 0, MAX_DECIMALS);
  const slack = 0.4 / 10 ** decimals;
  const polar = pixels.poles.length > 0;

  // An edge of length L bows by about L² / 8r, with r its distance from the Earth's axis. This leaves a wide margin.
  const [, south, , north] = unwrappedBounds(grid, pixels);
  const axisDistance = metresPerDegree(Math.max(-south, north))[0] / RADIANS;
  const straightLength = Math.max(Math.sqrt((MAX_STRAY * axisDistance) / metres), MAX_STRAY);
  return { pixels, fit, decimals, pixelDegrees, slack, polar, straightLength };
}

/** No parts are left of a shape that is too thin to survive rounding. */
export function locateParts(locator: Locator, { kind, parts }: Geometry): Path[][] {
  if (kind === "polygon") return locatePolygons(locator, parts);
  return kind === "line" ? locateLines(locator, parts) : locatePoints(locator, parts);
}

export function locatePoint(locator: Locator, pixel: Point): Point {
  const [lon, lat] = project(locator, Float64Array.from(pixel), false);
  return [wrapLongitude(lon), lat];
}

function locatePoints(locator: Locator, parts: Path[][]): Path[][] {
  return parts.map(([[x, y]]) => [Float64Array.from(locatePoint(locator, [x, y]))]);
}

function locateLines(locator: Locator, parts: Path[][]): Path[][] {
  const lines = parts.flatMap(([line]) => foldLine(project(locator, line, false)));
  return asLineParts(lines, locator.decimals);
}

function locatePolygons(locator: Locator, parts: Path[][]): Path[][] {
  const pinned = pinNearTouches(parts);
  // Copied and then overwritten, since an array that is pushed to takes room for 17.
  const placed = (pinned ?? parts).slice();
  let mustFold = locator.polar;
  for (let part = 0; part < placed.length; part++) {
    const rings = placed[part].slice();
    for (let index = 0; index < rings.length; index++) rings[index] = project(locator, rings[index], true);
    placed[part] = wind(rings);
    mustFold ||= !isOnTheMap(rings[0], locator.slack);
  }
  if (mustFold) return snapPolygons(foldRings(placed.flat()), locator.decimals);
  return pinned ? snapPolygons(placed.flat(), locator.decimals) : placed;
}

function project(locator: Locator, path: Path, closed: boolean): Path {
  const dense = hasEdgeOver(path, locator.straightLength) ? densify(locator, path, closed) : path;
  const result = placePath(locator.fit, dense);
  if (!locator.polar) return result;
  return closed ? closeAtPole(unwrap(result), locator.pixels.poles) : unwrap(result);
}

function densify(locator: Locator, path: Path, closed: boolean): Path {
  const dense: number[] = [];
  for (let i = 0; i < path.length; i += 2) {
    const next = (i + 2) % path.length;
    dense.push(path[i], path[i + 1]);
    if (closed || next > 0) bisect(locator, path[i], path[i + 1], path[next], path[next + 1], dense);
  }
  return Float64Array.from(dense);
}

function bisect(locator: Locator, x0: number, y0: number, x1: number, y1: number, into: number[]): void {
  const { pixels, polar, straightLength } = locator;
  if (Math.abs(x1 - x0) + Math.abs(y1 - y0) <= straightLength) return;
  const [from, [lon, lat]] = [pixels.toLonLat(x0, y0), pixels.toLonLat(x1, y1)];
  const inDegrees: Edge = [...from, polar ? wrapLongitude(lon, from[0]) : lon, lat];
  if (!(stray(pixels, inDegrees, [x0, y0, x1, y1]) > MAX_STRAY)) return;
  const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
  bisect(locator, x0, y0, x, y, into);
  into.push(x, y);
  bisect(locator, x, y, x1, y1, into);
}

function isOnTheMap(ring: Path, slack: number): boolean {
  for (let i = 0; i < ring.length; i += 2) {
    if (Math.abs(ring[i]) > 180 + slack || Math.abs(ring[i + 1]) > 90 + slack) return false;
  }
  return true;
}

/** Leaves out the lines that rounding would shrink to a point. */
export function asLineParts(lines: Path[], decimals: number): Path[][] {
  const unit = 10 ** -decimals;
  return lines.filter((line) => line.some((value, i) => Math.abs(value - line[i % 2]) > unit)).map((line) => [line]);
}

/** By the sum of an edge's width and height, and counting the edge that would close the path. */
function hasEdgeOver(path: Path, length: number): boolean {
  for (let i = 0, j = path.length - 2; i < path.length; j = i, i += 2) {
    if (Math.abs(path[i] - path[j]) + Math.abs(path[i + 1] - path[j + 1]) > length) return true;
  }
  return false;
}

/** The fewest degrees that a step of one pixel covers at a corner: in Mercator, far fewer than at the centre. */
function leastStep({ width, height }: Grid, pixels: Projection): number {
  let least = Infinity;
  for (let corner = 0; corner < 4; corner++) {
    const x = (corner & 1) * (width - 1);
    const y = (corner >> 1) * (height - 1);
    const from = pixels.toLonLat(x, y);
    for (let down = 0; down <= 1; down++) {
      const to = pixels.toLonLat(x + 1 - down, y + down);
      const degrees = Math.hypot(to[0] - from[0], to[1] - from[1]);
      if (degrees > 0) least = Math.min(least, degrees);
    }
  }
  return least;
}
