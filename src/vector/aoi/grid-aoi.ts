import { findLongitudeShifts } from "../../geo/antimeridian.js";
import { type Grid, intersect, toBox, type Window, whole } from "../../geo/grid.js";
import {
  createPixelProjection,
  measureEdgeDeviation,
  measurePaddedBounds,
  type PixelProjection,
} from "../../geo/ground.js";
import type { Projection } from "../../geo/project.js";
import { type Box, clipRings, measureBox, type Path, type Point, padBox, shiftX } from "../../geometry/plane.js";
import { locateBox, type PreparedGeometry, prepareGeometry } from "../../geometry/prepared.js";
import { buildQuadtree } from "../../geometry/quadtree.js";
import { rasterize } from "../../geometry/rasterize.js";

/** The AOI in one grid's pixels. */
export interface GridAoi {
  /** Its bounds, clipped to the grid. Undefined when it misses the grid. */
  window: Window | undefined;
  touches(window: Window): boolean;
  /** 1 for each pixel whose centre is inside. Undefined when all are. */
  mask(window: Window): Uint8Array | undefined;
}

/** In pixels: how closely an outline is followed, and how far it may reach into a pixel without counting. */
const PRECISION = 0.01;
const MAX_HALVINGS = 12;

/** One polygon feature of the AOI, and its index. */
export type Zone = PreparedGeometry & { zone: number };

/** The zones in a grid's pixels, clipped just outside its edges. */
export function projectZones(zonesNear: (box: Box) => Zone[], grid: Grid, pixels: PixelProjection): Zone[] {
  const bounds = measurePaddedBounds(grid, pixels);
  const surround = padBox(toBox(whole(grid)), 1);
  // Zones are clipped to the grid's surroundings first, since a projection need not be valid far from them.
  return findLongitudeShifts(bounds)
    .flatMap((turn) => {
      const box: Box = [bounds[0] - turn, bounds[1], bounds[2] - turn, bounds[3]];
      return zonesNear(box).map(({ zone, pathsNear }) => {
        const rings = clipRings(pathsNear(box), box).map((ring) => toPixels(shiftX(ring, turn), pixels));
        return { ...prepareGeometry("polygon", clipRings(rings, surround)), zone };
      });
    })
    .filter(({ paths }) => paths.length > 0);
}

export function projectAoi(zonesNear: (box: Box) => Zone[], grid: Grid, projection: Projection): GridAoi {
  const zones = projectZones(zonesNear, grid, createPixelProjection(grid, projection));
  const near = buildQuadtree(zones);

  const [left, top, right, bottom] = padBox(measureBox(zones.flatMap(({ paths }) => paths)), -PRECISION);
  const [x, y] = [Math.floor(left), Math.floor(top)];
  return {
    window: intersect(whole(grid), { x, y, width: Math.ceil(right) - x, height: Math.ceil(bottom) - y }),
    touches(window) {
      const box = padBox(toBox(window), -PRECISION);
      return near(box).some((zone) => locateBox(zone, box) !== "outside");
    },
    mask(window) {
      const box = padBox(toBox(window), -PRECISION);
      const found = near(box);
      if (found.some((zone) => locateBox(zone, box) === "inside")) return undefined;
      const mask = rasterize(
        found.flatMap((zone) => zone.pathsNear(toBox(window))),
        window,
      );
      return mask.includes(0) ? mask : undefined;
    },
  };
}

function toPixels(ring: Path, pixels: Projection): Path {
  const result: number[] = [];
  const follow = (from: Point, to: Point, halvings: number) => {
    const [start, end] = [pixels.fromLonLat(...from), pixels.fromLonLat(...to)];
    if (halvings < MAX_HALVINGS && measureEdgeDeviation(pixels, [...from, ...to], [...start, ...end]) > PRECISION) {
      const middle: Point = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
      follow(from, middle, halvings + 1);
      follow(middle, to, halvings + 1);
    } else if (Number.isFinite(start[0] + start[1])) result.push(...start);
  };
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2)
    follow([ring[j], ring[j + 1]], [ring[i], ring[i + 1]], 0);
  return Float64Array.from(result);
}
