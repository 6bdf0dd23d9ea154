import { describe, expect, it } from "vitest";
import { makeItem, thresholdModel } from "../support/onnx.js";
import { catchErrorText } from "../support/outcomes.js";
import { applySteps, load, makeGraph } from "./support.js";

const NCHW = ["batch", "band", "height", "width"];
const IMAGE = ["N", 3, 64, 64];
const declared = (shape, order) => ({ input: { input: { shape, dim_order: order.split(" ") } } });
const [INPUT] = makeItem("").properties["mlm:input"];

describe("inputs", () => {
  it.each([
    [["N", 64, 64, 3], "batch height width bands", "batch height width band"],
    [[3, "H", "W"], "channel height width", "band height width"],
    [["N", 3], "pixels bands", "pixel band"],
    [["N", 3, 2, 64, 64], "batch bands time y x", "batch band time height width"],
    [["N", 3, 64, 64], "batch band x y", "batch band height width"],
    [["N", 3, 64, 64], "time variables lat lon", "batch band height width"],
    [["N", 64, 64, 3], "batch bands height width", "batch height width band"],
    [["N", 2, 3, 64, 64], "a b", "batch time band height width"],
  ])("reads %j, which the item calls %s", async (shape, order, axes) => {
    const free = order.split(" ").map(() => -1);
    const { inputs } = await load({ model: makeGraph({ x: shape }), ...declared(free, order) });
    expect(inputs).toMatchObject([{ name: "x", axes: axes.split(" "), channels: 3 }]);
  });

  it("lets the graph overrule the item, and says so", async () => {
    const model = await load({ model: makeGraph({ image: { type: "float16", shape: [4, 3, 96, 128] } }) });
    expect(model).toMatchObject({ tile: { height: 96, width: 128, fixed: true }, batch: { fixed: 4 } });
    expect(model.warnings).toMatch(/\[4, 3, 96, 128\].*\n.*float16/);
  });

  it("takes the item's size where the graph has none, unless it is tiny", async () => {
    const model = thresholdModel({ size: "free" });
    expect((await load({ model, size: 256 })).tile).toEqual({ height: 256, width: 256, fixed: false });
    expect((await load({ model, size: 3 })).tile).toEqual({ fixed: false });
  });

  it("refuses a band list that the graph contradicts", async () => {
    expect(await catchErrorText(load({ bands: ["a", "b", "c", "d"] }))).toMatch(/lists 4 bands.*takes 3/);
  });

  it.each([[["N", 2]], [[1, 2]], [[]], [{ type: "string", shape: IMAGE }]])(
    "refuses an input of %j by name",
    async (shape) => {
      expect(await catchErrorText(load({ model: makeGraph({ image: IMAGE, extra: shape }) }))).toMatch(
        /"extra".*not an image/,
      );
    },
  );

  it("refuses a graph that claims an enormous input", async () => {
    expect(await catchErrorText(load({ model: makeGraph({ image: [1, 3, 2 ** 30, 2 ** 30] }) }))).toMatch(/^limit/);
    expect(await catchErrorText(load({ model: makeGraph({ image: [1, 2 ** 40, 64, 64] }), bands: [] }))).toMatch(
      /^limit/,
    );
  });
});

describe("dates", () => {
  it("counts inputs as dates in the item's order, each with its own scaling", async () => {
    const inputs = [
      { ...INPUT, name: "pre" },
      { ...INPUT, name: "post", value_scaling: null },
    ];
    const model = await load({ model: makeGraph({ post: IMAGE, pre: IMAGE }), properties: { "mlm:input": inputs } });
    expect(model).toMatchObject({ dates: 2, inputs: [{ name: "pre", axes: NCHW }, { name: "post" }] });
    expect(model.preprocessing.scaling.map((steps) => applySteps(steps, 255))).toEqual([1, 1, 1, 255, 255, 255]);
  });

  it.each([
    [["N", 4, 64, 64], "a b a b", 2],
    [["N", 3, 2, 64, 64], "a b", 3],
    [["N", 2, 2, 64, 64], "a b a b", 2],
  ])("finds the dates of %j with the bands %s", async (shape, bands, dates) => {
    const model = await load({ model: makeGraph({ image: shape }), bands: bands.split(" ") });
    expect(model).toMatchObject({ dates, preprocessing: { bands: [{ name: "a" }, { name: "b" }], derive: undefined } });
  });

  it("reads inputs with other bands as one date, and each band once", async () => {
    const ndvi = {
      name: "ndvi",
      bands: ["red", "nir"],
      pre_processing_function: { format: "gdal-calc", expression: "B - A" },
    };
    const model = await load({
      model: makeGraph({ image: IMAGE, ndvi: ["N", 1, 64, 64] }),
      properties: { "mlm:input": [INPUT, ndvi] },
    });
    expect(model.dates).toBe(1);
    expect(model.preprocessing.bands.map(({ name }) => name)).toEqual(["red", "green", "blue", "nir"]);
    expect(model.preprocessing.derive.map(({ input }) => input)).toEqual([0, 1, 2, 0, 3]);
    expect(model.preprocessing.mix[3]).toEqual({ call: "subtract", args: [{ input: 4 }, { input: 3 }] });
  });
});

describe("outputs and tasks", () => {
  const two = makeGraph({ image: IMAGE }, { label: { type: "int64", shape: ["N", 64, 64] }, scores: ["N", 2, 64, 64] });

  it("maps the tensor whose shape the item describes, or the one that --result names", async () => {
    const order = ({ outputs }) => outputs.map(({ name }) => name);
    expect(order(await load({ model: two }))).toEqual(["scores", "label"]);
    const chosen = await load({ model: two }, { result: "label" });
    expect([order(chosen), chosen.classes.length]).toEqual([["label", "scores"], 2]);
    expect(await catchErrorText(load({ model: two }, { result: "x" }))).toMatch(/^option.*label, scores/);
  });

  it("passes over an output that only describes the GeoJSON", async () => {
    const [output] = makeItem("").properties["mlm:output"];
    const pseudo = {
      name: "features",
      tasks: ["object-detection"],
      variables: ["class"],
      result: { shape: [-1, -1, -1, -1] },
    };
    const model = await load({ properties: { "mlm:output": [pseudo, { ...output, name: "mask" }] } });
    expect(model).toMatchObject({ task: "semantic-segmentation", outputs: [{ name: "logits", bandNames: undefined }] });
  });

  it.each([
    [["super-resolution"], ["N", 3, 128, 128], "regression"],
    [["similarity-search"], ["N", 128], "embedding"],
    [["segmentation", "semantic-segmentation"], ["N", 2, 64, 64], "semantic-segmentation"],
    [["semantic-segmentation"], ["N", 2], "classification"],
    [["semantic-segmentation"], [64, 64], "semantic-segmentation"],
    [["classification"], ["N", 2, 64, 64], "semantic-segmentation"],
    [["segmentation"], ["N", 4], "segmentation"],
    [["classification"], ["N", 2, 1, 1], "classification"],
  ])("runs %j with a result of %j as %s", async (tasks, shape, task) => {
    expect((await load({ model: makeGraph({ image: IMAGE }, { y: shape }), output: { tasks } })).task).toBe(task);
  });

  it("converts a regression's values by the item's arithmetic, and warns that a mask is not", async () => {
    const output = { post_processing_function: { format: "gdal-calc", expression: "exp(A)" } };
    expect((await load({ task: "regression", output })).conversion).toEqual({ call: "exp", args: [{ input: 0 }] });
    expect(await load({ output })).toMatchObject({
      conversion: undefined,
      warnings: expect.stringContaining("not run"),
    });
  });

  it("refuses an unsupported task, by name", async () => {
    expect(await catchErrorText(load({ task: "image-captioning" }))).toContain("image-captioning is not supported");
  });

  it("sorts classes by value, and reads their colours in any form", async () => {
    const classes = [
      { value: 2, name: "b", color_hint: [255, 0, 16] },
      { value: 1, description: "a", color_hint: "#00FF00", nodata: true },
    ];
    expect(
      (await load({ output: { "classification:classes": null, classification_classes: classes } })).classes,
    ).toEqual([
      { value: 1, name: "a", colour: "00FF00", nodata: true },
      { value: 2, name: "b", colour: "ff0010" },
    ]);
  });
});

describe("a result that names no bands", () => {
  it.each([
    ["super-resolution", ["B02", "B03", "B04"]],
    ["regression", undefined],
  ])("has the input's only if it is the same image: %s", async (task, expected) => {
    const model = makeGraph({ image: ["N", 3, 64, 64] }, { logits: ["N", 3, 128, 128] });
    const { outputs } = await load({ model, task, classes: [], bands: ["B02", "B03", "B04"] });
    expect(outputs[0].bandNames).toEqual(expected);
  });
});
