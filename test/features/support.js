import { join } from "node:path";
import { expect } from "vitest";
import { toGeoJson } from "../../src/vector/geojson/to-geojson.js";
import { makeFolder } from "../support/folders.js";
import { collect } from "../support/given.js";
import { writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";

/** Runs a model on one or more scenes, for these features. `model` is settings for `writeModel`, or writes itself. */
export async function answer(model, scenes, given, options = {}) {
  const files = Object.fromEntries([scenes].flat().map((scene, i) => [`${"abcd"[i]}.tif`, scene]));
  const folder = makeFolder(files);
  const item = typeof model === "function" ? model(folder) : writeModel(folder, model);
  const imagery = Object.keys(files).map((name) => join(folder, name));
  const run = await runModel(item, imagery, { features: collect(given), ...options });
  const features = run.features.map(toGeoJson);
  return { ...run, features, rows: features.map(({ properties }) => properties) };
}

export const refusal = (message, hint) => ({
  name: "InferError",
  message: expect.stringMatching(message),
  hint: expect.stringMatching(hint),
});
