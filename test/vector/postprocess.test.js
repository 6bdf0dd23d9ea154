import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ringContains, squaredDistance } from "../../src/geometry/edges.js";
import { measureBox } from "../../src/geometry/plane.js";
import { isValid } from "../../src/geometry/valid.js";
import { createPostprocessor } from "../../src/vector/postprocess/postprocess.js";
import { needsPython } from "../support/needs.js";
import { listInvalidities, toTurf } from "../support/turf.js";
import {
  anyNoise,
  areaOf,
  boxed,
  drawn,
  inOrder,
  noise,
  painted,
  pixelsOf,
  plain,
  postprocessed,
  shapesOf,
} from "./rasters.js";

const python = needsPython("shapely>=2.0", "rasterio.features");

const extents = (shapes) => shapes.map(({ parts }) => measureBox(parts.flat())).sort((a, b) => a[0] - b[0]);
const corners = (shapes) => shapes.flatMap(({ parts }) => parts.flat()).reduce((sum, ring) => sum + ring.length / 2, 0);
const totalArea = (shapes) => shapes.reduce((sum, shape) => sum + areaOf(shape), 0);
const object = (...numbers) => ({ kind: "polygon", parts: [[Float64Array.from(numbers)]], score: 0.5 });
const alone = (shape, options, kind = "separate") =>
  createPostprocessor(options, { width: 100, height: 100, metres: [1, 1] }, kind).add([shape], Infinity)[0];

describe("grow", () => {
  it("widens neighbours until they meet half way, within the scene", () => {
    const shapes = postprocessed(boxed(40, 20, [2, 5, 15, 15], [18, 5, 30, 15]), { grow: 3 });
    expect(extents(shapes)).toEqual([
      [0, 2, 16.5, 18],
      [16.5, 2, 33, 18],
    ]);
    expect(corners(shapes)).toBe(8);
  });

  it("keeps to fractions of a pixel, on each axis", () => {
    const shapes = postprocessed(boxed(20, 20, [5, 5, 15, 15]), { grow: 2.5 }, { metres: [10, 2] });
    expect(extents(shapes)).toEqual([[4.75, 3.75, 15.25, 16.25]]);
  });

  it("widens a disc as much along the diagonals as along the axes", () => {
    const disc = painted(80, 80, (x, y) => Number(Math.hypot(x - 39.5, y - 39.5) < 20));
    const radius = Math.sqrt(totalArea(postprocessed(disc, { grow: 10 })) / Math.PI);
    expect(Math.abs(radius - 30)).toBeLessThan(0.5);
  });

  it("shares out all the ground when it reaches far enough", () => {
    const raster = noise({ width: 40, height: 40, seed: 1, filled: 0.2, smooth: 3 });
    expect(totalArea(postprocessed(raster, { grow: 40 }))).toBe(1600);
  });

  it("keeps every region's own pixels", () => {
    const property = fc.property(anyNoise(20), fc.constantFrom(0.3, 1, 2.6), (pattern, grow) => {
      const raster = noise(pattern);
      const after = postprocessed(raster, { grow }).map((shape) => pixelsOf(shape, raster));
      const before = shapesOf(raster).map((shape) => pixelsOf(shape, raster));
      const homes = before.map((own) => after.findIndex((pixels) => own.every((at) => pixels.includes(at))));
      expect(homes.sort((a, b) => a - b)).toEqual([...after.keys()]);
    });
    fc.assert(property, { numRuns: 40 });
  });

  it("keeps a box a box, and an upright one inside the scene", () => {
    expect(plain(alone(object(1.5, 10, 20, 10, 20, 30.25, 1.5, 30.25), { grow: 2 }))).toEqual([
      [[0, 8, 22, 8, 22, 32.25, 0, 32.25]],
    ]);
    expect(areaOf(alone(object(50, 50, 42, 56, 48, 64, 56, 58), { grow: 2 }))).toBeCloseTo(14 * 14, 9);
  });

  it("widens an object's outline", () => {
    const grown = alone(object(10, 10, 30, 10, 30, 20, 20, 20, 20, 30, 10, 30), { grow: 2 });
    expect(plain(grown)).toEqual([[[8, 8, 32, 8, 32, 22, 22, 22, 22, 32, 8, 32]]]);
  });

  describe("for outlines with neighbours", () => {
    const notched = (left, right, classValue) => ({
      ...object(left, 10, right, 10, right, 30, left + 5, 30, left + 5, 25, left, 25),
      classValue,
    });
    /** Where the top edge of each grown outline starts and ends. */
    const spans = (...shapes) => {
      const postprocessor = createPostprocessor({ grow: 3 }, { width: 100, height: 100, metres: [1, 1] }, "separate");
      const grown = [...shapes.flatMap((shape) => postprocessor.add([shape], 0)), ...postprocessor.finish()];
      expect(grown.every(({ parts }) => isValid(parts))).toBe(true);
      expect(listInvalidities(grown.map(toTurf))).toEqual([]);
      return grown.flatMap(({ parts }) => [
        ...parts[0][0].filter((_, at, ring) => at % 2 === 0 && ring[at + 1] === 7).sort(),
      ]);
    };

    it("stops half way to another of its class, and not of another class", () => {
      expect(spans(notched(10, 30, 1), notched(32, 50, 1))).toEqual([7, 31, 31, 53]);
      expect(spans(notched(10, 30, 1), notched(32, 50, 2))).toEqual([7, 33, 29, 53]);
    });

    it("keeps an overlap that was there, and does not widen it", () => {
      expect(spans(notched(10, 30, 1), notched(28, 50, 1))).toEqual([7, 30, 28, 53]);
    });
  });

  it("refuses a distance of more than 1024 pixels", () => {
    expect(() => postprocessed(drawn("1"), { grow: 1e9 })).toThrow(/--grow is 1000000000 m; expected at most/);
  });
});

describe("fillHoles", () => {
  const yard = boxed(
    30,
    30,
    [1, 1, 29, 29],
    [3, 3, 7, 7, 0],
    [4, 4, 6, 6, 2],
    [12, 12, 22, 22, 0],
    [15, 15, 17, 17, 2],
  );

  it.each([[[30, 30]], [[4, 4]]])("closes small holes with what lay in them, in patches of %j", (patch) => {
    const shapes = postprocessed(yard, { fillHoles: 20 }, { patch });
    expect(shapes.map(areaOf).sort((a, b) => a - b)).toEqual([4, 28 * 28 - 100]);
  });

  it("measures holes on the ground", () => {
    expect(postprocessed(yard, { fillHoles: 20 }, { metres: [0.5, 0.25] }).map(areaOf)).toEqual([28 * 28]);
  });

  it("closes an object's holes", () => {
    const [shape] = shapesOf(drawn("11111", "1...1", "1.1.1", "1...1", "11111"));
    const parts = [...shape.parts, object(2, 2, 3, 2, 3, 3, 2, 3).parts[0]];
    expect(plain(alone({ ...shape, parts }, { fillHoles: 10 }))).toEqual([[[0, 0, 5, 0, 5, 5, 0, 5]]]);
  });
});

describe("simplify", () => {
  it("makes a stair into one edge that both neighbours share", () => {
    const halves = painted(20, 20, (x, y) => (x > y ? 1 : 2));
    const [lower, upper] = postprocessed(halves, { simplify: 1 }).map((shape) => plain(shape)[0][0]);
    expect(lower).toEqual([0, 0, 1, 0, 20, 19, 20, 20, 0, 20]);
    expect(upper).toEqual([1, 0, 20, 0, 20, 19]);
  });

  it("keeps a junction that lies in the middle of a neighbour's straight edge", () => {
    const shapes = postprocessed(boxed(20, 20, [2, 2, 18, 8], [2, 8, 9, 16, 2], [9, 8, 18, 16, 3]), { simplify: 2 });
    expect(plain(shapes[0])).toEqual([[[2, 2, 18, 2, 18, 8, 9, 8, 2, 8]]]);
  });

  it("does not let a tiny shape collapse", () => {
    expect(postprocessed(drawn("...", ".1.", "..."), { simplify: 50 }).map(areaOf)).toEqual([1]);
  });

  it("strays no farther than it may, on the ground", () => {
    const raster = noise({ width: 60, height: 60, seed: 2, smooth: 12 });
    const onGround = (shapes) =>
      shapes
        .flatMap(plain)
        .flat()
        .map((ring) => ring.map((value, at) => value * (at % 2 ? 3 : 1)));
    const [before, after] = [shapesOf(raster), postprocessed(raster, { simplify: 2.5 }, { metres: [1, 3] })];
    const edges = onGround(after).flatMap((ring) => pairs(ring).map((from, at, all) => [...from, ...all.at(at - 1)]));
    for (const point of onGround(before).flatMap(pairs)) {
      expect(Math.min(...edges.map((edge) => squaredDistance(...point, ...edge)))).toBeLessThanOrEqual(2.5 ** 2);
    }
    expect(corners(after)).toBeLessThan(corners(before) / 3);
  });

  it("simplifies an object's outline, and leaves a box as it is", () => {
    const [shape] = shapesOf(painted(40, 40, (x, y) => Number(x > 2 && y < 35 && x < y)));
    expect(corners([alone(shape, { simplify: 1.5 })])).toBeLessThanOrEqual(4);
    const box = object(1.01, 1, 2.01, 1, 2.01, 1.5, 1.01, 1.5);
    expect(alone(box, { simplify: 5 })).toBe(box);
  });
});

const pairs = (ring) => Array.from({ length: ring.length / 2 }, (_, at) => ring.slice(2 * at, 2 * at + 2));

describe("regularize", () => {
  it("squares a slanted building, and only simplifies a round tank", () => {
    const raster = painted(120, 60, (x, y) => {
      const [along, across] = [0.8 * (x - 30) + 0.6 * (y - 30), 0.8 * (y - 30) - 0.6 * (x - 30)];
      return Math.abs(along) < 20 && Math.abs(across) < 11 ? 1 : 2 * Number(Math.hypot(x - 90, y - 30) < 20);
    });
    const ofClass = (options, value) => postprocessed(raster, options).filter(({ classValue }) => classValue === value);
    expect(corners(ofClass({ regularize: true, simplify: 1 }, 1))).toBe(4);
    expect(ofClass({ regularize: true, simplify: 1 }, 2).map(plain)).toEqual(ofClass({ simplify: 1 }, 2).map(plain));
  });
});

describe("regularize, among neighbours", () => {
  /** A row of slanted houses, whose common walls wander by `wobble` pixels. */
  const terrace = (wobble) =>
    painted(130, 110, (x, y) => {
      const [along, across] = [0.8 * (x - 20) + 0.6 * (y - 15), 0.8 * (y - 15) - 0.6 * (x - 20)];
      const house = Math.floor((along + wobble * Math.sin(across / 2 + along / 9)) / 28);
      return house >= 0 && house < 4 && Math.abs(across) < 15 ? house + 1 : 0;
    });
  const overlapOf = (shapes) => {
    let count = 0;
    for (let y = 0.11; y < 110; y += 0.37) {
      for (let x = 0.07; x < 130; x += 0.37) {
        count += Number(shapes.filter(({ parts }) => ringContains(parts[0][0], x, y)).length > 1);
      }
    }
    return count;
  };

  it.each([
    ["shared", 0],
    ["shared", 1],
    ["separate", 0],
  ])("squares a terrace of %s outlines with no overlap, with --simplify %d", (kind, simplify) => {
    const shapes = postprocessed(terrace(1), { regularize: true, simplify }, { kind });
    expect(shapes.map((shape) => corners([shape]))).toEqual([4, 4, 4, 4]);
    expect(overlapOf(shapes)).toBe(0);
    expect(totalArea(shapes)).toBeGreaterThan(0.9 * totalArea(postprocessed(terrace(1), {})));
  });

  it("does not depend on how the scene was cut", () => {
    const { labels } = terrace(1);
    const tall = painted(130, 550, (x, y) => labels[(Math.floor(y) % 110) * 130 + Math.floor(x)]);
    const inPatches = postprocessed(tall, { regularize: true }, { patch: [50, 17] });
    expect(inOrder(inPatches)).toEqual(inOrder(postprocessed(tall, { regularize: true })));
  });

  it("keeps the common wall of neighbours that were square already", () => {
    const raster = boxed(80, 60, [5, 5, 45, 45, 1], [25, 25, 70, 55, 2]);
    expect(inOrder(postprocessed(raster, { regularize: true }))).toEqual(inOrder(postprocessed(raster, {})));
  });

  it("squares objects that overlapped as they came", () => {
    const [house] = postprocessed(terrace(0), {}, { kind: "separate" });
    const twin = { ...house, parts: [[house.parts[0][0].map((value) => value + 5)]] };
    const postprocessor = createPostprocessor(
      { regularize: true },
      { width: 130, height: 110, metres: [1, 1] },
      "separate",
    );
    expect(corners(postprocessor.add([house, twin], Infinity))).toBe(8);
  });
});

describe("post-processing", () => {
  const anyOptions = fc.record({
    grow: fc.constantFrom(0, 0, 0.3, 1, 2.7),
    fillHoles: fc.constantFrom(0, 3, 40),
    simplify: fc.constantFrom(0, 0.6, 1.5, 9),
  });
  const anyMetres = fc.constantFrom([1, 1], [0.6, 1.1]);

  it("leaves cells as they are", () => {
    const cell = object(0, 0, 8, 0, 8, 8, 0, 8);
    expect(alone(cell, { grow: 3, geometry: "line" }, null)).toBe(cell);
  });

  it("gives valid shapes that do not depend on how the scene was cut", () => {
    const property = fc.property(anyNoise(36), anyOptions, anyMetres, (pattern, options, metres) => {
      const shapes = postprocessed(noise(pattern), options, { patch: [13, 4], metres });
      expect(shapes.every(({ parts }) => parts.length === 1 && isValid(parts))).toBe(true);
      expect(inOrder(shapes)).toEqual(inOrder(postprocessed(noise(pattern), options, { metres })));
    });
    fc.assert(property, { numRuns: 120 });
  });

  it("lets shapes go once their neighbours have come", () => {
    const postprocessor = createPostprocessor(
      { grow: 2, fillHoles: 5, simplify: 1 },
      { width: 9, height: 999, metres: [1, 1] },
      "shared",
    );
    const at = (y) => object(2, y, 6, y, 6, y + 4, 2, y + 4);
    const counts = [0, 50, 100].map((y) => postprocessor.add([at(y + 45)], y + 50).length);
    expect([...counts, postprocessor.finish().length]).toEqual([0, 1, 1, 1]);
  });

  it.skipIf(!python)("gives GDAL's polygons, and then ones that GEOS finds valid, with no gap or overlap", () => {
    const cases = fc.sample(fc.tuple(anyNoise(24), anyOptions), { numRuns: 30, seed: 1 }).map(([pattern, options]) => {
      const raster = noise(pattern);
      const [traced, done] = [shapesOf(raster, [7, 5]), postprocessed(raster, options, { patch: [7, 5] })];
      return {
        ...pattern,
        labels: [...raster.labels],
        traced: traced.flatMap(plain),
        done: done.flatMap(plain),
      };
    });
    const script = `
import json, sys, numpy, shapely, shapely.geometry, rasterio.features
def polygons(listed):
    rings = [[numpy.reshape(ring, (-1, 2)) for ring in polygon] for polygon in listed]
    return [shapely.Polygon(outer, holes) for outer, *holes in rings]
def texts(shapes):
    return sorted(shapely.normalize(shape).wkt for shape in shapes)
for case in map(json.loads, sys.argv[1:]):
    labels = numpy.array(case["labels"], "u1").reshape(case["height"], -1)
    gdal = [shapely.geometry.shape(found) for found, _ in rasterio.features.shapes(labels, labels > 0)]
    assert texts(polygons(case["traced"])) == texts(gdal)
    done = polygons(case["done"])
    assert all(shapely.is_valid(done))
    area = shapely.union_all(done).area
    assert abs(sum(shapely.area(done)) - area) < 1e-6
    assert case["filled"] < 1 or abs(area - labels.size) < 1e-6
    print("ok")`;
    expect(python(script, ...cases.map((each) => JSON.stringify(each)))).toBe("ok\n".repeat(30));
  });
});
