// Operators on images, which have a batch, channels, and then the axes of space.
import type { NodeProto } from "onnx-buf";
import { findAttribute, getInt, getInts, getString } from "../attributes.js";
import { addLengths, type Length, scaleLength } from "./length.js";
import { forEach, readOperand, type ShapeRule, type TensorFacts, toAxis } from "./rule.js";

/** A convolution's or a pool's window along one axis. `span` counts its dilation, and `padding` both ends. */
export function readWindow(node: NodeProto, kernel: number[], axis: number) {
  const get = (name: string, index: number, fallback: number) => getInts(node, name)?.[index] ?? fallback;
  const span = (kernel[axis] - 1) * get("dilations", axis, 1) + 1;
  const padding = get("pads", axis, 0) + get("pads", axis + kernel.length, 0);
  const autoPad = getString(node, "auto_pad", "NOTSET");
  return { span, stride: get("strides", axis, 1), padding, same: autoPad.startsWith("SAME") };
}

function slide(node: NodeProto, space: Length[], kernel: number[]): Length[] {
  return space.map((length, axis) => {
    const { span, stride, padding, same } = readWindow(node, kernel, axis);
    if (same) return scaleLength(addLengths(length, stride - 1), 1, stride);
    const ceiling = getInt(node, "ceil_mode", 0) === 1;
    // Runtimes differ on a last window that starts in the padding.
    if (ceiling && (padding > 0 || span < stride)) return undefined;
    return addLengths(scaleLength(addLengths(length, padding - span + (ceiling ? stride - 1 : 0)), 1, stride), 1);
  });
}

const readKernel = ({ dims }: TensorFacts) => (dims?.every((length) => typeof length === "number") ? dims : undefined);

function convolve(node: NodeProto, { dims }: TensorFacts, weights: TensorFacts): TensorFacts | undefined {
  const [channels, , ...kernel] = readKernel(weights) ?? [];
  const [batch, , ...space] = dims ?? Array(kernel.length + 2).fill(undefined);
  return kernel.length > 0 ? { dims: [batch, channels, ...slide(node, space, kernel)] } : undefined;
}

const convolveTransposed: ShapeRule = (node, [{ dims }, weights]) => {
  const [, perGroup, ...kernel] = readKernel(weights) ?? [];
  if (!dims || kernel.length === 0 || findAttribute(node, "output_shape")) return undefined;
  const space = dims.slice(2).map((length, axis) => {
    const { span, stride, padding, same } = readWindow(node, kernel, axis);
    const extra = getInts(node, "output_padding")?.[axis] ?? 0;
    return same ? undefined : addLengths(scaleLength(length, stride), span - stride - padding + extra);
  });
  return { dims: [dims[0], perGroup * getInt(node, "group", 1), ...space] };
};

const pool: ShapeRule = (node, [{ dims }]) => {
  const kernel = getInts(node, "kernel_shape");
  return dims && kernel && { dims: [dims[0], dims[1], ...slide(node, dims.slice(2), kernel)] };
};

/** Upsample, and the Resize of opset 10, have the scales as their second input. Later ones have a `roi` there. */
export const findScalesInput = ({ input }: NodeProto): number => (input.length > 2 ? 2 : 1);

const resize: ShapeRule = (node, inputs) => {
  const { dims } = inputs[0];
  const cropped = getString(node, "coordinate_transformation_mode", "") === "tf_crop_and_resize";
  if (cropped || getString(node, "keep_aspect_ratio_policy", "stretch") !== "stretch") return undefined;
  const axes = getInts(node, "axes");
  const sizes = node.input[3] ? inputs[3].values : undefined;
  if (sizes?.length && !axes) return { dims: sizes };
  const scales = sizes?.length ? undefined : readOperand(node, inputs, "scales", findScalesInput(node));
  return {
    dims: dims?.map((length, axis) => {
      const index = axes ? axes.findIndex((each) => toAxis(each, dims.length) === axis) : axis;
      if (index < 0) return length;
      if (sizes?.length) return sizes[index];
      // Any other scale is rounded in float32.
      return Number.isInteger(1024 * (scales?.[index] ?? Number.NaN))
        ? scaleLength(length, scales?.[index])
        : undefined;
    }),
  };
};

function rearrange({ dims }: TensorFacts, times: number, over: number): TensorFacts | undefined {
  if (!dims) return undefined;
  const [batch, channels, ...space] = dims;
  const lengths = space.map((length) => scaleLength(length, times, over));
  return { dims: [batch, scaleLength(channels, over ** 2, times ** 2), ...lengths] };
}

export const SPATIAL_RULES: [string, ShapeRule][] = [
  ...forEach("Conv ConvInteger", (node, inputs) => convolve(node, inputs[0], inputs[1])),
  ["QLinearConv", (node, inputs) => convolve(node, inputs[0], inputs[3])],
  ["ConvTranspose", convolveTransposed],
  ...forEach("MaxPool AveragePool LpPool", pool),
  ...forEach("GlobalAveragePool GlobalMaxPool", (_, [{ dims }]) => ({
    dims: dims?.map((length, axis) => (axis < 2 ? length : 1)),
  })),
  ...forEach("Resize Upsample", resize),
  ["DepthToSpace", (node, [input]) => rearrange(input, getInt(node, "blocksize", 1), 1)],
  ["SpaceToDepth", (node, [input]) => rearrange(input, 1, getInt(node, "blocksize", 1))],
];
