/** Fits one geotransform to files whose pixel offsets are known, moving none by more than a quarter of a pixel. */
import { WEB_MERCATOR } from "../../geo/crs.js";
import { apply, compose, type Grid, invert, listCorners, unionWindows, type Window, whole } from "../../geo/grid.js";
import type { Projection } from "../../geo/project.js";
import { GRID_TOLERANCE } from "../footprints.js";

/** A file's own grid, and its window relative to any one file. */
type PlacedGrid = { grid: Grid; window: Window };

/** The mosaic's grid, or undefined if none fits. With `mercator`, for files in degrees, it is in Web Mercator. */
export function fitGrid(files: PlacedGrid[], mercator?: Projection): Grid | undefined {
  const [{ grid: first, window: origin }] = files;
  const bounds = unionWindows(files.map(({ window }) => window));
  const toWorld = (grid: Grid, x: number, y: number) => {
    const place = apply(grid.transform, x, y);
    return mercator ? mercator.fromLonLat(...place) : place;
  };
  let base = first.transform;
  if (mercator) {
    const [[left, top], [right, bottom]] = [toWorld(first, 0, 0), toWorld(first, first.width, first.height)];
    base = [(right - left) / first.width, 0, left, 0, (bottom - top) / first.height, top];
  }

  // For every corner of every file: where the mosaic puts it, and where it really is, in the first file's pixels.
  const inverse = invert(base);
  const axes = [0, 1].map(() => ({ put: [] as number[], actual: [] as number[] }));
  for (const { grid, window } of files) {
    for (const [x, y] of listCorners(whole(grid))) {
      const [u, v] = apply(inverse, ...toWorld(grid, x, y));
      axes[0].put.push(window.x - origin.x + x);
      axes[0].actual.push(u);
      axes[1].put.push(window.y - origin.y + y);
      axes[1].actual.push(v);
    }
  }
  const [across, down] = axes.map(({ put, actual }) => fitAxis(put, actual));
  if (!across || !down) return undefined;
  const toCorner = [1, 0, bounds.x - origin.x, 0, 1, bounds.y - origin.y] as const;
  const transform = compose(base, compose([across.scale, 0, across.shift, 0, down.scale, down.shift], toCorner));
  return { width: bounds.width, height: bounds.height, transform, crs: mercator ? WEB_MERCATOR : first.crs };
}

/** No correction where none is needed, or else the least-squares line, if that is close enough. */
function fitAxis(put: number[], actual: number[]): { scale: number; shift: number } | undefined {
  const holds = (scale: number, shift: number) =>
    put.every((value, i) => Math.abs(scale * value + shift - actual[i]) <= GRID_TOLERANCE);
  if (holds(1, 0)) return { scale: 1, shift: 0 };
  const [meanPut, meanActual] = [put, actual].map((values) => values.reduce((sum, value) => sum + value) / put.length);
  let [covariance, variance] = [0, 0];
  for (const [i, value] of put.entries()) {
    covariance += (value - meanPut) * (actual[i] - meanActual);
    variance += (value - meanPut) ** 2;
  }
  const scale = covariance / variance;
  const shift = meanActual - scale * meanPut;
  return holds(scale, shift) ? { scale, shift } : undefined;
}
