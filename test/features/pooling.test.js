import { booleanPointInPolygon } from "@turf/boolean-point-in-polygon";
import { describe, expect, it } from "vitest";
import { sumTiles } from "../../src/plan/plan.js";
import { boxAt, corners, lineAt, pointAt, polygonAt } from "../support/given.js";
import { geotiff } from "../support/images.js";
import { onnx } from "../support/onnx.js";
import { tokenModel } from "../support/tokens.js";
import { answer } from "./support.js";

const SIZE = { width: 500, height: 400 };
const height = (x, y) => 1 + ((x * 7 + y * 13) % 200) + (x > 250 ? 40 : 0);
const SCENE = geotiff({ ...SIZE, value: (x, y) => height(x, y) });
const HEIGHTS = { task: "regression", bands: ["red"], input: { value_scaling: null } };

/** The mean over the scene's pixels whose centres Turf finds inside. */
function meanInside(rings, value) {
  const polygon = { type: "Polygon", coordinates: rings.map((ring) => [...ring, ring[0]]) };
  const values = [];
  for (let y = 0; y < SIZE.height; y++) {
    for (let x = 0; x < SIZE.width; x++)
      if (booleanPointInPolygon([x + 0.5, y + 0.5], polygon)) values.push(value(x, y));
  }
  const valid = values.filter((one) => one !== undefined);
  return valid.reduce((sum, one) => sum + one) / valid.length;
}

const SHAPES = {
  "a slanted house": [
    [
      [20.2, 30.1],
      [31.7, 22.3],
      [44.1, 39.9],
      [30.3, 47.2],
    ],
  ],
  "a field with a hole, over many tiles and blocks": [
    [
      [10.3, 10.2],
      [480.1, 25.7],
      [400.6, 390.3],
      [35.2, 300.9],
    ],
    corners([100.2, 100.3, 300.1, 200.7]).reverse(),
  ],
  "a plot that runs off the scene": [corners([440.2, 330.3, 520.1, 420.7])],
  "a thin verge": [
    [
      [50.1, 50.2],
      [200.3, 120.1],
      [200.3, 120.9],
      [50.1, 51],
    ],
  ],
};

describe("a regression", () => {
  it.each(Object.entries(SHAPES))("gives the mean of the pixels whose centres are in %s", async (_, rings) => {
    const { rows, warnings } = await answer(HEIGHTS, SCENE, [polygonAt(rings)]);
    expect(rows[0].mean).toBeCloseTo(meanInside(rings, height), 2);
    expect(warnings).toEqual([]);
  });

  it("gives the pixel under a point, and under a polygon that holds no pixel's centre", async () => {
    const { rows } = await answer(HEIGHTS, SCENE, [pointAt([300.9, 70.1]), boxAt([40.6, 80.6, 40.9, 80.9])]);
    expect(rows.map(({ mean }) => mean)).toEqual([height(300, 70), height(40, 80)]);
  });

  it("gives the mean along a line, with its length", async () => {
    const ramp = geotiff({ ...SIZE, value: (x) => x >> 1 });
    const { rows } = await answer(HEIGHTS, ramp, [
      lineAt([
        [100, 50.5],
        [300, 50.5],
      ]),
    ]);
    expect(rows[0]).toMatchObject({ mean: expect.closeTo(99.75, 0), length_m: expect.closeTo(200, 0) });
  });

  it("leaves nodata out, and gives null where all is", async () => {
    const value = (x, y) => (x < 100 ? undefined : height(x, y));
    const scene = geotiff({ ...SIZE, nodata: 0, value: (x, y) => value(x, y) ?? 0 });
    const rings = [corners([90.2, 10.2, 140.2, 40.2])];
    const { rows } = await answer(HEIGHTS, scene, [polygonAt(rings), boxAt([70, 10, 90, 30])]);
    expect(rows.map(({ mean }) => mean)).toEqual([expect.closeTo(meanInside(rings, value), 3), null]);
  });

  it("names a mean for each band", async () => {
    const model = { task: "regression", output: { bands: ["height", "cover", "age"] } };
    const { rows } = await answer(model, geotiff({ size: 64, value: [51, 102, 204] }), [boxAt([5, 5, 20, 20])]);
    expect(rows[0]).toMatchObject({
      mean_height: expect.closeTo(0.2),
      mean_cover: expect.closeTo(0.4),
      mean_age: expect.closeTo(0.8),
    });
  });

  it("joins the parts of a feature that lie in several scenes, by their ground", async () => {
    const scenes = [geotiff({ size: 64, value: 10 }), geotiff({ size: 32, x: 64, pixel: 2, value: 50 })];
    const { rows, plan } = await answer(HEIGHTS, scenes, [boxAt([54, 10, 94, 30])], { perChip: true });
    expect(plan.scenes).toHaveLength(2);
    expect(rows[0]).toMatchObject({ mean: expect.closeTo(40, 3), source: "b" });
  });

  it("does not average dates, and says so", async () => {
    const scenes = [10, 50].map((value) => geotiff({ size: 64, value }));
    const { rows, warnings } = await answer(HEIGHTS, scenes, [boxAt([10, 10, 30, 30])], { perChip: true });
    expect(rows).toMatchObject([{ mean: 10, source: "a" }]);
    expect(warnings).toContainEqual(expect.stringContaining("Where scenes overlap"));
  });

  it("runs only the tiles that own a pixel of some feature", async () => {
    const count = async (given) => sumTiles((await answer(HEIGHTS, SCENE, given, { overlap: 0 })).plan.blocks);
    expect(await count([boxAt([10, 10, 20, 20]), pointAt([450, 350])])).toBe(2);
    // Of its five by five tiles, the nine in the middle lie in its hole.
    expect(await count([polygonAt([corners([10, 10, 310, 310]), corners([20, 20, 300, 300]).reverse()])])).toBe(16);
  });
});

describe("a segmentation", () => {
  const chance = (x, y) => 1 / (1 + Math.exp(10 - (20 * height(x, y)) / 255));

  it.each(Object.entries(SHAPES))("averages its probabilities in %s", async (_, rings) => {
    const { rows } = await answer({}, SCENE, [polygonAt(rings)]);
    const bright = meanInside(rings, chance);
    const scores = { bright: expect.closeTo(bright, 3), background: expect.closeTo(1 - bright, 3) };
    const best = bright > 0.5 ? "bright" : "background";
    expect(rows[0]).toMatchObject({ class: best, class_value: Number(bright > 0.5), score: scores[best], scores });
  });

  const THIRD_BRIGHT = geotiff({ size: 64, value: (x) => (x < 20 ? 255 : 0) });
  const BOX = [boxAt([10, 10, 40, 30])];

  it("cuts the mean at the user's threshold, and not at the one that its item has for pixels", async () => {
    const model = { properties: { "mlm:hyperparameters": { "inference.threshold": 0.3 } } };
    const runs = await Promise.all(
      [{}, { threshold: 0.3 }].map((options) => answer(model, THIRD_BRIGHT, BOX, options)),
    );
    expect(runs.map(({ rows }) => rows[0].class)).toEqual(["background", "bright"]);
  });

  it.each([
    ["says so", { properties: { "mlm:hyperparameters": { "inference.needs_features": true } } }],
    [
      "names fAIr's damage pipeline",
      {
        input: {
          pre_processing_function: { format: "python", expression: "models.dinov3_damage.pipeline:preprocess" },
        },
      },
    ],
  ])("that is only for given features is warned of without them, if its item %s", async (_, model) => {
    const runs = await Promise.all(
      [{}, { features: undefined }].map((options) => answer(model, THIRD_BRIGHT, BOX, options)),
    );
    expect(runs.map(({ warnings }) => warnings.some((warning) => warning.includes("grades all the ground")))).toEqual([
      false,
      true,
    ]);
  });

  it("that gives class values answers with each class's share of the pixels", async () => {
    const model = onnx({
      inputs: [{ name: "image", shape: [1, 3, 64, 64] }],
      outputs: [{ name: "logits", type: "int64", shape: [1, 1, 64, 64] }],
      nodes: [["ArgMax", "image", "logits", { axis: 1 }]],
    });
    const scene = geotiff({ size: 64, value: (x, _, band) => (band === (x < 20 ? 0 : 2) ? 200 : 10) });
    const { rows } = await answer(
      { model, classes: ["background", "crop", "water"], output: { result: {} } },
      scene,
      BOX,
    );
    expect(rows[0]).toMatchObject({ class: "water", score: 0.6667 });
    expect(rows[0].scores).toEqual({ water: 0.6667, background: 0.3333 });
  });

  it("that is multi-label has no class where none reaches one half", async () => {
    const model = onnx({
      inputs: [{ name: "image", shape: [1, 3, 64, 64] }],
      outputs: [{ name: "logits", shape: [1, 3, 64, 64] }],
      nodes: [
        ["Sub", ["image", "half"], "centred"],
        ["Sigmoid", "centred", "logits"],
      ],
      weights: [{ name: "half", data: [0.5] }],
    });
    const scene = geotiff({ size: 64, value: (x, _, band) => (x > 32 && band === 1 ? 255 : 0) });
    const { rows } = await answer({ model, classes: ["a", "b", "c"] }, scene, [
      boxAt([2, 2, 20, 20]),
      boxAt([40, 2, 60, 20]),
    ]);
    expect(rows.map((row) => row.class)).toEqual([null, "b"]);
  });
});

it("patch embeddings are averaged under a feature", async () => {
  const model = { model: tokenModel(), task: "embedding", classes: [], output: { result: {} } };
  const scene = geotiff({ size: 64, value: (x) => (x < 16 ? 51 : 204) });
  const { rows } = await answer(model, scene, [boxAt([1, 1, 31, 31])], { pooling: "none" });
  expect(rows[0].embedding).toEqual(Array(3).fill(expect.closeTo(0.5, 4)));
});
