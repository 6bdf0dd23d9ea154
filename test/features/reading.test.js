import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { createRandom } from "../support/fuzz.js";
import { boxAt, collect, colourClassifier, corners } from "../support/given.js";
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

/** The share of the file that is fetched for houses at these places. */
async function measureFetched(model, places) {
  const server = await servePaths((path) => (path === "/scene.tif" ? scene : undefined));
  const features = collect(places.map(([x, y]) => boxAt([x, y, x + 20, y + 20])));
  const run = await runModel(writeModel(makeFolder(), model), `${server.url}/scene.tif`, { features, threads: 2 });
  expect(run.features.filter(({ properties }) => properties.class !== null)).toHaveLength(places.length);
  return server.seen.bytes / scene.length;
}

it.each([
  ["a classifier", colourClassifier(), ["tile", "thatch"]],
  ["a segmentation", {}, ["bright", "background"]],
])("%s asks a tile server only for the ground near its features", async (_, model, classes) => {
  const zoom = 18;
  const toLonLat = (x, y) => [
    (360 * x) / 2 ** zoom - 180,
    (Math.atan(Math.sinh(Math.PI * (1 - (2 * y) / 2 ** zoom))) * 180) / Math.PI,
  ];
  const tiles = [
    [140000, 100000],
    [140030, 100020],
  ];
  const houses = tiles.map(([x, y]) => {
    const ring = corners([x + 0.45, y + 0.45, x + 0.55, y + 0.55]).map((corner) => toLonLat(...corner));
    return { type: "Feature", properties: {}, geometry: { type: "Polygon", coordinates: [[...ring, ring[0]]] } };
  });
  const asked = new Set();
  const server = await servePaths((path) => {
    asked.add(path);
    const background = path === `/${zoom}/140000/100000` ? "#fee" : "#030";
    return sharp({ create: { width: 256, height: 256, channels: 3, background } })
      .png()
      .toBuffer();
  });
  const options = { features: collect(houses), zoom };
  const run = await runModel(writeModel(makeFolder(), model), `${server.url}/{z}/{x}/{y}`, options);
  expect(run.features.map(({ properties }) => properties.class)).toEqual(classes);
  // Their bounds hold 651 tiles.
  expect(asked.size).toBeLessThan(20);
});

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
