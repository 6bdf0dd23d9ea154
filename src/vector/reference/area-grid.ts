import { turnsOf } from "../../geo/antimeridian.js";
import { crossingAt, scanEdges } from "../../geo/edges.js";
import { type Grid, intersect, type Point, type Window, whole } from "../../geo/grid.js";
import { type PixelProjection, pixelProjection, stray, unwrappedBounds } from "../../geo/ground.js";
import { type Box, boxOf, clipRings, padBox, shiftX } from "../../geo/plane.js";
import type { Projection } from "../../geo/project.js";
import type { Path } from "../shape.js";
import { type Figure, figureOf, sideOf } from "./figure.js";
import { indexFigures } from "./figure-index.js";

/** The AOI in one grid's pixels. */
export interface GridArea {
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
export type Plot = Figure & { plot: number };

/** The zones in a grid's pixels, clipped just outside its edges. */
export function projectPlots(plotsNear: (box: Box) => Plot[], grid: Grid, pixels: PixelProjection): Plot[] {
  const reach = reachOf(grid, pixels);
  const surround = padBox([0, 0, grid.width, grid.height], 1);
  // Zones are clipped to the grid's surroundings first, since a projection need not be valid far from them.
  return turnsOf(reach)
    .flatMap((turn) => {
      const box: Box = [reach[0] - turn, reach[1], reach[2] - turn, reach[3]];
      return plotsNear(box).map(({ plot, pathsNear }) => {
        const rings = clipRings(pathsNear(box), box).map((ring) => toPixels(shiftX(ring, turn), pixels));
        return { ...figureOf("polygon", clipRings(rings, surround)), plot };
      });
    })
    .filter(({ paths }) => paths.length > 0);
}

export function areaOnGrid(plotsNear: (box: Box) => Plot[], grid: Grid, projection: Projection): GridArea {
  const plots = projectPlots(plotsNear, grid, pixelProjection(grid, projection));
  const near = indexFigures(plots);

  const [left, top, right, bottom] = padBox(boxOf(plots.flatMap(({ paths }) => paths)), -PRECISION);
  const [x, y] = [Math.floor(left), Math.floor(top)];
  return {
    window: intersect(whole(grid), { x, y, width: Math.ceil(right) - x, height: Math.ceil(bottom) - y }),
    touches(window) {
      const box = innerBox(window);
      return near(box).some((plot) => sideOf(plot, box) !== "outside");
    },
    mask(window) {
      const box = innerBox(window);
      const found = near(box);
      if (found.some((plot) => sideOf(plot, box) === "inside")) return undefined;
      const mask = rasterize(found, window);
      return mask.includes(0) ? mask : undefined;
    },
  };
}

/** The grid's bounds with a margin, as they come from a few points along its sides. */
function reachOf(grid: Grid, pixels: PixelProjection): Box {
  const [west, south, east, north] = unwrappedBounds(grid, pixels);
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
    if (halvings < MAX_HALVINGS && stray(pixels, [...from, ...to], [...start, ...end]) > PRECISION) {
      const middle: Point = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
      follow(from, middle, halvings + 1);
      follow(middle, to, halvings + 1);
    } else if (Number.isFinite(start[0] + start[1])) result.push(...start);
  };
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2)
    follow([ring[j], ring[j + 1]], [ring[i], ring[i + 1]], 0);
  return Float64Array.from(result);
}

function innerBox({ x, y, width, height }: Window): Box {
  return padBox([x, y, x + width, y + height], -PRECISION);
}

/** Scanline fill: each edge marks where it changes the winding number, and a prefix sum along each row gives it. */
function rasterize(plots: Figure[], { x, y, width, height }: Window): Uint8Array {
  const changes = new Int16Array(width * height);
  for (const plot of plots) {
    const edges = scanEdges(plot.pathsNear([x, y, x + width, y + height]), true);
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
