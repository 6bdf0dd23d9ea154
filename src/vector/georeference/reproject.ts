import { clamp } from "../../base/numbers.js";
import { closeAtPole, cutLineAt180, cutRingsAt180, unwrapLongitudes } from "../../geo/antimeridian.js";
import { type CellFitter, createApproxTransformer, createCellFitter } from "../../geo/approx-transformer.js";
import { metresPerDegree } from "../../geo/ellipsoid.js";
import type { Grid } from "../../geo/grid.js";
import {
  computeUnwrappedBounds,
  createPixelProjection,
  measureEdgeDeviation,
  measureGsd,
  type PixelProjection,
} from "../../geo/ground.js";
import type { Projection } from "../../geo/project.js";
import { RADIANS, wrapLongitude } from "../../geo/well-known.js";
import type { Edge } from "../../geometry/edges.js";
import { orientRings, type Path, type Point } from "../../geometry/plane.js";
import { snapRound } from "../../geometry/snap-round.js";
import type { Shape } from "../shape.js";
import { nodeNearTouches } from "./near-touches.js";

export type Geometry = Pick<Shape, "kind" | "parts">;

/** From one grid's pixels to the degrees of RFC 7946. Plain data: closures made for each scene are a third slower. */
export interface Reprojector {
  pixels: PixelProjection;
  fitCell: CellFitter;
  transformPath(path: Path): Path;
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
const MAX_DEVIATION = 0.1;

/** About a micrometre. Any more would not fit a double while clipping. */
const MAX_DECIMALS = 11;

export function createReprojector(grid: Grid, projection: Projection, minDecimals = 0): Reprojector {
  const pixels = createPixelProjection(grid, projection);
  const metres = Math.min(...measureGsd(grid, projection));
  const fitCell = createCellFitter(pixels, metres);
  const transformPath = createApproxTransformer(grid, pixels, fitCell);
  const pixelDegrees = Math.min(metres / metresPerDegree(90)[1], measureLeastStep(grid, pixels));
  const decimals = clamp(Math.ceil(Math.log10(100 / pixelDegrees)), minDecimals, MAX_DECIMALS);
  const slack = 0.4 / 10 ** decimals;
  const polar = pixels.poles.length > 0;

  // An edge of length L bows by about L² / 8r, with r its distance from the Earth's axis. This leaves a wide margin.
  const [, south, , north] = computeUnwrappedBounds(grid, pixels);
  const axisDistance = metresPerDegree(Math.max(-south, north))[0] / RADIANS;
  const straightLength = Math.max(Math.sqrt((MAX_DEVIATION * axisDistance) / metres), MAX_DEVIATION);
  return { pixels, fitCell, transformPath, decimals, pixelDegrees, slack, polar, straightLength };
}

/** No parts are left of a shape that is too thin to survive rounding. */
export function reprojectParts(reprojector: Reprojector, { kind, parts }: Geometry): Path[][] {
  if (kind === "polygon") return reprojectPolygons(reprojector, parts);
  if (kind === "point") return parts.map(([[x, y]]) => [Float64Array.from(reprojectPoint(reprojector, [x, y]))]);
  const lines = parts.flatMap(([line]) => cutLineAt180(project(reprojector, line, false)));
  return asLineParts(lines, reprojector.decimals);
}

export function reprojectPoint(reprojector: Reprojector, pixel: Point): Point {
  const [lon, lat] = project(reprojector, Float64Array.from(pixel), false);
  return [wrapLongitude(lon), lat];
}

function reprojectPolygons(reprojector: Reprojector, parts: Path[][]): Path[][] {
  const noded = nodeNearTouches(parts);
  // Copied and then overwritten, since an array that is pushed to takes room for 17.
  const projected = (noded ?? parts).slice();
  let mustCut = reprojector.polar;
  for (let part = 0; part < projected.length; part++) {
    const rings = projected[part].slice();
    for (let index = 0; index < rings.length; index++) rings[index] = project(reprojector, rings[index], true);
    projected[part] = orientRings(rings);
    mustCut ||= !isInRange(rings[0], reprojector.slack);
  }
  if (mustCut) return snapRound(cutRingsAt180(projected.flat()), reprojector.decimals);
  return noded ? snapRound(projected.flat(), reprojector.decimals) : projected;
}

function project(reprojector: Reprojector, path: Path, closed: boolean): Path {
  const dense = hasEdgeOver(path, reprojector.straightLength) ? densify(reprojector, path, closed) : path;
  const result = reprojector.transformPath(dense);
  if (!reprojector.polar) return result;
  return closed ? closeAtPole(unwrapLongitudes(result), reprojector.pixels.poles) : unwrapLongitudes(result);
}

function densify(reprojector: Reprojector, path: Path, closed: boolean): Path {
  const dense: number[] = [];
  for (let i = 0; i < path.length; i += 2) {
    const next = (i + 2) % path.length;
    dense.push(path[i], path[i + 1]);
    if (closed || next > 0) bisect(reprojector, path[i], path[i + 1], path[next], path[next + 1], dense);
  }
  return Float64Array.from(dense);
}

function bisect(reprojector: Reprojector, x0: number, y0: number, x1: number, y1: number, into: number[]): void {
  const { pixels, polar, straightLength } = reprojector;
  if (Math.abs(x1 - x0) + Math.abs(y1 - y0) <= straightLength) return;
  const [from, [lon, lat]] = [pixels.toLonLat(x0, y0), pixels.toLonLat(x1, y1)];
  const inDegrees: Edge = [...from, polar ? wrapLongitude(lon, from[0]) : lon, lat];
  if (!(measureEdgeDeviation(pixels, inDegrees, [x0, y0, x1, y1]) > MAX_DEVIATION)) return;
  const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
  bisect(reprojector, x0, y0, x, y, into);
  into.push(x, y);
  bisect(reprojector, x, y, x1, y1, into);
}

function isInRange(ring: Path, slack: number): boolean {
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
function measureLeastStep({ width, height }: Grid, pixels: Projection): number {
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
