/** How much of the imagery a file of --band covers, by its extent. The rest gets no result. */
import { firstFew } from "../../base/format.js";
import { sumAll } from "../../base/numbers.js";
import { InferError } from "../../errors.js";
import { type Grid, intersect, toWindow, unionWindows, type Window, whole } from "../../geo/grid.js";
import { createPixelProjection, measurePaddedBounds } from "../../geo/ground.js";
import { loadProjection } from "../../geo/project.js";
import type { ImageryContext } from "../chips/image-file.js";
import { gridToGrid, mapWindow, measureGridBox } from "../footprints.js";
import { findFinestLayer } from "../layers.js";
import type { Scene } from "../scene.js";
import { MAX_NAMED } from "../warnings.js";

/** The products of one flight differ by a margin, which deserves no warning. */
const ENOUGH = 0.9;

/** Refuses a file that covers nothing, and warns of one that misses much of any scene. */
export async function checkCoverage(scenes: Scene[], grid: Grid, subject: string, { options, warn }: ImageryContext) {
  const measured = await Promise.all(scenes.map((scene) => measureCoverage(scene, grid, options.bbox)));
  const short = measured.filter(({ covered, total }) => covered < ENOUGH * total).map(({ name }) => name);
  if (short.length === 0) return;
  const imagery = options.bbox ? "the imagery in the area" : "the imagery";
  const share = sumAll(measured.map(({ covered }) => covered)) / sumAll(measured.map(({ total }) => total));
  if (share === 0) {
    throw new InferError("imagery", `${subject} covers none of ${imagery}.`, {
      hint: "Give the file of this place, or check its georeferencing with gdalinfo.",
    });
  }
  const where = scenes.length > 1 ? ` It falls short in ${firstFew(short, MAX_NAMED)}.` : "";
  const percent = Math.floor(100 * share) || "under 1";
  warn(`${subject} covers only ${percent}% of ${imagery}, and the rest gets no result.${where}`);
}

/** In the pixels of the scene's files, within `bbox`. */
async function measureCoverage(scene: Scene, grid: Grid, bbox?: number[]) {
  const area = bbox ? await locateBounds(scene.grid, bbox) : whole(scene.grid);
  const extent = toWindow(measureGridBox({ ...grid, transform: gridToGrid(grid, scene.grid) }));
  const measure = (within?: Window) => {
    const parts = findFinestLayer(scene).source.files.flatMap(
      ({ window }) => (within && intersect(window, within)) ?? [],
    );
    return sumAll(parts.map(({ width, height }) => width * height));
  };
  return { name: scene.name, total: measure(area), covered: measure(area && intersect(area, extent)) };
}

/** The window around a box in degrees, which is clipped first, since a projection need not be valid far away. */
async function locateBounds(grid: Grid, [west, south, east, north]: number[]): Promise<Window | undefined> {
  const pixels = createPixelProjection(grid, await loadProjection(grid.crs));
  const bounds = toWindow(measurePaddedBounds(grid, pixels));
  const box = toWindow([west, south, east < west ? east + 360 : east, north]);
  const parts = [-360, 0, 360].flatMap((turn) => intersect({ ...box, x: box.x + turn }, bounds) ?? []);
  return parts.length > 0 ? (mapWindow(pixels.fromLonLat, unionWindows(parts)) ?? whole(grid)) : undefined;
}
