import { clamp } from "../base/numbers.js";
import type { Output } from "../model/model.js";
import type { Options } from "../options.js";

export type Activation = NonNullable<Options["activation"]>;

/** Operators whose results are probabilities or decisions already. */
const FINISHED = new Set([
  "Sigmoid",
  "HardSigmoid",
  "Softmax",
  "Hardmax",
  "Normalizer",
  "LinearClassifier",
  "TreeEnsembleClassifier",
  "SVMClassifier",
  "Greater",
  "GreaterOrEqual",
  "Less",
  "LessOrEqual",
  "Equal",
  "And",
  "Or",
  "Not",
  "OneHot",
]);

/** Decided once, from the graph: a tile's values cannot tell small logits from probabilities. */
export function activationOf(output: Output, channels: number, options: Options): Activation {
  if (options.activation) return options.activation === "softmax" && channels === 1 ? "sigmoid" : options.activation;
  if (FINISHED.has(output.lastOperator) || !output.type.startsWith("float")) return "none";
  return channels === 1 ? "sigmoid" : "softmax";
}

/** Whether an output holds class values, and not scores. */
export function holdsLabels(output: Output, channels: number): boolean {
  return channels === 1 && (output.type.includes("int") || output.lastOperator === "ArgMax");
}

export function activate(values: ArrayLike<number>, activation: Activation): number[] {
  const list = Array.from(values);
  if (activation === "none") return list.map((value) => clamp(value, 0, 1));
  if (activation === "sigmoid") return list.map((value) => 1 / (1 + Math.exp(-value)));
  const largest = list.reduce((a, b) => Math.max(a, b));
  const powers = list.map((value) => Math.exp(value - largest));
  const sum = powers.reduce((a, b) => a + b);
  return powers.map((power) => power / sum);
}
