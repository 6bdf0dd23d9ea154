import { crossingAt, scanEdges } from "./edges.js";
import type { Path } from "./plane.js";
import type { Window } from "./window.js";

/**
 * 1 for each pixel whose centre the rings enclose by the non-zero rule. It is a scanline fill: each edge marks where it
 * changes the winding number, and a prefix sum along each row gives it.
 */
export function rasterize(rings: Path[], { x, y, width, height }: Window): Uint8Array {
  const changes = new Int16Array(width * height);
  const edges = scanEdges(rings, true);
  edges([-Infinity, y, x + width, y + height], (x0, y0, x1, y1) => {
    const end = Math.min(Math.ceil(Math.max(y0, y1) - 0.5), y + height);
    for (let row = Math.max(Math.ceil(Math.min(y0, y1) - 0.5), y); row < end; row++) {
      const column = Math.max(Math.ceil(crossingAt(row + 0.5, x0, y0, x1, y1) - 0.5) - x, 0);
      if (column < width) changes[(row - y) * width + column] += y1 > y0 ? 1 : -1;
    }
  });
  const mask = new Uint8Array(width * height);
  for (let start = 0; start < mask.length; start += width) {
    for (let i = start, winding = 0; i < start + width; i++) {
      winding += changes[i];
      mask[i] = winding === 0 ? 0 : 1;
    }
  }
  return mask;
}
