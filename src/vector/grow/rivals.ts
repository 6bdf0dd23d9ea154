import { indexBoxes } from "../../geo/edges.js";
import type { Window } from "../../geo/grid.js";
import { boxOf } from "../../geo/plane.js";
import type { Shape } from "../shape.js";
import { traceMask } from "../trace/trace.js";
import { crossColumns } from "./columns.js";

/**
 * Finds what limits an outline's buffer: the pixels within `margin` that only other `outlines` of its class cover.
 * They come as one shape, since outlines may overlap and `dilate` takes none that do.
 */
export function findRivals(outlines: Shape[], margin: number): (shape: Shape) => Shape[] {
  const near = indexBoxes(outlines.map((outline) => ({ outline, box: boxOf(outline.parts.flat()) })));

  return (shape) => {
    const [left, top, right, bottom] = boxOf(shape.parts.flat()).map(Math.round);
    const [x, y] = [left - margin, top - margin];
    const window = { x, y, width: right + margin - x, height: bottom + margin - y };
    const rivals = near([x, y, right + margin, bottom + margin])
      .map(({ outline }) => outline)
      .filter((other) => other !== shape && other.classValue === shape.classValue);
    if (rivals.length === 0) return [];

    const mask = new Uint8Array(window.width * window.height);
    for (const rival of rivals) paint(rival, 1, mask, window);
    paint(shape, 0, mask, window);
    return [{ kind: "polygon", parts: traceMask(mask, window) }];
  };
}

function paint(shape: Shape, value: number, mask: Uint8Array, { x, y, width, height }: Window): void {
  const { left, starts, rows } = crossColumns([shape], Infinity);
  for (let column = Math.max(x, left); column < Math.min(x + width, left + starts.length - 1); column++) {
    for (let at = starts[column - left]; at < starts[column - left + 1]; at += 2) {
      const end = Math.min(rows[at + 1], y + height);
      for (let row = Math.max(rows[at], y); row < end; row++) mask[(row - y) * width + column - x] = value;
    }
  }
}
