import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { geodesicArea } from "../../src/geo/ellipsoid.js";
import { measureOverlay } from "../../src/vector/eval/sweep-area.js";
import { needsPython } from "../support/needs.js";
import { box, positions } from "./ground.js";

const toRing = (path) => Float64Array.from(positions(path).flat());
const PIXEL_AREA = Math.abs(geodesicArea(toRing(box(0, 0, 1, 1))));
const measure = (a, b) =>
  ["intersection", "union"].map((operation) => measureOverlay(operation, a.map(toRing), b.map(toRing)) / PIXEL_AREA);

describe("the area of an overlay", () => {
  it("is the number of cells that boxes on a lattice cover, however many edges they share", () => {
    const boxes = fc.array(fc.tuple(fc.nat(20), fc.nat(20), fc.nat(6), fc.nat(6)), { maxLength: 80, size: "max" });
    const listCells = ([x, y, width, height]) =>
      Array.from({ length: width * height }, (_, at) => `${x + (at % width)} ${y + Math.floor(at / width)}`);
    const property = fc.property(boxes, boxes, (...layers) => {
      const [a, b] = layers.map((layer) => new Set(layer.flatMap(listCells)));
      const shared = [...a].filter((cell) => b.has(cell)).length;
      const rings = layers.map((layer) => layer.map(([x, y, width, height]) => box(x, y, x + width, y + height)));
      expect(measure(...rings)).toEqual([expect.closeTo(shared, 4), expect.closeTo(a.size + b.size - shared, 4)]);
    });
    fc.assert(property, { seed: 1 });
  });

  it("takes no notice of a spike", () => {
    const spiked = [0, 0, 4, 0, 4, 2, 9, 3, 4, 2, 4, 4, 0, 4];
    expect(measure([spiked], [box(2, 0, 8, 4)])).toEqual([expect.closeTo(8, 5), expect.closeTo(32, 5)]);
  });

  it("is on the ellipsoid for a continent", () => {
    const triangle = Float64Array.of(0, 10, 40, 20, 10, 70);
    const world = Float64Array.of(-180, -90, 180, -90, 180, 90, -180, 90);
    expect(measureOverlay("intersection", [triangle], [world]) / geodesicArea(triangle)).toBeCloseTo(1, 8);
  });

  const python = needsPython("shapely>=2.0");
  it.skipIf(!python)("is that of GEOS for crowds of stars with holes, under one large polygon or not", () => {
    for (const { a, b, areas } of JSON.parse(python(STARS)))
      expect(measure(a, b).map((area, at) => area / areas[at])).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
  });
});

const STARS = `
import json, math, random, shapely
from shapely.geometry.polygon import orient
random.seed(1)
def star(x, y, size, corners):
    reach = [size * random.uniform(0.5, 1) for _ in range(corners)]
    shell = [(x + r * math.cos(2 * math.pi * i / corners), y + r * math.sin(2 * math.pi * i / corners)) for i, r in enumerate(reach)]
    return orient(shapely.Polygon(shell).difference(shapely.Point(x, y).buffer(size / 5, 2)))
crowd = lambda count: [star(random.uniform(0, 40), random.uniform(0, 40), 4, random.randint(5, 30)) for _ in range(count)]
flat = lambda polygons: [[v for point in ring.coords[:-1] for v in point] for p in polygons for ring in [p.exterior, *p.interiors]]
cases = []
for a, b in [(crowd(10), crowd(10)), (crowd(200), crowd(150)), (crowd(100), [star(20, 20, 20, 3000)])]:
    first, second = shapely.union_all(a), shapely.union_all(b)
    cases.append({"a": flat(a), "b": flat(b), "areas": [(first & second).area, (first | second).area]})
print(json.dumps(cases))
`;
