// Items in the shape of fAIr's, on stand-ins for their graphs.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { run } from "../decoders/support.js";
import { geotiff } from "../support/images.js";
import { onnx, thresholdModel } from "../support/onnx.js";
import { ROOT } from "../support/run.js";
import { applySteps, load, makeGraph } from "./support.js";

const python = (folder) => ({ format: "python", expression: `models.${folder}.pipeline:preprocess` });

/** `hyperparameters` are given without their prefix. */
function describeFair(folder, { zoom, hyperparameters = {}, input, ...settings } = {}) {
  const prefixed = Object.entries(hyperparameters).map(([key, value]) => [`inference.${key}`, value]);
  return {
    ...settings,
    input: { value_scaling: undefined, pre_processing_function: python(folder), ...input },
    properties: { "fair:recommended_zoom": zoom, "mlm:hyperparameters": Object.fromEntries(prefixed) },
  };
}

const scale = ({ preprocessing }, value) => preprocessing.scaling.map((steps) => applySteps(steps, value));

/** The mask's logit is the scaled red band, and the seeds' is the scaled green one. Other channels beat both. */
function headsModel(channels) {
  const gains = Array.from({ length: channels }, (_, i) => [Number(i === 0), Number(i === channels - 1), 0]);
  return onnx({
    inputs: [{ name: "image", shape: ["N", 3, 64, 64] }],
    outputs: [{ name: "logits", shape: ["N", channels, 64, 64] }],
    nodes: [["Conv", ["image", "gains", "biases"], "logits"]],
    weights: [
      { name: "gains", shape: [channels, 3, 1, 1], data: gains.flat() },
      { name: "biases", data: gains.map(([red, green]) => (red || green ? 0 : 9)) },
    ],
  });
}

/** A terrace of two houses, whose red is only just over the mean. Unless it is standardized, the ground is one too. */
const terrace = geotiff({
  size: 64,
  value(x, y, band) {
    const inside = x >= 10 && x < 50 && y >= 20 && y < 40;
    return inside && (band === 0 || Math.abs(x - 29.5) > 3) ? 150 : 40;
  },
});

describe("fAIr's building models", () => {
  it.each([
    ["dinov3s_buildings", 3, { hyperparameters: { confidence_threshold: 0.4371, seed_min_distance: 6 } }],
    [
      "unet_effb4_buildings",
      4,
      {
        task: "instance-segmentation",
        classes: ["mask", "edt", "boundary", "centreness"],
        hyperparameters: { seed_h: 0.4, min_instance_px: 30 },
      },
    ],
  ])("%s gives each house of a terrace, unless a flag says otherwise", async (folder, channels, more) => {
    const shape = { output: { result: { shape: [-1, channels, 64, 64] } }, model: headsModel(channels) };
    const settings = describeFair(folder, { classes: ["background", "building"], zoom: 17, ...shape, ...more });
    const listHouses = ({ features }) =>
      features.map(({ properties }) => [properties.class, Math.round(properties.area_m2 / 20) * 20]);
    const split = await run(settings, terrace);
    expect(listHouses(split)).toEqual(Array(2).fill(["building", 400]));
    expect(split.warnings).toEqual([expect.stringContaining("Channel 1 is the mask")]);
    expect(listHouses(await run(settings, terrace, { seedThreshold: 100 }))).toEqual([["building", 800]]);
  });

  it.each([
    ["dinov3s_buildings", "buildings-hot"],
    ["unet_effb4_buildings", "buildings-hot-unet"],
  ])("%s is scaled and split as %s is", async (folder, name) => {
    const { properties } = JSON.parse(readFileSync(join(ROOT, "models", name, "item.json")));
    const { value_scaling } = properties["mlm:input"][0];
    const named = await load({
      input: { value_scaling },
      properties: { "mlm:hyperparameters": properties["mlm:hyperparameters"] },
    });
    const profiled = await load(describeFair(folder));
    expect(named.options).toMatchObject(profiled.options);
    expect(scale(profiled, 200)).toEqual(scale(named, 200).map((value) => expect.closeTo(value, 3)));
  });
});

describe("a profile's scaling", () => {
  it("gives way to the item's own, and so is never applied twice", async () => {
    const input = { value_scaling: [{ type: "min-max", minimum: 0, maximum: 255 }] };
    expect(scale(await load(describeFair("unet_solar_pv", { input })), 51)).toEqual([0.2, 0.2, 0.2]);
  });

  it("gives way to --divide-by, which such an item used to need", async () => {
    expect(scale(await load(describeFair("unet_roads")), 51)).toEqual([0.2, 0.2, 0.2]);
    const flagged = await load(describeFair("unet_roads"), { divideBy: 255 });
    expect([scale(flagged, 51), flagged.warnings]).toEqual([
      [51, 51, 51],
      expect.stringContaining("The flags replace"),
    ]);
  });
});

it.each([
  [
    "yolo11m_swimming_pools",
    { zoom: 18, size: 512, model: thresholdModel({ size: 512 }) },
    { resolution: { zoom: 19 } },
  ],
  [
    "segformer_parking_lot",
    { zoom: 18, size: 512, model: thresholdModel({ size: 512 }), hyperparameters: { imagenet_norm: true } },
    { resolution: { zoom: 19 }, options: { upsample: true } },
  ],
  [
    "deepforest_unet_tree",
    { zoom: 20, hyperparameters: { model_gsd_m: 0.5, min_area_px: 400, simplify_px: 2, max_input_px: 1024 } },
    { options: { resolution: 0.5, minArea: 100, simplify: 1 } },
  ],
  [
    "yolo_swag_waste_grid_segmentation",
    {
      model: makeGraph({ image: ["N", 3, 64, 64] }, { logits: ["N", 2] }),
      output: { result: {} },
      hyperparameters: { cell_size_m: 8 },
    },
    { task: "classification", options: { resolution: 8 / 128 } },
  ],
])("reads the scale and the keys of %s", async (folder, settings, expected) => {
  const model = await load(describeFair(folder, settings));
  expect(model).toMatchObject(expected);
  expect(model.warnings).toMatch(/^[^\n]+is not run[^\n]+$/);
});

it("does not cut a road's surface at the threshold of its ridges", async () => {
  const { options } = await load(
    describeFair("chesapeake_rsc_v2", { hyperparameters: { confidence_threshold: 0.08 } }),
  );
  expect(options.threshold).toBeUndefined();
});

it.each([
  ["dinov3s_road_surface_classification", "given roads"],
  ["retinanet_tree_groups", "outside the graph"],
])("refuses %s, whose graph alone gives a wrong map, and warns if its scaling is given", async (folder, reason) => {
  await expect(load(describeFair(folder))).rejects.toThrow(reason);
  const { warnings } = await load(describeFair(folder), { divideBy: 255 });
  expect(warnings).toContain(reason);
});
