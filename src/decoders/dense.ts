import { gather } from "../engine/convert.js";
import type { Tensors } from "../engine/tensor.js";
import { InferError } from "../errors.js";
import type { Size } from "../geo/grid.js";
import type { Class } from "../model/model.js";
import type { DenseLayout, ModelProbe, RasterFormat } from "./decoder.js";

const SPATIAL = /^(height|width|[hwxy]|lat|lon|latitude|longitude|rows?|columns?)$/;

export function describeSample({ sample }: ModelProbe): string {
  return Object.entries(sample)
    .map(([name, { shape }]) => `${name} [${shape.join(", ")}]`)
    .join(", ");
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

/** The layout, with the part of the tile that it covers. Throws for an output that is not dense. */
export function planDense(probe: ModelProbe): { dense: DenseLayout; validSize: Size; outputSize: Size } {
  const { tile, options, model } = probe;
  const dense = findDenseLayout(probe);
  if (!dense) {
    const found = `The model gives ${describeSample(probe)} for a tile of ${tile.width} by ${tile.height} px`;
    throw new InferError(
      "model",
      `${found}; ${model.task} needs an image of the tile, such as [batch, channels, height, width].`,
      {
        hint: "Check the item's task, or choose another output with --result.",
      },
    );
  }
  const outputSize = { width: dense.width, height: dense.height };
  if (options.outputCrop && (outputSize.width > tile.width || outputSize.height > tile.height)) {
    throw new InferError(
      "option",
      `--output-crop needs an output no larger than the tile, and the model gives ${describeSample(probe)}.`,
      { hint: "Leave it out." },
    );
  }
  return { dense, validSize: options.outputCrop ? outputSize : tile, outputSize };
}

/** The output as one plane of floats for each channel. */
export function toPlanes({ name, width, height, channels, channelsLast }: DenseLayout, outputs: Tensors): Float32Array {
  const { data } = outputs[name];
  const floats = data instanceof Float32Array ? data : new Float32Array(data);
  return channelsLast ? gather(floats, [channels, width * height], [1, channels]) : floats;
}

/** The smallest type that holds these classes' values, and a nodata value. */
export function classRaster(classes: Class[]): RasterFormat & { nodata: number } {
  const values = classes.filter(({ nodata }) => !nodata).map(({ value }) => value);
  const under = (limit: number) => values.every((value) => value >= 0 && value < limit);
  if (under(255)) return { type: "uint8", bands: ["class"], nodata: 255 };
  if (under(65535)) return { type: "uint16", bands: ["class"], nodata: 65535 };
  return { type: "int32", bands: ["class"], nodata: -(2 ** 31) };
}
