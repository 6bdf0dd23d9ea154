import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { keepBigIntegers, stringifyExactly } from "../../src/base/big-integers.js";
import { toGeoJson } from "../../src/vector/geojson/to-geojson.js";
import { makeFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { needsPython } from "../support/needs.js";
import { writeModel } from "../support/onnx.js";
import { runCli } from "../support/run.js";
import { makeFeature } from "./support.js";

const python = needsPython("osgeo.gdal", "pyarrow.parquet");

const CELL = "617700169958293503";
const PROPERTIES = `{"cell":${CELL},"wide":${CELL}99,"near":[1.5,{"id":-${CELL}}],"fid":7,"geom":"g","geometry":"h","wkt":"w"}`;
const RING = "[[14,35],[16,35],[16,37],[14,37]]";
const AOI = `{"type":"Feature","properties":${PROPERTIES},"geometry":{"type":"Polygon","coordinates":[${RING}]}}`;

async function map(...outputs) {
  const cwd = makeFolder({ "a.tif": squares(), "aoi.geojson": AOI });
  writeModel(cwd);
  const { status, stderr } = await runCli(["item.json", "a.tif", "--aoi", "aoi.geojson", ...outputs], { cwd });
  expect(status, stderr).toBe(0);
  return (name) => join(cwd, name);
}

const READ = `
import json, sys, pyarrow.parquet as pq
from osgeo import gdal
gdal.UseExceptions()
def read(path):
    if path.endswith(".parquet"): return pq.read_table(path).drop_columns("geometry_2").to_pylist()[0]
    source = gdal.OpenEx(path, gdal.OF_VECTOR)
    return source.GetLayer(0).GetNextFeature().items()
print(json.dumps([{name: repr(value) for name, value in read(path).items()} for path in sys.argv[1:]]))`;

describe("whole numbers over 2^53", () => {
  const parse = (text) => keepBigIntegers(text, JSON.parse(text), "properties");

  it("are told from text, fractions and exponents", () => {
    const text = `{"a":${CELL},"properties":{"b":"\\",${CELL},","c":0.${CELL},"d":${CELL}.5,"e":${CELL}e-9,"f":[ ${CELL} ],"g":1234567890123456}}`;
    const plain = JSON.parse(text);
    expect(parse(text)).toEqual({ ...plain, properties: { ...plain.properties, f: [BigInt(CELL)] } });
  });

  it("are written as they were read", () => {
    const text = `{"properties":{"__proto__":${CELL},"list":[null,-${CELL},"a"]}}`;
    expect(stringifyExactly(parse(text))).toBe(text);
  });

  it("are text for the library's callers, who could not stringify a BigInt", () => {
    const feature = { ...makeFeature(), zone: 0, properties: { cell: BigInt(CELL), small: 1 } };
    expect(toGeoJson(feature).properties).toEqual({ cell: CELL, small: 1 });
  });

  it("keep their digits in GeoJSON, CSV and summaries", async () => {
    const at = await map("-o", "o.geojson", "-o", "o.csv", "--summary", "s.json");
    for (const name of ["o.geojson", "s.json"])
      expect(readFileSync(at(name), "utf8")).toContain(PROPERTIES.slice(1, -1));
    const [header, row] = readFileSync(at("o.csv"), "utf8").split("\n");
    expect(header).toMatch(/^WKT,.*,cell,wide,near,fid,geom,geometry,wkt_2$/);
    expect(row).toContain(`,${CELL},${CELL}99,"[1.5,{""id"":-${CELL}}]",7,g,h,w`);
  });

  it.skipIf(!python)("are 64-bit integers in tables, which also keep properties with reserved names", async () => {
    const names = ["o.gpkg", "o.fgb", "o.parquet"];
    const at = await map(...names.flatMap((name) => ["-o", name]));
    const [gpkg, fgb, parquet] = JSON.parse(python(READ, ...names.map(at)));
    const digits = { cell: CELL, wide: `'${CELL}99'`, near: `'[1.5,{"id":-${CELL}}]'` };
    expect(gpkg).toMatchObject({ ...digits, fid: "7", geom: "'g'", geometry: "'h'" });
    expect(fgb).toMatchObject({ ...digits, fid: "7", geom: "'g'", geometry: "'h'" });
    expect(parquet).toMatchObject({ ...digits, fid: "7", geom: "'g'", geometry: "'h'" });
  });
});
