import { expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";

const RADIUS = 6371007.181;
const SINUSOIDAL = `+proj=sinu +R=${RADIUS}`;
const GEOSTATIONARY = "+proj=geos +h=35785831 +lon_0=140.7 +ellps=WGS84";

/** Maps 96 by 96 pixels that are all bright, from a corner and a pixel size. */
async function mapBright(srcCrs, [west, north, pixel], settings) {
  const imagery = geotiff({ size: 96, value: 255, epsg: 0, transform: [pixel, 0, west, 0, -pixel, north] });
  const { features, warnings, raster } = await runModel(
    writeModel(makeFolder(), { size: 32 }),
    imagery,
    { srcCrs },
    settings,
  );
  const numbers = features.flatMap(({ parts }) => parts.flat().flatMap((ring) => [...ring]));
  const [lons, lats] = [0, 1].map((axis) => numbers.filter((_, i) => i % 2 === axis));
  const area = features.reduce((sum, { properties }) => sum + properties.area_m2, 0);
  return { lons, lats, area, raster, warnings: warnings.filter((warning) => warning.includes("globe")) };
}

it.each([
  ["a geostationary disc", GEOSTATIONARY, [-5.5e6, 5.5e6, 114583]],
  ["a corner of one, whose middle is in space", GEOSTATIONARY, [3e6, 5.5e6, 26000]],
  ["an orthographic disc", `+proj=ortho +lat_0=20 +R=${RADIUS}`, [1e6, 4e6, 60000]],
  ["Mollweide's corner", "+proj=moll +datum=WGS84", [8e6, 9e6, 80000]],
  ["latitudes past the pole", "EPSG:4326", [10, 95, 0.25]],
])("cuts a region at the edge of %s, with one warning", async (_, crs, place) => {
  const { lons, lats, area, warnings } = await mapBright(crs, place);
  expect(area).toBeGreaterThan(0);
  expect(lons.every((lon) => Math.abs(lon) <= 180) && lats.every((lat) => Math.abs(lat) <= 90)).toBe(true);
  expect(warnings).toHaveLength(1);
});

it("keeps what a sinusoidal tile has on the globe, when its middle is off it", async () => {
  const [west, north, side] = [-1.6e7, 6e6, 2.88e6];
  const { lons, area } = await mapBright(SINUSOIDAL, [west, north, side / 96]);
  // The projection keeps areas, and the globe's edge is at x = -πR cos(y / R).
  let expected = 0;
  for (let y = north - side + 500; y < north; y += 1000) {
    expected += 1000 * Math.min(side, Math.max(0, west + side + Math.PI * RADIUS * Math.cos(y / RADIUS)));
  }
  expect(area / expected).toBeGreaterThan(0.95);
  expect(area / expected).toBeLessThan(1.01);
  expect(Math.max(...lons)).toBeLessThan(-130);
});

it("closes a region at the pole that a polar grid holds, though its outline is past the equator", async () => {
  const { lats, area } = await mapBright("EPSG:6931", [-9e6, 9e6, 187500]);
  expect(Math.max(...lats)).toBe(90);
  // The projection keeps areas.
  expect(area / 18e6 ** 2).toBeCloseTo(1, 2);
});

it("says nothing of a grid that ends at the pole, and leaves a raster whole", async () => {
  const { lats, warnings } = await mapBright("EPSG:4326", [10, 90, 0.25]);
  expect([Math.max(...lats), warnings]).toEqual([90, []]);
  const past = await mapBright("EPSG:4326", [10, 95, 0.25], { raster: true });
  expect([new Set(past.raster), past.warnings]).toEqual([new Set([1]), []]);
});
