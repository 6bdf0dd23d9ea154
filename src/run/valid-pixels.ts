import { intersect, type Window } from "../geo/grid.js";
import type { TileAxis, Tiling } from "../plan/tiling.js";
import type { ValidPixels } from "../vector/aoi/coverage.js";

/**
 * Crops a tile's valid pixels to the output pixels that it owns. The result stays on the working grid, since a
 * classifier's output has one pixel for the whole tile.
 */
export function cropToOwn({ columns, rows }: Tiling, own: Window, seen: ValidPixels): ValidPixels[] {
  const scale = ({ validSize, outputSize }: TileAxis, edge: number) => Math.round((edge * validSize) / outputSize);
  const [x, y] = [scale(columns, own.x), scale(rows, own.y)];
  const [right, bottom] = [scale(columns, own.x + own.width), scale(rows, own.y + own.height)];
  const window = intersect(seen.window, { x, y, width: right - x, height: bottom - y });
  if (!window) return [];
  if (!seen.mask) return [{ window }];
  const mask = new Uint8Array(window.width * window.height);
  for (let row = 0; row < window.height; row++) {
    const from = (window.y - seen.window.y + row) * seen.window.width + window.x - seen.window.x;
    mask.set(seen.mask.subarray(from, from + window.width), row * window.width);
  }
  return [{ window, mask }];
}
