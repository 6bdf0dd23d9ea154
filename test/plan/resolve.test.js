import { describe, expect, it } from "vitest";
import { readModel } from "../../src/plan/load.js";
import { resolveModel } from "../../src/plan/resolve.js";
import { applySteps, makeContext } from "../model/support.js";
import { makeItem, onnx, thresholdModel } from "../support/onnx.js";

const ULTRALYTICS = { author: "Ultralytics", task: "detect", names: "{0: 'patch'}", imgsz: "[64, 64]" };
const UNSCALED = { model: thresholdModel({ metadata: ULTRALYTICS }), input: { value_scaling: undefined } };

const makeGraph = (shape) =>
  onnx({ inputs: [{ name: "image", shape }], outputs: [{ name: "logits", shape: ["N", 2, "H", "W"] }] });

/** A model with the options that it was loaded with, as a runner holds them. */
async function open({ model, ...settings }, options = {}) {
  const context = makeContext({ "model.onnx": model, "item.json": makeItem(model, settings) });
  return { model: await readModel("/m/item.json", options, context), options };
}

describe("a loaded model", () => {
  it("is the same whatever run options it was loaded with", async () => {
    const properties = { "mlm:hyperparameters": { "inference.window_overlap": 0.25 } };
    const plain = await open({ ...UNSCALED, properties });
    const withOptions = await open({ ...UNSCALED, properties }, { divideBy: 2, bands: [3, 2, 1], tileSize: 128 });
    expect(withOptions.model).toEqual(plain.model);
  });

  it("is refused at once if its options leave it no scaling", async () => {
    const properties = { "mlm:input": undefined, "ml-model:prediction_type": "segmentation" };
    await expect(open({ model: thresholdModel(), properties })).rejects.toThrow("does not say how pixels are scaled");
    await expect(open({ model: thresholdModel(), properties }, { divideBy: 1 })).resolves.toBeDefined();
  });
});

describe("resolving", () => {
  it("falls back on the metadata's scaling only in a run that has no scaling flag", async () => {
    const loaded = await open(UNSCALED);
    const scale = (options) => applySteps(resolveModel(loaded, { options }).model.preprocessing.scaling[0], 255);
    expect(scale({ divideBy: 255 })).toBe(255);
    expect(scale({ threshold: 0.5 })).toBe(1);
  });

  it("measures a fractional overlap on the run's tile, unless the run gives an overlap", async () => {
    const properties = { "mlm:hyperparameters": { "inference.window_overlap": 0.25 } };
    const loaded = await open({ model: makeGraph(["N", 3, "H", "W"]), properties }, { tileSize: 256 });
    expect(resolveModel(loaded).options.overlap).toBe(64);
    expect(resolveModel(loaded, { options: { tileSize: 64 } }).options.overlap).toBe(16);
    expect(resolveModel(loaded, { options: { overlap: 0 } }).options.overlap).toBe(0);
  });

  it("warns of what a run's options cause, but not again of what loading has said", async () => {
    const tensor = { shape: [-1, 6, 64, 64], dim_order: ["batch", "bands_time", "height", "width"] };
    const stacked = { model: makeGraph(["N", 6, 64, 64]), input: { input: tensor } };
    const bands = [1, 2, 3, 4, 5, 6];
    async function listWarnings(atLoad, options) {
      const warnings = [];
      resolveModel(await open(stacked, atLoad), { options, warn: (message) => warnings.push(message) });
      return warnings;
    }
    expect(await listWarnings({}, { bands })).toEqual([expect.stringContaining("so --bands is used")]);
    expect(await listWarnings({ bands }, { threshold: 0.5 })).toEqual([]);
  });

  it("refuses a run whose --bands no longer excuse the item's list", async () => {
    const loaded = await open({ model: makeGraph(["N", 4, 64, 64]) }, { bands: [1, 2, 3, 4] });
    expect(() => resolveModel(loaded, { options: { bands: [1, 2] } })).toThrow(/lists 3 bands.*takes 4/);
  });
});
