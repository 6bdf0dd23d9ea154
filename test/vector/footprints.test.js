import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { listEdges, ringContains } from "../../src/geometry/edges.js";
import { measureBox } from "../../src/geometry/plane.js";
import { polygonizeLabels } from "../../src/vector/polygonize/polygonize.js";
import { loadPostprocessor } from "../../src/vector/postprocess/load.js";
import { createPostprocessor } from "../../src/vector/postprocess/postprocess.js";
import { cutFootprint } from "../../src/vector/regularize/footprint.js";
import { closeSlivers } from "../../src/vector/regularize/party-walls.js";
import { createRandom } from "../support/fuzz.js";
import { needsPython } from "../support/needs.js";
import { areaInPixels, dissolve, listInvalidities, toTurf } from "../support/turf.js";
import { areaOf, boxed, inOrder, noise, painted, pixelsOf, plain, postprocessed } from "./rasters.js";

const python = needsPython("shapely>=2.0");
const RUNS = Number(process.env.FUZZ_RUNS ?? 12);
const FRAME = { width: 9999, height: 99999, metres: [0.3, 0.3] };
const CLASSES = [{ value: 1 }, { value: 2 }];

const ring = (left, top, right, bottom) => Float64Array.of(left, top, right, top, right, bottom, left, bottom);
const mask = (score, ...boxes) => ({
  kind: "polygon",
  classValue: 1,
  score,
  parts: boxes.map((box) => [ring(...box)]),
});
const areasByScore = (shapes) => Object.fromEntries(shapes.map((shape) => [shape.score, areaOf(shape)]));
const isSquared = ({ properties }) => properties.squared;

/** Feeds shapes from the top down, `rows` at a time, and the other way round within those. */
function run(shapes, options, outlines = "separate", rows = Infinity) {
  const postprocessor = createPostprocessor({ classes: CLASSES, ...options }, FRAME, outlines);
  if (rows === Infinity) return postprocessor.add(shapes, Infinity);
  const tops = shapes.map(({ parts }) => measureBox(parts.flat())[1]);
  const done = [];
  for (let row = Math.min(...tops); row <= Math.max(...tops); row += rows) {
    const next = shapes.filter((_, at) => tops[at] >= row && tops[at] < row + rows);
    done.push(...postprocessor.add(next.reverse(), row + rows));
  }
  return [...done, ...postprocessor.finish()];
}

/** Ragged masks or turned boxes that overlap, around row 512, where one band of rows ends. */
function scatter(seed, outlines, window = { x: 40, y: 450, width: 110, height: 130 }) {
  const random = createRandom(seed);
  return Array.from({ length: 14 }, (_, index) => {
    const [x, y] = [window.x + window.width * random(), window.y + window.height * random()];
    const [long, wide, wobble] = [8 + 20 * random(), 6 + 12 * random(), 2 * random()];
    const angle = random() < 0.3 ? 0 : 0.4 + random() ** 3;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const shape = { kind: "polygon", classValue: 1 + (index % 2), score: Math.ceil(8 * random()) / 8 };
    if (outlines === "boxes") {
      const turn = (_, at, own) =>
        at % 2 ? y + own[at - 1] * sin + own[at] * cos : x + own[at] * cos - own[at + 1] * sin;
      return { ...shape, parts: [[ring(-long, -wide, long, wide).map(turn)]] };
    }
    const { labels } = painted(80, 80, (column, row) => {
      const [u, v] = [(column - 40) * cos + (row - 40) * sin, (row - 40) * cos - (column - 40) * sin];
      const isInside = Math.abs(u + wobble * Math.sin(v / 2)) < long && Math.abs(v + wobble * Math.sin(u / 3)) < wide;
      return Number(isInside !== random() < 0.002);
    });
    const at = { x: Math.round(x) - 40, y: Math.round(y) - 40, width: 80, height: 80 };
    return { ...shape, parts: polygonizeLabels(labels, at) };
  });
}

describe("--disjoint", () => {
  const options = { disjoint: true };

  it.each(["separate", "boxes", "shared-in-class"])("gives the ground to the better score among %s", (outlines) => {
    const shapes = [mask(0.5, [0, 0, 20, 10]), { ...mask(0.9, [15, 0, 40, 10]), classValue: 2 }];
    expect(areasByScore(run(shapes, options, outlines))).toEqual({ 0.5: 150, 0.9: 250 });
  });

  it("keeps the largest part of what is left, and drops an outline that is covered", () => {
    const shapes = [mask(0.5, [0, 0, 40, 10]), mask(0.9, [10, 0, 20, 20]), mask(0.3, [12, 12, 18, 18])];
    expect(areasByScore(run(shapes, options))).toEqual({ 0.5: 200, 0.9: 200 });
  });

  it("chooses among a mask's parts after the cut", () => {
    const shapes = [mask(0.5, [0, 0, 20, 10], [30, 0, 38, 10]), mask(0.9, [0, 0, 15, 10])];
    expect(areasByScore(run(shapes, options))).toEqual({ 0.5: 80, 0.9: 150 });
  });

  it("lets no speck that it drops make a hole in a neighbour", () => {
    const shapes = [mask(0.5, [0, 0, 20, 10]), mask(0.9, [5, 5, 7, 7], [30, 0, 40, 10])];
    expect(areasByScore(run(shapes, options))).toEqual({ 0.5: 200, 0.9: 100 });
  });

  it("keeps one of two that are the same, and the smaller of two with one score whole", () => {
    expect(run([mask(0.5, [0, 0, 9, 9]), mask(0.5, [0, 0, 9, 9])], options)).toHaveLength(1);
    expect(run([mask(1, [0, 0, 9, 9]), mask(1, [2, 2, 4, 4])], options).map(areaOf)).toEqual([77, 4]);
  });

  it("gives each mask only pixels of its own that no better outline has", () => {
    const size = { width: 200, height: 200 };
    const property = fc.property(fc.nat(), (seed) => {
      const scattered = scatter(seed, "separate", { x: 40, y: 40, width: 110, height: 110 });
      const shapes = scattered.map((shape, at) => ({ ...shape, score: at / 20 }));
      const taken = new Set();
      for (const shape of run(shapes, options)) {
        const own = new Set(pixelsOf(shapes[Math.round(20 * shape.score)], size));
        const pixels = pixelsOf(shape, size);
        expect(pixels.filter((at) => !own.has(at) || taken.has(at))).toEqual([]);
        for (const at of pixels) taken.add(at);
      }
    });
    fc.assert(property, { numRuns: RUNS / 2 });
  });

  const anyCase = fc.record({
    seed: fc.nat(),
    outlines: fc.constantFrom("separate", "separate", "boxes"),
    grow: fc.constantFrom(0, 0.5),
    fillHoles: fc.constantFrom(0, 2),
    simplify: fc.constantFrom(0, 0.5),
    regularize: fc.constantFrom(true, true, false),
    minArea: fc.constantFrom(0, 5),
  });

  it("does not depend on how the scene was cut", () => {
    const property = fc.property(anyCase, fc.boolean(), ({ seed, outlines, ...rest }, disjoint) => {
      const [whole, cut] = [Infinity, 7].map((rows) =>
        run(scatter(seed, outlines), { ...rest, disjoint }, outlines, rows),
      );
      expect(inOrder(cut)).toEqual(inOrder(whole));
    });
    fc.assert(property, { numRuns: 2 * RUNS });
  });

  it.skipIf(!python)("gives single polygons that GEOS finds valid and apart, and square where they say so", () => {
    const script = `
import json, sys, numpy, shapely
for case in map(json.loads, sys.argv[1:]):
    polygons = []
    for squared, (rings,) in case:
        rings = [numpy.reshape(ring, (-1, 2)) for ring in rings]
        polygons.append(shapely.Polygon(rings[0], rings[1:]))
        for ring in rings if squared else []:
            walls = ring - numpy.roll(ring, 1, 0)
            walls = walls / numpy.hypot(*walls.T)[:, None]
            assert abs((walls * numpy.roll(walls, 1, 0)).sum(1)).max() < 0.01
    assert all(shapely.is_valid(polygons))
    assert sum(shapely.area(polygons)) - shapely.union_all(polygons, grid_size=1e-6).area < 0.01
    print("ok")`;
    for (let seed = 0; seed < RUNS / 4; seed++) {
      const cases = fc.sample(anyCase, { numRuns: 12, seed }).map(({ seed, outlines, ...rest }) => {
        const shapes = run(scatter(seed, outlines), { ...rest, disjoint: true }, outlines);
        return JSON.stringify(shapes.map((shape) => [shape.properties?.squared, plain(shape)]));
      });
      expect(python(script, ...cases)).toBe("ok\n".repeat(12));
    }
  });

  it("holds few of a chain of outlines, each better than the last", () => {
    const postprocessor = createPostprocessor({ disjoint: true, regularize: true }, FRAME, "separate");
    let [written, mostHeld] = [0, 0];
    for (let at = 0; at < 400; at++) {
      written += postprocessor.add([mask(at / 400, [0, 30 * at, 40, 30 * at + 35])], 30 * at + 30).length;
      mostHeld = Math.max(mostHeld, at - written);
    }
    expect(mostHeld).toBeLessThan(40);
    expect(written + postprocessor.finish().length).toBe(400);
  });
});

describe("--min-area", () => {
  it("drops each smaller part of a mask", async () => {
    const postprocessor = await loadPostprocessor({ minArea: 5 }, FRAME, "separate");
    const [shape] = postprocessor.add([mask(1, [0, 0, 10, 10], [20, 0, 27, 7], [30, 0, 38, 8])], Infinity);
    expect(plain(shape)).toEqual(plain(mask(1, [0, 0, 10, 10], [30, 0, 38, 8])));
  });

  it("does not let specks add up", () => {
    expect(run([mask(1, [0, 0, 6, 6], [20, 0, 27, 7])], { minArea: 5 }).map(areaOf)).toEqual([49]);
  });
});

describe("--regularize", () => {
  /** Rows of houses of 26 by 34 pixels, back to back, whose walls wander. The first starts near row 400. */
  function makeBlock({ angle, wobble, houses, rows }) {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return painted(100 + Math.ceil(26 * houses * cos), 500 + Math.ceil(26 * houses * sin), (x, y) => {
      const [u, v] = [(x - 80) * cos + (y - 400) * sin, (y - 400) * cos - (x - 80) * sin];
      const house = Math.floor((u + wobble * Math.sin(v / 2 + u / 9)) / 26);
      const row = Math.floor((v + wobble * Math.sin(u / 2.3)) / 34);
      return house >= 0 && house < houses && row >= 0 && row < rows ? 1 + (house % 2) + 2 * row : 0;
    });
  }
  const anyBlock = fc.record({
    angle: fc.integer({ min: 0, max: 157 }).map((hundredths) => hundredths / 100),
    wobble: fc.constantFrom(0, 0.7, 1.3),
    houses: fc.integer({ min: 2, max: 12 }),
    rows: fc.constantFrom(1, 2),
  });

  it("makes a block of houses rectangles that share their walls, whatever the blocks", () => {
    const property = fc.property(anyBlock, fc.constantFrom(0, 0.5), (block, grow) => {
      const square = (patch) => {
        const shapes = postprocessed(makeBlock(block), { regularize: true, grow, minArea: 5 }, { ...FRAME, patch });
        return shapes.filter((shape) => areaOf(shape) > 100);
      };
      const houses = square();
      expect(houses.map(isSquared)).toEqual(Array(block.houses * block.rows).fill(true));
      expect(houses.map(({ parts }) => parts[0][0].length / 2)).toEqual(houses.map(() => 4));
      // Points a thousandth of a pixel outside the middle of each wall: all but the outer ones are in a neighbour.
      const probes = houses.flatMap(({ parts: [[shell]] }) =>
        listEdges(shell, true).map(([x0, y0, x1, y1]) => {
          const step = 1e-3 / Math.hypot(x1 - x0, y1 - y0);
          const [x, y, dx, dy] = [(x0 + x1) / 2, (y0 + y1) / 2, (y1 - y0) * step, (x0 - x1) * step];
          const count = (side) => houses.filter(({ parts }) => ringContains(parts[0][0], x + side * dx, y + side * dy));
          return { inside: count(-1).length, outside: count(1).length };
        }),
      );
      expect(probes.filter(({ inside }) => inside !== 1)).toEqual([]);
      expect(probes.filter(({ outside }) => outside === 0)).toHaveLength(2 * (block.houses + block.rows));
      expect(inOrder(square([64, 48]))).toEqual(inOrder(houses));
    });
    fc.assert(property, { numRuns: RUNS });
  });

  it("loses no region of any land cover, and leaves them valid and apart", () => {
    const anyCover = fc.record({
      seed: fc.nat(),
      smooth: fc.constantFrom(5, 9, 16),
      filled: fc.constantFrom(0.5, 0.7, 1),
      classes: fc.constantFrom(1, 4),
    });
    const property = fc.property(anyCover, fc.constantFrom(0, 0.4), (cover, simplify) => {
      const raster = noise({ width: 70, height: 70, ...cover });
      const shapes = postprocessed(raster, { regularize: true, simplify }, { ...FRAME, patch: [30, 20] });
      expect(shapes).toHaveLength(postprocessed(raster, {}).length);
      const features = shapes.map(toTurf);
      expect(listInvalidities(features)).toEqual([]);
      const total = features.reduce((sum, feature) => sum + areaInPixels(feature), 0);
      expect(areaInPixels(dissolve(features))).toBeCloseTo(total, 1);
    });
    fc.assert(property, { numRuns: RUNS / 2, seed: 1 });
  });

  it("follows a curved street", () => {
    const crescent = painted(260, 260, (x, y) => {
      const house = Math.floor((Math.atan2(y - 10, x - 10) * 200) / 26);
      return Math.abs(Math.hypot(x - 10, y - 10) - 200) < 17 && house >= 0 && house < 12 ? 1 + (house % 2) : 0;
    });
    const [before, after] = [false, true].map((regularize) => postprocessed(crescent, { regularize }, FRAME));
    expect(after.map(isSquared)).toEqual(Array(12).fill(true));
    const either = areaInPixels(dissolve([...before, ...after].map(toTurf)));
    expect(areaInPixels(dissolve(after.map(toTurf))) / either).toBeGreaterThan(0.88);
  });

  it("closes a sliver between parallel walls, unless something is in the way", () => {
    const toFootprint = (...box) => ({ angle: 0, rings: [ring(...box)], otherHoles: [], shortest: 1 });
    const close = (left, isClear) => closeSlivers(toFootprint(0, 0, 10, 8), toFootprint(left, 0, 20, 8), () => isClear);
    const walls = [close(10.5, true), close(10.5, false), close(12, true)].map(({ rings }) => measureBox(rings)[2]);
    expect(walls).toEqual([10.5, 10, 10]);
  });

  it("lets no part of a footprint hang by a thread", () => {
    const rings = [Float64Array.of(0, 0, 9, 0, 9, 4, 11, 4, 11, 0, 14, 0, 14, 8, 11, 8, 11, 4.1, 9, 4.1, 9, 9, 0, 9)];
    expect(cutFootprint({ rings, shortest: 1 }, []).rings).toEqual([ring(0, 0, 9, 9)]);
  });

  it("leaves an alley open", () => {
    const raster = boxed(80, 60, [5, 5, 35, 45], [38, 6, 70, 45]);
    expect(inOrder(postprocessed(raster, { regularize: true }, FRAME))).toEqual(inOrder(postprocessed(raster, {})));
  });

  it("says that a house is squared and that the tank against it is not, and keeps them apart", () => {
    const raster = painted(120, 80, (x, y) => {
      const [u, v] = [0.8 * (x - 40) + 0.6 * (y - 35), 0.8 * (y - 35) - 0.6 * (x - 40)];
      return Math.abs(u + Math.sin(v)) < 20 && Math.abs(v) < 15 ? 1 : 2 * Number(Math.hypot(u - 33, v) < 15);
    });
    const shapes = postprocessed(raster, { regularize: true }, FRAME).sort((a, b) => a.classValue - b.classValue);
    expect(shapes.map(isSquared)).toEqual([true, false]);
    const features = shapes.map(toTurf);
    expect(listInvalidities(features)).toEqual([]);
    expect(areaInPixels(dissolve(features))).toBeCloseTo(areaOf(shapes[0]) + areaOf(shapes[1]), 1);
  });

  it("swallows no neighbour", () => {
    const raster = boxed(80, 80, [5, 5, 75, 75], [30, 5, 31, 7, 2]);
    expect(postprocessed(raster, { regularize: true }, FRAME).map(areaOf).sort()).toEqual([2, 4898]);
  });

  it("says that a box is squared, and keeps a shape's other properties", () => {
    const box = { ...mask(1, [0.5, 0.5, 3, 2]), properties: { id: 7 } };
    expect(run([box], { regularize: true }, "boxes")).toEqual([{ ...box, properties: { id: 7, squared: true } }]);
    expect(run([box], {}, "boxes")).toEqual([box]);
  });
});
