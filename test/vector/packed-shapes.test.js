import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createGeoreferencer } from "../../src/vector/georeference/georeference.js";
import { createReprojector } from "../../src/vector/georeference/reproject.js";
import { reprojectPacked } from "../../src/vector/georeference/reproject-packed.js";
import { packShapes, unpackShapes } from "../../src/vector/packed-shapes.js";
import { polygonizeRegions } from "../../src/vector/polygonize/polygonize.js";
import { expandSpans, listSpans } from "../../src/vector/polygonize/spans.js";
import { box, gridIn, line, polygon } from "./ground.js";
import { anyNoise, noise } from "./rasters.js";

function polygonizeAt(raster, x = 0, y = 0) {
  return polygonizeRegions(raster.labels, undefined, { ...raster, x, y }, raster);
}

const region = (...rings) => ({ ...polygon(...rings), classValue: 0, score: 0.5 });

describe("packed shapes", () => {
  it("are the regions of their spans, but for those that were skipped", () => {
    const property = fc.property(anyNoise(40), fc.array(fc.nat()), (settings, picks) => {
      const regions = polygonizeAt(noise(settings));
      const all = [...expandSpans(listSpans(regions, [7, 0, 9, 3]))];
      const skipped = new Set(all.length > 0 ? picks.map((pick) => pick % all.length) : []);
      const packed = packShapes([...listSpans(regions, [7, 0, 9, 3], skipped)]);
      expect(all).toHaveLength(regions.labels.length);
      expect(unpackShapes(structuredClone(packed))).toEqual(all.filter((_, index) => !skipped.has(index)));
    });
    fc.assert(property, { numRuns: 30, seed: 1 });
  });

  it("keep lines, several parts, keypoints, properties, and the lack of a score", () => {
    const shapes = [
      line(0, 0, 1.5, 2),
      { ...region(), parts: [...polygon(box(0, 0, 9, 9), box(1, 1, 2, 2)).parts, ...polygon(box(20, 0, 21, 1)).parts] },
      { ...region(box(0, 0, 1, 1)), keypoints: [[1, Number.NaN, 0.5]] },
      { ...region(box(0, 0, 1, 1)), properties: { angle: 3 } },
      polygon(box(0, 0, 1, 1)),
    ];
    expect(unpackShapes(structuredClone(packShapes(shapes)))).toEqual(shapes);
  });
});

describe("georeferencing packed shapes", () => {
  // The regions lie across four cells. The last box has the table slot of the first cell.
  const regions = polygonizeAt(noise({ width: 24, height: 24, seed: 1, classes: 2, filled: 0.9 }), 500, 500);
  const shapes = [
    ...expandSpans(listSpans(regions, [1, 2])),
    region(box(0, 0, 8200, 3)),
    region([0, 0, 10, 0, 10, 10, 5, 0.01, 0, 10]),
    region(box(0.5, 0, 3, 3)),
    { ...line(0, 0, 5, 0, 5, 5), classValue: 1, score: 1 },
    region(box(8200, 10, 8205, 12)),
  ];

  it.each([
    ["UTM", "EPSG:32645", [0.3, 0, 350_000, 0, -0.3, 3_060_000], true],
    ["a mirrored and rotated grid", "EPSG:32721", [0.8, 0.6, 350_000, -0.6, 0.8, 6_060_000], true],
    ["the antimeridian", "EPSG:4326", [1e-4, 0, 180 - 0.0512, 0, -1e-4, 0], true],
    ["a pole", "EPSG:3031", [10, 0, -5120, 0, -10, 5120], false],
    ["pixels too coarse for a polynomial", "EPSG:3857", [1000, 0, 0, 0, -1000, 9_000_000], false],
  ])("gives the same bits as one by one, on %s", async (_, crs, transform, isFast) => {
    const on = await gridIn(crs, transform, 9000, 1000);
    const georeference = createGeoreferencer({ ...on, source: "scene", classes: [], asPoints: false });
    const expected = georeference(shapes);
    expect(georeference(packShapes(shapes))).toEqual(expected);
    const done = reprojectPacked(createReprojector(on.grid, on.projection), packShapes(shapes));
    expect(done.some(Boolean)).toBe(isFast);
  });
});
