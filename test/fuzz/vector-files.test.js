import { expect, it } from "vitest";
import { fuzz } from "../support/fuzz.js";
import { fixture, readLayer, shapefile } from "../vector/files.js";

const SETTINGS = { timeout: 300_000 };

async function expectPlaced(reading) {
  const paths = (await reading).features.flatMap(({ rings, lines, points }) => [...rings, ...lines, ...points]);
  expect(paths.every((path) => path.every((value, i) => Math.abs(value) <= (i % 2 ? 90 : 180)))).toBe(true);
}

it.each([
  ["GeoPackage", ["plots.gpkg", "layers.gpkg#others"], 100],
  ["FlatGeobuf", ["plots.fgb", "others.fgb", "indexed.fgb"], 300],
  ["GeoParquet", ["plots", "types", "zstd", "gzip", "brotli", "lz4", "none"].map((stem) => `${stem}.parquet`), 200],
  ["KML", ["plots.kml"], 500],
  ["archive", ["plots.shp.zip", "layers.kmz"], 200],
])("gives features or our own error for any damaged %s", SETTINGS, (_format, sources, runs) => {
  const names = sources.map((source) => source.split("#")[0]);
  return fuzz(names.map(fixture), (bytes, i) => expectPlaced(readLayer(sources[i], { [names[i]]: bytes })), { runs });
});

it("gives features or our own error for a Shapefile with any of its files damaged", SETTINGS, () => {
  const files = shapefile();
  const names = Object.keys(files);
  const read = (bytes, i) => expectPlaced(readLayer("plots.shp", { ...files, [names[i]]: bytes }));
  return fuzz(Object.values(files), read, { runs: 300 });
});
