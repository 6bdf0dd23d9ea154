// The operators that are local, each with what it does to a feature map's interior. No other is taken to be local.
import type { NodeProto } from "onnx-buf";
import { getInt, getInts, getString } from "../attributes.js";
import { countValues } from "../constants.js";
import { isSameLength, measureRatio } from "../shapes/length.js";
import { readOperand, type TensorFacts, toAxis } from "../shapes/rule.js";
import { readWindow } from "../shapes/spatial.js";
import {
  type FeatureMap,
  type Interior,
  intersectInteriors,
  type SpatialAxis,
  shift,
  slideWindow,
  spreadWindow,
} from "./interior.js";

/** A node that reads a feature map, and whose result has a height and a width. */
export interface LocalNode {
  node: NodeProto;
  opset: number;
  /** Those that are no feature map are the same for every tile. */
  inputs: (TensorFacts & Partial<FeatureMap>)[];
  result: Required<Pick<TensorFacts, "dims">> & { axes: SpatialAxis[] };
}

/** The interior of a node's result along its height (0) or its width (1). Undefined when the node is not local. */
type LocalityRule = (local: LocalNode, side: number) => Interior | undefined;

/** The same for an operator whose first input is its only feature map. */
type AxisRule = (local: LocalNode, from: SpatialAxis & Interior, to: SpatialAxis) => Interior | undefined;

function onFirstInput(rule: AxisRule): LocalityRule {
  return (local, side) => {
    const [{ axes }, ...others] = local.inputs;
    return axes && !others.some(({ axes }) => axes) ? rule(local, axes[side], local.result.axes[side]) : undefined;
  };
}

/** Shapes are aligned at their ends. A constant with a length of its own along the axis would tell pixels apart. */
const pointwise: LocalityRule = ({ node, inputs, result }, side) => {
  const { index, length } = result.axes[side];
  const fits = ({ dims, axes }: LocalNode["inputs"][number], i: number) => {
    const own = dims?.at(index - result.dims.length);
    return axes
      ? isSameLength(own, length)
      : !node.input[i] || (dims && (own === 1 || dims.length < result.dims.length - index));
  };
  return inputs.every(fits) ? intersectInteriors(inputs.flatMap(({ axes }) => axes?.[side] ?? [])) : undefined;
};

/** For an operator that mixes values along the axes from `getFirst` to `getLast`, and keeps the others apart. */
function mixing(getRange: (local: LocalNode) => [first: number, last: number]): LocalityRule {
  return onFirstInput((local, from) => {
    const [first, last] = getRange(local).map((axis) => toAxis(axis, local.result.dims.length));
    return from.index < first || from.index > last ? from : undefined;
  });
}

const only = (axis: number): [number, number] => [axis, axis];

/** Before opset 13, it flattens all the axes from its own on. */
const softmax = mixing(({ node, opset }) =>
  opset < 13 ? [getInt(node, "axis", 1), -1] : only(getInt(node, "axis", -1)),
);

/** In training it uses the statistics of its input. */
const normalizeBatch: LocalityRule = (local, side) =>
  getInt(local.node, "training_mode", 0) === 0 ? mixing(() => only(1))(local, side) : undefined;

const quantize = onFirstInput(({ node, inputs: [, scale], result }, from) => {
  const isUniform = scale.dims?.every((length) => length === 1);
  const axis = toAxis(getInt(node, "axis", 1), result.dims.length);
  return isUniform || (scale.dims?.length === 1 && axis !== from.index) ? from : undefined;
});

/** An operator that moves, cuts or reduces whole axes has left alone one that keeps its free length. */
const onOtherAxes = onFirstInput((_, from, to) => (isSameLength(from.length, to.length) ? from : undefined));

/** Pixels keep their places if as many values follow each of the two axes as before. */
const reshape = onFirstInput(({ inputs: [input], result }, from, to) => {
  const countAfter = (dims: TensorFacts["dims"] = [], axis: number) =>
    countValues(dims.slice(axis + 1).map((length) => (typeof length === "number" ? length : 1)));
  const isInPlace = countAfter(input.dims, from.index) === countAfter(result.dims, to.index);
  return isInPlace && isSameLength(from.length, to.length) ? from : undefined;
});

/** `weights` is the input that gives the kernel's shape. A pool has none. */
function readKernel({ node, inputs }: LocalNode, weights?: number): number[] {
  return weights === undefined
    ? (getInts(node, "kernel_shape") ?? [])
    : (inputs[weights].dims ?? []).slice(2).map(Number);
}

function sliding(weights?: number): LocalityRule {
  return onFirstInput((local, from, to) => {
    const { node } = local;
    const axis = from.index - 2;
    if (axis < 0) return undefined;
    const { span, stride, same } = readWindow(node, readKernel(local, weights), axis);
    if (!same) return slideWindow(from, span, stride, getInts(node, "pads")?.[axis] ?? 0);
    const padding = Math.max(0, (to.length.offset - 1) * stride + span - from.length.offset);
    const round = getString(node, "auto_pad", "") === "SAME_UPPER" ? Math.floor : Math.ceil;
    return slideWindow(from, span, stride, round(padding / 2));
  });
}

const convolveTransposed = onFirstInput((local, from) => {
  const axis = from.index - 2;
  if (axis < 0) return undefined;
  const { span, stride } = readWindow(local.node, readKernel(local, 1), axis);
  return spreadWindow(from, span, stride, getInts(local.node, "pads")?.[axis] ?? 0);
});

function inBlocks(move: typeof slideWindow): LocalityRule {
  return onFirstInput(({ node }, from) => {
    const size = getInt(node, "blocksize", 1);
    return from.index < 2 ? undefined : move(from, size, size, 0);
  });
}

/** Where in the input an output's first pixel lies. With `align_corners`, positions depend on the tile's size. */
function findOrigin({ node, opset }: LocalNode, ratio: number): number | undefined {
  const mode = opset < 11 ? "asymmetric" : getString(node, "coordinate_transformation_mode", "half_pixel");
  if (mode === "asymmetric") return 0;
  if (mode === "tf_half_pixel_for_nn") return 0.5 / ratio;
  return ["half_pixel", "half_pixel_symmetric", "pytorch_half_pixel"].includes(mode) ? 0.5 / ratio - 0.5 : undefined;
}

const ALMOST_ONE = 1 - 1e-6;

/** How far before the first clean input, and past the last, a position may lie and still read no other. */
function measureSlack({ node, opset }: LocalNode, ratio: number): [before: number, after: number] {
  const mode = getString(node, "mode", "nearest");
  if (mode === "cubic") return [-1, -1];
  if (mode !== "nearest" || ratio < 1) return [0, 0];
  const rounding = opset < 11 ? "floor" : getString(node, "nearest_mode", "round_prefer_floor");
  if (rounding === "floor") return [0, ALMOST_ONE];
  return rounding === "ceil" ? [ALMOST_ONE, 0] : [ALMOST_ONE / 2, ALMOST_ONE / 2];
}

const resize = onFirstInput((local, from, to) => {
  const ratio = from.index === to.index ? measureRatio(to.length, from.length) : undefined;
  const origin = ratio && findOrigin(local, ratio);
  if (!ratio || origin === undefined || (ratio < 1 && getInt(local.node, "antialias", 0) !== 0)) return undefined;
  const [before, after] = measureSlack(local, ratio);
  return {
    first: Math.ceil((from.first - before - origin) * ratio),
    end: Math.floor((from.end - 1 + after - origin) * ratio) + 1,
  };
});

/** Wrapping brings in the tile's far side. */
const pad = onFirstInput(({ node, inputs }, from) => {
  const before = readOperand(node, inputs, "pads", 1)?.[from.index];
  return before === undefined || getString(node, "mode", "") === "wrap" ? undefined : shift(from, before);
});

const slice = onFirstInput(({ node, inputs, result }, from) => {
  const [starts = [], axes = []] = [readOperand(node, inputs, "starts", 1), readOperand(node, inputs, "axes", 3)];
  const start = starts.find((_, i) => toAxis(axes[i] ?? i, result.dims.length) === from.index);
  return shift(from, -(start ?? 0));
});

const POINTWISE = `Abs Add And Cast Ceil Celu Clip Concat Cos Div Elu Equal Erf Exp Floor Gelu Greater GreaterOrEqual
  HardSigmoid HardSwish Identity LeakyRelu Less LessOrEqual Log Max Mean Min Mish Mod Mul Neg Not Or Pow PRelu Reciprocal
  Relu Round Selu Sigmoid Sign Sin Softplus Softsign Sqrt Sub Sum Tanh ThresholdedRelu Where Xor
  com.microsoft.QLinearAdd com.microsoft.QLinearConcat com.microsoft.QLinearLeakyRelu com.microsoft.QLinearMul
  com.microsoft.QLinearSigmoid`;

const ON_OTHER_AXES = `ArgMax ArgMin Gather MatMul ReduceL1 ReduceL2 ReduceLogSumExp ReduceMax ReduceMean ReduceMin
  ReduceProd ReduceSum Split Squeeze Transpose Unsqueeze`;

const RULES: [operators: string, LocalityRule][] = [
  [POINTWISE, pointwise],
  [ON_OTHER_AXES, onOtherAxes],
  ["Conv ConvInteger", sliding(1)],
  ["QLinearConv", sliding(3)],
  ["AveragePool LpPool MaxPool", sliding()],
  ["ConvTranspose", convolveTransposed],
  ["DepthToSpace", inBlocks(spreadWindow)],
  ["SpaceToDepth", inBlocks(slideWindow)],
  ["Resize Upsample", resize],
  ["Pad", pad],
  ["Slice", slice],
  ["Reshape", reshape],
  ["QuantizeLinear DequantizeLinear", quantize],
  ["BatchNormalization", normalizeBatch],
  ["LRN", mixing(() => only(1))],
  ["LpNormalization", mixing(({ node }) => only(getInt(node, "axis", -1)))],
  ["LayerNormalization", mixing(({ node }) => [getInt(node, "axis", -1), -1])],
  ["Softmax LogSoftmax", softmax],
  // Its third input turns training on, in which it drops values at random.
  ["Dropout", onFirstInput(({ node }, from) => (node.input[2] ? undefined : from))],
];

export const LOCAL_OPERATORS = new Map(
  RULES.flatMap(([operators, rule]) => operators.split(/\s+/).map((operator) => [operator, rule] as const)),
);

/** The input that may depend on the tile's size, for the operators whose rules check the size that they give. */
export const SIZE_INPUTS = new Map([
  ["Resize", 3],
  ["Reshape", 1],
]);
