// Operators that keep their input's shape, or broadcast several, and the arithmetic that exporters do on shapes.
import { addLengths, isSameLength, type Length, scaleLength } from "./length.js";
import { forEach, type ShapeRule, type TensorFacts } from "./rule.js";

const SAME_SHAPE = `Abs BatchNormalization Ceil Celu Clip Cos DequantizeLinear Dropout Elu Erf Exp Gelu
  GroupNormalization HardSigmoid HardSwish InstanceNormalization LRN LayerNormalization LeakyRelu Log LogSoftmax
  LpNormalization Mish Neg Not PRelu QuantizeLinear Reciprocal Relu Round Selu Sigmoid Sign Sin Softmax Softplus Softsign
  Sqrt Tanh ThresholdedRelu com.microsoft.QLinearLeakyRelu com.microsoft.QLinearSigmoid`;

const BROADCASTING = "And Equal Greater GreaterOrEqual Less LessOrEqual Max Mean Min Mod Or Pow Sum Where Xor";

function broadcastLengths(a: Length, b: Length): Length {
  if (a === 1 || isSameLength(a, b)) return b;
  if (b === 1) return a;
  // The other must equal a fixed length, or be 1.
  return [a, b].find((length) => typeof length === "number");
}

function broadcast(inputs: TensorFacts[]): Length[] | undefined {
  const shapes = inputs.map(({ dims }) => dims);
  if (!shapes.every((dims) => dims !== undefined)) return undefined;
  const rank = Math.max(...shapes.map(({ length }) => length));
  const padded = shapes.map((dims): Length[] => [...Array(rank - dims.length).fill(1), ...dims]);
  return padded.reduce((all, dims) => all.map((length, axis) => broadcastLengths(length, dims[axis])));
}

const isWhole = (value: Length) => typeof value !== "number" || Number.isInteger(value);

/** Integers are truncated and floats are not, so only a result that is whole is the same for both. */
function scaleExactly(length: Length, times: Length, over = 1): Length {
  const offset = typeof length === "object" ? length.offset : length;
  if (offset === undefined || typeof times !== "number") return undefined;
  return Number.isInteger((offset * times) / over) ? scaleLength(length, times, over) : undefined;
}

const addWhole = (a: Length, b: Length) => (isWhole(a) && isWhole(b) ? addLengths(a, b) : undefined);

const ARITHMETIC: Record<string, (a: Length, b: Length) => Length> = {
  Add: addWhole,
  Sub: (a, b) => addWhole(a, scaleExactly(b, -1)),
  Mul: (a, b) => (typeof b === "number" ? scaleExactly(a, b) : scaleExactly(b, a)),
  Div: (a, b) => (typeof b === "number" ? scaleExactly(a, 1, b) : undefined),
};

const calculate: ShapeRule = ({ opType }, inputs) => {
  const [a, b] = inputs.map(({ values }) => values);
  const pick = (values: Length[], i: number) => values[values.length === 1 ? 0 : i];
  const values = a && b && (a.length === 1 ? b : a).map((_, i) => ARITHMETIC[opType](pick(a, i), pick(b, i)));
  return { dims: broadcast(inputs), values };
};

const keepWholeValues: ShapeRule = (_, [{ dims, values }]) => ({
  dims,
  values: values?.map((value) => (isWhole(value) ? value : undefined)),
});

/** ONNX's codes for float, int32, int64 and double, which hold any length exactly. */
const WIDE_TYPES = [1n, 6n, 7n, 11n];

export const ELEMENTWISE_RULES: [string, ShapeRule][] = [
  ...forEach(SAME_SHAPE, (_, [{ dims }]) => ({ dims })),
  ...forEach(BROADCASTING, (_, inputs) => ({ dims: broadcast(inputs) })),
  ...forEach("Add Sub Mul Div", calculate),
  // Each tensor comes with its scale and zero point.
  ...forEach("com.microsoft.QLinearAdd com.microsoft.QLinearMul", (_, [a, , , b]) => ({ dims: broadcast([a, b]) })),
  ["Identity", (_, [input]) => input],
  ["Floor", keepWholeValues],
  [
    "Cast",
    (node, inputs) =>
      node.attribute.some(({ name, i }) => name === "to" && WIDE_TYPES.includes(i))
        ? keepWholeValues(node, inputs)
        : { dims: inputs[0].dims },
  ],
];
