import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { encodeNpy } from "../support/bytes.js";
import { makeFolder } from "../support/folders.js";
import { identityModel, makeItem, multihash, onnx, thresholdModel } from "../support/onnx.js";
import { catchError } from "../support/outcomes.js";
import { runCli } from "../support/run.js";
import { serve } from "../support/servers.js";
import { init, runItemTest } from "./support.js";

const model = thresholdModel();
const withItem = (settings, bytes = model) =>
  makeFolder({ "model.onnx": bytes, "old.json": JSON.stringify(makeItem(bytes, settings)) });

describe("from an ONNX file", () => {
  it("says all that it guessed", async () => {
    const { guesses, input, properties, item } = await init(makeFolder({ "7.onnx": model }), "7.onnx");
    const flags = guesses.map((guess) => /\((--[\w-]+)[^(]*$/.exec(guess)[1]);
    expect(flags).toEqual(["--band-names", "--divide-by", "--resize", "--task", "--class-names", "--architecture"]);
    expect(input).toMatchObject({ bands: ["red", "green", "blue"], value_scaling: [{ type: "scale", value: 255 }] });
    expect(properties).toMatchObject({ "mlm:name": "model-7", "mlm:tasks": ["semantic-segmentation"] });
    expect(item.assets.model).toMatchObject({
      href: "7.onnx",
      "file:checksum": multihash(model),
      "file:size": model.length,
    });
  });

  it("says that a graph of free size will see imagery as it comes, unless a tile's size is given", async () => {
    const folder = makeFolder({ "m.onnx": thresholdModel({ size: "free" }) });
    expect((await init(folder, "m.onnx")).guesses).toContainEqual(expect.stringContaining("its own resolution"));
    const { input } = await init(folder, "m.onnx", { options: { tileSize: 128 } });
    expect(input).toMatchObject({ input: { shape: [-1, 3, 128, 128] }, resize_type: "interpolation-linear" });
  });

  it("folds the scaling flags into one entry for each band, and puts the rest in hyperparameters", async () => {
    const options = {
      divideBy: 255,
      mean: [0.485, 0.456, 0.406],
      std: [0.229],
      resolution: 0.3,
      threshold: 0.6,
      tta: true,
    };
    const { input, properties } = await init(makeFolder({ "m.onnx": model }), "m.onnx", { options });
    expect(input.value_scaling).toEqual(
      [123.675, 116.28, 103.53].map((mean) => ({ type: "z-score", mean, stddev: 58.395 })),
    );
    expect(properties.gsd).toBe(0.3);
    expect(properties["mlm:hyperparameters"]).toEqual({ "inference.threshold": 0.6, "inference.tta": true });
  });

  it("writes out what Deepness' metadata says", async () => {
    const metadata = {
      model_type: '"Segmentor"',
      class_names: '{"0": "_background", "1": "road"}',
      resolution: "21",
      seg_thresh: "0.7",
      tiles_overlap: "25",
    };
    const { properties, guesses } = await init(makeFolder({ "m.onnx": thresholdModel({ metadata }) }), "m.onnx", {
      architecture: "U-Net",
    });
    expect(guesses).toEqual([]);
    expect(properties.gsd).toBe(0.21);
    expect(properties["mlm:hyperparameters"]).toEqual({ "inference.threshold": 0.7, "inference.window_overlap": 0.25 });
    expect(properties["mlm:output"][0]["classification:classes"]).toMatchObject([{ nodata: true }, { name: "road" }]);
  });

  it("records the files of external weights", async () => {
    const shape = ["N", 1, 64, 64];
    const bytes = onnx({
      inputs: [{ name: "x", shape }],
      outputs: [{ name: "y", shape }],
      nodes: [["Mul", ["x", "gain"], "y"]],
      weights: [{ name: "gain", shape: [1], location: "w.bin" }],
    });
    const weights = Buffer.from(Float32Array.of(2).buffer);
    const folder = makeFolder({ "in/m.onnx": bytes, "in/w.bin": weights });
    const { item, path } = await init(folder, "in/m.onnx", { task: "regression" });
    expect(item.assets.weights).toMatchObject({
      href: "in/w.bin",
      "file:checksum": multihash(weights),
      "file:size": 4,
    });
    expect((await init(folder, path, {}, "again.json")).item).toEqual(item);
  });

  it.each([
    [{ classNames: ["a", "b", "c"] }, /scores 2 classes/],
    [{ bandNames: ["a", "b"] }, /2 bands.*takes 3/],
    [{ task: "painting" }, /no task painting/],
    [{ options: { mean: [1, 1], std: [1] } }, /2 entries for 3 bands/],
    [{ options: { mean: [1] } }, /go together/],
    [{ testImages: ["/chip.tif"] }, /go together/],
  ])("refuses %j, which does not fit the graph", async (wishes, message) => {
    expect((await catchError(init(makeFolder({ "m.onnx": model }), "m.onnx", wishes))).message).toMatch(message);
  });

  it("keeps a token out of the item", async () => {
    const { origin } = await serve((_, response) => response.end(model));
    vi.stubEnv("MLM_INFER_CACHE", makeFolder());
    onTestFinished(vi.unstubAllEnvs);
    const { text, warnings } = await init(makeFolder(), `${origin}/m.onnx?token=hush`);
    expect(text + warnings).not.toContain("hush");
    expect(warnings.join()).toMatch(/held a token/);
  });
});

describe("from an older item", () => {
  it("writes as an expression the clip that divides first, and computes the same", async () => {
    const input = { value_scaling: undefined, norm_type: "clip", norm_clip: [100, 200, 400] };
    const folder = withItem({ task: "regression", input }, identityModel());
    const pixels = Float32Array.from({ length: 3 * 64 * 64 }, (_, i) => (i % 500) - 20);
    const expected = pixels.map((value, i) => Math.min(Math.max(value / input.norm_clip[i >> 12], 0), 1));
    const data = makeFolder({ "x.npy": encodeNpy(pixels, [3, 64, 64]), "y.npy": encodeNpy(expected, [3, 64, 64]) });
    const made = await init(folder, "old.json", {
      testImages: [join(data, "x.npy")],
      testOutputs: [join(data, "y.npy")],
    });
    expect(made.input.value_scaling[1]).toEqual({
      type: "processing",
      format: "gdal-calc",
      expression: "clip(A / 200.0, 0.0, 1.0)",
    });
    expect((await runItemTest(made.path, { tolerance: 1e-6 })).passed).toBe(true);
  });

  it("keeps its licence, place, links and other assets, which lead from the new folder", async () => {
    const old = makeItem(model, { properties: { license: "MIT", "mlm:accelerator": "cpu", "mlm:odd": 1 } });
    Object.assign(old, { bbox: [1, 2, 1, 2], geometry: { type: "Point", coordinates: [1, 2] } });
    old.links = [
      { rel: "self", href: "./old.json" },
      { rel: "license", href: "./LICENSE" },
    ];
    old.assets.image = { href: "ghcr.io/a/b:v1.2", roles: ["mlm:inference-runtime"] };
    const folder = makeFolder({ "a/model.onnx": model, "a/old.json": JSON.stringify(old) });
    const { item, warnings } = await init(folder, "a/old.json");
    expect(item).toMatchObject({
      bbox: old.bbox,
      geometry: old.geometry,
      properties: { license: "MIT", "mlm:accelerator": "amd64" },
    });
    expect(item.links).toEqual([{ rel: "license", href: "a/LICENSE" }]);
    expect(Object.values(item.assets).map(({ href }) => href)).toEqual(["a/model.onnx", "ghcr.io/a/b:v1.2"]);
    expect(warnings).toEqual([expect.stringContaining("mlm:odd")]);
  });

  it("lets a flag replace a setting in any spelling, and applies no scaling twice", async () => {
    const settings = { "inference.confidence_threshold": 0.3, "inference.imagenet_norm": true, "training.epochs": 5 };
    const folder = withItem({ input: { value_scaling: undefined }, properties: { "mlm:hyperparameters": settings } });
    const { properties, input } = await init(folder, "old.json", { options: { threshold: 0.8 } });
    expect(properties["mlm:hyperparameters"]).toEqual({ "training.epochs": 5, "inference.threshold": 0.8 });
    expect(input.value_scaling[0]).toEqual({ type: "z-score", mean: 123.675, stddev: 58.395 });
  });

  it("warns when only code knows the scaling, until a flag says it", async () => {
    const folder = withItem({
      input: { value_scaling: null, pre_processing_function: { format: "python", expression: "a:b" } },
    });
    expect((await init(folder, "old.json")).warnings.join()).toMatch(/cannot run as it stands.*--divide-by/);
    expect((await init(folder, "old.json", { options: { divideBy: 1 } })).plan).not.toEqual([]);
  });

  it("keeps DLM's choice of bands by number", async () => {
    const properties = {
      "dlm:inputs": { input_tensors: { batch: 1, channels: 3, height: 64, width: 64 }, selected_bands: [2, 0, 1] },
      "dlm:outputs": { task: "semantic segmentation" },
    };
    const folder = makeFolder({ "m.onnx": model, "old.json": JSON.stringify({ id: "dlm", properties }) });
    const made = await init(folder, "old.json", { options: { model: join(folder, "m.onnx") } });
    expect(made.properties["mlm:hyperparameters"]).toEqual({ "inference.bands": [3, 1, 2] });
  });

  it("does not bless a file that fails the old checksum", async () => {
    const folder = withItem({ asset: { "file:checksum": multihash("other") } });
    expect((await catchError(init(folder, "old.json"))).code).toBe("checksum");
  });
});

describe("from bioimage.io", () => {
  const pixels = Float32Array.from({ length: 2 * 64 * 64 }, (_, i) => (i * 37) % 1001);
  const axes = [
    { type: "batch" },
    { type: "channel", channel_names: ["a", "b"] },
    { type: "space", id: "y", size: { min: 64, step: 48 } },
    { type: "space", size: { min: 64, step: 48 } },
  ];
  function described(preprocessing, postprocessing, expected = pixels) {
    const description = {
      format_version: "0.5.3",
      name: "Echo",
      inputs: [{ id: "raw", axes, preprocessing, test_tensor: { source: "x.npy" } }],
      outputs: [{ id: "out", axes, postprocessing, test_tensor: { source: "y.npy" } }],
      weights: { onnx: { source: "m.onnx" } },
    };
    const [x, y] = [pixels, expected].map((data) => encodeNpy(data, [1, 2, 64, 64]));
    return makeFolder({
      "m.onnx": identityModel({ bands: 2, size: "free" }),
      "rdf.yaml": JSON.stringify(description),
      "x.npy": x,
      "y.npy": y,
    });
  }
  const step = (id, kwargs) => ({ id, kwargs });
  const mean = pixels.reduce((a, b) => a + b) / pixels.length;
  const deviation = Math.sqrt(pixels.reduce((sum, x) => sum + (x - mean) ** 2, 0) / pixels.length);
  const twin = (i) => pixels[(i + 4096) % 8192];

  it.each([
    [
      "a chain of constants",
      [step("scale_linear", { gain: [2, -3], offset: 1, axis: "channel" }), step("clip", { min: -900, max: 900 })],
      [],
      (x, i) => Math.max(-900, Math.min(900, x * (i < 4096 ? 2 : -3) + 1)),
    ],
    [
      "joint statistics",
      [step("scale_linear", { gain: 0.5 }), step("zero_mean_unit_variance")],
      [],
      (x) => (x - mean) / deviation,
    ],
    [
      "a stretch and a clip",
      [step("scale_range", { axes: ["x", "y"] }), step("clip", { min: 0.1, max: 0.9 })],
      [],
      (x) => Math.max(0.1, Math.min(0.9, x / 1000)),
    ],
    [
      "a regression's postprocessing",
      [],
      [step("scale_linear", { gain: 0.1, offset: -5 }), step("sigmoid")],
      (x) => 1 / (1 + Math.exp(5 - x / 10)),
    ],
    [
      "a softmax",
      [step("fixed_zero_mean_unit_variance", { mean: 3, std: 100 })],
      [step("softmax")],
      (x, i) => 1 / (1 + Math.exp((twin(i) - x) / 100)),
    ],
    [
      "a mask",
      [step("scale_linear", { offset: -500.5 })],
      [step("sigmoid"), step("binarize", { threshold: 0.5 }), step("ensure_dtype", { dtype: "uint8" })],
      (x) => Number(x > 500),
    ],
  ])("carries over %s", async (_, before, after, formula) => {
    const { path, input } = await init(described(before, after, pixels.map(formula)), "rdf.yaml");
    expect(input.input.shape).toEqual([-1, 2, 256, 256]);
    expect((await runItemTest(path)).outputs).toMatchObject([{ passed: true }]);
  });

  it.each([
    [[step("scale_mean_variance")], /preprocessing\[0\]\.id.*scale_mean_variance/],
    [[step("zero_mean_unit_variance", { axes: ["x"] })], /both y and x/],
    [[step("clip", { min: 0, max: 9 }), step("scale_range")], /before it takes a tile's statistics/],
    [[step("scale_range"), step("zero_mean_unit_variance")], /more than once/],
  ])("refuses %j, which no item can say", async (steps, message) => {
    expect((await catchError(init(described(steps, []), "rdf.yaml"))).message).toMatch(message);
  });
});

describe("the command", { timeout: 30_000 }, () => {
  it("prints the item, or writes it with links from its folder, and replaces nothing unasked", async () => {
    const cwd = makeFolder({ "m.onnx": model });
    const run = (...args) => runCli(["init", "m.onnx", ...args], { cwd });
    const printed = await run("--class-names", "roof");
    expect(JSON.parse(printed.stdout).assets.model.href).toBe("m.onnx");
    expect(printed.stderr).toMatch(/^guessed: class 0 is the background/m);

    mkdirSync(join(cwd, "out"));
    expect((await run("-o", "out/item.json", "--class-names", "a,b,c")).status).toBe(2);
    expect(readdirSync(join(cwd, "out"))).toEqual([]);
    expect((await run("-o", "out/item.json")).status).toBe(0);
    expect(JSON.parse(readFileSync(join(cwd, "out/item.json"))).assets.model.href).toBe("../m.onnx");
    expect(await run("-o", "out/item.json")).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
    expect((await run("-o", "m.onnx", "--force")).status).toBe(2);
    expect(readFileSync(join(cwd, "m.onnx"))).toEqual(model);
  });
});
