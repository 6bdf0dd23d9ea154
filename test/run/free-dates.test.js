import { expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { onnx, writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";

const sum = onnx({
  inputs: [{ name: "image", shape: ["N", "T", 1, 64, 64] }],
  outputs: [{ name: "logits", shape: ["N", 1, 64, 64] }],
  nodes: [["ReduceSum", ["image", "time"], "logits", { keepdims: 0 }]],
  weights: [{ name: "time", type: "int64", data: [1] }],
});

it.each([[[5]], [[5, 20, 100]]])("fills a free time axis with a date for each argument: %j", async (values) => {
  const tensor = { shape: [-1, -1, 1, 64, 64], dim_order: ["batch", "time", "bands", "height", "width"] };
  const input = { input: tensor, value_scaling: null };
  const item = writeModel(makeFolder(), { model: sum, task: "regression", bands: ["grey"], input });
  const dates = values.map((value) => geotiff({ size: 8, bands: 1, value }));
  const { raster } = await runModel(item, dates, {}, { raster: true });
  expect([...new Set(raster)]).toEqual([values.reduce((a, b) => a + b)]);
});
