import { compose, crop, type Grid, type Size } from "../geo/grid.js";
import { createPixelProjection, measureGsd } from "../geo/ground.js";
import type { Projection } from "../geo/project.js";
import { EQUATOR_RADIUS, RADIANS } from "../geo/well-known.js";
import type { Point } from "../geometry/plane.js";
import type { Scene } from "../imagery/scene.js";
import type { Interpolation, ResolvedModel } from "../model/model.js";
import type { Options } from "../options.js";
import { computeLetterboxScale } from "./letterbox.js";
import type { WorkingGsd } from "./plan.js";

export type WorkingGrid = WorkingGsd & { grid: Grid };

/** Imagery within this fraction of the model's GSD is not resampled. */
const GSD_TOLERANCE = 0.1;
/** A scale this near a whole ratio snaps to it, so that pixels keep their edges. */
const SNAP = 0.02;
/** Any other scale may change this much, so that whole pixels fill the scene. It is more than UTM's own distortion. */
const FILL = 0.002;

export function getInterpolation({ preprocessing: { resize } }: ResolvedModel): Interpolation | undefined {
  return resize === "crop" || resize === "pad" ? undefined : resize;
}

/** `side` is the length of the scene that is scaled. */
function snap(scale: number, side: number): number {
  if (scale >= side && scale > 1) return side;
  const ratio = scale >= 1 ? Math.round(scale) : 1 / Math.round(1 / scale);
  if (Math.abs(scale / ratio - 1) <= SNAP) return ratio;
  const filling = side / Math.round(side / scale);
  return Math.abs(scale / filling - 1) <= FILL ? filling : scale;
}

function rescale(grid: Grid, [x, y]: Point): Grid {
  const [width, height] = [grid.width / x, grid.height / y].map((side) => Math.max(1, Math.round(side)));
  return { width, height, transform: compose(grid.transform, [x, 0, 0, 0, y, 0]), crs: grid.crs };
}

function toMetres(resolution: NonNullable<ResolvedModel["resolution"]>, grid: Grid, projection: Projection): number {
  if ("metres" in resolution) return resolution.metres;
  const [, latitude] = createPixelProjection(grid, projection).toLonLat(grid.width / 2, grid.height / 2);
  return (2 * Math.PI * EQUATOR_RADIUS * Math.cos(latitude * RADIANS)) / (256 * 2 ** resolution.zoom);
}

/** Returns a function that chooses a scene's working grid. `tile` is undefined while its size is still open. */
export function createGridChooser(model: ResolvedModel, options: Options, scenes: Scene[], tile?: Size) {
  const fitted = tile && getInterpolation(model) ? tile : undefined;
  const largest = (side: keyof Size) => scenes.reduce((most, { chip }) => Math.max(most, chip[side]), 0);
  const chip = { width: largest("width"), height: largest("height") };

  /** Imagery pixels for each working pixel. */
  function chooseScale({ grid }: Scene, projection: Projection, native: Point): [Point, WorkingGrid["by"]] {
    const { resolution, perChip } = options;
    const each = (scale: (metres: number) => number): Point => [
      snap(scale(native[0]), grid.width),
      snap(scale(native[1]), grid.height),
    ];
    if (resolution) return [each((metres) => (resolution === "native" ? 1 : resolution / metres)), "option"];
    const letterboxed = model.letterbox !== undefined;
    if (perChip && fitted) {
      if (letterboxed) return [computeLetterboxScale(grid, grid, fitted), "chips"];
      return [[grid.width / fitted.width, grid.height / fitted.height], "chips"];
    }
    if (model.resolution) {
      const wanted = toMetres(model.resolution, grid, projection);
      return [each((metres) => (Math.abs(metres / wanted - 1) <= GSD_TOLERANCE ? 1 : wanted / metres)), "model"];
    }
    if (fitted && chip.width <= 2 * fitted.width && chip.height <= 2 * fitted.height) {
      const isMosaic = grid.width > chip.width || grid.height > chip.height;
      if (letterboxed && !isMosaic) return [computeLetterboxScale(grid, chip, fitted), "chips"];
      const [x, y] = [snap(chip.width / fitted.width, chip.width), snap(chip.height / fitted.height, chip.height)];
      return [letterboxed ? [Math.max(x, y), Math.max(x, y)] : [x, y], "chips"];
    }
    return [[1, 1], "imagery"];
  }

  return (scene: Scene, projection: Projection): WorkingGrid => {
    const native = measureGsd(scene.grid, projection);
    const [scale, by] = chooseScale(scene, projection, native);
    const grid = rescale(scene.grid, scale);
    const cropped = tile && options.perChip && model.preprocessing.resize === "crop";
    return {
      grid: cropped ? centre(grid, tile) : grid,
      native,
      metres: [native[0] * scale[0], native[1] * scale[1]],
      by,
    };
  };
}

function centre(grid: Grid, tile: Size): Grid {
  const [width, height] = [Math.min(grid.width, tile.width), Math.min(grid.height, tile.height)];
  return crop(grid, {
    x: Math.floor((grid.width - width) / 2),
    y: Math.floor((grid.height - height) / 2),
    width,
    height,
  });
}
