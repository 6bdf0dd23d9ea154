// The plan's last part: what is done to shapes after stitching, as plain data.
import type { DecoderPlan } from "../decoders/decoder.js";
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
  aoi?: AoiSpec;
  exclusion?: ExclusionSpec;
  /** A polygon that is wider than either is clipped at zone edges. `pixels` are those of the output grid. */
  clipAbove?: { pixels: Size; metres: number };
}

/** Spatial indexes over the plan's AOI and exclusion. */
export interface PlanIndexes {
  aoi?: Aoi;
  exclusion?: Exclusion;
}

/** Wider than almost any building. A wider region is land cover. */
const LARGEST_WHOLE_METRES = 150;

/** `outputSize` is that of a tile which has not been enlarged. */
export function planPostprocess(
  options: Options,
  { shapes, classes }: DecoderPlan,
  outputSize: Size,
  indexes: PlanIndexes,
): PostprocessPlan {
  const { grow, fillHoles, simplify, regularize, disjoint, geometry, minArea } = options;
  const [aoi, exclusion] = [indexes.aoi?.spec, indexes.exclusion?.spec];
  // Imagery is read no further than a tile beyond the AOI, so no region larger than a tile is sure to be whole.
  const clipAbove = shapes?.zones === "clip" ? { pixels: outputSize, metres: LARGEST_WHOLE_METRES } : undefined;
  return { classes, grow, fillHoles, simplify, regularize, disjoint, geometry, minArea, aoi, exclusion, clipAbove };
}

/** Builds them from the plan's data, unless this thread has done so already. */
export async function loadIndexes({ aoi, exclusion }: PostprocessPlan): Promise<PlanIndexes> {
  return {
    aoi: aoi && (await import("../vector/aoi/aoi.js")).indexAoi(aoi),
    exclusion: exclusion && (await import("../vector/aoi/exclusion.js")).indexExclusion(exclusion),
  };
}
