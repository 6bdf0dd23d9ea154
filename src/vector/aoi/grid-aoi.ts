import { findLongitudeShifts } from "../../geo/antimeridian.js";
import { type Grid, intersect, toBox, type Window, whole } from "../../geo/grid.js";
import {
  computeUnwrappedBounds,
  createPixelProjection,
  measureEdgeDeviation,
  type PixelProjection,
} from "../../geo/ground.js";
import type { Projection } from "../../geo/project.js";
import { crossingAt, scanEdges } from "../../geometry/edges.js";
import { type Box, clipRings, measureBox, type Path, type Point, padBox, shiftX } from "../../geometry/plane.js";
import { locateBox, type PreparedGeometry, prepareGeometry } from "../../geometry/prepared.js";
import { buildQuadtree } from "../../geometry/quadtree.js";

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
      const mask = rasterize(found, window);
      return mask.includes(0) ? mask : undefined;
    },
  };
}

/** The grid's bounds with a margin, as they come from a few points along its sides. */
function measurePaddedBounds(grid: Grid, pixels: PixelProjection): Box {
  const [west, south, east, north] = computeUnwrappedBounds(grid, pixels);
  const [across, up] = [(east - west) / 20, (north - south) / 20];
  return [
    Math.max(west - across, pixels.meridian - 180),
    Math.max(south - up, -90),
    Math.min(east + across, pixels.meridian + 180),
    Math.min(north + up, 90),
  ];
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

/** Scanline fill: each edge marks where it changes the winding number, and a prefix sum along each row gives it. */
function rasterize(zones: PreparedGeometry[], { x, y, width, height }: Window): Uint8Array {
  const changes = new Int16Array(width * height);
  for (const zone of zones) {
    const edges = scanEdges(zone.pathsNear([x, y, x + width, y + height]), true);
    edges([-Infinity, y, x + width, y + height], (x0, y0, x1, y1) => {
      const end = Math.min(Math.ceil(Math.max(y0, y1) - 0.5), y + height);
      for (let row = Math.max(Math.ceil(Math.min(y0, y1) - 0.5), y); row < end; row++) {
        const column = Math.max(Math.ceil(crossingAt(row + 0.5, x0, y0, x1, y1) - 0.5) - x, 0);
        if (column < width) changes[(row - y) * width + column] += y1 > y0 ? 1 : -1;
      }
    });
  }
  const mask = new Uint8Array(width * height);
  for (let start = 0; start < mask.length; start += width) {
    for (let i = start, winding = 0; i < start + width; i++) {
      winding += changes[i];
      mask[i] = winding === 0 ? 0 : 1;
    }
  }
  return mask;
}
