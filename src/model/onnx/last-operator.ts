// Whether an output holds probabilities or logits, by interval analysis of the nodes before it, since only the
// constants tell the mean of two sigmoids, (a + b) / 2, from logits such as 20 * a - 10.
import { add, hull, type Interval, invert, mapRising, multiply, negate, UNBOUNDED } from "./interval.js";

export interface GraphNode {
  operator: string;
  inputs: string[];
}

export interface GraphLookup {
  /** The node that produces a tensor. Undefined for an input or an initializer. */
  findProducer(tensor: string): Promise<GraphNode | undefined>;
  /** The values of a weight or a constant. Undefined for any other tensor, and for a large one. */
  readConstant(tensor: string): Promise<number[] | undefined>;
}

/** What kind of operator produced a tensor's values. A mixture takes the last of its origins in this list. */
const ORIGINS = ["constant", "other", "decision", "Sigmoid", "Softmax"] as const;

/** What is known of a tensor. */
interface KnownValues {
  /** The last operator that changed them. */
  operator: string;
  bounds: Interval;
  origin: (typeof ORIGINS)[number];
  /** Set for 1 - p. */
  complementOf?: KnownValues;
  /** The tensors that a Concat joined. */
  parts?: KnownValues[];
}

/** How far back from an output the search goes, and how many nodes it visits in all. */
const MAX_DEPTH = 256;
const MAX_VISITS = 10_000;
/** A tensor that is joined to itself again and again doubles its parts each time. */
const MAX_PARTS = 1024;
/** Weights that add up to 1 do so only roughly, above all in half precision. */
const ROUNDING = 0.01;

const words = (text: string) => new Set(text.split(" "));
const table = <T>(entries: [names: string, value: T][]) =>
  new Map(entries.flatMap(([names, value]) => names.split(" ").map((name) => [name, value] as const)));

/** These move or recode the values of their first input, and do not change what they mean. */
const MOVING = words(
  "Identity Cast CastLike Reshape Transpose Squeeze Unsqueeze Flatten Resize Upsample Slice Split Gather GatherND " +
    "GatherElements Pad Expand Tile DepthToSpace SpaceToDepth Dropout QuantizeLinear DequantizeLinear " +
    "ReverseSequence GridSample CenterCropPad",
);

/** Operators whose bounds do not depend on their inputs. */
const SOURCES = table<Omit<KnownValues, "operator">>([
  ["Sigmoid HardSigmoid", { bounds: [0, 1], origin: "Sigmoid" }],
  // scikit-learn's classifiers end in Normalizer or TreeEnsembleClassifier, whose probabilities add up to 1 too.
  ["Softmax Hardmax OneHot Normalizer TreeEnsembleClassifier", { bounds: [0, 1], origin: "Softmax" }],
  ["LogSoftmax", { bounds: [-Infinity, 0], origin: "Softmax" }],
  ["Greater GreaterOrEqual Less LessOrEqual And Or", { bounds: [0, 1], origin: "decision" }],
  ["Equal Not", { bounds: [0, 1], origin: "other" }],
  ["Tanh", { bounds: [-1, 1], origin: "other" }],
  ["Shape Size", { bounds: [1, Infinity], origin: "constant" }],
]);

type Rule = (...inputs: Interval[]) => Interval;

const extreme =
  (pick: (...values: number[]) => number): Rule =>
  (...inputs) => [pick(...inputs.map(([low]) => low)), pick(...inputs.map(([, high]) => high))];

/** The bounds of an operator's result, from those of its first input. */
const UNARY = table<Rule>([
  ["AveragePool MaxPool GlobalAveragePool GlobalMaxPool ReduceMean ReduceMax ReduceMin", (x) => x],
  ["ReduceSum", (x) => multiply(x, [1, Infinity])],
  ["ReduceProd", ([low, high]) => (low >= 0 ? [0, high <= 1 ? 1 : Infinity] : UNBOUNDED)],
  ["Round", (x) => mapRising(Math.round, x)],
  ["Floor", (x) => mapRising(Math.floor, x)],
  ["Ceil", (x) => mapRising(Math.ceil, x)],
  ["Sqrt", (x) => mapRising(Math.sqrt, x)],
  ["Exp", (x) => mapRising(Math.exp, x)],
  ["Log", (x) => mapRising(Math.log, x)],
  ["Relu", (x) => mapRising((value) => Math.max(value, 0), x)],
  ["Neg", negate],
  ["Reciprocal", invert],
]);

/** The same, from those of all its inputs. */
const VARIADIC = table<Rule>([
  ["Add Sum", (...inputs) => inputs.reduce(add)],
  ["Sub", (a, b = UNBOUNDED) => add(a, negate(b))],
  ["Mul", (...inputs) => inputs.reduce(multiply)],
  ["Div", (a, b = UNBOUNDED) => multiply(a, invert(b))],
  ["Pow", (a, b = UNBOUNDED) => mapRising(Math.exp, multiply(mapRising(Math.log, a), b))],
  ["Max", extreme(Math.max)],
  ["Min", extreme(Math.min)],
  ["Concat Mean", (...inputs) => hull(inputs.flat())],
  ["Where", (_condition, ...choices) => (choices.length > 0 ? hull(choices.flat()) : UNBOUNDED)],
  [
    "Clip",
    (x, low = UNBOUNDED, high = UNBOUNDED) => mapRising((value) => Math.min(Math.max(value, low[0]), high[1]), x),
  ],
]);

/** `inputs` are those that `rule` takes. */
function applyRule(operator: string, rule: Rule, inputs: KnownValues[]): KnownValues {
  const [first, second] = inputs;
  const shares: KnownValues = { operator, bounds: [0, 1], origin: "Softmax" };
  // A softmax that is spelled out, or scores that are divided by their sum.
  const normalises =
    operator === "Div" && inputs.every(({ bounds, origin }) => bounds[0] >= 0 && origin !== "constant");
  if (normalises && (first.operator === "Exp" || first.origin !== "other")) return shares;
  // The two classes of a single score.
  if (operator === "Concat" && inputs.length === 2 && (first.complementOf === second || second.complementOf === first))
    return shares;

  const bounds = rule(...inputs.map((input) => input.bounds));
  const complements = operator === "Sub" && first.bounds.every((bound) => bound === 1) && isActivated(second);
  const alike = operator === "Concat" && inputs.every((input) => input.operator === first.operator);
  return {
    operator: alike ? first.operator : operator,
    bounds,
    origin: mixOrigins(inputs),
    complementOf: complements ? second : undefined,
    parts: operator === "Concat" ? inputs.flatMap((input) => input.parts ?? input).slice(0, MAX_PARTS) : undefined,
  };
}

function mixOrigins(inputs: KnownValues[]): KnownValues["origin"] {
  // Features that a sigmoid only gates are still features.
  if (inputs.some(({ origin, bounds }) => origin === "other" && bounds[1] === Infinity)) return "other";
  return ORIGINS.findLast((name) => inputs.some(({ origin }) => origin === name)) ?? "other";
}

/** Logits can be negative. A sum's number of terms is unknown, so an activated tensor needs no upper bound. */
function isActivated(facts: KnownValues | undefined): boolean {
  if (!facts || facts.origin === "constant" || !(facts.bounds[0] >= -ROUNDING)) return false;
  return facts.origin === "Sigmoid" || facts.origin === "Softmax" || facts.bounds[1] <= 1 + ROUNDING;
}

/** For probabilities, whatever was done to them since: Sigmoid where each channel has its own, and else Softmax. */
function nameOperator(facts: KnownValues): string {
  if (!isActivated(facts)) return facts.operator;
  return facts.origin === "Sigmoid" || facts.origin === "decision" ? "Sigmoid" : "Softmax";
}

/** The last operator that changes a tensor's values, and that of each of the heads that it joins, if they differ. */
export async function findLastOperator(tensor: string, { findProducer, readConstant }: GraphLookup) {
  const known = new Map<string, KnownValues>();
  let visits = 0;

  async function analyse(name: string, depth: number): Promise<KnownValues> {
    const facts = known.get(name) ?? (await infer(name, depth));
    known.set(name, facts);
    return facts;
  }

  async function infer(name: string, depth: number): Promise<KnownValues> {
    const node = await findProducer(name);
    const { operator = "Identity", inputs = [] } = node ?? {};
    const unknown: KnownValues = { operator, bounds: UNBOUNDED, origin: "other" };
    if (depth > MAX_DEPTH || ++visits > MAX_VISITS) return unknown;
    if (!node || operator.startsWith("Constant")) {
      const constant = await readConstant(name);
      return constant ? { operator, bounds: hull(constant), origin: "constant" } : unknown;
    }
    const source = SOURCES.get(operator);
    if (source) return { operator, ...source };
    if (inputs.length === 0) return unknown;
    if (MOVING.has(operator)) return analyse(inputs[0], depth + 1);

    const rule = UNARY.get(operator) ?? VARIADIC.get(operator);
    if (!rule) return unknown;
    const operands: KnownValues[] = [];
    for (const input of UNARY.has(operator) ? inputs.slice(0, 1) : inputs) {
      // An omitted optional input has an empty name.
      operands.push(input ? await analyse(input, depth + 1) : { ...unknown, origin: "constant" });
    }
    return applyRule(operator, rule, operands);
  }

  const facts = await analyse(tensor, 0);
  const heads = facts.parts?.map(nameOperator);
  return { lastOperator: nameOperator(facts), heads: new Set(heads).size > 1 ? heads : undefined };
}
