// Operators that join, cut, reorder or reduce axes. Exporters also use them to build the sizes that a Resize takes.
import { clamp } from "../../base/numbers.js";
import { getInt, getInts } from "../attributes.js";
import { addLengths, type Length, scaleLength } from "./length.js";
import { forEach, readOperand, type ShapeRule, toAxis } from "./rule.js";

/** Exporters end an open slice at the largest int32 or int64. */
const OPEN_END = 2 ** 31 - 1;

const shape: ShapeRule = (node, [{ dims }]) => {
  const values = dims?.slice(getInt(node, "start", 0), getInt(node, "end", dims.length));
  return { dims: [values?.length], values };
};

const gather: ShapeRule = (node, [data, indices]) => {
  if (!data.dims || !indices.dims) return undefined;
  const axis = toAxis(getInt(node, "axis", 0), data.dims.length);
  const pick = (index: Length) => (typeof index === "number" ? data.values?.at(index) : undefined);
  const dims = [...data.dims.slice(0, axis), ...indices.dims, ...data.dims.slice(axis + 1)];
  return { dims, values: data.values && indices.values?.map(pick) };
};

const concat: ShapeRule = (node, inputs) => {
  const rank = inputs.find(({ dims }) => dims)?.dims?.length;
  if (rank === undefined) return undefined;
  const joined = toAxis(getInt(node, "axis", 0), rank);
  const dims = Array.from({ length: rank }, (_, axis) => {
    const lengths = inputs.map(({ dims }) => dims?.[axis]);
    return axis === joined ? lengths.reduce(addLengths) : lengths.find((length) => length !== undefined);
  });
  const parts = inputs.map(({ values }) => values);
  return { dims, values: parts.every((part) => part !== undefined) ? parts.flat() : undefined };
};

function sliceLength(length: Length, start: number, end: number): Length {
  if (typeof length === "number") {
    const [from, to] = [start, end].map((index) => clamp(toAxis(index, length), 0, length));
    return Math.max(0, to - from);
  }
  // Where a fixed end falls on a free axis depends on the input.
  return start >= 0 && (end < 0 || end >= OPEN_END) ? addLengths(length, Math.min(end, 0) - start) : undefined;
}

const slice: ShapeRule = (node, inputs) => {
  const { dims, values } = inputs[0];
  const operands = ["starts", "ends", "axes", "steps"].map((name, i) => readOperand(node, inputs, name, i + 1));
  const [starts, ends, axes, steps] = operands;
  if (!dims || !starts || !ends || !axes || !steps) return { dims: dims?.map(() => undefined) };
  const sliced = [...dims];
  starts.forEach((start, i) => {
    const axis = toAxis(axes[i] ?? i, dims.length);
    sliced[axis] = (steps[i] ?? 1) === 1 ? sliceLength(dims[axis], start, ends[i]) : undefined;
  });
  return { dims: sliced, values: (steps[0] ?? 1) === 1 ? values?.slice(starts[0], ends[0]) : undefined };
};

const split: ShapeRule = (node, inputs) => {
  const [{ dims }, sizes] = [inputs[0], readOperand(node, inputs, "split", 1)];
  if (!dims) return undefined;
  const cut = toAxis(getInt(node, "axis", 0), dims.length);
  const whole = dims[cut];
  const even = sizes && typeof whole === "number" && whole % node.output.length === 0;
  const share = even ? scaleLength(whole, 1, node.output.length) : undefined;
  return node.output.map((_, i) => ({
    dims: dims.map((length, axis) => (axis === cut ? (sizes?.[i] ?? share) : length)),
  }));
};

const pad: ShapeRule = (node, inputs) => {
  const { dims } = inputs[0];
  const pads = node.input[3] ? undefined : readOperand(node, inputs, "pads", 1);
  const isWhole = pads?.length === 2 * (dims?.length ?? 0);
  return {
    dims: dims?.map((length, axis) =>
      pads && isWhole ? addLengths(length, pads[axis] + pads[axis + dims.length]) : undefined,
    ),
  };
};

const unsqueeze: ShapeRule = (node, inputs) => {
  const [{ dims, values }, axes] = [inputs[0], readOperand(node, inputs, "axes", 1)];
  if (!dims || !axes) return undefined;
  const added = axes.map((axis) => toAxis(axis, dims.length + axes.length)).sort((a, b) => a - b);
  return { dims: added.reduce((all, axis) => [...all.slice(0, axis), 1, ...all.slice(axis)], dims), values };
};

function reduce(dims: Length[] | undefined, axes: number[] | undefined, keep: boolean): Length[] | undefined {
  if (!dims || !axes?.length) return undefined;
  const gone = axes.map((axis) => toAxis(axis, dims.length));
  return dims.flatMap((length, axis) => (gone.includes(axis) ? (keep ? [1] : []) : [length]));
}

const reshape: ShapeRule = (node, [{ dims, values }, target]) => {
  const copies = getInt(node, "allowzero", 0) === 0;
  const resolve = (length: Length, axis: number) => (length === 0 && copies ? dims?.[axis] : length);
  return { dims: target?.values?.map((length, axis) => (length === -1 ? undefined : resolve(length, axis))), values };
};

/** Only by a matrix, as a linear layer is. */
const multiply: ShapeRule = (_, [{ dims }, weights]) =>
  dims && weights.dims?.length === 2 ? { dims: dims.with(-1, weights.dims[1]) } : undefined;

/** The result's scale and zero point come first, and then each tensor with its own. */
const concatQuantized: ShapeRule = (node, inputs) => {
  const tensors = inputs.filter((_, i) => i % 3 === 2);
  return concat(node, tensors);
};

export const LAYOUT_RULES: [string, ShapeRule][] = [
  ["Shape", shape],
  ["Gather", gather],
  ["Concat", concat],
  ["com.microsoft.QLinearConcat", concatQuantized],
  ["MatMul", multiply],
  ["Slice", slice],
  ["Split", split],
  ["Pad", pad],
  ["Reshape", reshape],
  ["Unsqueeze", unsqueeze],
  [
    "Squeeze",
    (node, inputs) => ({ ...inputs[0], dims: reduce(inputs[0].dims, readOperand(node, inputs, "axes", 1), false) }),
  ],
  [
    "Transpose",
    (node, [{ dims }]) => ({ dims: dims && (getInts(node, "perm")?.map((axis) => dims[axis]) ?? [...dims].reverse()) }),
  ],
  ...forEach(
    "ReduceL1 ReduceL2 ReduceLogSumExp ReduceMax ReduceMean ReduceMin ReduceProd ReduceSum",
    (node, inputs) => ({
      dims: reduce(inputs[0].dims, readOperand(node, inputs, "axes", 1), getInt(node, "keepdims", 1) === 1),
    }),
  ),
  ...forEach("ArgMax ArgMin", (node, [{ dims }]) => ({
    dims: reduce(dims, [getInt(node, "axis", 0)], getInt(node, "keepdims", 1) === 1),
  })),
];
