/** Why a test failed. The usual mistakes are tried one by one, so that the hint can name the one that was made. */
import { InferError } from "../errors.js";
import type { Options } from "../options.js";
import type { Runner } from "../run/runner.js";
import { compareTensors, squeeze, type TensorDifference } from "./compare.js";
import type { NumpyArray } from "./npy.js";
import { applyStage, type ChipPrediction, predictChip } from "./predict.js";
import type { TestStage } from "./test-assets.js";
import type { TestScene } from "./test-scene.js";

export interface TestFailure {
  runner: Runner;
  chip: TestScene;
  options: Options;
  prediction: ChipPrediction;
  tensor: string;
  stage: TestStage;
  expected: NumpyArray;
  difference?: TensorDifference;
}

/** A difference under this share of the values' range is taken for rounding. */
const ROUNDING = 2e-3;
/** Wrong preprocessing changes nearly every value. */
const FEW = 0.01;

const SCALINGS: [what: string, mean: number[], std: number[]][] = [
  ["the pixels are not scaled at all (a .npy input must hold them as they were before scaling)", [0], [1]],
  ["the pixels are divided by 255 and no more", [0], [255]],
  ["the pixels are divided by 10000 and no more", [0], [10000]],
  ["the pixels are scaled to -1..1", [127.5], [127.5]],
  ["the pixels are scaled by ImageNet's statistics", [123.675, 116.28, 103.53], [58.395, 57.12, 57.375]],
];

export async function findLikelyCause(failure: TestFailure): Promise<string> {
  const { prediction, tensor, stage, expected, difference, chip } = failure;
  if (!difference) return explainShape(prediction.outputs[tensor].shape, expected.shape);
  const close = ROUNDING * expected.data.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  if (difference.largest <= close && difference.over > 0 && close < Infinity) {
    const enough = (2 * difference.largest).toPrecision(1);
    return `The difference is small beside the values, as from half precision, a GPU or another resizing library. If that is acceptable, give --tolerance ${enough}.`;
  }
  if (difference.over <= FEW * difference.count)
    return "Only a few values differ, so the preprocessing is right. The expected tensor may have been changed, or the chip has missing pixels.";

  const matches = (tried: ChipPrediction, ...how: [TestStage, ("sigmoid" | "softmax")?]) =>
    (compareTensors(applyStage(tried, tensor, ...how), expected, close)?.over ?? 1) === 0;
  if (stage !== "raw" && matches(prediction, "raw"))
    return "It matches the graph's own output, before any activation. Record it with --test-stage raw.";
  for (const activation of ["sigmoid", "softmax"] as const) {
    if (matches(prediction, "activated", activation))
      return `It matches after a ${activation}. Save the graph's own output, or give init --test-stage activated and --activation ${activation}.`;
  }
  for await (const [finding, tried] of tryOtherPreprocessing(failure)) if (matches(tried, stage)) return finding;

  const { grid } = chip.scene;
  const { width, height } = prediction.tile;
  const fitted =
    grid.width !== width || grid.height !== height
      ? ` The chip was fitted from ${grid.width} by ${grid.height} px to ${width} by ${height}, so check resize_type too.`
      : "";
  return `Check the item's value_scaling and band order, and that the output came from these weights, in evaluation mode.${fitted}`;
}

async function* tryOtherPreprocessing({ runner, chip, options }: TestFailure) {
  const reversed = { ...chip, scene: { ...chip.scene, bands: chip.scene.bands.toReversed() } };
  const divided = { ...options, divideBy: 255 };
  const trials: [string, TestScene, Options][] = [
    ["It matches with the bands in reverse order, as OpenCV reads them. Reverse the item's bands.", reversed, options],
    ...SCALINGS.map(([what, mean, std]): [string, TestScene, Options] => [
      `It matches when ${what}. Give init --mean ${mean} --std ${std}, and no --divide-by or --subtract.`,
      chip,
      { ...options, subtract: undefined, divideBy: undefined, mean, std },
    ]),
    ["It matches when the pixels are first divided by 255. Give init --divide-by 255.", chip, divided],
  ];
  for (const [finding, scene, changed] of trials) {
    try {
      yield [finding, await predictChip(runner, scene, changed, () => {})] as const;
    } catch (error) {
      // Three means do not fit every model.
      if (!(error instanceof InferError) || error.code !== "option") throw error;
    }
  }
}

function explainShape(found: number[], expected: number[]): string {
  const sizes = (shape: number[]) => squeeze(shape).sort().join();
  return sizes(found) === sizes(expected)
    ? "The axes are in another order. Save the output as the graph gives it, without transposing."
    : "Save the graph's own output for this one chip, before any argmax, cropping or non-maximum suppression.";
}
