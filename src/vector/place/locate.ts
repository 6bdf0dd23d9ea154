import { closeAtPole, foldLine, foldRings, unwrap } from "../../geo/antimeridian.js";
import type { Edge } from "../../geo/edges.js";
import { metresPerDegree } from "../../geo/ellipsoid.js";
import { fitProjection } from "../../geo/fit.js";
import type { Grid, Point } from "../../geo/grid.js";
import { groundResolution, offTheEarth, pixelProjection, stray, unwrappedBounds } from "../../geo/ground.js";
import { wind } from "../../geo/plane.js";
import type { Projection } from "../../geo/project.js";
import { RADIANS, wrapLongitude } from "../../geo/well-known.js";
import type { Path, Shape } from "../shape.js";
import { pinNearTouches } from "./near-touches.js";
import { snapPolygons } from "./snap.js";

export type Geometry = Pick<Shape, "kind" | "parts">;

/** Takes geometry from one grid's pixels to the longitudes and latitudes that RFC 7946 asks for. */
export interface Locator {
  /** The decimals that keep a hundredth of a pixel. */
  decimals: number;
  /** The least that a pixel measures, in degrees. */
  pixelDegrees: number;
  /** No parts are left of a shape that is too thin to survive rounding. */
  parts(geometry: Geometry): Path[][];
  point(point: Point): Point;
}

/** How far an edge that is straight in degrees may be from the one that is straight on the grid, in pixels. */
const MAX_STRAY = 0.1;

/** About a micrometre. Any more would not fit a double while clipping. */
const MAX_DECIMALS = 11;

export function createLocator(grid: Grid, projection: Projection): Locator {
  const pixels = pixelProjection(grid, projection);
  const metres = Math.min(...groundResolution(grid, projection));
  const fitted = fitProjection(pixels, metres, (x, y) => offTheEarth(grid, x, y));
  const pixelDegrees = Math.min(metres / metresPerDegree(90)[1], ...cornerSteps(grid, pixels));
  const decimals = Math.min(Math.max(Math.ceil(Math.log10(100 / pixelDegrees)), 0), MAX_DECIMALS);
  const slack = 0.4 / 10 ** decimals;
  const polar = pixels.poles.length > 0;

  // An edge of length L bows by about L² / 8r, with r its distance from the Earth's axis. This leaves a wide margin.
  const [, south, , north] = unwrappedBounds(grid, pixels);
  const axisDistance = metresPerDegree(Math.max(-south, north))[0] / RADIANS;
  const straightLength = Math.max(Math.sqrt((MAX_STRAY * axisDistance) / metres), MAX_STRAY);

  function bisect(x0: number, y0: number, x1: number, y1: number, into: number[]): void {
    if (Math.abs(x1 - x0) + Math.abs(y1 - y0) <= straightLength) return;
    const [from, [lon, lat]] = [pixels.toLonLat(x0, y0), pixels.toLonLat(x1, y1)];
    const inDegrees: Edge = [...from, polar ? wrapLongitude(lon, from[0]) : lon, lat];
    if (!(stray(pixels, inDegrees, [x0, y0, x1, y1]) > MAX_STRAY)) return;
    const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
    bisect(x0, y0, x, y, into);
    into.push(x, y);
    bisect(x, y, x1, y1, into);
  }

  function densify(path: Path, closed: boolean): Path {
    if (longestEdge(path) <= straightLength) return path;
    const dense: number[] = [];
    for (let i = 0; i < path.length; i += 2) {
      const next = (i + 2) % path.length;
      dense.push(path[i], path[i + 1]);
      if (closed || next > 0) bisect(path[i], path[i + 1], path[next], path[next + 1], dense);
    }
    return Float64Array.from(dense);
  }

  function project(path: Path, closed: boolean): Path {
    const result = fitted(densify(path, closed));
    if (!polar) return result;
    return closed ? closeAtPole(unwrap(result)) : unwrap(result);
  }

  function isOnTheMap(rings: Path[]): boolean {
    const shell = rings[0];
    for (let i = 0; i < shell.length; i += 2)
      if (Math.abs(shell[i]) > 180 + slack || Math.abs(shell[i + 1]) > 90 + slack) return false;
    return true;
  }

  function polygons(parts: Path[][]): Path[][] {
    const pinned = pinNearTouches(parts);
    const placed = (pinned ?? parts).map((rings) => wind(rings.map((ring) => project(ring, true))));
    if (polar || !placed.every(isOnTheMap)) return snapPolygons(foldRings(placed.flat()), decimals);
    return pinned ? snapPolygons(placed.flat(), decimals) : placed;
  }

  function point(pixel: Point): Point {
    const [lon, lat] = project(Float64Array.from(pixel), false);
    return [wrapLongitude(lon), lat];
  }

  return {
    decimals,
    pixelDegrees,
    point,
    parts({ kind, parts }) {
      if (kind === "polygon") return polygons(parts);
      if (kind === "point") return parts.map(([[x, y]]) => [Float64Array.from(point([x, y]))]);
      return asLineParts(
        parts.flatMap(([line]) => foldLine(project(line, false))),
        decimals,
      );
    },
  };
}

/** Leaves out the lines that rounding would shrink to a point. */
export function asLineParts(lines: Path[], decimals: number): Path[][] {
  const unit = 10 ** -decimals;
  return lines.filter((line) => line.some((value, i) => Math.abs(value - line[i % 2]) > unit)).map((line) => [line]);
}

/** As the sum of its width and height, and counting the edge that would close the path. */
function longestEdge(path: Path): number {
  let longest = 0;
  for (let i = 0, j = path.length - 2; i < path.length; j = i, i += 2) {
    const length = Math.abs(path[i] - path[j]) + Math.abs(path[i + 1] - path[j + 1]);
    if (length > longest) longest = length;
  }
  return longest;
}

/** The degrees that a step of one pixel covers at each corner: in Mercator, far fewer than at the centre. */
function cornerSteps({ width, height }: Grid, pixels: Projection): number[] {
  const step = (from: Point, to: Point) => Math.hypot(to[0] - from[0], to[1] - from[1]);
  return [0, width - 1]
    .flatMap((x) => [0, height - 1].map((y) => [x, y]))
    .flatMap(([x, y]) =>
      [pixels.toLonLat(x + 1, y), pixels.toLonLat(x, y + 1)].map((to) => step(pixels.toLonLat(x, y), to)),
    )
    .filter((degrees) => degrees > 0);
}
