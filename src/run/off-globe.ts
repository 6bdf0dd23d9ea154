// Pixels outside a projection's domain have no longitude and latitude, so they are masked before features are made.
import { clamp } from "../base/numbers.js";
import type { RangeContext, Tile } from "../decoders/decoder.js";
import { canLeaveGlobe, createGlobeTest, type GlobeTest, hasOutline } from "../geo/globe.js";
import { type Window, whole } from "../geo/grid.js";
import { loadProjection } from "../geo/project.js";
import { MISSING, PRESENT } from "../imagery/raster.js";
import type { ScenePlan } from "../plan/plan.js";

/** A row is sampled this many pixels apart, and each change is then found by bisection. */
const STEP = 32;

/** For each of `count` points from `x` along a row, whether it is on the globe. */
function scanRow(isOnGlobe: GlobeTest, x: number, y: number, count: number): Uint8Array {
  const row = new Uint8Array(count);
  const probe = (at: number) => row.fill(Number(isOnGlobe(x + at, y)), at, at + 1);
  function fillBetween(from: number, to: number): void {
    if (to - from <= 1) return;
    if (row[from] === row[to] && (row[from] || to - from <= STEP)) return void row.fill(row[from], from, to);
    const middle = (from + to) >> 1;
    probe(middle);
    fillBetween(from, middle);
    fillBetween(middle, to);
  }
  probe(0);
  probe(count - 1);
  fillBetween(0, count - 1);
  return row;
}

/** Marks as missing what a tile has off the globe. Undefined when that leaves nothing. */
type GlobeMask = (tile: Tile) => Tile | undefined;

/** Undefined for a scene that lies wholly on the globe. */
export async function createGlobeMask(
  { output, frame }: ScenePlan,
  warn: RangeContext["warn"],
): Promise<GlobeMask | undefined> {
  if (!canLeaveGlobe(output.crs)) return undefined;
  const test = createGlobeTest(output, await loadProjection(output.crs));
  // Tiles overhang the scene, and so may the last pixel of a coarse output.
  const { extent = output } = frame;
  const isOnGlobe: GlobeTest = (x, y) => test(clamp(x, 0, extent.width), clamp(y, 0, extent.height));
  // The globe is convex in nearly every projection, so testing the corners is enough.
  const isWhollyOn = ({ x, y, width, height }: Window) =>
    [x, x + width].every((column) => isOnGlobe(column, y) && isOnGlobe(column, y + height));
  if (isWhollyOn(whole(output))) return undefined;
  // Georeferencing clips polygons at a pole, but cannot unproject a vertex beyond the projection's outline.
  const keepsPart = !hasOutline(output.crs);

  return (tile) => {
    if (isWhollyOn(tile.window)) return tile;
    const { x, y, width, height } = tile.window;
    const present = tile.present?.slice() ?? new Uint8Array(width * height).fill(PRESENT);
    let isCut = false;
    let below = scanRow(isOnGlobe, x, y, width + 1);
    for (let row = 0; row < height; row++) {
      const above = below;
      below = scanRow(isOnGlobe, x, y + row + 1, width + 1);
      const centres = keepsPart ? scanRow(isOnGlobe, x + 0.5, y + row + 0.5, width) : undefined;
      for (let column = 0, at = row * width; column < width; column++, at++) {
        if (present[at] !== PRESENT || above[column] & above[column + 1] & below[column] & below[column + 1]) continue;
        isCut = true;
        if (!centres?.[column]) present[at] = MISSING;
      }
    }
    if (isCut) {
      warn(
        `The imagery leaves the globe of ${output.crs.name}, and results are cut at the globe's edge. ` +
          "If it should not, check its CRS and geotransform.",
      );
    }
    return present.includes(PRESENT) ? { ...tile, present } : undefined;
  };
}
