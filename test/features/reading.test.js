import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { createRandom } from "../support/fuzz.js";
import { boxAt, collect, colourClassifier } from "../support/given.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";
import { servePaths } from "../support/servers.js";

const SIDE = 3072;
const scene = geotiff({
  size: SIDE,
  tile: 128,
  value: (x, y, band) => (((x >> 6) + (y >> 6) + band) % 3 === 0 ? 220 : 30),
});

/** The share of the file that is fetched for houses at these corners. */
async function measureFetched(model, corners) {
  const server = await servePaths((path) => (path === "/scene.tif" ? scene : undefined));
  const features = collect(corners.map(([x, y]) => boxAt([x, y, x + 20, y + 20])));
  const run = await runModel(writeModel(makeFolder(), model), `${server.url}/scene.tif`, { features, threads: 2 });
  expect(run.features.filter(({ properties }) => properties.class !== null)).toHaveLength(corners.length);
  return server.seen.bytes / scene.length;
}

describe.each([
  ["a classifier", colourClassifier()],
  ["a segmentation", {}],
])("the imagery that %s reads", (_, model) => {
  const random = createRandom(7);
  const scatter = (count) =>
    Array.from({ length: count }, () => [random(), random()].map((share) => share * (SIDE - 20)));

  it("is little more than what lies under a few features", async () => {
    expect(await measureFetched(model, scatter(10))).toBeLessThan(0.07);
  });

  it("is each part about once, for many features in no order", async () => {
    // Blocks share the chunks on their borders, and those of so small a scene are small.
    expect(await measureFetched(model, scatter(5000))).toBeLessThan(1.7);
  });
});
