import type { Window } from "../../geo/grid.js";
import { indexBoxes } from "../../geometry/box-index.js";
import { measureBox } from "../../geometry/plane.js";
import { polygonizeLabels } from "../polygonize/polygonize.js";
import type { Shape } from "../shape.js";
import { crossColumns } from "./columns.js";

/**
 * Finds what limits an outline's buffer: the pixels within `margin` that only other `outlines` of its class cover.
 * They come as one shape, since outlines may overlap and `dilate` takes none that do.
 */
export function indexObstacles(outlines: Shape[], margin: number): (shape: Shape) => Shape[] {
  const near = indexBoxes(outlines, ({ parts }) => measureBox(parts.flat()));

  return (shape) => {
    const [left, top, right, bottom] = measureBox(shape.parts.flat()).map(Math.round);
    const [x, y] = [left - margin, top - margin];
    const window = { x, y, width: right + margin - x, height: bottom + margin - y };
    const isObstacle = (other: Shape) => other !== shape && other.classValue === shape.classValue;
    const obstacles = near([x, y, right + margin, bottom + margin]).filter(isObstacle);
    if (obstacles.length === 0) return [];

    const mask = new Uint8Array(window.width * window.height);
    for (const obstacle of obstacles) rasterize(obstacle, 1, mask, window);
    rasterize(shape, 0, mask, window);
    return [{ kind: "polygon", parts: polygonizeLabels(mask, window) }];
  };
}

function rasterize(shape: Shape, value: number, mask: Uint8Array, { x, y, width, height }: Window): void {
  const { left, starts, rows } = crossColumns([shape], Infinity);
  for (let column = Math.max(x, left); column < Math.min(x + width, left + starts.length - 1); column++) {
    for (let at = starts[column - left]; at < starts[column - left + 1]; at += 2) {
      const end = Math.min(rows[at + 1], y + height);
      for (let row = Math.max(rows[at], y); row < end; row++) mask[(row - y) * width + column - x] = value;
    }
  }
}
