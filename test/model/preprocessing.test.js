import { describe, expect, it } from "vitest";
import { compileExpression } from "../../src/model/expression.js";
import { thresholdModel } from "../support/onnx.js";
import { catchErrorText } from "../support/outcomes.js";
import { applySteps, inspect, load } from "./support.js";

const at = ({ preprocessing }, value) => preprocessing.scaling.map((steps) => applySteps(steps, value));
const evaluate = (expressions, ...values) =>
  expressions.map(
    (expression) =>
      compileExpression(expression)(
        values.map((value) => Float32Array.of(value)),
        1,
      )[0],
  );
const names = ({ preprocessing }) => preprocessing.bands.map(({ name }) => name);
const old = (fields) => ({ input: { value_scaling: undefined, ...fields } });
const python = (expression) => ({ pre_processing_function: { format: "python", expression } });
const calc = (expression, format = "gdal-calc") => ({ format, expression });

describe("scaling", () => {
  it.each([
    [{ type: "min-max", minimum: 100, maximum: 200 }, 2],
    [{ type: "z-score", mean: "100", stddev: 50 }, 4],
    [{ type: "clip", minimum: 0, maximum: 250 }, 250],
    [{ type: "clip-min", minimum: 400 }, 400],
    [{ type: "clip-max", maximum: 0 }, 0],
    [{ type: "offset", value: 100 }, 200],
    [{ type: "scale", value: 100 }, 3],
    [{ type: "processing", ...calc("A / 2 + 1") }, 151],
    [{ type: null }, 300],
  ])("takes 300 through %j to %d in every band", async (entry, result) => {
    expect(at(await load({ input: { value_scaling: [entry] } }), 300)).toEqual([result, result, result]);
  });

  it.each([
    [{ norm_type: "z-score", statistics: [1, 2, 4].map((stddev) => ({ mean: 100, stddev })) }, [200, 100, 50]],
    [{ norm_type: "z_score", statistics: { mean: [0, 100, 200], stddev: [100] } }, [3, 2, 1]],
    [{ norm_type: "min-max", norm_by_channel: false, statistics: [{ minimum: 0, maximum: 600 }] }, [0.5, 0.5, 0.5]],
    [{ norm_type: "clip", norm_clip: [100, 600, 1200] }, [1, 0.5, 0.25]],
    [{ norm_type: "norm_with_clip", norm_with_clip_values: [600] }, [0.5, 0.5, 0.5]],
    [{ norm_type: null, norm_clip: [0, 1] }, [300, 300, 300]],
  ])("reads the older %j", async (fields, results) => {
    expect(at(await load(old(fields)), 300)).toEqual(results);
  });

  it.each([
    [{ value_scaling: [{ type: "z-score", mean: 1, stddev: 0 }] }, "value_scaling[0].stddev: It is 0"],
    [{ value_scaling: [{ type: "z-score" }] }, "value_scaling[0].mean: It is missing"],
    [{ value_scaling: [{ type: "min-max", minimum: 1, maximum: 1 }] }, "more than the minimum"],
    [{ value_scaling: [{ type: "sqrt" }] }, "expected min-max"],
    [{ value_scaling: [{ mean: 1, stddev: 2 }] }, "type: It is missing"],
    [{ value_scaling: Array(2).fill({ type: "scale", value: 2 }) }, "2 entries for 3 bands"],
    [{ value_scaling: Array(6).fill({ type: "scale", value: 2 }) }, "6 entries for 3 bands"],
    [{ norm_type: "z-score" }, "statistics: It is missing"],
    [{ norm_type: "l2" }, "norm_type"],
    [{ resize_type: "stretch" }, "resize_type"],
  ])("refuses %j", async (fields, reason) => {
    expect(await catchErrorText(load(old(fields)))).toContain(reason);
  });

  it("lets flags replace a faulty scaling and a band list that cannot be right", async () => {
    const faulty = {
      bands: ["a", "b", "c", "d"],
      input: { value_scaling: [{ type: "z-score" }, { type: "z-score" }] },
    };
    const model = await load(faulty, { mean: [1], std: [2], bands: [4, 3, 2] });
    expect(model.preprocessing).toMatchObject({ bands: [{}, {}, {}], scaling: [[], [], []] });
    expect(model.warnings).toMatch(/value_scaling.*flags are used.*--bands/s);
  });

  it("lists every fault at once, each with its place and remedy", async () => {
    const { problems, model } = await inspect({
      bands: ["a", "b", "c", "d"],
      task: "image-captioning",
      input: { value_scaling: [{ type: "scale", value: 0 }], resize_type: 5 },
      asset: { "file:size": 1 },
      properties: { "mlm:hyperparameters": { "inference.threshold": 50 } },
    });
    expect(model).toBeUndefined();
    expect(problems.map(({ where }) => where).sort()).toEqual([
      "assets.model.href",
      "properties.mlm:hyperparameters.inference.threshold",
      "properties.mlm:input[0].resize_type",
      "properties.mlm:input[0].value_scaling[0].value",
      "properties.mlm:tasks",
    ]);
    expect(problems.every(({ hint }) => hint)).toBe(true);
  });
});

describe("band formulas and functions", () => {
  it("reads the bands that a formula needs, listed or not", async () => {
    const bands = [
      { name: "NDVI", ...calc("(B08 - B04) / (B08 + B04)", "rio-calc") },
      "B04",
      { name: "x", ...calc("NDVI * A") },
    ];
    const model = await load({ bands });
    expect(names(model)).toEqual(["B04", "B08"]);
    expect(evaluate(model.preprocessing.derive, 10, 30)).toEqual([0.5, 10, 5]);
  });

  it("applies a function of A to every band, after the declared scaling", async () => {
    const model = await load({ input: { pre_processing_function: [calc("A * 2"), calc("A - 1")] } });
    expect(at(model, 255)).toEqual([1, 1, 1]);
    expect(model.preprocessing.mix).toBeUndefined();
  });

  it("mixes bands into fewer channels, one function after another", async () => {
    const input = { pre_processing_function: [calc("(nir - A) / (B + red)"), calc("A * 4")] };
    const model = await load({ model: thresholdModel({ bands: 1 }), bands: ["red", "nir"], input });
    expect(evaluate(model.preprocessing.mix, 10, 30)).toEqual([2]);
  });

  it("refuses functions that multiply without end", async () => {
    const input = { pre_processing_function: [calc("A + B"), ...Array(30).fill(calc("A * A * A * A"))] };
    expect(await catchErrorText(load({ model: thresholdModel({ bands: 1 }), input }))).toContain("limit of 2048");
  });

  it("warns of Python, and marks the recipe opaque only when nothing else gives the scaling", async () => {
    const declared = await load({ input: python("lab:collate") });
    expect(declared.warnings).toContain('"lab:collate" is not run');
    expect(declared.preprocessing.opaqueFunction).toBeUndefined();
    expect((await load(old(python("lab:prepare")))).preprocessing.opaqueFunction).toBe("lab:prepare");
  });

  it("keeps a signed link's token out of the warning", async () => {
    const { warnings } = await load({
      input: { pre_processing_function: calc("https://a.test/f.py?sig=SECRET", "uri") },
    });
    expect(warnings).toContain("https://a.test/f.py");
    expect(warnings).not.toContain("SECRET");
  });

  it("knows what fAIr's pipelines do", async () => {
    const model = await load(old(python("models.ramp.pipeline:preprocess")));
    expect(at(model, 51)).toEqual([0.2, 0.2, 0.2]);
    expect(model).toMatchObject({
      preprocessing: { resize: "linear", opaqueFunction: undefined },
      defaults: { classes: ["bright"] },
    });
  });

  it("merges what the asset and the properties say of a band, and takes the finest used band's resolution", async () => {
    const model = await load({
      bands: ["B04", '"B8A"', "B2"],
      asset: { "eo:bands": [{ name: "B04", common_name: "red" }], "raster:bands": [{ scale: 0.5 }] },
      properties: {
        bands: [
          { name: "B04", "raster:scale": 9, "raster:offset": -0.1, "raster:spatial_resolution": 20 },
          { name: "B02 - blue", spatial_resolution: 10 },
          { name: "pan", spatial_resolution: 1 },
        ],
      },
    });
    expect(model.preprocessing.bands).toEqual([
      { name: "B04", commonName: "red", scale: 0.5, offset: -0.1 },
      { name: "B8A" },
      { name: "B2", commonName: "blue" },
    ]);
    expect(model.resolution).toEqual({ metres: 10 });
  });
});

describe("hyperparameters", () => {
  const given = (hyperparameters, more = {}) => ({
    ...more,
    properties: { "mlm:hyperparameters": hyperparameters, keywords: ["road", "line"] },
  });

  it("set defaults, in our spelling and fAIr's", async () => {
    const hyperparameters = {
      "inference.min_area_m2": 4,
      "inference.tta": true,
      "inference.nms_threshold": 0.3,
      "inference.sliding_stride": 48,
      "training.overlap": 1,
      batch_size: 4,
    };
    const model = await load(given(hyperparameters));
    expect(model.options).toEqual({ minArea: 4, tta: true, iou: 0.3, overlap: 16, geometry: "line" });
    expect(model.warnings).toBe("");
  });

  it("choose bands by number", async () => {
    expect((await load(given({ "inference.bands": "3,2,1" }))).defaults.bands).toEqual([3, 2, 1]);
  });

  it("never set a path, a URL, the hardware or a limit", async () => {
    const keys = ["model", "aoi", "exclude", "threads", "max_pixels", "nonsense", "__proto__"];
    const model = await load(given(Object.fromEntries(keys.map((key) => [`inference.${key}`, "1"]))));
    expect(model.defaults).toEqual({ geometry: "line" });
    expect(model.warnings.split("\n")).toHaveLength(keys.length);
  });

  it("are no obstacle when a flag replaces a faulty one", async () => {
    const faulty = given({ "inference.threshold": 50 });
    expect(await catchErrorText(load(faulty))).toContain("from 0 to 1");
    expect((await load(faulty, { threshold: 0.5 })).defaults.threshold).toBeUndefined();
  });

  it("divide by 255 for normalize_01, but never twice", async () => {
    const unit = { "inference.normalize_01": true };
    expect(at(await load(given(unit, old(python("lab:f")))), 255)).toEqual([1, 1, 1]);
    expect(at(await load(given(unit)), 255)).toEqual([1, 1, 1]);
    expect(
      at(await load(given(unit, old({ value_scaling: [{ type: "z-score", mean: 0.5, stddev: 0.25 }] }))), 255),
    ).toEqual([2, 2, 2]);
    expect(at(await load(given({ "inference.imagenet_norm": true }, old({}))), 255)).toEqual([
      2.248908, 2.428571, 2.64,
    ]);
  });

  it("carry scaling by the tile, and a halo", async () => {
    const model = await load(
      given(
        { "inference.tile_scaling": "stretch", "inference.tile_scaling_percentiles": [2, 98], "inference.halo": 8 },
        old({}),
      ),
    );
    expect(model.preprocessing.scaling[2]).toEqual([
      { kind: "stretch", percentiles: [2, 98], epsilon: 1e-6, joint: false },
    ]);
    expect(model.options.overlap).toBe(16);
  });
});
