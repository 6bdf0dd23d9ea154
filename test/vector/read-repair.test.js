import { describe, expect, it } from "vitest";
import { encloses, scanEdges } from "../../src/geometry/edges.js";
import { orientRings, polygonArea } from "../../src/geometry/plane.js";
import { isExactlyValid } from "../../src/geometry/sweep.js";
import { toGeometry } from "../../src/vector/read/layer.js";
import { makeFolder } from "../support/folders.js";
import { createRandom } from "../support/fuzz.js";
import { needsPython } from "../support/needs.js";
import { readLayer } from "./files.js";

const square = (x, y, size) => [x, y, x + size, y, x + size, y + size, x, y + size];
const toPositions = (ring) => Array.from({ length: ring.length / 2 }, (_, i) => [ring[2 * i], ring[2 * i + 1]]);
const toMultiPolygon = (polygons) => ({
  type: "MultiPolygon",
  coordinates: polygons.map((rings) => rings.map((ring) => toPositions([...ring, ring[0], ring[1]]))),
});

describe("polygons from a file", () => {
  it.each([
    ["a hole that touches the middle of an edge", [[square(0, 0, 4), [2, 0, 1, 1, 3, 1]]]],
    ["an island in a hole", [[square(0, 0, 9), [1, 1, 1, 8, 8, 8, 8, 1]], [square(2, 2, 1)]]],
    ["parts that meet at a corner", [[square(0, 0, 1)], [square(1, 1, 1)]]],
    ["a repeated vertex, and one on a straight edge", [[[0, 0, 1, 0, 1, 0, 2, 0, 2, 2]]]],
    ["a sliver", [[[0, 0, 1, 0, 0.5, 1e-13]]]],
  ])("are unchanged with %s", async (_name, polygons) => {
    const { features, warnings } = await readLayer(toMultiPolygon(polygons));
    expect([features[0].rings.map((ring) => [...ring]), warnings]).toEqual([polygons.flat(), []]);
  });

  it.each([
    ["a bow tie", [[[0, 0, 2, 2, 2, 0, 0, 2]]], [1, 1]],
    ["a spike", [[[0, 0, 2, 0, 5, 0, 2, 0, 2, 2, 0, 2]]], [4]],
    ["parts that overlap", [[square(0, 0, 2)], [square(1, 1, 2)]], [7]],
    ["parts that share an edge", [[square(0, 0, 1)], [square(1, 0, 1)]], [2]],
    ["a hole outside its shell", [[square(0, 0, 2), square(5, 5, 1)]], [1, 4]],
    ["the hole before its shell", [[square(1, 1, 1), square(0, 0, 3)]], [8]],
    ["holes that overlap", [[square(0, 0, 5), square(1, 1, 2), square(2, 2, 2)]], [18]],
    ["a collapsed hole", [[square(0, 0, 2), [1, 1]]], [4]],
  ])("are repaired from %s", async (_name, polygons, areas) => {
    const { features, warnings } = await readLayer(toMultiPolygon(polygons));
    expect(toGeometry(features[0]).parts.map(polygonArea).sort()).toEqual(areas);
    expect(warnings).toEqual([expect.stringMatching(/repaired in 1 feature \(number 1\)/)]);
  });

  it("keep their place when they have no area, and are all counted in one warning", async () => {
    const shapes = [square(0, 0, 1), [0, 0, 1, 1, 2, 2], [0, 0, 2, 2, 2, 0, 0, 2], [0, 0]];
    const dot = { type: "LineString", coordinates: [[0, 0]] };
    const { features, warnings } = await readLayer([...shapes.map((ring) => toMultiPolygon([[ring]])), dot]);
    expect(features.map(({ rings }) => rings.length)).toEqual([1, 0, 2, 0, 0]);
    expect(warnings).toEqual([
      expect.stringMatching(/repaired in 1 feature \(number 3\); removed.* in 3 features \(number 2, 4, 5\)/),
    ]);
  });
});

const python = needsPython("shapely>=2.0");

it.skipIf(!python)(
  "judges random polygons on a coarse grid as GEOS does, and makes them valid",
  async () => {
    const random = createRandom(1);
    const some = (most, make) => Array.from({ length: 1 + Math.floor(random() ** 2 * most) }, make);
    const makePath = (size, at) =>
      Array.from({ length: random() < 0.7 ? 6 : 8 }, () => at + Math.floor(random() * size));
    const makeShell = () => (random() < 0.5 ? square(0, 0, 5) : makePath(4, Math.floor(random() * 4)));
    const cases = Array.from({ length: 4000 }, () =>
      some(2, () => some(3, (_, i) => (i ? makePath(4, i - 1) : makeShell()))),
    );
    const repaired = (await readLayer(cases.map(toMultiPolygon))).features.map((one) => toGeometry(one).parts);
    const folder = makeFolder({ all: [...cases, ...repaired].map(toMultiPolygon) });
    const script = `import json, sys, shapely.geometry as g
print(json.dumps([g.shape(one).is_valid for one in json.load(open(sys.argv[1]))]))`;
    const verdicts = JSON.parse(python(script, `${folder}/all`));
    const judge = (polygons) =>
      isExactlyValid(polygons.map((rings) => orientRings(rings.map((ring) => Float64Array.from(ring)))));
    expect(cases.filter((polygons, i) => judge(polygons) !== verdicts[i])).toEqual([]);
    expect(cases.filter((polygons, i) => verdicts[i] && polygons.flat().length > 1).length).toBeGreaterThan(100);
    expect(cases.filter((_, i) => !verdicts[cases.length + i])).toEqual([]);
  },
  60_000,
);

it("repairs rings that cross and double back, to all that they wind around", async () => {
  const random = createRandom(2);
  const pick = (count) => Math.floor(random() * count);
  const rings = Array.from({ length: 3000 }, () => {
    const points = Array.from({ length: 3 + pick(5) }, () => [pick(8), pick(8)]);
    for (let spikes = pick(4); spikes > 0; spikes--) {
      const at = pick(points.length);
      points.splice(at, 0, points[at], [pick(8), pick(8)]);
    }
    return Float64Array.from(points.flatMap(([x, y]) => [85.5 + x * 1e-5, 27.6 + y * 1e-5]));
  });
  const { features } = await readLayer(rings.map((ring) => toMultiPolygon([[ring]])));
  // No line through two points of the grid comes near these.
  const probes = Array.from({ length: 49 }, (_, i) => [
    85.5 + ((i % 7) + 0.31) * 1e-5,
    27.6 + (Math.floor(i / 7) + 0.577) * 1e-5,
  ]);
  const cover = (paths) => probes.map(([x, y]) => encloses(scanEdges(paths, true), x, y)).join();
  expect(rings.filter((ring, i) => cover([ring]) !== cover(features[i].rings))).toEqual([]);
});
