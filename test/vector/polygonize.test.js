import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { polygonizeLabels } from "../../src/vector/polygonize/polygonize.js";
import { createRandom } from "../support/fuzz.js";
import {
  anyNoise,
  drawn,
  flood,
  inOrder,
  noise,
  painted,
  pixelsOf,
  plain,
  shapesOf,
  stitchInWindows,
} from "./rasters.js";

const anyPatch = fc.tuple(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 12 }));

describe("polygonizing", () => {
  it("gives a mask's outer ring and hole in the scene's pixels", () => {
    const { labels } = drawn("111", "1.1", "111");
    const [polygon] = polygonizeLabels(labels, { x: 10, y: 20, width: 3, height: 3 });
    expect(polygon.map((ring) => [...ring])).toEqual([
      [10, 20, 13, 20, 13, 23, 10, 23],
      [11, 21, 11, 22, 12, 22, 12, 21],
    ]);
  });

  it("keeps apart regions that touch only diagonally", () => {
    expect(shapesOf(drawn("1.", ".1"))).toHaveLength(2);
  });

  it("reads labels of two bytes, at any offset in their buffer", () => {
    const labels = Uint16Array.of(9, 257, 257, 257, 1, 1, 1, 0).subarray(1);
    expect(polygonizeLabels(labels, { x: 0, y: 0, width: 7, height: 1 }).map(([ring]) => ring[2])).toEqual([3, 6]);
  });

  it("gives each region one polygon, with its pixels, its class and its mean score", () => {
    const property = fc.property(anyNoise(30), anyPatch, (pattern, patch) => {
      const raster = noise(pattern);
      raster.scores = Float32Array.from(raster.labels, createRandom(pattern.seed));
      const found = shapesOf(raster, patch).map((shape) => ({ ...shape, pixels: pixelsOf(shape, raster) }));
      found.sort((a, b) => a.pixels[0] - b.pixels[0]);
      expect(found.map(({ pixels }) => pixels.join())).toEqual(flood(raster).map(String));
      for (const { pixels, classValue, score } of found) {
        expect(classValue).toBe(raster.labels[pixels[0]]);
        expect(score).toBeCloseTo(pixels.reduce((sum, at) => sum + raster.scores[at], 0) / pixels.length, 9);
      }
    });
    fc.assert(property, { numRuns: 150 });
  });
});

describe("stitching", () => {
  it("makes a hole where two pixels that touch diagonally are one region only through another patch", () => {
    expect(shapesOf(drawn(".11", "1.1", "111"), [2, 2]).map(plain)).toEqual([
      [
        [
          [1, 0, 3, 0, 3, 3, 0, 3, 0, 1, 1, 1],
          [1, 1, 1, 2, 2, 2, 2, 1],
        ],
      ],
    ]);
  });

  it("gives the same rings however the scene is cut", () => {
    const property = fc.property(anyNoise(40), anyPatch, (pattern, patch) => {
      const raster = noise(pattern);
      expect(inOrder(shapesOf(raster, patch))).toEqual(inOrder(shapesOf(raster)));
    });
    fc.assert(property, { numRuns: 300 });
  });

  it("never gives a shape above a row that it has called settled", () => {
    const property = fc.property(anyNoise(30), anyPatch, (pattern, patch) => {
      let promised = 0;
      for (const { shapes, settled } of stitchInWindows(noise(pattern), patch)) {
        expect(shapes.every(({ parts }) => parts[0][0][1] >= promised)).toBe(true);
        promised = Math.max(promised, settled);
      }
    });
    fc.assert(property);
  });

  it("lets a region go as soon as the patch that closes it has come", () => {
    const steps = stitchInWindows(drawn(".11...", "......", "1...1."), [2, 3]);
    expect(steps.map(({ shapes }) => shapes.length)).toEqual([1, 1, 1, 0]);
  });

  it("stitches a region that spans the scene, with all its holes, and scores it 1 without scores", () => {
    const shapes = shapesOf(
      painted(401, 401, (x, y) => (x % 2 && y % 2 ? 0 : 1)),
      [63, 63],
    );
    expect(shapes.map(({ parts, score }) => [parts[0].length, parts[0][0].length, score])).toEqual([[40001, 8, 1]]);
  });
});
