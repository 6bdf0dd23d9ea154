import type { Options } from "../options.js";
import type { RelativeOverlap } from "./description.js";
import type { Model } from "./model.js";

/** An overlap that is stated as a fraction or a stride, in pixels. Undefined while the tile size is dynamic. */
export function measureOverlap(overlap: RelativeOverlap, tile: Model["tile"], { tileSize }: Options) {
  const side = (tile.fixed ? undefined : tileSize) ?? tile.width;
  if (!side) return undefined;
  return { side, pixels: Math.round("share" in overlap ? overlap.share * side : side - overlap.stride) };
}
