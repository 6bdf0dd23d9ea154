import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { onnx, writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";

/**
 * The settings of a model that is fed its bands as they are stored, as `x`. `nodes` make `y` of that, and a name that
 * is a number is that number. A classifier takes each channel's greatest `y`.
 */
export function makeModel(bands, nodes, { task = "semantic-segmentation", ...settings } = {}) {
  const numbers = new Set(nodes.flatMap(([, inputs]) => inputs).filter((name) => Number.isFinite(Number(name))));
  const pooled = task === "classification" || task === "embedding";
  const end = pooled ? ["ReduceMax", "y", "logits", { axes: [2, 3], keepdims: 0 }] : ["Identity", "y", "logits"];
  const model = onnx({
    inputs: [{ name: "x", shape: ["N", bands, 64, 64] }],
    outputs: [{ name: "logits" }],
    nodes: [...nodes, end],
    weights: [...numbers].map((name) => ({ name, data: [Number(name)] })),
  });
  const output = { result: {}, ...settings.output };
  return { model, task, bands: nameBands(bands), input: { value_scaling: null }, ...settings, output };
}

const nameBands = (bands) => Array.from({ length: bands }, (_, band) => `band${band}`);

/** Floats. `value` is as for `geotiff`. */
export const makeScene = (bands, value, more) =>
  geotiff({ type: "float32", names: nameBands(bands), size: 64, value, ...more });

/** One row of pixels, each a list of its bands' values. */
export const makeRow = (pixels, more) =>
  makeScene(pixels[0].length, (x, _y, band) => pixels[x][band], { width: pixels.length, height: 1, ...more });

export const run = (settings, imagery, options, more) =>
  runModel(writeModel(makeFolder(), settings), imagery, options, more);

export const runToRaster = async (settings, imagery, options) => [
  ...(await run(settings, imagery, options, { raster: true })).raster,
];

/** Each feature's class and pixels. The ground under a UTM zone's middle is a little larger than its map. */
export const listAreas = ({ features }) =>
  features.map(({ properties }) => `${properties.class} ${Math.round(properties.area_m2 * 0.9992)}`).sort();

export const logit = (probability) => Math.log(probability / (1 - probability));

export const AS_IS = [["Identity", "x", "y"]];
export const SIGMOID = [["Sigmoid", "x", "y"]];
export const SOFTMAX = [["Softmax", "x", "y", { axis: 1 }]];
