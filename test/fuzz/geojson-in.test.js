import { it } from "vitest";
import { loadAoi } from "../../src/vector/aoi/aoi.js";
import { loadExclusion } from "../../src/vector/aoi/exclusion.js";
import { fuzz } from "../support/fuzz.js";
import { box, degreeGrid, ioWith, line, place, polygon, positions } from "../vector/ground.js";

const plot = { type: "Polygon", coordinates: [box(1, 1, 90, 90), [20, 20, 60, 25, 40, 70]].map(positions) };
const road = { type: "MultiLineString", coordinates: [positions([0, 0, 50, 70, 99, 1])] };
const projected = {
  type: "Polygon",
  crs: "EPSG:3857",
  coordinates: [
    [
      [1113200, 0],
      [1114000, -9],
      [1113500, -900],
    ],
  ],
};
const samples = [
  JSON.stringify({ type: "FeatureCollection", features: [{ type: "Feature", properties: { a: 1 }, geometry: plot }] }),
  JSON.stringify({ type: "GeometryCollection", geometries: [plot, road] }),
  `${JSON.stringify(projected)}\n${JSON.stringify(plot)}`,
].map((text) => Buffer.from(text));

it("gives features or our own error for any damaged area or exclusion", { timeout: 120_000 }, async () => {
  const on = await degreeGrid();
  const shapes = [polygon(box(0, 0, 50, 50)), line(0, 30, 99, 40)];
  await fuzz(
    samples,
    async (bytes) => {
      const io = ioWith({ file: bytes });
      place(on, shapes, { exclusion: await loadExclusion("file", io) });
      const area = await loadAoi({ aoi: "file" }, io);
      area.on(on.grid, on.projection).mask({ x: 0, y: 0, width: 64, height: 64 });
      place(on, shapes, { area, clipAbove: { width: 8, height: 8 } });
    },
    { runs: 500 },
  );
});
