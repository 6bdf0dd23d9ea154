import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";

const warningsOf = async (settings, imagery, options) =>
  (await runModel(writeModel(makeFolder(), settings), imagery, options)).warnings;

describe("values that the scaling cannot fit", () => {
  const UNIT = { type: "z-score", mean: 0.45, stddev: 0.22 };
  const BYTE = { type: "scale", value: 255 };
  const IMAGENET = { type: "z-score", mean: 123.7, stddev: 58.4 };
  const THOUSANDS = { type: "scale", value: 10000 };
  /** From a tenth of `top` up to it. */
  const ramp = (top) => (x) => top * (0.1 + (0.9 * (x % 64)) / 63);

  const check = (scaling, value, options, more) => {
    const imagery = geotiff({ type: "float32", names: ["red", "green", "blue"], size: 64, value, ...more });
    return warningsOf({ input: { value_scaling: [scaling] } }, imagery, options);
  };

  it.each([
    [1, BYTE, "--divide-by 0.00392"],
    [1, IMAGENET, "--divide-by 0.00392"],
    [1, THOUSANDS, "--divide-by 0.0001"],
    [255, THOUSANDS, "--divide-by 0.0255"],
    [255, UNIT, "Bring them down with --divide-by"],
    [3000, UNIT, "Bring them down with --divide-by"],
    [3000, BYTE, "Bring them down with --divide-by"],
  ])("get a warning as floats up to %d for %o", async (top, scaling, remedy) => {
    expect(await check(scaling, ramp(top))).toEqual([expect.stringContaining(remedy)]);
  });

  it("get one when they are divided twice, and only one when their type tells already", async () => {
    const twice = await check(BYTE, ramp(255), { divideBy: 255 }, { type: "uint8" });
    expect(twice).toEqual([expect.stringContaining("lower --divide-by")]);
    expect(await check(BYTE, ramp(3000), {}, { type: "uint16" })).toEqual([expect.stringContaining("16-bit")]);
  });

  it.each([
    ["reflectance with glints", UNIT, (x, y) => (x < 8 && y < 8 ? 40 : 0.3)],
    ["8-bit values", IMAGENET, ramp(255)],
    ["clouds", { type: "z-score", mean: 1100, stddev: 330 }, ramp(14000)],
    ["values that --divide-by has mended", BYTE, ramp(1), { divideBy: 1 / 255 }],
    ["black", BYTE, 0],
    ["a model that takes values as they are", null, ramp(3000)],
  ])("are not imagined in %s", async (_imagery, scaling, value, options) => {
    expect(await check(scaling, value, options)).toEqual([]);
  });

  it.each([1, 3])("are not imagined in the dark blocks of a sound scene, on %d threads", async (threads) => {
    const corner = (x, y) => (x > 350 && y > 350 ? 200 : 0.7);
    expect(await check(BYTE, corner, { threads }, { size: 400 })).toEqual([]);
    expect(await check(BYTE, 0.7, { threads }, { size: 400 })).toHaveLength(1);
  });
});

describe("a change of scale", () => {
  const fitted = { input: { resize_type: "interpolation-linear" } };
  const check = (settings, size, options) => warningsOf(settings, geotiff({ size, value: 100 }), options);

  it.each([
    ["enlarged 5 times, from 1 m to 0.2 m", { properties: { gsd: 0.2 } }, 20, {}],
    ["shrunk 8 times", { properties: { gsd: 8 } }, 128, {}],
    ["enlarged 10 times", {}, 20, { resolution: 0.1 }],
    ["shrunk 5 times", fitted, 320, { perChip: true }],
    ["the model states no resolution", fitted, 100, {}],
  ])("gets a warning: %s", async (words, settings, size, options) => {
    expect(await check(settings, size, options)).toEqual([expect.stringMatching(`${words}.*--resolution`)]);
  });

  it("is said to follow --tile-size, where that is free", async () => {
    const [warning] = await check({ ...fitted, size: "free" }, 64, { tileSize: 128 });
    expect(warning).toMatch(/enlarged 2 times.*--tile-size moves this scale/);
  });

  it.each([
    ["four times", { properties: { gsd: 0.25 } }, 20, {}],
    ["a chip of the tile's size", fitted, 64, {}],
    ["--per-chip", fitted, 100, { perChip: true }],
    ["--resolution native", fitted, 100, { resolution: "native" }],
  ])("gets none for %s", async (_case, settings, size, options) => {
    expect(await check(settings, size, options)).toEqual([]);
  });
});
