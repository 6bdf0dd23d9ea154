// Synthetic tiles, on which an execution provider or a rewritten graph is checked before any imagery is known.
import { toAuxiliaryInputs } from "../engine/auxiliary.js";
import { countTileValues, toInputs } from "../engine/convert.js";
import type { RawTensors } from "../engine/tensor.js";
import type { Size } from "../geo/grid.js";
import { hasScalingFlag } from "../model/candidates.js";
import type { ResolvedModel } from "../model/model.js";
import type { Options } from "../options.js";

/** `top` is its largest value, and `patch` the side of its patches. */
export interface TilePattern {
  top: number;
  patch: number;
}

/** Values in one call of the model: sixteen bands of 4096 px. A run refuses more. */
export const MAX_BATCH_VALUES = 2 ** 28;
/** For dynamic axes. One of these is a multiple of each usual network stride: 14, 16, 32, 64. */
const FREE_SIDES = [256, 224, 448];
const PATCH_SIDES = [24, 64, 9];

/** Deterministic hash noise, from 0 to 1. */
export function noise(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c + 1, 0xc2b2ae35);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32;
}

/** Guesses at the largest input value, likeliest first. Unnormalized inputs may be 8-bit colours or reflectances. */
export function guessRanges({ inputs: bindings, preprocessing }: ResolvedModel, options: Options): number[] {
  const scaled =
    preprocessing.derive || preprocessing.scaling.some((steps) => steps.length > 0) || hasScalingFlag(options);
  return scaled && bindings[0].type.startsWith("float") ? [1] : [255, 5000, 1];
}

/** To be tried in turn, until the outputs tell something. */
export function listPatterns(ranges: number[]): TilePattern[] {
  return ranges.flatMap((top) => PATCH_SIDES.map((patch) => ({ top, patch })));
}

/** Grainy, tinted patches, like roofs and fields. On a blank tile, most weights would have no effect. */
export function drawTile(
  { inputs: bindings, auxiliary }: Pick<ResolvedModel, "inputs" | "auxiliary">,
  tile: Size,
  { top, patch }: TilePattern,
  seed = 0,
): RawTensors {
  const planes = new Float32Array(countTileValues(bindings, tile)).map((_, i) => {
    const [x, row] = [(i % tile.width) + seed * tile.width, Math.floor(i / tile.width)];
    const [across, down] = [Math.floor(x / patch), Math.floor((row % tile.height) / patch)];
    const channel = Math.floor(row / tile.height);
    return top * (0.65 * noise(across, down, 0) + 0.3 * noise(across, down, channel + 1) + 0.05 * noise(x, row, -1));
  });
  return { ...toInputs(bindings, tile, planes), ...toAuxiliaryInputs(auxiliary, tile) };
}

export function listTileSizes({ width, height, fixed }: ResolvedModel["tile"]): Size[] {
  const stated = width && height ? [{ width, height }] : [];
  if (fixed)
    return stated.length > 0 ? stated : FREE_SIDES.map((side) => ({ width: width ?? side, height: height ?? side }));
  return [...stated, ...FREE_SIDES.map((side) => ({ width: side, height: side }))];
}
