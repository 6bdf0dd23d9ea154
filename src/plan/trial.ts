// Runs the model on blank tiles, to learn its output shapes and which input sizes it accepts.
import type { Tensors } from "../engine/tensor.js";
import { InferError } from "../errors.js";
import type { Size } from "../geo/grid.js";
import { chooseHead } from "../heads/choose.js";
import { findDense } from "../heads/dense.js";
import type { Planning } from "./make-plan.js";

/** One blank tile through the model, with its outputs or its failure. */
export type Trial = { tile: Size; step?: number } & (
  | { sample: Tensors; failure?: undefined }
  | { sample?: undefined; failure: InferError }
);

/** The sizes that a graph takes: the multiples of `step`, or at least `side`. */
export interface Sizes {
  step: number;
  side: number;
}

/** Between them they are multiples of every likely step, and the last few are all that some transformers take. */
const PROBE_SIDES = [448, 384, 480, 504, 512, 400, 224, 256, 518];
const PRIMES = [2, 3, 5, 7, 37];

export const square = (side: number): Size => ({ width: side, height: side });

export async function tryTile({ model, sample }: Planning, tile: Size): Promise<Trial> {
  try {
    return { tile, sample: await sample(tile, model.feeds) };
  } catch (error) {
    if (error instanceof InferError && error.code === "model") return { tile, failure: error };
    throw error;
  }
}

/** The size of a dense output, which covers the whole tile. Undefined when the graph threw, or gave another shape. */
async function measureOutput({ model, options }: Planning, { tile, sample }: Trial): Promise<Size | undefined> {
  if (!sample) return undefined;
  if (options.outputCrop) return tile;
  const evidence = { model, options, tile, sample };
  const head = await chooseHead(evidence);
  if (head === "segmentation" || head === "multi-label" || head === "regression") return findDense(evidence);
  // Under a general task, an image that has lost the tile's proportions is taken for a detector's output.
  const isImage = head === "objects" && Object.values(sample).every(({ shape }) => shape.length === 4);
  return isImage ? undefined : tile;
}

/** How many pixels an output is off the nearest whole fraction or multiple of the tile. */
function measureMisfit(tile: number, gives: number): number {
  return Math.abs(gives - (gives > tile ? tile * Math.round(gives / tile) : tile / Math.round(tile / gives)));
}

/**
 * Whether the tile may be of a size that the graph does not take. Some graphs then throw, and others drop the pixels
 * that fill no patch (as a ViT does), so that their output would be stretched over pixels that they never saw.
 * With `lenient`, an output that is less than a pixel off is accepted, as a strided network rounds its sizes.
 */
export async function isDoubtful(planning: Planning, trial: Trial, lenient: boolean): Promise<boolean> {
  const gives = await measureOutput(planning, trial);
  if (!gives) return true;
  return (["width", "height"] as const).some((side) => {
    const misfit = measureMisfit(trial.tile[side], gives[side]);
    // Very few pixels may divide the tile by chance: 6 patches of 14 px look like 6 of 16.
    return lenient ? misfit >= 1 : misfit > 0 || gives[side] ** 2 < trial.tile[side];
  });
}

/** The output's pixels for each of the tile's, if the graph takes a square of this side exactly. */
async function probe(planning: Planning, side: number): Promise<number | undefined> {
  const gives = await measureOutput(planning, await tryTile(planning, square(side)));
  return gives && measureMisfit(side, gives.width) === 0 ? gives.width / side : undefined;
}

async function searchSizes(planning: Planning): Promise<Sizes | undefined> {
  for (const side of PROBE_SIDES) {
    const scale = await probe(planning, side);
    if (scale === undefined) continue;
    // The graph takes `side` less some length if and only if its step divides that length.
    let step = side;
    for (const prime of PRIMES) {
      while (step % prime === 0 && (await probe(planning, side - step / prime)) === scale) step /= prime;
    }
    return { step, side };
  }
  return undefined;
}

/** Cached for each model, so that a service searches once. --output-crop changes which sizes count. */
const searched = new WeakMap<Planning["sample"], Map<boolean, Sizes | undefined>>();

/** Undefined when the graph takes none of the sizes tried. */
export async function findSizes(planning: Planning): Promise<Sizes | undefined> {
  const { sample, options } = planning;
  const known = searched.get(sample) ?? new Map<boolean, Sizes | undefined>();
  searched.set(sample, known);
  const cropped = options.outputCrop === true;
  if (!known.has(cropped)) known.set(cropped, await searchSizes(planning));
  return known.get(cropped);
}
