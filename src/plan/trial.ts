// Runs the model on blank tiles, to learn its output shapes and which input sizes it accepts.
import { measureOutputGrid } from "../decoders/choose.js";
import type { Tensors } from "../engine/tensor.js";
import { InferError } from "../errors.js";
import type { Size } from "../geo/grid.js";
import type { PlanContext } from "./context.js";
import type { Pipeline } from "./plan.js";

/** One blank tile through the model, with its outputs or its failure. */
export type TileTrial = Pick<Pipeline, "tile" | "step" | "enlarged"> &
  ({ sample: Tensors; failure?: undefined } | { sample?: undefined; failure: InferError });

/** The sizes that a graph takes: the multiples of `step`, or at least `side`. */
export interface AcceptedSizes {
  step: number;
  side: number;
}

/** Between them they are multiples of every likely step, and the last few are all that some transformers take. */
const PROBE_SIDES = [448, 384, 480, 504, 512, 400, 224, 256, 518];
const PRIMES = [2, 3, 5, 7, 37];

export const square = (side: number): Size => ({ width: side, height: side });

export async function tryTile({ model, sample }: PlanContext, tile: Size): Promise<TileTrial> {
  try {
    return { tile, sample: await sample(tile, model.inputs, model.auxiliary) };
  } catch (error) {
    if (error instanceof InferError && error.code === "model") return { tile, failure: error };
    throw error;
  }
}

/** The size of a dense output, which covers the whole tile. Undefined when the graph threw, or gave another shape. */
function measureDenseOutput({ model, options }: PlanContext, { tile, sample }: TileTrial): Size | undefined {
  return sample && (options.outputCrop ? tile : measureOutputGrid({ model, options, tile, sample }));
}

/** How many pixels an output is off the nearest whole fraction or multiple of the tile. */
function measureMisfit(tile: number, output: number): number {
  return Math.abs(output - (output > tile ? tile * Math.round(output / tile) : tile / Math.round(tile / output)));
}

/**
 * Whether the tile may be of a size that the graph does not take. Some graphs then throw, and others drop the pixels
 * that fill no patch (as a ViT does), so that their output would be stretched over pixels that they never saw.
 * With `lenient`, an output that is less than a pixel off is accepted, as a strided network rounds its sizes.
 */
export function mayRejectSize(context: PlanContext, trial: TileTrial, lenient: boolean): boolean {
  const output = measureDenseOutput(context, trial);
  if (!output) return true;
  return (["width", "height"] as const).some((side) => {
    const misfit = measureMisfit(trial.tile[side], output[side]);
    // Very few pixels may divide the tile by chance: 6 patches of 14 px look like 6 of 16.
    return lenient ? misfit >= 1 : misfit > 0 || output[side] ** 2 < trial.tile[side];
  });
}

/** The output's pixels for each of the tile's, if the graph takes a square of this side exactly. */
async function probe(context: PlanContext, side: number): Promise<number | undefined> {
  const output = measureDenseOutput(context, await tryTile(context, square(side)));
  return output && measureMisfit(side, output.width) === 0 ? output.width / side : undefined;
}

async function searchSizes(context: PlanContext): Promise<AcceptedSizes | undefined> {
  for (const side of PROBE_SIDES) {
    const scale = await probe(context, side);
    if (scale === undefined) continue;
    // The graph takes `side` less some length if and only if its step divides that length.
    let step = side;
    for (const prime of PRIMES) {
      while (step % prime === 0 && (await probe(context, side - step / prime)) === scale) step /= prime;
    }
    return { step, side };
  }
  return undefined;
}

/** Cached for each model, so that a service searches once. --output-crop changes which sizes count. */
const searched = new WeakMap<PlanContext["sample"], Map<boolean, AcceptedSizes | undefined>>();

/** Undefined when the graph takes none of the sizes tried. */
export async function findAcceptedSizes(context: PlanContext): Promise<AcceptedSizes | undefined> {
  const { sample, options } = context;
  const known = searched.get(sample) ?? new Map<boolean, AcceptedSizes | undefined>();
  searched.set(sample, known);
  const cropped = options.outputCrop === true;
  if (!known.has(cropped)) known.set(cropped, await searchSizes(context));
  return known.get(cropped);
}
