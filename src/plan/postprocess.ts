// The plan's last part: what is done to shapes after stitching, as plain data.
import { counted } from "../base/format.js";
import type { DecoderPlan } from "../decoders/decoder.js";
import { InferError } from "../errors.js";
import type { Size } from "../geo/grid.js";
import type { Class } from "../model/model.js";
import type { Options } from "../options.js";
import type { Aoi, AoiSpec } from "../vector/aoi/aoi.js";
import type { Exclusion, ExclusionSpec } from "../vector/aoi/exclusion.js";
import type { ShapeSettings } from "../vector/postprocess/postprocess.js";

export interface PostprocessPlan extends ShapeSettings {
  /** Those that --classes keeps. Decoders drop the others early, so that they are never polygonized. */
  classes: Class[];
  /** In square metres. */
  minArea?: number;
  maxArea?: number;
  aoi?: AoiSpec;
  exclusion?: ExclusionSpec;
  maxOverlap?: number;
  /** A polygon that is wider than either is clipped at zone edges. `pixels` are those of the output grid. */
  clipAbove?: { pixels: Size; metres: number };
  /** Smaller polygons are clipped too. */
  clip?: boolean;
}

/** Spatial indexes over the plan's AOI and exclusion. */
export interface PlanIndexes {
  aoi?: Aoi;
  exclusion?: Exclusion;
}

/** Wider than almost any building. A wider region is land cover. */
const LARGEST_WHOLE_METRES = 150;

/** Refuses options that would do nothing or leave nothing. It needs no imagery, and so comes before that is opened. */
export function checkPostprocessOptions(options: Options): void {
  const { bbox, aoi, exclude, clip, maxOverlap, minArea = 0, maxArea = Infinity } = options;
  if (clip && !bbox && !aoi) {
    throw new InferError("option", "--clip cuts features at the edges of an area, and none was given.", {
      hint: "Give the plots with --aoi, or a box with --bbox.",
    });
  }
  if (maxOverlap !== undefined && !exclude) {
    const message = "--max-overlap says how much of a feature --exclude may cover, and there is no --exclude.";
    throw new InferError("option", message, {
      hint: "Give the features that are mapped already with --exclude, or leave it out.",
    });
  }
  if (maxArea < minArea) {
    const message = `--max-area ${maxArea} is under --min-area ${minArea}, so no polygon would be left.`;
    throw new InferError("option", message, {
      hint: "Raise --max-area, or lower --min-area, which the model's item may have set.",
    });
  }
}

/** The same, with what the files of those options hold. */
export function checkPostprocess(options: Options, { exclusion }: PlanIndexes, warn: (message: string) => void) {
  checkPostprocessOptions(options);
  const flat = options.maxOverlap ? exclusion?.spec.filter(({ kind }) => kind !== "polygon").length : 0;
  if (flat) {
    warn(
      `--exclude has lines or points in ${counted(flat, "feature")}. They cover no area, and so with --max-overlap ` +
        "they drop nothing. Buffer them into polygons, or leave --max-overlap out.",
    );
  }
}

/** `outputSize` is that of a tile which has not been enlarged. */
export function planPostprocess(
  options: Options,
  { shapes, classes }: DecoderPlan,
  outputSize: Size,
  indexes: PlanIndexes,
): PostprocessPlan {
  const { grow, fillHoles, simplify, regularize, disjoint, geometry, minArea, maxArea, maxOverlap, clip } = options;
  const [aoi, exclusion] = [indexes.aoi?.spec, indexes.exclusion?.spec];
  // Imagery is read no further than a tile beyond the AOI, so no region larger than a tile is sure to be whole.
  const clipAbove = shapes?.zones === "clip" ? { pixels: outputSize, metres: LARGEST_WHOLE_METRES } : undefined;
  const shapeSettings = { grow, fillHoles, simplify, regularize, disjoint, geometry };
  return { classes, ...shapeSettings, minArea, maxArea, aoi, exclusion, maxOverlap, clipAbove, clip };
}

/** Builds them from the plan's data, unless this thread has done so already. */
export async function loadIndexes({ aoi, exclusion }: PostprocessPlan): Promise<PlanIndexes> {
  return {
    aoi: aoi && (await import("../vector/aoi/aoi.js")).indexAoi(aoi),
    exclusion: exclusion && (await import("../vector/aoi/exclusion.js")).indexExclusion(exclusion),
  };
}
