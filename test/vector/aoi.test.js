import { describe, expect, it } from "vitest";
import { loadAoi } from "../../src/vector/aoi/aoi.js";
import { loadExclusion } from "../../src/vector/aoi/exclusion.js";
import { createGeoreferencer } from "../../src/vector/georeference/georeference.js";
import { box, degreeGrid, gridIn, ioWith, line, place, polygon, positions } from "./ground.js";

const on = await degreeGrid();
const outline = (...rings) => ({ type: "Polygon", coordinates: rings.map(positions) });
const plot = (properties, ...rings) => ({ type: "Feature", properties, geometry: outline(...rings) });
const areaOf = (aoi, bbox) => loadAoi({ aoi, bbox }, ioWith());
const plots = await areaOf([
  plot({ name: "west", source: "theirs" }, box(100, 100, 200, 200), box(120, 120, 140, 140)),
  plot({ name: "east" }, box(200, 100, 300, 200)),
]);
const PIXEL_AREA = 123.0907;
const pixelsIn = ({ properties }) => Math.round(properties.area_m2 / PIXEL_AREA);

describe("an area of interest", () => {
  it("is undefined when there is none", async () => expect(await areaOf()).toBeUndefined());

  it("keeps an object whole by its point on surface, and copies the zone's properties", () => {
    const shapes = [box(190, 150, 220, 160), box(80, 150, 110, 160), box(125, 125, 135, 135), box(95, 150, 115, 160)];
    const georeferencer = createGeoreferencer({ ...on, source: "ours", classes: [], aoi: plots });
    const features = georeferencer(shapes.map((ring) => polygon(ring)));
    expect(features.map((found) => [found.zone, found.properties.name, pixelsIn(found)])).toEqual([
      [1, "east", 300],
      [0, "west", 200],
    ]);
    expect(Object.entries(features[1].properties).slice(1)).toEqual([
      ["source", "ours"],
      ["name", "west"],
    ]);
  });

  it("clips a large region into a piece for each zone", () => {
    const options = { aoi: plots, clipAbove: { width: 64, height: 64 } };
    const pieces = place(on, [polygon(box(0, 0, 250, 150))], options);
    expect(pieces.map((piece) => [piece.properties.name, pixelsIn(piece)])).toEqual([
      ["west", 4600],
      ["east", 2500],
    ]);
    const points = place(on, [polygon(box(0, 0, 250, 150))], { ...options, asPoints: true });
    expect(points.map(({ geometry }) => plots.findZone(geometry.coordinates))).toEqual([0, 1]);
  });

  it("clips lines", () => {
    const [west, east] = place(on, [line(0, 130, 250, 130)], { aoi: plots });
    expect(west.geometry.coordinates).toEqual([
      [
        [10.01, -0.013],
        [10.012, -0.013],
      ],
      [
        [10.014, -0.013],
        [10.02, -0.013],
      ],
    ]);
    expect(east.properties.length_m).toBeCloseTo(556.6, 1);
  });

  it("says which pixels of a grid it covers", () => {
    const { window, touches, mask } = plots.on(on.grid, on.projection);
    const square = (x, y, width) => ({ x, y, width, height: width });
    expect(window).toEqual({ x: 100, y: 100, width: 200, height: 100 });
    const tiles = [square(0, 0, 100), square(0, 0, 101), square(122, 122, 10), square(250, 150, 10), square(0, 0, 999)];
    expect(tiles.map(touches)).toEqual([false, true, false, true, true]);
    expect([...mask(square(119, 119, 2))]).toEqual([1, 1, 1, 0]);
    expect(mask(square(0, 0, 400)).reduce((sum, inside) => sum + inside)).toBe(19600);
    expect(mask(square(190, 150, 20))).toBeUndefined();
  });

  it("misses a grid on the other side of the world, and covers one whole from afar", async () => {
    const { grid, projection } = await gridIn("EPSG:32760", [10, 0, 500000, 0, -10, 8118000], 100);
    expect(plots.on(grid, projection).window).toBeUndefined();
    const world = (await areaOf(undefined, [-180, -90, 180, 90])).on(grid, projection);
    expect(world.window).toEqual({ x: 0, y: 0, width: 100, height: 100 });
    expect(world.mask(world.window)).toBeUndefined();
  });

  it("takes a box across the antimeridian", async () => {
    const area = await areaOf(undefined, [178, -10, -177, 0]);
    const { grid, projection } = await gridIn("EPSG:4326", [1, 0, 0, 0, -1, 90], 360, 180);
    expect(area.bounds).toEqual([178, -10, -177, 0]);
    expect(area.on(grid, projection).window).toEqual({ x: 178, y: 90, width: 5, height: 10 });
    expect([179, -179, 0].map((lon) => area.findZone([lon, -5]))).toEqual([0, 0, undefined]);
  });

  it.each([
    [[15.002, 0, 15.001, 1], true],
    [[-66, 24, -125, 50], true],
    [[2, 50, -8, 59], true],
    [[178, -10, -177, 0], false],
    [[100, -50, -70, 50], false],
    [[-8, 50, 2, 59], false],
  ])("tells whether west and east are swapped in %j", async (bbox, swapped) => {
    const warnings = [];
    await loadAoi({ bbox }, ioWith(), (message) => warnings.push(message));
    const remedy = `--bbox ${[bbox[2], bbox[1], bbox[0], bbox[3]]}`;
    expect(warnings).toEqual(swapped ? [expect.stringContaining(remedy)] : []);
  });

  it.each([
    ["across the antimeridian", "EPSG:4326", [0.001, 0, 179.9, 0, -0.001, 0.1], [179.95, -0.05, 180.05, 0.05]],
    ["around a pole", "EPSG:3031", [100, 0, -10000, 0, -100, 10000], [-180, -90, 180, -89.95]],
  ])("measures how much of a zone %s had pixels", async (_where, crs, transform, [west, south, east, north]) => {
    const ring = [west, east, east, west].map((lon, i) => [lon, i < 2 ? south : north]);
    const { grid, projection } = await gridIn(crs, transform, 200);
    const coverage = (await areaOf({ type: "Polygon", coordinates: [ring] })).coverage().on(grid, projection);
    coverage.add({ window: { x: 0, y: 0, width: 200, height: 100 } });
    coverage.add({ window: { x: 0, y: 100, width: 100, height: 100 } });
    expect([...coverage.shares()]).toEqual([[0, expect.closeTo(0.75, 2)]]);
  });

  it("is what a box and polygons have in common", async () => {
    const aoi = outline(box(100, 100, 200, 200));
    expect((await areaOf(aoi, [10.015, -1, 11, 1])).bounds).toEqual([10.015, -0.02, 10.02, -0.01]);
    await expect(areaOf(aoi, [0, 0, 1, 1])).rejects.toThrow(/No polygon of --aoi lies within --bbox/);
  });

  it("needs a polygon", async () => {
    await expect(areaOf({ type: "Point", coordinates: [1, 2] })).rejects.toThrow(/only lines or points/);
  });
});

describe("--exclude", () => {
  const road = (...path) => ({ type: "LineString", coordinates: positions(path) });
  const spot = (x, y) => ({ type: "Point", coordinates: positions([x, y])[0] });
  const house = polygon([10, 10, 30, 10, 30, 20, 20, 20, 20, 30, 10, 30]);
  const track = line(0, 0, 20, 0, 20, 20);

  it.each([
    ["a polygon that overlaps", house, outline(box(29, 5, 40, 11)), true],
    ["a polygon around it", house, outline(box(0, 0, 99, 99)), true],
    ["a polygon within it", house, outline(box(12, 12, 13, 13)), true],
    ["a polygon that shares a wall", house, outline(box(20, 20, 30, 30)), false],
    ["a polygon that overlaps by rounding alone", house, outline(box(29.99, 10, 40, 20)), false],
    ["a polygon whose hole it is in", house, outline(box(0, 0, 99, 99), box(5, 5, 35, 35)), false],
    ["a line through it", house, road(0, 15, 99, 15), true],
    ["a line along its wall", house, road(0, 10, 99, 10), false],
    ["a point in it", house, spot(15, 15), true],
    ["a point in its box alone", house, spot(25, 25), false],
    ["a polygon that a line enters", track, outline(box(15, 5, 25, 9)), true],
    ["a line that crosses a line", track, road(10, -5, 10, 5), true],
    ["a line that runs with a line", track, road(5, 0, 9, 0), true],
    ["a line that a line ends on", track, road(0, 20, 40, 20), false],
    ["a line that ends on a line", track, road(10, 0, 10, 9), false],
  ])("judges %s", async (_name, shape, mapped, dropped) => {
    const exclusion = await loadExclusion(mapped, ioWith());
    expect(place(on, [shape], { exclusion })).toHaveLength(dropped ? 0 : 1);
  });

  it("drops nothing for a file with no features", async () => {
    const exclusion = await loadExclusion({ type: "FeatureCollection", features: [] }, ioWith());
    expect(place(on, [house], { exclusion })).toHaveLength(1);
  });
});

describe("--clip", () => {
  const cut = (shapes, more) => place(on, shapes, { aoi: plots, clip: true, ...more });
  const listPieces = (...given) => cut(...given).map((piece) => [piece.properties.name, pixelsIn(piece)]);
  const house = polygon(box(190, 150, 220, 160));

  it("cuts a small object, though its middle is in no zone", () => {
    expect(listPieces([house, polygon(box(80, 150, 110, 160))])).toEqual([
      ["west", 100],
      ["east", 200],
      ["west", 100],
    ]);
  });

  it("gives each of two overlapping zones its piece, and with points each a point in it", async () => {
    const aoi = await areaOf([plot({ name: "a" }, box(0, 0, 210, 200)), plot({ name: "b" }, box(195, 0, 300, 200))]);
    expect(listPieces([house], { aoi })).toEqual([
      ["a", 200],
      ["b", 250],
    ]);
    const points = cut([house], { aoi, asPoints: true }).map(({ geometry }) => geometry.coordinates);
    expect(points).toEqual([
      [10.02, -0.0155],
      [10.02075, -0.0155],
    ]);
  });

  it("cuts at a box, alone or with zones", async () => {
    const bbox = [9, -1, 10.021, 1];
    expect(listPieces([house], { aoi: await areaOf(undefined, bbox) })).toEqual([[undefined, 200]]);
    expect(listPieces([house], { aoi: await areaOf(plot({ name: "a" }, box(200, 0, 300, 200)), bbox) })).toEqual([
      ["a", 100],
    ]);
  });

  it("leaves no sliver in the zone that a wall stands against", () => {
    expect(listPieces([polygon(box(190, 150, 200.004, 160))])).toEqual([["west", 100]]);
  });

  it("keeps a zone's edges to the millimetre, though it is far smaller than a pixel", async () => {
    const coarse = await gridIn("EPSG:4326", [0.1, 0, 10, 0, -0.1, 0], 4);
    const ring = box(100.123, 100.123, 101.123, 101.123);
    const [piece] = place(coarse, [polygon(box(0, 0, 1, 1))], { aoi: await areaOf(outline(ring)), clip: true });
    expect(piece.geometry.coordinates[0]).toContainEqual([10.0100123, -0.0100123]);
    expect(pixelsIn(piece)).toBe(1);
  });

  it("says that a piece is not squared only if something was cut off", async () => {
    const aoi = await areaOf(outline([0, 0, 100, 0, 0, 100]));
    // The second lies inside, but its box does not.
    const rings = [box(10, 10, 20, 20), [50, 29, 60, 39, 50, 49, 40, 39], box(40, 40, 50.1, 50.1)];
    const shapes = rings.map((ring) => ({ ...polygon(ring), properties: { squared: true } }));
    expect(cut(shapes, { aoi }).map(({ properties }) => properties.squared)).toEqual([true, true, false]);
  });

  it("judges --max-area and --exclude by the whole object, and --min-area by each piece", async () => {
    expect(cut([house], { maxArea: 250 * PIXEL_AREA })).toEqual([]);
    expect(listPieces([house], { maxArea: 301 * PIXEL_AREA, minArea: 150 * PIXEL_AREA })).toEqual([["east", 200]]);
    const exclusion = await loadExclusion(outline(box(190, 150, 199, 160)), ioWith());
    expect(cut([house], { exclusion })).toEqual([]);
    expect(cut([house], { exclusion, maxOverlap: 0.4 })).toHaveLength(2);
  });
});

describe("--max-area", () => {
  it("drops larger polygons, also as points, and no line", () => {
    const shapes = [polygon(box(0, 0, 10, 10)), polygon(box(0, 0, 10, 11)), line(0, 0, 999, 999)];
    const kept = place(on, shapes, { maxArea: 101 * PIXEL_AREA, asPoints: true });
    expect(kept.map(({ geometry }) => geometry.type)).toEqual(["Point", "LineString"]);
  });

  it("measures a large region before it is cut", () => {
    const options = { aoi: plots, clipAbove: { width: 64, height: 64 }, maxArea: 9000 * PIXEL_AREA };
    expect(place(on, [polygon(box(0, 0, 250, 150))], options)).toEqual([]);
  });
});

describe("--max-overlap", () => {
  const house = polygon(box(0, 0, 100, 10));
  const strip = (from, to) => outline(box(from, -5, to, 15));
  const spots = { kind: "point", parts: [5, 50, 90].map((x) => [Float64Array.of(x, 5)]) };

  it.each([
    ["one polygon", house, [strip(-9, 15)], 0.15],
    ["two neighbours together", house, [strip(-9, 15), strip(85, 200)], 0.3],
    ["duplicates once", house, [strip(0, 15), strip(0, 15), strip(10, 20)], 0.2],
    [
      "no hole, unless another fills it",
      house,
      [outline(box(-9, -9, 200, 99), box(10, -5, 90, 15)), strip(10, 40)],
      0.5,
    ],
    ["a line's length in polygons", line(0, 5, 100, 5), [strip(10, 30), strip(20, 50)], 0.4],
    ["the points in polygons", spots, [strip(0, 60)], 2 / 3],
  ])("counts %s", async (_name, shape, mapped, share) => {
    const exclusion = await loadExclusion(mapped, ioWith());
    const counts = [share - 0.001, share + 0.001].map(
      (maxOverlap) => place(on, [shape], { exclusion, maxOverlap }).length,
    );
    expect(counts).toEqual([0, 1]);
  });

  it("lets lines and points cover nothing, unless it is 0", async () => {
    const mapped = [
      { type: "Point", coordinates: positions([5, 5])[0] },
      { type: "LineString", coordinates: positions([0, 5, 100, 5]) },
    ];
    const exclusion = await loadExclusion(mapped, ioWith());
    expect([0.01, 0].map((maxOverlap) => place(on, [house], { exclusion, maxOverlap }).length)).toEqual([1, 0]);
  });

  it("drops nothing at 1", async () => {
    const exclusion = await loadExclusion(strip(-9, 200), ioWith());
    expect(place(on, [house, line(1, 1, 7, 3)], { exclusion, maxOverlap: 1 })).toHaveLength(2);
  });
});
