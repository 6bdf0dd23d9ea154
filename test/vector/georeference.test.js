import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { measureChord } from "../../src/geo/ellipsoid.js";
import { computeBounds, createPixelProjection, measureGsd } from "../../src/geo/ground.js";
import { signedArea } from "../../src/geometry/plane.js";
import { loadAoi } from "../../src/vector/aoi/aoi.js";
import { polygonizeLabels } from "../../src/vector/polygonize/polygonize.js";
import { makeFolder } from "../support/folders.js";
import { createRandom } from "../support/fuzz.js";
import { needsPython } from "../support/needs.js";
import { box, degreeGrid, gridIn, ioWith, line, place, polygon } from "./ground.js";

const python = needsPython("shapely>=2.0", "pyproj");

const utm = (metres, size) => gridIn("EPSG:32633", [metres, 0, 600000, 0, -metres, 7800000], size);
const across = () => gridIn("EPSG:32760", [10, 0, 819000, 0, -10, 8118000], 100);
const arctic = () => gridIn("EPSG:3413", [1000, 0, -50000, 0, -1000, 50000], 100);
const turn = (ring) => Math.sign(signedArea(Float64Array.from(ring.flat())));
const lons = ({ geometry }) => geometry.coordinates.flat(9).filter((_, i) => i % 2 === 0);

describe("georeferencing shapes", () => {
  it.each([
    ["fine pixels, which are fitted", () => utm(0.3, 5000)],
    ["coarse pixels, which are not", () => utm(300, 1000)],
    ["pixels near a pole", arctic],
  ])("keeps %s within a hundredth of a pixel", async (_name, make) => {
    const on = await make();
    const exact = createPixelProjection(on.grid, on.projection);
    const random = createRandom(1);
    const spots = Array.from({ length: 200 }, () => [random() * on.grid.width, random() * on.grid.height]);
    const features = place(
      on,
      spots.map((spot) => ({ kind: "point", parts: [[Float64Array.from(spot)]] })),
    );
    for (const [i, { geometry }] of features.entries())
      expect(measureChord(geometry.coordinates, exact.toLonLat(...spots[i]))).toBeLessThan(on.grid.transform[0] / 100);
  });

  it("gives neighbours the very same edge, in any order", async () => {
    const on = await utm(30, 4000);
    const shapes = [polygon(box(0, 0, 512, 3000)), polygon(box(512, 0, 900, 3000))];
    const [left, right] = place(on, shapes);
    const onRight = new Set(right.geometry.coordinates[0].map(String));
    const shared = new Set(left.geometry.coordinates[0].map(String).filter((position) => onRight.has(position)));
    const [edge] = place(on, [line(512, 0, 512, 3000)]);
    expect(shared.size).toBeGreaterThan(2);
    expect(shared).toEqual(new Set(edge.geometry.coordinates.map(String)));
    expect(place(on, shapes.toReversed())).toEqual([right, left]);
  });

  it("densifies only an edge that would stray", async () => {
    const count = (on) => place(on, [polygon(box(0, 0, 200, 200))])[0].geometry.coordinates[0].length;
    expect(count(await utm(0.3, 1000))).toBe(5);
    expect(count(await degreeGrid())).toBe(5);
    expect(count(await utm(300, 1000))).toBeGreaterThan(5);
  });

  it.each([-1, 1])("winds rings as RFC 7946 asks when rows run %d north", async (north) => {
    const on = await gridIn("EPSG:32633", [1, 0, 500000, 0, north, 5000000]);
    const [{ geometry }] = place(on, [polygon(box(0, 0, 9, 9), box(2, 2, 4, 4))]);
    expect(geometry.coordinates.map(turn)).toEqual([1, -1]);
  });

  it("measures on the ellipsoid", async () => {
    // On the central meridian, UTM's scale is 0.9996.
    const on = await gridIn("EPSG:32633", [1, 0, 500000, 0, -1, 7000000]);
    const [square, road] = place(on, [polygon(box(0, 0, 100, 100), box(1, 1, 11, 11)), line(0, 0, 300, 400)]);
    expect(square.properties.area_m2).toBeCloseTo(9900 / 0.9996 ** 2, 1);
    expect(road.properties.length_m).toBeCloseTo(500 / 0.9996, 1);
    const world = await gridIn("EPSG:4326", [1, 0, -180, 0, -1, 90], 360, 180);
    expect(place(world, [polygon(box(0, 0, 360, 180))])[0].properties.area_m2 / 510_065_621_724_088).toBeCloseTo(1, 8);
  });

  it("holds minArea against the ground, not the map", async () => {
    const at60North = await gridIn("EPSG:3857", [1, 0, 0, 0, -1, 8399738]);
    const shapes = [polygon(box(0, 0, 10, 10)), polygon(box(20, 0, 40, 20))];
    expect(place(at60North, shapes, { minArea: 50 }).map(({ properties }) => Math.round(properties.area_m2))).toEqual([
      100,
    ]);
  });

  it("writes the properties in order, whatever the classes are called", async () => {
    const own = { mean: 2, keypoints: [1] };
    const shape = { ...polygon(box(0, 0, 1, 1)), classValue: 1, score: 0.912345, properties: own };
    const [{ properties }] = place(await degreeGrid(), [shape], { classes: [{ value: 1, name: "__proto__" }] });
    expect(JSON.stringify(properties)).toBe(
      '{"class":"__proto__","class_value":1,"score":0.9123,"area_m2":123.09,"mean":2,"keypoints":[1],"source":"scene"}',
    );
  });

  it("gives a point well inside a polygon whose centroid is not", async () => {
    const on = await degreeGrid();
    const frame = polygon(box(0, 0, 100, 100), box(20, 2, 98, 98));
    const [{ geometry, properties }] = place(on, [frame], { asPoints: true });
    expect(geometry).toEqual({ type: "Point", coordinates: [10.001, -0.005] });
    expect(properties).toEqual(place(on, [frame])[0].properties);
  });

  it("clips polygons and lines at the antimeridian", async () => {
    const features = place(await across(), [polygon(box(0, 0, 100, 100), box(10, 10, 90, 90)), line(0, 50, 100, 50)]);
    expect(features.map(({ geometry }) => geometry.type)).toEqual(["MultiPolygon", "MultiLineString"]);
    for (const feature of features)
      expect([Math.min(...lons(feature)), Math.max(...lons(feature))]).toEqual([-180, 180]);
    expect(features[0].geometry.coordinates.map((rings) => rings.map(turn))).toEqual([[1], [1]]);
  });

  it("brings longitudes of 0 to 360 into range", async () => {
    const on = await gridIn("EPSG:4326", [1, 0, 0, 0, -1, 90], 360, 180);
    const [west, edge] = place(on, [polygon(box(200, 0, 360, 10)), polygon(box(170, 0, 180, 10))]);
    expect(new Set(lons(west))).toEqual(new Set([-160, 0]));
    expect(new Set(lons(edge))).toEqual(new Set([170, 180]));
  });

  it("closes a polygon around a pole along it", async () => {
    const [{ geometry, properties }] = place(await arctic(), [polygon(box(10, 10, 90, 90))]);
    expect(geometry.type).toBe("Polygon");
    expect(geometry.coordinates[0]).toEqual(
      expect.arrayContaining([
        [180, 90],
        [-180, 90],
      ]),
    );
    // The projection's scale at the pole is 0.96986.
    expect(properties.area_m2 / (80_000 / 0.96986) ** 2).toBeCloseTo(1, 2);
  });

  it("refuses metres that are labelled as degrees", async () => {
    for (const northing of [5000000, 500]) {
      const on = await gridIn("EPSG:4326", [1, 0, 500000, 0, -1, northing]);
      expect(() => place(on, [])).toThrow(/no place on Earth/);
    }
  });

  it.skipIf(!python)("stays valid and keeps its area, by shapely and pyproj", { timeout: 60_000 }, async () => {
    const random = createRandom(7);
    const features = [];
    for (const on of [await across(), await arctic(), await utm(300, 100), await utm(0.05, 100)]) {
      const mask = Uint8Array.from({ length: 100 * 100 }, () => random() < 0.62);
      const traced = polygonizeLabels(mask, { x: 0, y: 0, width: 100, height: 100 }).map((rings) => polygon(...rings));
      // Holes that touch a long edge between its vertices, or all but do.
      const touching = [0, 0.001, 0.02].map((gap) =>
        polygon(box(0, 0, 99, 99), [30, gap, 40, 9, 20, 9], [30, 99 - gap, 40, 90, 20, 90], [gap, 30, 9, 20, 9, 40]),
      );
      const exact = createPixelProjection(on.grid, on.projection);
      const corners = Array.from({ length: 9 }, () => exact.toLonLat(random() * 100, random() * 100));
      const area = await loadAoi({ aoi: { type: "Polygon", coordinates: [corners] } }, ioWith());
      const shapes = [...traced, ...touching];
      const placed = place(on, shapes);
      expect(placed).toHaveLength(shapes.length);
      features.push(...placed, ...place(on, shapes, { area, clipAbove: { width: 3, height: 3 } }));
    }
    expect(JSON.parse(judge(features))).toEqual([]);
  });
});

describe("a grid on the ground", () => {
  it("has pixels in metres at any latitude", async () => {
    const { grid, projection } = await gridIn("EPSG:4326", [1e-5, 0, 0, 0, -1e-5, 60.005]);
    expect(measureGsd(grid, projection)).toEqual([expect.closeTo(0.558, 4), expect.closeTo(1.11412, 4)]);
  });

  it("has bounds that cross the antimeridian or reach a pole", async () => {
    const bounds = ({ grid, projection }) =>
      computeBounds(grid, projection).map((value) => Math.round(value * 10) / 10);
    expect(bounds(await across())).toEqual([180, -17, -180, -17]);
    expect(bounds(await arctic())).toEqual([-180, 89.3, 180, 90]);
    expect(bounds(await gridIn("EPSG:4326", [1, 0, 200, 0, -1, 10], 10))).toEqual([-160, 0, -150, 10]);
  });
});

function judge(features) {
  return python(FAULTS, join(makeFolder({ "features.json": features }), "features.json"));
}

const FAULTS = `
import json, sys, shapely
from pyproj import Geod
geod, faults = Geod(ellps="WGS84"), []
for feature in json.load(open(sys.argv[1])):
    shape = shapely.geometry.shape(feature["geometry"])
    if not shape.is_valid:
        faults.append(shapely.is_valid_reason(shape))
    elif shape.bounds[3] < 89:
        area, perimeter = geod.geometry_area_perimeter(shapely.segmentize(shape, 0.001))
        if abs(area - feature["properties"]["area_m2"]) > 0.01 * area + 1e-4 * perimeter:
            faults.append(f"{area} m2, not {feature['properties']['area_m2']}")
print(json.dumps(faults[:10]))
`;
