import type { ScalingStep } from "../model/model.js";
import type { Linear } from "./sampler.js";

export type StatisticalStep = Extract<ScalingStep, { joint: boolean }>;

/** With linear interpolation, as `numpy.percentile`. */
export function findPercentile(sorted: Float32Array, percent: number): number {
  const position = ((sorted.length - 1) * percent) / 100;
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

/** The gain and bias of per-tile normalization (z-score or percentile stretch). It may reorder the values. */
export function fitNormalization(step: StatisticalStep, values: Float32Array): Linear {
  let centre: number;
  let spread: number;
  if (step.kind === "standardize") {
    centre = values.reduce((sum, value) => sum + value, 0) / values.length;
    spread = Math.sqrt(values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / values.length);
  } else {
    centre = findPercentile(values.sort(), step.percentiles[0]);
    spread = findPercentile(values, step.percentiles[1]) - centre;
  }
  const gain = 1 / (spread + step.epsilon || 1);
  return { gain, bias: -centre * gain };
}
