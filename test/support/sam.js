/**
 * Promptable models with the signatures of SAM's exports. The embedding is a plane of logits, and a mask is the part of
 * it in the prompt's box, or within `REACH` pixels of its point. Of several masks, only the best scored one is right.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { multihash, onnx, typeCode, writeModel } from "./onnx.js";

export const REACH = 12;
const SCORES = [0.2, 0.9, 0.5];

const integers = (name, data) => ({ name, type: "int64", data });
const toFloat = { to: typeCode("float32") };

/** From `coords` and `labels`, in any shape, the `boxes` [N, 4] of N prompts. Any other label counts for nothing. */
function boxesOfPoints(slots) {
  const pick = (name, label) => [
    ["Equal", ["flat labels", label], `${name} is`],
    ["Cast", `${name} is`, `${name} weight`, toFloat],
  ];
  const corner = (name, operator) => [
    [operator, ["flat coords", "reach"], `${name} moved`],
    ["Mul", [`${name} moved`, "inside weight"], `${name} of point`],
    ["Mul", ["flat coords", `${name} weight`], `${name} of box`],
    ["Add", [`${name} of point`, `${name} of box`], `${name} each`],
    ["ReduceSum", [`${name} each`, "second axis"], name, { keepdims: 0 }],
  ];
  return {
    nodes: [
      ["Reshape", ["coords", "pairs"], "flat coords"],
      ["Cast", "labels", "float labels", toFloat],
      ["Reshape", ["float labels", "singles"], "flat labels"],
      ...pick("inside", "one"),
      ...pick("low", "two"),
      ...pick("high", "three"),
      ...corner("low", "Sub"),
      ...corner("high", "Add"),
      ["Concat", ["low", "high"], "boxes", { axis: 1 }],
    ],
    weights: [
      integers("pairs", [slots, -1, 2]),
      integers("singles", [slots, -1, 1]),
      integers("second axis", [1]),
      ...Object.entries({ one: 1, two: 2, three: 3, reach: REACH }).map(([name, value]) => ({ name, data: [value] })),
    ],
  };
}

/** The inputs of each export but the embedding, and the names of its outputs. */
const EXPORTS = {
  meta: {
    inputs: {
      point_coords: [1, "P", 2],
      point_labels: [1, "P"],
      mask_input: [1, 1, 16, 16],
      has_mask_input: [1],
      orig_im_size: [2],
    },
    outputs: ["low_res_masks", "iou_predictions"],
  },
  samexporter: {
    inputs: {
      point_coords: ["L", "P", 2],
      point_labels: ["L", "P"],
      mask_input: ["L", 1, 16, 16],
      has_mask_input: ["L"],
    },
    outputs: ["masks", "iou_predictions"],
  },
  efficient: {
    inputs: { batched_point_coords: [1, "Q", "P", 2], batched_point_labels: [1, "Q", "P"], orig_im_size: [2] },
    integers: ["orig_im_size"],
    outputs: ["output_masks", "iou_predictions"],
  },
  "hugging-face-boxes": { inputs: { input_boxes: [1, 3, 4] }, slots: 3, outputs: ["pred_masks", "iou_scores"] },
  "hugging-face-points": {
    inputs: { input_points: [1, "N", "P", 2], input_labels: [1, "N", "P"] },
    integers: ["input_labels"],
    outputs: ["pred_masks", "iou_scores"],
  },
};

/** `side` is that of the logits, which is the tile's over `shrink`. `extra` are further embeddings, by their shapes. */
export function promptDecoder(name, { side = 64, shrink = 1, embedding = "image_embeddings", extra = {} } = {}) {
  const { inputs, outputs, integers: whole = [], slots = 1 } = EXPORTS[name];
  const [first, second] = Object.keys(inputs);
  const prompts = inputs.input_boxes
    ? { nodes: [["Reshape", [first, "rows"], "boxes"]], weights: [integers("rows", [slots, 4])] }
    : boxesOfPoints(slots);
  const renamed = inputs.input_boxes
    ? []
    : [
        ["Identity", first, "coords"],
        ["Identity", second, "labels"],
      ];
  const centres = Array.from({ length: side }, (_, i) => (i + 0.5) * shrink);
  const all = { [embedding]: [1, 1, side, side], ...extra, ...inputs };
  return onnx({
    inputs: Object.entries(all).map(([input, shape]) => ({
      name: input,
      shape,
      type: whole.includes(input) ? "int64" : "float32",
    })),
    outputs: outputs.map((output) => ({ name: output })),
    nodes: [
      ...renamed,
      ...prompts.nodes,
      ["Reshape", ["boxes", "edges shape"], "edges"],
      ["Split", "edges", ["left", "top", "right", "bottom"], { axis: 1 }],
      ["Sub", ["xs", "left"], "from left"],
      ["Sub", ["ys", "top"], "from top"],
      ["Sub", ["right", "xs"], "from right"],
      ["Sub", ["bottom", "ys"], "from bottom"],
      ["Min", ["from left", "from top", "from right", "from bottom", embedding], "mask"],
      ["Mul", ["mask", "signs"], outputs[0]],
      ["Identity", "scores", outputs[1]],
    ],
    weights: [
      ...prompts.weights,
      integers("edges shape", [slots, 4, 1, 1]),
      { name: "xs", shape: [1, 1, 1, side], data: centres },
      { name: "ys", shape: [1, 1, side, 1], data: centres },
      { name: "signs", shape: [1, 3, 1, 1], data: [-1, 1, 0] },
      { name: "scores", shape: [slots, 3], data: Array(slots).fill(SCORES).flat() },
    ],
  });
}

/** Its logits are over 0 where the first band is bright. */
export function promptEncoder({ size = 64, shrink = 1 } = {}) {
  const [height, width] = size === "free" ? ["H", "W"] : [size, size];
  return onnx({
    inputs: [{ name: "image", shape: [1, 3, height, width] }],
    outputs: [{ name: "image_embeddings" }],
    nodes: [
      ["Conv", ["image", "gains", "bias"], "logits"],
      ["AveragePool", "logits", "image_embeddings", { kernel_shape: [shrink, shrink], strides: [shrink, shrink] }],
    ],
    weights: [
      { name: "gains", shape: [1, 3, 1, 1], data: [20, 0, 0] },
      { name: "bias", data: [-10] },
    ],
  });
}

/** Writes both graphs and their item, and gives the item's path. */
export function writePromptable(folder, decoder = promptDecoder("meta"), { key = "decoder", ...encoder } = {}) {
  const path = writeModel(folder, {
    model: promptEncoder(encoder),
    size: encoder.size,
    id: "sam",
    task: "instance-segmentation",
    classes: [],
    output: { name: "image_embeddings", result: {} },
    properties: { "mlm:hyperparameters": { "inference.decoder": key } },
  });
  const item = JSON.parse(readFileSync(path, "utf8"));
  // First, so that it is not found merely by its place.
  item.assets = {
    decoder: { ...item.assets.model, href: "decoder.onnx", "file:checksum": multihash(decoder) },
    ...item.assets,
  };
  writeFileSync(join(folder, "decoder.onnx"), decoder);
  writeFileSync(path, JSON.stringify(item));
  return path;
}
