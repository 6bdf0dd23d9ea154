import { memoizeWeakly } from "../base/memoize.js";
import { gather } from "../engine/convert.js";
import type { Tensor, Tensors } from "../engine/tensor.js";
import { InferError } from "../errors.js";
import type { Size } from "../geo/grid.js";
import { holdsLabels } from "./activation.js";
import type { DenseLayout, ModelProbe } from "./decoder.js";

const SPATIAL = /^(height|width|[hwxy]|lat|lon|latitude|longitude|rows?|columns?)$/;
const OTHER_OUTPUT = "Check the item's task, or choose another output with --result.";

export function describeOutputs(outputs: Tensors): string {
  return Object.entries(outputs)
    .map(([name, { shape }]) => `${name} [${shape.join(", ")}]`)
    .join(", ");
}

/** The error for outputs that do not suit the task. `reason` follows their shapes. */
export function unsuitable({ sample }: ModelProbe, reason: string, hint = OTHER_OUTPUT): InferError {
  return new InferError("model", `The model gives ${describeOutputs(sample)}${reason}.`, { hint });
}

/** The axis order and size of the chosen output. Undefined when it is not a dense prediction over the tile. */
export function findDenseLayout({ model, sample, tile, options }: ModelProbe): DenseLayout | undefined {
  const [{ name, dimensions }] = model.outputs;
  const [{ axes }] = model.inputs;
  const { shape, data } = sample[name];
  if (axes.includes("pixel")) {
    const channels = data.length / (tile.width * tile.height);
    return Number.isInteger(channels) ? { name, ...tile, channels, channelsLast: true } : undefined;
  }

  const sizes = shape.filter((size) => size !== 1);
  if (sizes.length < 2) return { name, width: 1, height: 1, channels: data.length, channelsLast: false };
  // Strided networks round their sizes, and so a side may be a pixel off the tile's shape.
  const likeTile = (height: number, width: number) =>
    Math.abs(height * tile.width - width * tile.height) < Math.max(tile.width, tile.height) ||
    (options.outputCrop === true && tile.width - width === tile.height - height);
  const [a, b, c] = sizes;
  if (sizes.length === 2)
    return likeTile(a, b) ? { name, height: a, width: b, channels: 1, channelsLast: false } : undefined;
  if (sizes.length > 3 || !(likeTile(a, b) || likeTile(b, c))) return undefined;
  const saidLast = dimensions ? !SPATIAL.test(dimensions.at(-1) ?? "") : axes.at(-1) === "band";
  return likeTile(a, b) && (saidLast || !likeTile(b, c))
    ? { name, height: a, width: b, channels: c, channelsLast: true }
    : { name, height: b, width: c, channels: a, channelsLast: false };
}

/** The layout, with the part of the tile that it covers and its size there. Throws for an output that is not dense. */
export function planDense(probe: ModelProbe): { dense: DenseLayout; validSize: Size; outputSize: Size } {
  const { tile, options, model } = probe;
  const dense = probe.dense ?? findDenseLayout(probe);
  if (!dense) {
    const needs = `${model.task} needs an image of the tile, such as [batch, channels, height, width]`;
    throw unsuitable(probe, ` for a tile of ${tile.width} by ${tile.height} px; ${needs}`);
  }
  const outputSize = { width: dense.width, height: dense.height };
  if (options.outputCrop && (outputSize.width > tile.width || outputSize.height > tile.height)) {
    const needs = "--output-crop needs an output no larger than the tile";
    throw new InferError("option", `${needs}, and the model gives ${describeOutputs(probe.sample)}.`, {
      hint: "Leave it out.",
    });
  }
  if (options.outputCrop) return { dense, validSize: outputSize, outputSize };
  const resized = options.upsample && canEnlarge(probe, dense) ? tile : dense.resized;
  return { dense: resized ? { ...dense, resized } : dense, validSize: tile, outputSize: resized ?? outputSize };
}

/** Only scores and a regression's values: no class lies between two others, and embeddings would be huge. */
function canEnlarge({ model: { task, outputs }, tile }: ModelProbe, { width, height, channels }: DenseLayout): boolean {
  const isSmall = (width < tile.width || height < tile.height) && width * height > 1;
  return isSmall && task !== "embedding" && (task === "regression" || !holdsLabels(outputs[0], channels));
}

/** The planned layout, unless a rewrite has left the graph's last Resize to the kernels. */
export function findHeldLayout(dense: DenseLayout, outputs: Tensors): DenseLayout {
  const { shape, resize } = outputs[dense.name];
  return resize ? { ...dense, height: shape[2], width: shape[3], resized: resize } : dense;
}

export const toFloats = ({ data }: Tensor) => (data instanceof Float32Array ? data : new Float32Array(data));

/** A tile's classes, its seeds and its probabilities all read the same planes. */
const transposeOnce = memoizeWeakly((tensor: Tensor, channels: number) =>
  gather(toFloats(tensor), [channels, tensor.data.length / channels], [1, channels]),
);

/** The output as one plane of floats for each channel. */
export function toPlanes({ name, channels, channelsLast }: DenseLayout, outputs: Tensors): Float32Array {
  return channelsLast ? transposeOnce(outputs[name], channels) : toFloats(outputs[name]);
}

/** One channel of the output, from 0. */
export function toPlane(dense: DenseLayout, outputs: Tensors, channel: number): Float32Array {
  const [floats, pixels] = [toFloats(outputs[dense.name]), dense.width * dense.height];
  if (!dense.channelsLast) return floats.subarray(channel * pixels, (channel + 1) * pixels);
  const plane = new Float32Array(pixels);
  for (let at = 0; at < pixels; at++) plane[at] = floats[at * dense.channels + channel];
  return plane;
}
