import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { makeItem, onnx, typeCode, writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";

const ints = (name, data) => ({ name, type: "int64", data });
const toFloat = { to: typeCode("float32") };

/** Gives the box around a tile's bright pixels and those pixels as its mask, in Mask R-CNN's outputs. */
const finder = onnx({
  inputs: [{ name: "image", shape: [1, 1, 64, 64] }],
  outputs: [
    { name: "boxes", shape: [1, 4] },
    { name: "labels", shape: [1], type: "int64" },
    { name: "scores", shape: [1] },
    { name: "masks", shape: [1, 1, 64, 64] },
  ],
  nodes: [
    ["Identity", "image", "masks"],
    ["ReduceMax", "image", "columns", { axes: [1, 2], keepdims: 0 }],
    ["ReduceMax", "image", "rows", { axes: [1, 3], keepdims: 0 }],
    ["ReduceMax", "rows", "scores", { axes: [1], keepdims: 0 }],
    ["ArgMax", "columns", "left", { axis: 1 }],
    ["ArgMax", "rows", "top", { axis: 1 }],
    ["ArgMax", "columns", "right", { axis: 1, select_last_index: 1 }],
    ["ArgMax", "rows", "bottom", { axis: 1, select_last_index: 1 }],
    ["Concat", ["left", "top", "right", "bottom"], "indices", { axis: 1 }],
    ["Cast", "indices", "corners", toFloat],
    ["Add", ["corners", "ends"], "boxes"],
    ["Identity", "zero", "labels"],
  ],
  weights: [{ name: "ends", data: [0, 0, 1, 1] }, ints("zero", [0])],
});

const sceneOf = (isBright, width = 256, height = 256) =>
  geotiff({ width, height, bands: 1, value: (x, y) => (isBright(x, y) ? 255 : 0) });
/** In pixels. The ground under a UTM zone's middle is a little larger than its map. */
const areasOf = ({ features }) => features.map(({ properties }) => Math.round(properties.area_m2 * 0.9992));
const run = (settings, imagery, options) =>
  runModel(writeModel(makeFolder(), { bands: ["grey"], ...settings }), imagery, options);
const find = (task, imagery, options, more) =>
  run({ model: finder, task, classes: ["tank"], ...more }, imagery, options);

const inDisc = (x, y) => Math.hypot(x - 120, y - 70) < 45;
const DISC = Array.from({ length: 256 * 256 }, (_, at) => inDisc(at % 256, at >> 8)).filter(Boolean).length;

describe("objects on tiles that do not overlap", () => {
  it("are joined across the seams, as boxes and as masks", async () => {
    const slab = sceneOf((x, y) => x >= 50 && x < 150 && y >= 40 && y < 140);
    expect(areasOf(await find("object-detection", slab, { overlap: 0 }))).toEqual([10_000]);
    expect(areasOf(await find("instance-segmentation", sceneOf(inDisc), { overlap: 0 }))).toEqual([DISC]);
  });

  it("stay apart when they reach different stretches of a seam, or stop short of it", async () => {
    const staggered = sceneOf((x, y) => (x >= 54 && x < 64 && y < 20) || (x >= 64 && x < 74 && y >= 15 && y < 35));
    expect(areasOf(await find("object-detection", staggered, { overlap: 0 }))).toEqual([200, 200]);
    const parted = sceneOf((x, y) => y < 20 && ((x >= 50 && x < 60) || (x >= 64 && x < 74)));
    expect(areasOf(await find("object-detection", parted, { overlap: 0 }))).toEqual([200, 200]);
  });
});

describe("a model with boxes and masks", () => {
  it("gives outlines under the general task segmentation", async () => {
    expect(areasOf(await find("segmentation", sceneOf(inDisc)))).toEqual([DISC]);
  });

  it("gives outlines when only its masks' output names that task, and boxes if --result asks", async () => {
    const [boxes] = makeItem(finder, { task: "object-detection", classes: ["tank"] }).properties["mlm:output"];
    const outputs = [
      { ...boxes, name: "boxes", result: {} },
      { name: "masks", tasks: ["instance-segmentation"] },
    ];
    const more = { properties: { "mlm:output": outputs } };
    expect(areasOf(await find("object-detection", sceneOf(inDisc), {}, more))).toEqual([DISC]);
    expect(areasOf(await find("object-detection", sceneOf(inDisc), { result: "boxes" }, more))).toEqual([89 * 89]);
  });
});

describe("an output coarser than its input", () => {
  it.each([{}, { grow: 3 }, { simplify: 1 }])(
    "gives regions that end where the imagery does, with %o",
    async (options) => {
      const model = onnx({
        inputs: [{ name: "image", shape: ["N", 1, 64, 64] }],
        outputs: [{ name: "logits", shape: ["N", 1, 8, 8] }],
        nodes: [["MaxPool", "image", "logits", { kernel_shape: [8, 8], strides: [8, 8] }]],
      });
      const bright = sceneOf(() => true, 99, 50);
      expect(areasOf(await run({ model }, bright, { activation: "none", ...options }))).toEqual([99 * 50]);
    },
  );
});
