import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { area } from "@turf/area";
import { booleanPointInPolygon } from "@turf/boolean-point-in-polygon";
import { featureCollection } from "@turf/helpers";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { infer } from "../../dist/index.js";
import { loadAoi } from "../../src/vector/aoi/aoi.js";
import { loadExclusion } from "../../src/vector/aoi/exclusion.js";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import {
  areaInPixels,
  dissolve,
  findPixels,
  hasTrueArea,
  intersection,
  listInvalidities,
  PIXEL,
  toTurf,
} from "../support/turf.js";
import { box, gridIn, ioWith, place, polygon } from "./ground.js";
import { anyNoise, drawn, flood, noise, painted, postprocessed, shapesOf } from "./rasters.js";

const sumAreas = (features) => features.reduce((sum, feature) => sum + areaInPixels(feature), 0);
const measureOverlap = (features) => sumAreas(features) - areaInPixels(dissolve(features));
const listLit = ({ labels }) => [...labels.keys()].filter((at) => labels[at]);

const on = await gridIn("EPSG:4326", [PIXEL, 0, 0, 0, -PIXEL, 0], 40);
const blobs = (seed) => noise({ width: 40, height: 40, seed, smooth: 5, filled: 0.45 });
// No edge passes through a pixel's centre or corner, where the two sides may fairly differ.
const ZONES = [
  polygon([1.3, 2.1, 25.7, 0.9, 13.1, 17.3, 22.3, 37.9, 3.7, 33.1], [5.3, 9.1, 9.9, 12.3, 6.1, 21.7]),
  polygon([29.3, 3.1, 44.9, 19.7, 19.9, 21.3]),
].map(toTurf);

describe("Turf, as a judge,", () => {
  const square = (...sides) => toTurf(polygon(box(...sides)));

  it("sees a polygon that is one pixel off", () => {
    const raster = drawn("...", ".1.", "...");
    expect(findPixels(square(1, 1, 2, 2), raster)).toEqual(listLit(raster));
    expect(findPixels(square(2, 1, 3, 2), raster)).not.toEqual(listLit(raster));
  });

  it("tells a sliver of overlap from a shared edge", () => {
    expect(intersection(square(0, 0, 2, 2), square(2, 0, 4, 2))).toBeNull();
    expect(areaInPixels(intersection(square(0, 0, 2.01, 2), square(2, 0, 4, 2)))).toBeCloseTo(0.02, 6);
    expect(measureOverlap([square(0, 0, 2.01, 2), square(2, 0, 4, 2)])).toBeCloseTo(0.02, 6);
  });

  it("sees an area that is 2% off", () => {
    const [feature] = place(on, [polygon(box(0, 0, 9, 9))]);
    expect(hasTrueArea(feature)).toBe(true);
    expect(hasTrueArea({ ...feature, properties: { area_m2: 1.02 * feature.properties.area_m2 } })).toBe(false);
  });
});

describe("by Turf,", () => {
  it("the polygonizer gives valid polygons with each region's pixels and area", () => {
    const property = fc.property(anyNoise(16), (pattern) => {
      const raster = noise(pattern);
      const features = shapesOf(raster, [7, 5]).map(toTurf);
      expect(listInvalidities(features)).toEqual([]);
      const pixels = features.map((feature) => findPixels(feature, raster));
      expect(pixels.map(String).sort()).toEqual(flood(raster).map(String).sort());
      expect(features.map(areaInPixels)).toEqual(pixels.map(({ length }) => expect.closeTo(length, 3)));
    });
    fc.assert(property, { numRuns: 40 });
  });

  it.each([
    [{ grow: 1.4 }],
    [{ fillHoles: 12 }],
    [{ simplify: 1.5 }],
    [{ regularize: true }],
    [{ grow: 0.5, fillHoles: 4, simplify: 0.8, regularize: true }],
  ])("post-processing with %j gives valid polygons that do not overlap", (options) => {
    // A slanted terrace with wandering walls, above blobs.
    const { labels } = noise({ width: 90, height: 110, seed: 3, smooth: 6, filled: 0.6, classes: 3 });
    const raster = painted(90, 110, (x, y) => {
      const [along, across] = [0.8 * (x - 15) + 0.6 * (y - 12), 0.8 * (y - 12) - 0.6 * (x - 15)];
      const house = Math.floor((along + Math.sin(across / 2)) / 24);
      return y > 70 ? labels[y * 90 + x] : house >= 0 && house < 3 && Math.abs(across) < 12 ? house + 1 : 0;
    });
    const features = postprocessed(raster, options, { patch: [25, 13] }).map(toTurf);
    expect(features).not.toEqual(postprocessed(raster, {}, { patch: [25, 13] }).map(toTurf));
    expect(listInvalidities(features)).toEqual([]);
    expect(measureOverlap(features)).toBeCloseTo(0, 3);
  });

  it("simplifying opens no gap between neighbours", () => {
    const raster = noise({ width: 40, height: 40, seed: 1, smooth: 6, filled: 1, classes: 4 });
    expect(areaInPixels(dissolve(postprocessed(raster, { simplify: 2 }).map(toTurf)))).toBeCloseTo(1600, 3);
  });

  it("a point on surface is inside its polygon", () => {
    const shapes = shapesOf(blobs(1));
    const points = place(on, shapes, { asPoints: true });
    const isInside = (point, at) => booleanPointInPolygon(point, toTurf(shapes[at]), { ignoreBoundary: true });
    expect(points.filter(isInside)).toHaveLength(shapes.length);
  });

  it("an AOI masks the pixels whose centres are in a zone", async () => {
    const aoi = await loadAoi({ aoi: ZONES }, ioWith());
    const mask = aoi.on(on.grid, on.projection).mask({ x: 0, y: 0, width: 40, height: 40 });
    expect(listLit({ labels: mask })).toEqual(findPixels(dissolve(ZONES), on.grid));
  });

  it.each([1, 2, 3])("an AOI keeps a small shape in the zone that its point is in (seed %d)", async (seed) => {
    const [aoi, shapes] = [await loadAoi({ aoi: ZONES }, ioWith()), shapesOf(blobs(seed))];
    const isInZone = (point) => ZONES.some((zone) => booleanPointInPolygon(point, zone));
    const points = place(on, shapes, { asPoints: true });
    const expected = place(on, shapes).filter((_, at) => isInZone(points[at]));
    expect(expected.length).toBeGreaterThan(0);
    expect(expected.length).toBeLessThan(shapes.length);
    expect(place(on, shapes, { aoi })).toEqual(expected);
  });

  it.each([1, 2, 3])("an AOI clips a large shape to its intersection with each zone (seed %d)", async (seed) => {
    const aoi = await loadAoi({ aoi: ZONES }, ioWith());
    for (const shape of shapesOf(blobs(seed))) {
      const pieces = place(on, [shape], { aoi, clipAbove: { width: 0, height: 0 } });
      const expected = ZONES.flatMap((zone) => intersection(toTurf(shape), zone) ?? []);
      expect(listInvalidities(pieces)).toEqual([]);
      // Coordinates are rounded to a hundredth of a pixel.
      expect(pieces.map(areaInPixels)).toEqual(expected.map((piece) => expect.closeTo(areaInPixels(piece), 0)));
    }
  });

  it.each([1, 2, 3])("--exclude drops just the shapes that overlap (seed %d)", async (seed) => {
    const shapes = shapesOf(blobs(seed));
    // These are on the same pixel grid, so some only touch.
    const mapped = shapesOf(noise({ width: 40, height: 40, seed: seed + 9, smooth: 3, filled: 0.2 })).map(toTurf);
    const clear = shapes.filter((shape) => !mapped.some((other) => intersection(toTurf(shape), other)));
    expect(clear.length).toBeGreaterThan(0);
    expect(clear.length).toBeLessThan(shapes.length);
    expect(place(on, shapes, { exclusion: await loadExclusion(mapped, ioWith()) })).toEqual(place(on, clear));
  });

  it.each([1, 2, 3])("--max-overlap drops just the shapes of which more is covered (seed %d)", async (seed) => {
    const shapes = shapesOf(blobs(seed));
    // Two layers, which overlap each other.
    const layers = [9, 19].map((more) => noise({ width: 40, height: 40, seed: seed + more, smooth: 3, filled: 0.2 }));
    const mapped = layers.flatMap((layer) => shapesOf(layer).map(toTurf));
    const covered = dissolve(mapped);
    const maxOverlap = 0.1501;
    const clear = shapes.filter(
      (shape) => areaInPixels(intersection(toTurf(shape), covered)) <= maxOverlap * areaInPixels(toTurf(shape)),
    );
    expect(clear.length).toBeGreaterThan(0);
    expect(clear.length).toBeLessThan(shapes.length);
    expect(place(on, shapes, { exclusion: await loadExclusion(mapped, ioWith()), maxOverlap })).toEqual(
      place(on, clear),
    );
  });

  it.each([0, -45, 78])("a whole run at %d° gives the mask as valid polygons of true area", async (latitude) => {
    const folder = makeFolder();
    const mask = noise({ width: 90, height: 70, seed: 4, smooth: 6, filled: 0.45 });
    const value = (x, y) => (mask.labels[y * mask.width + x] ? 200 : 20);
    const [item, scene] = [writeModel(folder, { size: "free" }), join(folder, "scene.tif")];
    const transform = [PIXEL, 0, 20, 0, -PIXEL, latitude];
    writeFileSync(scene, geotiff({ width: 90, height: 70, value, epsg: 4326, transform }));
    const locate = (x, y) => [20 + x * PIXEL, latitude - y * PIXEL];

    const { features } = await infer(item, scene, { tileSize: 32, threads: 1 });
    expect(listInvalidities(features)).toEqual([]);
    // Rounded coordinates move the smallest by more than the sphere does.
    const large = features.filter((feature) => findPixels(feature, mask, locate).length >= 50);
    expect(large.length).toBeGreaterThan(3);
    expect(large.filter(hasTrueArea)).toEqual(large);
    const all = dissolve(features);
    expect(findPixels(all, mask, locate)).toEqual(listLit(mask));
    expect(area(featureCollection(features)) / area(all)).toBeCloseTo(1, 5);
  });
});
