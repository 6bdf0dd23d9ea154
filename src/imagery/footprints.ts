/** How the footprints and pixels of different grids relate. */
import Flatbush from "flatbush";
import { groupBy } from "../base/lists.js";
import { InferError } from "../errors.js";
import { sameCrs } from "../geo/crs.js";
import { type Affine, apply, compose, type Grid, invert, type Size, type Window } from "../geo/grid.js";
import { createPixelProjection } from "../geo/ground.js";
import { loadProjection } from "../geo/project.js";
import type { Point } from "../geometry/plane.js";
import { redact } from "../io/href.js";

export type Box = [minX: number, minY: number, maxX: number, maxY: number];

/** Grids that agree within this many pixels count as the same. */
export const GRID_TOLERANCE = 0.25;

/** How finely a window is densified before it is reprojected. */
const DENSIFY_STEPS = 4;

export const pixelArea = ({ transform: [a, b, , d, e] }: Grid): number => Math.abs(a * e - b * d);

export const toBox = ({ x, y, width, height }: Window): Box => [x, y, x + width, y + height];

/** From the pixels of one grid to those of another in the same CRS. */
export const gridToGrid = (from: Grid, to: Grid): Affine => compose(invert(to.transform), from.transform);

export function listGridCorners({ width, height }: Grid): Point[] {
  return [
    [0, 0],
    [width, 0],
    [0, height],
    [width, height],
  ];
}

/** Bounds in the grid's CRS, widened by `margin` pixels. */
export function measureGridBox({ width, height, transform }: Grid, margin = 0): Box {
  const [a, b, , d, e] = transform;
  const [x, y] = apply(transform, width / 2, height / 2);
  const [across, down] = [width / 2 + margin, height / 2 + margin];
  const reachX = Math.abs(a * across) + Math.abs(b * down);
  const reachY = Math.abs(d * across) + Math.abs(e * down);
  return [x - reachX, y - reachY, x + reachX, y + reachY];
}

/** A search for the boxes that touch a box, which gives their positions in order. */
export function indexBoxes(boxes: Box[]): (box: Box) => number[] {
  if (boxes.length === 0) return () => [];
  const index = new Flatbush(boxes.length);
  for (const box of boxes) index.add(box[0], box[1], box[2], box[3]);
  index.finish();
  return (box) => index.search(box[0], box[1], box[2], box[3]).sort((a, b) => a - b);
}

/** Whether each edge agrees within `slack` pixels of the coarser grid. */
function sameFootprint(first: Grid, second: Grid, slack: number): boolean {
  const [fine, coarse] = pixelArea(first) < pixelArea(second) ? [first, second] : [second, first];
  const [left, top, right, bottom] = measureGridBox({ ...fine, transform: gridToGrid(fine, coarse) });
  const error = Math.max(...[left, top, right - coarse.width, bottom - coarse.height].map(Math.abs));
  // Clips of one area at different resolutions snap to different pixels.
  return error <= (pixelArea(coarse) > 1.1 * pixelArea(fine) ? slack : GRID_TOLERANCE);
}

/** Groups in the items' order. Where resolutions differ, edges may differ by `slack` pixels of the coarser. */
export function groupByFootprint<T extends { grid: Grid }>(items: T[], slack = GRID_TOLERANCE): T[][] {
  if (items.length === 1) return [items];
  const leaders = new Map<T, T>();
  for (const inOneCrs of groupBy(items, ({ grid }) => grid.crs)) {
    const search = indexBoxes(inOneCrs.map(({ grid }) => measureGridBox(grid)));
    for (const item of inOneCrs) {
      if (leaders.has(item)) continue;
      leaders.set(item, item);
      const [x, y] = apply(item.grid.transform, item.grid.width / 2, item.grid.height / 2);
      for (const position of search([x, y, x, y])) {
        const other = inOneCrs[position];
        if (!leaders.has(other) && sameFootprint(item.grid, other.grid, slack)) leaders.set(other, item);
      }
    }
  }
  return groupBy(items, (item) => leaders.get(item));
}

/** Whether two grids differ only in their corner and the size of their pixels. */
export function sameFrame(first: Grid, second: Grid): boolean {
  if (!sameCrs(first.crs, second.crs)) return false;
  const [a, b, , d, e] = gridToGrid(second, first);
  return (
    a > 0 && e > 0 && Math.abs(b) * second.height <= GRID_TOLERANCE && Math.abs(d) * second.width <= GRID_TOLERANCE
  );
}

interface Located {
  href: string;
  grid: Grid;
}

export function requireSameFrame(first: Located, second: Located, what: "bands" | "dates"): void {
  if (sameFrame(first.grid, second.grid)) return;
  const [own, other] = [first.grid.crs, second.grid.crs];
  const [name, otherName] = [redact(first.href), redact(second.href)];
  const found = sameCrs(own, other)
    ? `${otherName} is rotated or flipped relative to ${name}`
    : `${otherName} is in ${other.name} and ${name} is in ${own.name}`;
  const target = own.epsg ? `EPSG:${own.epsg}` : "CRS";
  throw new InferError("imagery", `${found}; expected the ${what} of a scene to share a CRS and a rotation.`, {
    hint: `Warp each to one north-up grid first: gdalwarp -t_srs ${target} in.tif out.tif`,
  });
}

export type PixelMap = (x: number, y: number) => Point;

/** From the pixels of one grid to those of any other. It gives NaN outside either projection's domain. */
export async function loadPixelMap(from: Grid, to: Grid): Promise<PixelMap> {
  if (sameCrs(from.crs, to.crs)) {
    const transform = gridToGrid(from, to);
    return (x, y) => apply(transform, x, y);
  }
  const source = createPixelProjection(from, await loadProjection(from.crs));
  const target = createPixelProjection(to, await loadProjection(to.crs));
  return (x, y) => target.fromLonLat(...source.toLonLat(x, y));
}

/** The bounds of a reprojected window, in fractional pixels. Undefined if a part of it cannot be projected. */
export function mapWindow(map: PixelMap, { x, y, width, height }: Window): Window | undefined {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let row = 0; row <= DENSIFY_STEPS; row++) {
    for (let column = 0; column <= DENSIFY_STEPS; column++) {
      const [u, v] = map(x + (width * column) / DENSIFY_STEPS, y + (height * row) / DENSIFY_STEPS);
      [left, top, right, bottom] = [Math.min(left, u), Math.min(top, v), Math.max(right, u), Math.max(bottom, v)];
    }
  }
  const bounds = { x: left, y: top, width: right - left, height: bottom - top };
  return Number.isFinite(bounds.width + bounds.height) ? bounds : undefined;
}

/** The smallest window that holds them all. */
export function unionWindows(windows: Window[]): Window {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of windows) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The cells of a regular grid that a window touches, row by row. */
export function listCells({ x, y, width, height }: Window, cell: Size): [column: number, row: number][] {
  const cells: [number, number][] = [];
  for (let row = Math.floor(y / cell.height); row * cell.height < y + height; row++) {
    for (let column = Math.floor(x / cell.width); column * cell.width < x + width; column++) cells.push([column, row]);
  }
  return cells;
}
