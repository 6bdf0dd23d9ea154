import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { orientRings } from "../../src/geometry/plane.js";
import { createOverlayArea } from "../../src/vector/eval/overlay-area.js";
import { scoreFeatures } from "../../src/vector/eval/score.js";
import { readFeatures } from "../../src/vector/read/read-features.js";
import { kit, python } from "../support/needs.js";
import { box, ioWith, positions } from "./ground.js";

const turf = vi.hoisted(() => ({ calls: 0, results: 0, throws: false }));
vi.mock("@turf/intersect", async (original) => {
  const { intersect } = await original();
  return {
    intersect(features) {
      turf.calls++;
      if (turf.throws) throw new Error("Unable to complete output ring");
      const result = intersect(features);
      turf.results++;
      return result;
    },
  };
});

const labelled = (name, geometry) => ({ type: "Feature", properties: { class: name }, geometry });
const square = (name, x, width = 10) =>
  labelled(name, { type: "Polygon", coordinates: [positions(box(x, 0, x + width, 10))] });

async function score(found, truth, options) {
  const [a, b] = await Promise.all([found, truth].map((source) => readFeatures(source, "labels", ioWith())));
  return scoreFeatures(a.features, b.features, { iou: 0.5, ...options });
}

describe("scoring features against ground truth", () => {
  const found = [square("house", 2), square("house", 0), square("house", 100), square("pool", 50)];

  it("matches one to one within a class, and counts shared ground once", async () => {
    const { classes, ...total } = await score(found, [square("house", 0), square("house", 50)]);
    expect(total).toEqual({
      found: 4,
      truth: 2,
      matched: 1,
      iou: 0.238095,
      precision: 0.25,
      recall: 0.5,
      f1: 0.333333,
    });
    expect(classes.map((row) => [row.class, row.iou, row.recall])).toEqual([
      ["house", 0.3125, 0.5],
      ["pool", 0, null],
    ]);
  });

  it("ignores classes when the labels have none, or when asked to", async () => {
    const regardless = { matched: 2, iou: 0.625, classes: [] };
    expect(await score(found, [square(undefined, 0), square(undefined, 50)])).toMatchObject(regardless);
    expect(await score(found, [square("a", 0), square("b", 50)], { ignoreClass: true })).toMatchObject(regardless);
  });

  it("matches at the threshold and not under it", async () => {
    const matched = async (width, iou) => (await score([square("a", 0, width)], [square("a", 0)], { iou })).matched;
    expect([await matched(5, 0.5), await matched(4.9, 0.5), await matched(10, 1)]).toEqual([1, 0, 1]);
  });

  it("matches a point to the polygon that it is in", async () => {
    const points = [5, 25].map((x) => labelled("a", { type: "Point", coordinates: positions([x, 5])[0] }));
    expect(await score(points, [square("a", 0)])).toMatchObject({ iou: null, precision: 0.5, recall: 1 });
  });

  it("scores an empty result as nothing found", async () => {
    expect(await score([], [square("a", 0)])).toMatchObject({ iou: 0, precision: null, recall: 0, f1: 0 });
  });

  it.skipIf(!kit())("agrees with shapely on real buildings", { timeout: 60_000 }, async () => {
    const paths = ["cases/core-real-banepa/expected.geojson", "banepa/buildings-osm.geojson"].map((path) =>
      join(kit(), path),
    );
    const [iou, matched] = JSON.parse(python(BY_SHAPELY, ...paths));
    const scores = await score(...paths.map((path) => JSON.parse(readFileSync(path, "utf8"))));
    expect(scores).toMatchObject({ iou: expect.closeTo(iou, 4), matched });
  });
});

describe("the overlaps of eval", () => {
  const PIXEL_AREA = 123.0907;
  const toRings = (polygons) =>
    polygons.flatMap((rings) => orientRings(rings.map((ring) => Float64Array.from(positions(ring).flat()))));

  function intersect(a, b, overlayArea = createOverlayArea()) {
    Object.assign(turf, { calls: 0, results: 0 });
    const pixels = overlayArea("intersection", toRings(a), toRings(b)) / PIXEL_AREA;
    return { pixels, calls: turf.calls, results: turf.results };
  }

  it.each([
    ["boxes", [[box(0, 0, 4, 4)]], [[box(2, 1, 6, 4)]], 6],
    ["boxes that only touch", [[box(0, 0, 4, 4)]], [[box(4, 0, 6, 4)]], 0],
    ["an L and a triangle", [[[0, 0, 4, 0, 4, 1, 1, 1, 1, 4, 0, 4]]], [[[0, 0, 4, 0, 0, 4]]], 6],
  ])("are Turf's for %s, and the same as the sweep's", (_, a, b, pixels) => {
    expect(intersect(a, b)).toEqual({ pixels: expect.closeTo(pixels, 4), calls: 1, results: 1 });
    expect(intersect(a, b, createOverlayArea(0))).toEqual({ pixels: expect.closeTo(pixels, 4), calls: 0, results: 0 });
  });

  it.each([
    ["a self-intersecting ring", [[0, 0, 4, 4, 4, 0, 0, 4]], 8],
    ["a polygon with a hole", [box(0, 0, 4, 4), box(1, 1, 3, 3)], 12],
    ["a hole outside its shell", [box(0, 0, 2, 2), box(3, 3, 4, 4)], 5],
  ])("are the sweep's for %s", (_, rings, pixels) => {
    expect(intersect([rings], [[box(-1, -1, 9, 9)]])).toMatchObject({ pixels: expect.closeTo(pixels, 4), calls: 0 });
  });

  it("are the sweep's for several polygons, of whose union Turf can lose a piece", () => {
    const round = (ring) => ring.map((value) => Number(value.toFixed(8)));
    const a = toRings([[[4, 4, 0, 4, 4, 3]], [[5, 1, 3, 2, 4, 2]]]).map(round);
    const b = toRings([[[2, 5, 5, 5, 2, 2, 1, 2, 0, 1]], [[3, 5, 4, 0, 2, 4]]]).map(round);
    // By GEOS. Turf 7.4 gives 8.8693.
    expect(createOverlayArea()("union", a, b) / PIXEL_AREA).toBeCloseTo(9.3693, 3);
  });

  it("are the sweep's where Turf's do not add up", () => {
    const toRing = (ring) =>
      Float64Array.from(ring, (step, at) => Number(((at % 2 ? 27 : 85) + step / 1e4).toFixed(8)));
    const [a, b] = [[toRing([6, 3, 4, 3, 7, 4, 0, 5, 1, 2, 1, 0])], [toRing([2, 0, 6, 6, 7, 7, 0, 1])]];
    turf.results = 0;
    // Turf 7.4 gives 875 m².
    expect(createOverlayArea()("intersection", a, b)).toBeCloseTo(707.8, 1);
    expect(turf.results).toBe(1);
  });

  it("are the sweep's if Turf throws", ({ onTestFinished }) => {
    turf.throws = true;
    onTestFinished(() => Object.assign(turf, { throws: false }));
    expect(intersect([[box(0, 0, 4, 4)]], [[box(2, 1, 6, 4)]])).toEqual({
      pixels: expect.closeTo(6, 4),
      calls: 1,
      results: 0,
    });
  });

  it("are the sweep's once Turf has used up its budget", () => {
    const overlayArea = createOverlayArea(100);
    const calls = [0, 1, 2, 3, 4].map(() => intersect([[box(0, 0, 4, 4)]], [[box(2, 1, 6, 4)]], overlayArea).calls);
    expect(calls).toEqual([1, 1, 1, 0, 0]);
  });

  it("are found on both sides of the antimeridian", async () => {
    const strip = (west, east) => ({
      type: "Polygon",
      coordinates: [[west, east, east, west].map((lon, at) => [lon, at >> 1])],
    });
    expect(await score(strip(179, 182), strip(178, 181))).toMatchObject({ iou: 0.5, matched: 1 });
  });
});

const BY_SHAPELY = `
import json, sys, shapely
found, truth = ([shapely.make_valid(shapely.geometry.shape(f["geometry"])) for f in json.load(open(path))["features"]] for path in sys.argv[1:])
iou = lambda a, b: a.intersection(b).area / a.union(b).area
pairs = [(i, j) for i, j in shapely.STRtree(truth).query(found).T if iou(found[i], truth[j]) >= 0.5]
print(json.dumps([iou(shapely.union_all(found), shapely.union_all(truth)), min(len(set(side)) for side in zip(*pairs))]))
`;
