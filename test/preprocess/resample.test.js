import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { needsPython } from "../support/needs.js";
import { writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";

const python = needsPython("cv2", "numpy");

const texture = (x, y, band) => (x * x * 7 + y * 31 + x * y * 3 + band * 50) % 251;

/** What an identity model is fed. */
function readModelInput(image, options, { bands = ["red", "green", "blue"], size = 32, ...input } = {}) {
  const item = writeModel(makeFolder(), { task: "regression", bands, size, input: { value_scaling: null, ...input } });
  return runModel(item, image, options, { raster: true });
}

const worst = (got, expected) =>
  got.reduce(
    (most, value, i) => Math.max(most, Math.abs(value - expected[i])),
    got.length === expected.length ? 0 : Infinity,
  );

describe("resampling", () => {
  it.each(["uint8", "uint16", "int16", "float32"])("leaves %s pixels of six bands as they are", async (type) => {
    const names = ["a", "b", "c", "d", "e", "f"];
    const value = (x, y, band) => texture(x, y, band) * (type === "uint8" ? 1 : 100) - (type === "int16" ? 9000 : 0);
    const { raster } = await readModelInput(
      geotiff({ width: 75, height: 41, names, type, value }),
      {},
      { bands: names },
    );
    expect(raster).toEqual(raster.map((_, i) => value(Math.floor(i / 6) % 75, Math.floor(i / 6 / 75), i % 6)));
  });

  it("averages whole pixels when it shrinks by a whole ratio", async () => {
    const { raster, grid } = await readModelInput(geotiff({ width: 150, height: 99, value: texture }), {
      resolution: 3,
    });
    const mean = (x, y, band) =>
      [0, 1, 2, 3, 4, 5, 6, 7, 8].reduce(
        (sum, i) => sum + texture(3 * x + (i % 3), 3 * y + Math.floor(i / 3), band),
        0,
      ) / 9;
    expect([grid.width, grid.height, grid.transform[0]]).toEqual([50, 33, 3]);
    expect(
      worst(
        raster,
        raster.map((_, i) => mean(Math.floor(i / 3) % 50, Math.floor(i / 150), i % 3)),
      ),
    ).toBeLessThan(1e-3);
  });

  it.each([1, 2, 3, 4, 5])("gives bytes of %d bands exactly, as they are and halved", async (count) => {
    const bands = ["a", "b", "c", "d", "e"].slice(0, count);
    const image = geotiff({ width: 150, height: 70, names: bands, value: texture });
    const mean = (x, y, band) =>
      [0, 1, 2, 3].reduce((sum, i) => sum + texture(2 * x + (i % 2), 2 * y + (i >> 1), band), 0) / 4;
    for (const [resolution, value] of [
      [1, texture],
      [2, mean],
    ]) {
      const { raster } = await readModelInput(image, { resolution }, { bands });
      const [width, height] = [150 / resolution, 70 / resolution];
      const toValue = (_, i) => value(Math.floor(i / count) % width, Math.floor(i / count / width), i % count);
      expect(raster).toEqual(Float32Array.from({ length: width * height * count }, toValue));
    }
  });

  it("shrinks a scene to one pixel, however coarse the resolution", async () => {
    const { raster } = await readModelInput(geotiff({ size: 8, value: (x) => 10 * x }), { resolution: 1e9 });
    expect([...raster]).toEqual([35, 35, 35]);
  });

  it("does not darken pixels beside a gap, and predicts nothing in it", async () => {
    const image = geotiff({ size: 40, nodata: 0, value: (x) => (x < 21 ? 200 : 0) });
    const { raster, grid } = await readModelInput(image, { resolution: 0.5 });
    const row = Array.from({ length: grid.width }, (_, x) => Math.round(raster[3 * x]));
    expect(row).toEqual(row.map((_, x) => (x < 42 ? 200 : Number.NaN)));
  });

  it("computes a band expression before it resizes", async () => {
    const bands = [{ name: "ratio", format: "rio-calc", expression: "red / green" }];
    const image = geotiff({ size: 8, value: (x, _y, band) => (band === 0 ? 12 : 2 + 2 * (x % 2)) });
    const { raster } = await readModelInput(image, { resolution: 2 }, { bands });
    expect([...raster]).toEqual(Array(16).fill((12 / 2 + 12 / 4) / 2));
  });
});

describe.skipIf(!python)("against OpenCV", () => {
  const SCRIPT = `
import cv2, json, sys, numpy as np
y, x, band = np.indices((int(sys.argv[2]), int(sys.argv[1]), 3))
image = ((x * x * 7 + y * 31 + x * y * 3 + band * 50) % 251).astype("f4")
print(json.dumps({name: cv2.resize(image, (32, 32), interpolation=getattr(cv2, "INTER_" + name.upper())).ravel().tolist()
                  for name in ["nearest", "linear", "cubic", "area", "lanczos4"]}))`;

  it.each([
    [50, 77],
    [20, 13],
    [64, 96],
    [45, 20],
    [234, 186],
  ])("fits a chip of %i by %i px to a tile by every method", async (width, height) => {
    for (const [method, expected] of Object.entries(JSON.parse(python(SCRIPT, width, height)))) {
      const { raster } = await readModelInput(
        geotiff({ width, height, value: texture }),
        { perChip: true },
        { resize_type: `interpolation-${method}` },
      );
      expect(worst(raster, expected), method).toBeLessThan(2e-3);
    }
  });
});
