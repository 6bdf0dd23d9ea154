import { join } from "node:path";
import { expect, it } from "vitest";
import { splitCpuTime } from "../../bench/split.mjs";
import { makeFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { writeModel } from "../support/onnx.js";

// The script drives the run's inner parts, and the type checker does not see it.
it("splits the CPU time of a run that finds every feature", async () => {
  const folder = makeFolder({ "scene.tif": squares() });
  const work = { item: writeModel(folder), imagery: [join(folder, "scene.tif")] };
  expect(await splitCpuTime(work, folder)).toMatchObject({ tiles: 1, features: 4 });
});
