import { clamp, significant } from "../base/numbers.js";
import type { OutputBinding } from "../model/model.js";
import type { Options } from "../options.js";

export type Activation = NonNullable<Options["activation"]>;

/** scikit-learn's linear classifiers usually output probabilities, with no Softmax or Sigmoid node to show it. */
const CLASSIFIERS = new Set(["LinearClassifier", "SVMClassifier"]);

export const givesProbabilities = ({ lastOperator }: OutputBinding): boolean =>
  lastOperator === "Sigmoid" || lastOperator === "Softmax";

/** Decided once, from the graph: a tile's values cannot tell small logits from probabilities. */
export function chooseActivation(output: OutputBinding, channels: number, options: Options): Activation {
  if (givesProbabilities(output)) return "none";
  if (options.activation) return options.activation === "softmax" && channels === 1 ? "sigmoid" : options.activation;
  if (CLASSIFIERS.has(output.lastOperator) || !output.type.startsWith("float")) return "none";
  return channels === 1 ? "sigmoid" : "softmax";
}

/** Fewer logits than this may lie between 0 and 1 by chance. */
const ENOUGH_SCORES = 16;
/** Cubic resampling overshoots 1 by less. */
const HIGHEST_PROBABILITY = 1.5;

/** A warning if a run's range of scores contradicts the chosen activation. Subgraphs and weights can hide one. */
export function checkActivation(
  output: OutputBinding,
  channels: number,
  options: Options,
  { low, high, count }: { low: number; high: number; count: number },
): string | undefined {
  if (givesProbabilities(output) && high > HIGHEST_PROBABILITY) {
    const found = `The graph has an activation, but its scores reach ${significant(high, 3)}`;
    return `${found}, and all above 1 count as 1. Export it to give probabilities from 0 to 1, or logits.`;
  }
  const activation = chooseActivation(output, channels, options);
  const bounded = count >= ENOUGH_SCORES && low >= 0 && high <= 1.001 && high - low > 0.5;
  if (activation === "none" || options.activation || !bounded) return undefined;
  const found = `The model's scores were taken for logits and put through a ${activation}, but all lie between 0 and 1.`;
  return `${found} If they are probabilities already, give --activation none.`;
}

/** Whether the channels are independent probabilities, from the graph's sigmoid or from --activation. */
export function isUnderSigmoid({ lastOperator }: OutputBinding, { activation }: Options): boolean {
  return activation === "sigmoid" || (lastOperator === "Sigmoid" && activation !== "softmax");
}

/** Whether an output holds class values, and not scores. */
export function holdsLabels(output: OutputBinding, channels: number): boolean {
  return channels === 1 && (output.type.includes("int") || output.lastOperator === "ArgMax");
}

export function activate(values: ArrayLike<number>, activation: Activation): number[] {
  const list = Array.from(values);
  if (activation === "none") return list.map((value) => clamp(value, 0, 1));
  if (activation === "sigmoid") return list.map((value) => 1 / (1 + Math.exp(-value)));
  const largest = list.reduce((a, b) => Math.max(a, b));
  // A logit may have overflowed, and Infinity - Infinity is NaN.
  const powers = list.map((value) => (value === largest ? 1 : Math.exp(value - largest)));
  const sum = powers.reduce((a, b) => a + b);
  return powers.map((power) => power / sum);
}
