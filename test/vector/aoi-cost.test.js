// The work of --aoi and --exclude is counted as the coordinates that are read from their geometry.
import { describe, expect, it, vi } from "vitest";
import { encloses, scanEdges } from "../../src/geometry/edges.js";
import { indexPath } from "../../src/geometry/path-index.js";
import { loadAoi } from "../../src/vector/aoi/aoi.js";
import { loadExclusion } from "../../src/vector/aoi/exclusion.js";
import { box, degreeGrid, gridIn, ioWith, line, place, polygon, positions } from "./ground.js";

const work = vi.hoisted(() => ({ vertices: 0 }));

vi.mock("../../src/geometry/plane.js", async (original) => {
  const plane = await original();
  const counting =
    (count, call) =>
    (...given) => {
      work.vertices += count(given[0]);
      return call(...given);
    };
  return {
    ...plane,
    trimRing: counting((ring) => ring.length / 2, plane.trimRing),
    clipRings: counting(plane.countVertices, plane.clipRings),
  };
});

vi.mock("../../src/geometry/edges.js", async (original) => {
  const edges = await original();
  return {
    ...edges,
    encloses: (rings, x, y) =>
      edges.encloses(
        (near, visit) =>
          rings(near, (...edge) => {
            work.vertices++;
            visit(...edge);
          }),
        x,
        y,
      ),
    clipLine(path, rings) {
      work.vertices += path.length / 2;
      return edges.clipLine(path, rings);
    },
  };
});

const on = await degreeGrid();
const VERTICES = 20_000;
const outline = (ring) => ({ type: "Polygon", coordinates: [positions(ring)] });
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

const coast = times(VERTICES, (i) => {
  const angle = (2 * Math.PI * i) / VERTICES;
  const radius = 400 + 30 * Math.sin(40 * angle);
  return [500 + radius * Math.cos(angle), 500 + radius * Math.sin(angle)];
}).flat();
const corners = times(400, (i) => [50 * (i % 20), 50 * Math.floor(i / 20)]);
const squares = corners.map(([x, y]) => box(x, y, x + 5, y + 5));

/** The product of these 400 features and the vertices is twenty times as much. */
async function expectLinear(run) {
  work.vertices = 0;
  const result = await run();
  expect(work.vertices).toBeGreaterThan(0);
  expect(work.vertices).toBeLessThan(20 * VERTICES);
  return result;
}

describe("many zones with large bounds", () => {
  const strips = times(1000, (i) => outline([2 * i - 1000, 0, 2 * i - 998, 0, 2 * i + 2, 1000, 2 * i, 1000]));
  const spots = times(10_000, (i) => [10 * (i % 100) + 0.5, 10 * Math.floor(i / 100)]).map(([x, y]) => [x, y + 2]);

  it("are not all tried for each feature", async () => {
    const area = await loadAoi({ aoi: { type: "FeatureCollection", features: strips } }, ioWith());
    work.vertices = 0;
    const found = spots.map((spot) => area.findZone(positions(spot)[0]));
    expect(found).toEqual(spots.map(([x, y]) => Math.floor((x - y + 1000) / 2)));
    expect(work.vertices).toBeLessThan(100 * spots.length);
  });
});

describe("a detailed outline", () => {
  const isInside = (x, y) => encloses(scanEdges([Float64Array.from(coast)], true), x, y);
  const inside = corners.filter(([x, y]) => isInside(x + 2.5, y + 2.5)).length;

  it("winds around each point of a box as it did, without its far vertices", () => {
    const within = indexPath(Float64Array.from(coast));
    for (const [x, y] of corners) {
      const ring = within([x, y, x + 9, y + 9]);
      expect(ring.length / 2).toBeLessThan(300);
      for (const step of [0, 4, 9])
        expect(encloses(scanEdges([ring], true), x + step, y + step)).toBe(isInside(x + step, y + step));
    }
  });

  it("is not read whole for each feature that it may exclude", async () => {
    const exclusion = await loadExclusion(outline(coast), ioWith());
    const shapes = squares.map((ring) => polygon(ring));
    const kept = await expectLinear(() => place(on, shapes, { exclusion }));
    expect(kept.length).toBeLessThan(400 - inside);
    expect(kept.length).toBeGreaterThan(380 - inside);
  });

  it("is not read whole for each region that it cuts", async () => {
    const area = await loadAoi({ aoi: outline(coast) }, ioWith());
    const shapes = corners.map(([x, y]) => polygon(box(x, y, x + 50, y + 50)));
    const pieces = await expectLinear(() => place(on, shapes, { aoi: area, clipAbove: { width: 1, height: 1 } }));
    const pixels = pieces.reduce((sum, { properties }) => sum + properties.area_m2 / 123.09, 0);
    expect(pixels / (Math.PI * (400 ** 2 + 30 ** 2 / 2))).toBeCloseTo(1, 3);
  });

  it("is not read whole for each separate chip", async () => {
    const area = await loadAoi({ aoi: outline(coast) }, ioWith());
    const chips = await Promise.all(
      corners.map(([x, y]) => gridIn("EPSG:4326", [1e-4, 0, 10 + x / 1e4, 0, -1e-4, -y / 1e4], 5)),
    );
    const met = await expectLinear(() => chips.filter(({ grid, projection }) => area.on(grid, projection).window));
    expect(met.length).toBeGreaterThan(inside);
    expect(met.length).toBeLessThan(inside + 30);
  });

  it.each([
    ["region", polygon(coast)],
    ["line", line(...coast)],
  ])("of a %s is not read whole for each zone", async (_kind, shape) => {
    const aoi = { type: "FeatureCollection", features: corners.map(([x, y]) => outline(box(x, y, x + 50, y + 50))) };
    const area = await loadAoi({ aoi }, ioWith());
    const pieces = await expectLinear(() => place(on, [shape], { aoi: area, clipAbove: { width: 1, height: 1 } }));
    const total = (features) => features.reduce((sum, { properties: p }) => sum + (p.area_m2 ?? p.length_m), 0);
    expect(total(pieces) / total(place(on, [shape]))).toBeCloseTo(1, 3);
  });

  it("is not crossed from side to side to find a feature's zone", async () => {
    const teeth = times(VERTICES / 2, (i) => [i / 10, 1000, (i + 0.5) / 10, 1]).flat();
    const area = await loadAoi({ aoi: outline([...teeth, 1000, 0, 0, 0]) }, ioWith());
    const found = await expectLinear(() => corners.map(([x, y]) => area.findZone(positions([x + 0.001, y + 0.5])[0])));
    expect(new Set(found)).toEqual(new Set([0]));
  });
});
