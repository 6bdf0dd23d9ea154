import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { loadModel } from "../../dist/index.js";
import { isValid } from "../../src/geometry/valid.js";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { listInvalidities, toTurf } from "../support/turf.js";
import { flood, noise, pixelsOf } from "../vector/rasters.js";

/** A pixel is a 2^-16 of a degree, so that coordinates lead straight back to pixels. */
const PIXEL = 2 ** -16;

function inPixels({ geometry }) {
  const rings = geometry.coordinates.map((ring) =>
    ring.slice(1).flatMap(([lon, lat]) => [Math.round(lon / PIXEL), Math.round(-lat / PIXEL)]),
  );
  return { parts: [rings.map((ring) => Float64Array.from(ring))] };
}

it("gives valid polygons that cover exactly the mask, and the same bytes on any number of threads", async () => {
  const folder = makeFolder();
  const item = writeModel(folder, { size: "free" });
  const models = await Promise.all([1, 2, 3, 5].map((threads) => loadModel(item, { threads })));
  const side = fc.integer({ min: 1, max: 200 });
  const cases = fc.record({
    width: side,
    height: side,
    seed: fc.nat(),
    smooth: fc.integer({ min: 1, max: 6 }),
    filled: fc.constantFrom(0.2, 0.5, 0.6, 0.9),
    tileSize: fc.integer({ min: 8, max: 96 }),
    overlap: fc.constantFrom(undefined, 0, 5),
    other: fc.integer({ min: 1, max: 3 }),
  });

  const property = fc.asyncProperty(cases, async ({ tileSize, overlap, other, ...picture }) => {
    const mask = noise(picture);
    const value = (x, y) => (mask.labels[y * mask.width + x] ? 150 + ((x + y) % 100) : 20);
    const scene = join(folder, "scene.tif");
    writeFileSync(scene, geotiff({ ...picture, value, epsg: 4326, transform: [PIXEL, 0, 0, 0, -PIXEL, 0] }));
    const [alone, together] = await Promise.all(
      [0, other].map(async (model) => {
        await models[model].save(scene, join(folder, `${model}.geojson`), { tileSize, overlap });
        return readFileSync(join(folder, `${model}.geojson`), "utf8");
      }),
    );
    expect(together).toBe(alone);

    const shapes = JSON.parse(alone).features.map(inPixels);
    expect(shapes.every(({ parts }) => isValid(parts))).toBe(true);
    // Turf takes quadratic time, and so is spared the largest.
    expect(listInvalidities(shapes.filter(({ parts }) => parts[0].length < 30).map(toTurf))).toEqual([]);
    expect(shapes.map((shape) => String(pixelsOf(shape, mask))).sort()).toEqual(flood(mask).map(String).sort());
  });
  await fc.assert(property, { numRuns: 30 }).finally(() => Promise.all(models.map((model) => model.close())));
});
