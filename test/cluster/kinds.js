import { boxAt, collect, colourClassifier } from "../support/given.js";
import { onnx } from "../support/onnx.js";
import { writePromptable } from "../support/sam.js";

/** Bright patches of many shapes, which cross tiles and blocks. */
export const blobs = (x, y, band) =>
  Math.round(110 + 60 * Math.sin(x / 9 + band / 4) * Math.cos(y / 13) + 40 * Math.sin((x * y) / 5000));

const CELLS = Array.from({ length: 16 }, (_, i) => [8 + 16 * (i % 4), 8 + 16 * Math.floor(i / 4)]);

/** A YOLOv8 layout: a box on each 16 px cell, scored by the cell's brightness. */
const detector = onnx({
  inputs: [{ name: "image", shape: [1, 3, 64, 64] }],
  outputs: [{ name: "logits", shape: [1, 5, 16] }],
  nodes: [
    ["Conv", ["image", "gains", "bias"], "bright"],
    ["AveragePool", "bright", "cells", { kernel_shape: [16, 16], strides: [16, 16] }],
    ["Sigmoid", "cells", "chances"],
    ["Reshape", ["chances", "row"], "scores"],
    ["Concat", ["boxes", "scores"], "logits", { axis: 1 }],
  ],
  weights: [
    { name: "gains", shape: [1, 3, 1, 1], data: [20, 0, 0] },
    { name: "bias", data: [-11] },
    { name: "row", type: "int64", data: [1, 1, 16] },
    {
      name: "boxes",
      shape: [1, 4, 16],
      data: [...CELLS.map(([x]) => x), ...CELLS.map(([, y]) => y), ...Array(32).fill(20)],
    },
  ],
});

const BOXES = { shape: [1, 5, 16], dim_order: ["batch", "channel", "box"], data_type: "float32" };

/** `settings` are those of `writeModel`. */
export const KINDS = {
  polygons: { settings: {}, outputs: [".geojson", ".tif"] },
  pieces: {
    settings: { properties: { "mlm:hyperparameters": { "inference.seed_channel": 2, "inference.seed_threshold": 2 } } },
    outputs: [".geojson"],
  },
  boxes: {
    settings: { model: detector, task: "object-detection", classes: ["patch"], output: { result: BOXES } },
    outputs: [".geojson"],
  },
  rasters: { settings: { task: "regression" }, outputs: [".tif"] },
};

/** Houses all over a scene of 512 px, in no order. */
const HOUSES = Array.from({ length: 200 }, (_, id) => {
  const [x, y] = [(id * 197) % 480, (id * id * 31 + id * 7) % 480];
  return boxAt([x, y, x + 12 + (id % 19), y + 30 - (id % 13)], { id });
});
const answering = {
  files: { "houses.geojson": JSON.stringify(collect(HOUSES)) },
  flags: ["--features", "houses.geojson"],
  outputs: [".geojson"],
};

/** The same for runs over --features. `write` takes the place of `writeModel`. */
export const ANSWER_KINDS = {
  crops: { ...answering, settings: colourClassifier() },
  means: { ...answering, settings: {} },
  outlines: { ...answering, write: (folder) => writePromptable(folder) },
};
