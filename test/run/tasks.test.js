import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { onnx, thresholdModel, typeCode, writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";

/** One bright rectangle of 60 by 40 m, across several tiles. */
const SCENE = geotiff({ width: 150, height: 100, value: (x, y) => (x >= 30 && x < 90 && y >= 20 && y < 60 ? 153 : 0) });
const SIGMOID_OF_2 = 0.8808;

/** A graph whose `two` are logits of 0 and 2 on that rectangle, and whose `one` is the second alone. */
function graph(shape, nodes, { type, weights = [] } = {}) {
  return onnx({
    inputs: [{ name: "image", shape: ["N", 3, 64, 64] }],
    outputs: [{ name: "logits", shape, type }],
    nodes: [
      ["Conv", ["image", "gain", "bias"], "one"],
      ["Sub", ["one", "one"], "zero"],
      ["Concat", ["zero", "one"], "two", { axis: 1 }],
      ...nodes,
    ],
    weights: [{ name: "gain", shape: [1, 3, 1, 1], data: [20, 0, 0] }, { name: "bias", data: [-10] }, ...weights],
  });
}

const run = (settings, options, more, imagery = SCENE) =>
  runModel(writeModel(makeFolder(), settings), imagery, options, more);
const summaryOf = ({ features }) =>
  features.map(({ properties }) => [properties.class, Math.round(properties.area_m2 / 10) * 10, properties.score]);
const ints = (name, data) => ({ name, type: "int64", data });

const FORMS = {
  logits: [graph(["N", 2, 64, 64], [["Identity", "two", "logits"]])],
  probabilities: [graph(["N", 2, 64, 64], [["Softmax", "two", "logits", { axis: 1 }]])],
  "one logit": [graph(["N", 1, 64, 64], [["Identity", "one", "logits"]])],
  "one probability": [graph(["N", 1, 64, 64], [["Sigmoid", "one", "logits"]])],
  "channels last": [graph(["N", 64, 64, 2], [["Transpose", "two", "logits", { perm: [0, 2, 3, 1] }]])],
  float16: [graph(["N", 2, 64, 64], [["Cast", "two", "logits", { to: typeCode("float16") }]], { type: "float16" })],
  "half the size": [
    graph(["N", 2, 32, 32], [["AveragePool", "two", "logits", { kernel_shape: [2, 2], strides: [2, 2] }]]),
  ],
  "the middle alone": [
    graph(["N", 2, 48, 48], [["Slice", ["two", "from", "to", "axes"], "logits"]], {
      weights: [ints("from", [8, 8]), ints("to", [56, 56]), ints("axes", [2, 3])],
    }),
    { outputCrop: true },
  ],
  "a fixed batch": [thresholdModel({ batch: 4 })],
  "a chosen batch": [thresholdModel(), { batchSize: 3 }],
  "turned views": [thresholdModel(), { tta: true }],
};

describe("segmentation", () => {
  it.each(Object.keys(FORMS))("finds the same object from %s", async (form) => {
    const [model, options] = FORMS[form];
    expect(summaryOf(await run({ model }, options))).toEqual([["bright", 2400, expect.closeTo(SIGMOID_OF_2, 3)]]);
  });

  const labels = graph(["N", 64, 64], [["ArgMax", "two", "logits", { axis: 1, keepdims: 0 }]], { type: "int64" });

  it("takes class values as they come", async () => {
    expect(summaryOf(await run({ model: labels }))).toEqual([["bright", 2400, 1]]);
  });

  it("refuses a class value that the item does not name", async () => {
    const output = {
      "classification:classes": [
        { value: 0, name: "background" },
        { value: 5, name: "roof" },
      ],
    };
    await expect(run({ model: labels, output })).rejects.toThrow(/class value 1/);
  });

  it("leaves out pixels under the threshold", async () => {
    expect((await run({}, { threshold: 0.89 })).features).toEqual([]);
    expect((await run({}, { threshold: 0.88 })).features).toHaveLength(1);
  });

  it("names the classes when --classes has a wrong one", async () => {
    await expect(run({}, { classes: ["roof"] })).rejects.toMatchObject({
      code: "option",
      hint: expect.stringContaining("bright"),
    });
  });

  it("paints class values, background and gaps apart", async () => {
    const imagery = geotiff({ width: 3, height: 1, nodata: 7, value: (x) => [0, 200, 7][x] });
    expect([...(await run({}, {}, { raster: true }, imagery)).raster]).toEqual([0, 1, 255]);
  });

  it("cuts a raster to the area of interest", async () => {
    const imagery = geotiff({ size: 200, value: 200, epsg: 4326, transform: [0.001, 0, 10, 0, -0.001, 50] });
    const aoi = {
      type: "Polygon",
      coordinates: [
        [
          [10.05, 49.95],
          [10.15, 49.95],
          [10.05, 49.85],
          [10.05, 49.95],
        ],
      ],
    };
    const { raster, grid } = await run({}, { aoi }, { raster: true }, imagery);
    expect([grid.width, grid.transform[2]]).toEqual([100, expect.closeTo(10.05)]);
    expect(raster.filter((value) => value === 1).length / raster.length).toBeCloseTo(0.5, 1);
  });
});

it("leaves out the scenes that lie outside the area", async () => {
  const sceneAt = (lon) => geotiff({ value: 200, epsg: 4326, transform: [0.001, 0, lon, 0, -0.001, 50] });
  const { schema, features } = await run({}, { bbox: [19, 49, 21, 51] }, {}, [sceneAt(10), sceneAt(20)]);
  expect(schema.scenes.map(({ name }) => name)).toEqual(["imagery-2"]);
  expect(features.map(({ parts }) => Math.round(parts[0][0][0]))).toEqual([20]);
});

describe("one answer for each tile", () => {
  const pooled = (from, count) =>
    graph(
      ["N", count],
      [
        ["GlobalMaxPool", from, "pooled"],
        ["Flatten", "pooled", "logits"],
      ],
    );
  const classes = ["empty", "built"];

  it.each([
    ["two", 2],
    ["one", 1],
  ])("classifies cells from %s logits, which end at the scene's edge", async (from, count) => {
    const result = await run({ model: pooled(from, count), task: "classification", classes });
    const cells = summaryOf(result).map(([name, area]) => `${name} ${area}`);
    expect(cells).toEqual(["built 4100", "built 4100", "empty 1410", "empty 2310", "empty 2310", "empty 790"]);
    expect(result.features[0].properties.scores).toEqual({ built: SIGMOID_OF_2, empty: 0.1192 });
  });

  it("gives embeddings as they are, and as a raster with a pixel for each cell", async () => {
    const settings = { model: pooled("two", 2), task: "similarity-search", classes: [] };
    expect((await run(settings)).features[0].properties.embedding).toEqual([0, expect.closeTo(2)]);
    const { grid, raster } = await run(settings, {}, { raster: true });
    expect([grid.width, grid.height, grid.transform[0], raster[5]]).toEqual([3, 2, 64, -10]);
  });

  it("is refused for an output of another layout, with what was found", async () => {
    const model = graph(["N", 2, 4096], [["Reshape", ["two", "shape"], "logits"]], {
      weights: [ints("shape", [0, 2, -1])],
    });
    await expect(run({ model, task: "classification" })).rejects.toThrow("logits [1, 2, 4096]");
  });
});

describe("the working grid", () => {
  const gridOf = async (settings, options, size = 200) =>
    (await run(settings, options, { raster: true }, geotiff({ size, pixel: 0.5 }))).grid;
  const resized = { input: { resize_type: "interpolation-linear" } };

  it.each([
    ["--resolution first", { properties: { gsd: 2 } }, { resolution: 1 }, 200, 1],
    ["the item's gsd", { properties: { gsd: 2 }, ...resized }, {}, 100, 2],
    ["imagery within a tenth of the gsd", { properties: { gsd: 0.54 } }, {}, 200, 0.5],
    ["a chip as one tile", resized, {}, 128, 1],
    ["the imagery, past twice the tile", resized, {}, 129, 0.5],
    ["each file as one tile with --per-chip", resized, { perChip: true }, 256, 2],
  ])("follows %s", async (_rule, settings, options, size, metres) => {
    expect((await gridOf(settings, options, size)).transform[0]).toBe(metres);
  });

  it("is refused past maxPixels, when enlarging makes it so too", async () => {
    await expect(gridOf({}, { maxPixels: 50_000, resolution: 0.01 })).rejects.toMatchObject({ code: "limit" });
    expect((await gridOf({}, { maxPixels: 50_000 })).width).toBe(200);
  });
});

describe("scaling that cannot fit", () => {
  const warningsFor = async (value_scaling, type, options) =>
    (
      await run({ input: { value_scaling } }, options, {}, geotiff({ type, names: ["red", "green", "blue"] }))
    ).warnings.join();
  const unit = [{ type: "z-score", mean: 0.45, stddev: 0.22 }];

  it("is warned of", async () => {
    expect(await warningsFor(unit, "uint8")).toContain("--divide-by 255");
    expect(await warningsFor([{ type: "scale", value: 255 }], "uint16")).toContain("0 to 255");
  });

  it("is not imagined", async () => {
    expect(await warningsFor(unit, "uint8", { divideBy: 255 })).toBe("");
    expect(await warningsFor([{ type: "scale", value: 10000 }], "uint16")).toBe("");
    expect(await warningsFor([{ type: "offset", value: 100 }], "uint8")).toBe("");
  });
});
