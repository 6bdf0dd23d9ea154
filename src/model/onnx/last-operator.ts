export interface GraphNode {
  operator: string;
  inputs: string[];
}

/** The node that makes a tensor. Undefined for an input or a weight. */
export type MakerOf = (tensor: string) => Promise<GraphNode | undefined>;

/** How far back from an output the search goes, and how many nodes it visits in all. */
const MAX_DEPTH = 256;
const MAX_VISITS = 10_000;

const words = (text: string) => new Set(text.split(" "));

/** These move or recode the values of their first input, and do not change what they mean. */
const MOVING = words(
  "Identity Cast CastLike Reshape Transpose Squeeze Unsqueeze Flatten Resize Upsample Slice Split Gather GatherND " +
    "GatherElements Pad Expand Tile DepthToSpace SpaceToDepth Dropout QuantizeLinear DequantizeLinear",
);

/** Probabilities are still probabilities after these. */
const BOUNDED = words("Clip AveragePool MaxPool GlobalAveragePool GlobalMaxPool ReduceMean ReduceMax Mean Max Min");

/** What scikit-learn's classifiers end in. Like Softmax, they give shares that add up to 1. */
const SHARES = words("Normalizer TreeEnsembleClassifier");

const isProbability = (operator: string) => operator === "Sigmoid" || operator === "Softmax";

/** The last operator that changes a tensor's values. */
export function lastOperator(tensor: string, makerOf: MakerOf): Promise<string> {
  let visits = 0;

  async function behind(name: string, depth: number): Promise<string> {
    const node = await makerOf(name);
    if (!node) return "Identity";
    const { operator, inputs } = node;
    if (depth > MAX_DEPTH || ++visits > MAX_VISITS) return operator;
    const before = (index: number) => behind(inputs[index], depth + 1);

    if (MOVING.has(operator)) return before(0);
    if (SHARES.has(operator)) return "Softmax";
    if (operator === "HardSigmoid") return "Sigmoid";
    if (BOUNDED.has(operator)) {
      const inner = await before(0);
      return isProbability(inner) ? inner : operator;
    }
    if (operator === "Concat") {
      const first = await before(0);
      for (let index = 1; index < inputs.length; index++) if ((await before(index)) !== first) return operator;
      return first;
    }
    // Exporters spell some activations out.
    if (operator === "Div" && (await before(0)) === "Exp" && (await before(1)) === "ReduceSum") return "Softmax";
    if (operator === "Log" && (await before(0)) === "Softmax") return "LogSoftmax";
    if (operator === "Exp" && (await before(0)) === "LogSoftmax") return "Softmax";
    // 1 - p, the other class of a single score.
    if (operator === "Sub" && /^(Constant|Identity)$/.test(await before(0)) && (await before(1)) === "Sigmoid")
      return "Sigmoid";
    return operator;
  }

  return behind(tensor, 0);
}
