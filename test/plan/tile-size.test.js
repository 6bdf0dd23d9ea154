import { describe, expect, it } from "vitest";
import { nodePlatform } from "../../src/node/platform.js";
import { planRun } from "../../src/run/run.js";
import { openRunner } from "../../src/run/runner.js";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { onnx, thresholdModel, writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";

const FREE = ["N", 3, "H", "W"];

/** Gives each patch its mean, as a transformer gives it one answer. Each `ending` treats the leftover pixels otherwise. */
function patchModel(step, ending) {
  const endings = {
    throws: [
      ["Concat", ["large", "image"], "both", { axis: 1 }],
      ["Slice", ["both", "zero", "three", "one"], "logits"],
    ],
    shrinks: [["Identity", "large", "logits"]],
    "stays coarse": [["Identity", "ranges", "logits"]],
  };
  return onnx({
    inputs: [{ name: "image", shape: FREE }],
    outputs: [{ name: "logits", shape: ["N", 3, "h", "w"] }],
    nodes: [
      ["AveragePool", "image", "ranges", { kernel_shape: [step, step], strides: [step, step] }],
      ["Resize", ["ranges", "", "scales"], "large", { coordinate_transformation_mode: "half_pixel" }],
      ...endings[ending],
    ],
    weights: [
      { name: "scales", data: [1, 1, step, step] },
      ...Object.entries({ zero: 0, one: 1, three: 3 }).map(([name, at]) => ({ name, type: "int64", data: [at] })),
    ],
  });
}

const input = { value_scaling: [{ type: "scale", value: 1 }] };

/** Runs it on a chequerboard of its own ranges, which comes back unchanged only from tiles that lie on their grid. */
async function runPatches(step, ending, [across, down], options) {
  const value = (x, y) => 10 + 90 * ((Math.floor(x / step) + Math.floor(y / step)) % 2);
  const scene = geotiff({ width: across * step, height: down * step, value });
  const item = writeModel(makeFolder(), { model: patchModel(step, ending), task: "regression", size: "free", input });
  const { raster, grid, plan, warnings } = await runModel(item, scene, options, { raster: true });
  const pixel = grid.transform[0];
  const expected = (at) => value((Math.floor(at / 3) % grid.width) * pixel, Math.floor(at / 3 / grid.width) * pixel);
  const wrong = raster.filter((found, at) => !(Math.abs(found - expected(at)) < 0.1)).length;
  return { wrong, pixel, tile: plan.pipeline.tile, warnings: warnings.filter((text) => text.includes("multiples")) };
}

describe("a graph that takes only multiples of a step", () => {
  it.each([
    [14, "throws", [50, 20]],
    [14, "shrinks", [50, 20]],
    [14, "shrinks", [21, 15]],
    [10, "throws", [21, 70]],
    [48, "shrinks", [13, 5]],
  ])("of %i gets them when it %s, on %j ranges", async (step, ending, ranges) => {
    const { wrong, pixel, tile, warnings } = await runPatches(step, ending, ranges);
    expect([wrong, pixel, tile.width % step, tile.height % step, warnings]).toEqual([0, 1, 0, 0, []]);
  });

  it.each([[[50, 20]], [[6, 6]]])("gets them when its output stays coarse, on %j ranges", async (ranges) => {
    expect(await runPatches(14, "stays coarse", ranges)).toMatchObject({ wrong: 0, pixel: 14 });
  });

  it.each([64, 128])("of %i gets them on a scene that is none", async (step) => {
    const item = writeModel(makeFolder(), { model: patchModel(step, "throws"), task: "regression", size: "free" });
    const { plan } = await runModel(item, geotiff({ width: 280, height: 20, value: 9 }), {}, { raster: true });
    expect(plan.pipeline.tile).toEqual({ width: step === 64 ? 320 : 384, height: step });
  });

  it.each([
    [14, "throws", 100, 98],
    [16, "shrinks", 300, 304],
  ])("of %i, which %s, has --tile-size %i rounded with a warning", async (step, ending, tileSize, side) => {
    expect(await runPatches(step, ending, [25, 9], { tileSize })).toMatchObject({
      wrong: 0,
      tile: { width: side, height: side },
      warnings: [expect.stringMatching(`multiples of ${step} px.* ${side} by ${side} px.* --tile-size`)],
    });
  });

  it("keeps a --tile-size at which its output is less than a pixel off", async () => {
    const { tile, warnings } = await runPatches(4, "stays coarse", [20, 20], { tileSize: 102 });
    expect([tile.width, warnings]).toEqual([102, []]);
  });
});

describe("a free tile", () => {
  async function tilesFor(task, request) {
    const item = writeModel(makeFolder(), { model: thresholdModel({ size: "free" }), task, size: "free" });
    const runner = await openRunner(nodePlatform, item, {});
    const { plan, close } = await planRun(runner, [geotiff({ size: 900, value: 9 })], request);
    await close();
    await runner.close();
    const [{ columns, rows }] = plan.scenes;
    return [columns.count * rows.count, columns.tile];
  }

  it.each(["semantic-segmentation", "segmentation", "detection"])("follows a dense output under %s", async (task) => {
    expect(await tilesFor(task)).toEqual([4, 512]);
  });

  it("can follow the task's name, as the partial results of release 0.1 did", async () => {
    expect(await tilesFor("segmentation", { legacy: { freeTileByTask: true, withoutLargerTiles: true } })).toEqual([
      9, 384,
    ]);
  });
});

describe("an item's overlap", () => {
  async function findOverlap(options, settings) {
    const properties = { "mlm:hyperparameters": { "inference.overlap": 64, ...settings } };
    const item = writeModel(makeFolder(), { model: thresholdModel({ size: "free" }), size: "free", properties });
    const [{ columns }] = (await runModel(item, geotiff({ size: 200, value: 9 }), options)).plan.scenes;
    return columns.tile - columns.stride;
  }

  it("gives way only to a --tile-size of which it would leave nothing", async () => {
    expect([await findOverlap({ tileSize: 64 }), await findOverlap({ tileSize: 96 })]).toEqual([32, 64]);
  });

  it("is refused with the item's own tile, as the user's is with theirs", async () => {
    await expect(findOverlap({}, { "inference.tile_size": 64 })).rejects.toThrow("leaves nothing");
    await expect(findOverlap({ tileSize: 64, overlap: 80 })).rejects.toThrow("leaves nothing");
  });
});
