import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fromArrayBuffer } from "geotiff";
import { describe, expect, it } from "vitest";
import { crsFromText } from "../../src/geo/crs.js";
import { createCogWriter } from "../../src/output/cog/cog.js";
import { makeFolder } from "../support/folders.js";
import { needsPython } from "../support/needs.js";
import { CLASSES, createMemorySink, makeGrid, makeSchema, write } from "./support.js";

const python = needsPython("osgeo.gdal_array", "osgeo_utils");

const LABELS = { type: "uint8", bands: ["class"], nodata: 255 };
const ARRAYS = { uint8: Uint8Array, uint16: Uint16Array, int32: Int32Array, float32: Float32Array };
const floats = (count) => ({ type: "float32", bands: Array.from({ length: count }, (_, band) => `dim ${band}`) });

function makePiece(window, { type, bands }, valueAt, scene = 0) {
  const data = new ARRAYS[type](window.width * window.height * bands.length).map((_, i) => {
    const pixel = Math.floor(i / bands.length);
    return valueAt(window.x + (pixel % window.width), window.y + Math.floor(pixel / window.width), i % bands.length);
  });
  return { scene, window, data };
}

function makePieces({ width, height }, format, step, valueAt) {
  const pieces = [];
  for (let y = 0; y < height; y += step) {
    for (let x = 0; x < width; x += step) {
      const window = { x, y, width: Math.min(step, width - x), height: Math.min(step, height - y) };
      pieces.push(makePiece(window, format, valueAt));
    }
  }
  return pieces;
}

async function encode(settings, rasters) {
  const sink = createMemorySink();
  const writer = await createCogWriter(sink, { classes: CLASSES, ...settings });
  await writer.write({ features: [], rasters });
  await writer.finish();
  return sink.bytes();
}

async function level(bytes, index) {
  const image = await (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage(index);
  return image.readRasters({ interleave: true });
}

describe("a COG", () => {
  it("is the same bytes however its pieces were cut", async () => {
    const grid = makeGrid(1101, 703);
    const valueAt = (x, y) => ((x >> 3) + (y >> 2)) % 3;
    const cutBy = (step) => encode({ grid, format: LABELS }, makePieces(grid, LABELS, step, valueAt));
    const [small, whole] = [await cutBy(97), makePieces(grid, LABELS, 2000, valueAt)[0].data];
    expect(small.equals(await cutBy(600))).toBe(true);
    expect(Buffer.from(await level(small, 0)).equals(whole)).toBe(true);
  });

  it.each([
    ["the commonest class", LABELS, [1, 2, 255, 255, 255, 255, 2, 3, 255, 7, 255, 255], [2, 7, 255]],
    ["the mean", floats(1), [1, 2, NaN, NaN, NaN, NaN, 2, 3, 4, 7, NaN, NaN], [2, 5.5, NaN]],
  ])("has overviews of %s, leaving nodata out", async (_, format, values, halved) => {
    const piece = makePiece({ x: 0, y: 0, width: 6, height: 2 }, format, (x, y) => values[6 * y + x]);
    const overview = await level(await encode({ grid: makeGrid(600, 2), format }, [piece]), 1);
    expect([...overview.slice(0, 3)]).toEqual(halved);
  });

  it("refuses a piece that comes too late, and does not lose it silently", async () => {
    const grid = makeGrid(600, 1200);
    const pieces = makePieces(grid, LABELS, 600, () => 1).reverse();
    await expect(encode({ grid, format: LABELS }, pieces)).rejects.toMatchObject({ code: "internal" });
  });

  it("is written for each scene, under a safe name of its own", async () => {
    const folder = makeFolder();
    const names = ["a.tif", "A.jpg", "a-2", "../../etc/b c", "", "NUL", "é".repeat(300)];
    const scenes = names.map((name) => ({ name, grid: makeGrid(8, 8) }));
    const rasters = [makePiece({ x: 0, y: 0, width: 8, height: 8 }, LABELS, () => 1, 3)];
    await write({ paths: [join(folder, "{name}.tif")] }, makeSchema({ scenes }), [{ rasters }]);
    const files = ["A-2", "NUL_", "a-2-2", "a", "etc_b_c", "scene", "é".repeat(80)].map((name) => `${name}.tif`);
    expect(readdirSync(folder).sort()).toEqual(files);
    expect(statSync(join(folder, "etc_b_c.tif")).size).toBeGreaterThan(statSync(join(folder, "a.tif")).size);
  });
});

const READ = `
import json, sys
from osgeo import gdal
from osgeo_utils.samples.validate_cloud_optimized_geotiff import validate
gdal.UseExceptions()
def read(path, x, y):
    file = gdal.Open(path)
    warnings, errors, _ = validate(file, full_check=True)
    band = file.GetRasterBand(1)
    table = band.GetColorTable()
    return {"faults": warnings + errors, "layout": file.GetMetadataItem("LAYOUT", "IMAGE_STRUCTURE"),
        "transform": file.GetGeoTransform(), "crs": file.GetSpatialRef().ExportToProj4(), "nodata": str(band.GetNoDataValue()),
        "names": [file.GetRasterBand(i + 1).GetDescription() for i in range(file.RasterCount)], "classes": band.GetMetadata(),
        "colour": table and table.GetColorEntry(1), "overviews": band.GetOverviewCount(),
        "pixel": file.ReadAsArray(x, y, 1, 1).ravel().tolist(), "corner": str(band.ReadAsArray(0, 0, 1, 1).item())}
print(json.dumps([read(*job) for job in json.loads(sys.argv[1])]))`;

const readBack = (...jobs) => JSON.parse(python(READ, JSON.stringify(jobs)));
const VALID = { faults: [], layout: "COG" };

async function writeScene(grid, raster, rasters) {
  const path = join(makeFolder(), "out.tif");
  await write({ paths: [path] }, makeSchema({ raster, scenes: [{ name: "scene", grid }] }), [{ rasters }]);
  return path;
}

describe.skipIf(!python)("GDAL", () => {
  it("validates each type, and reads its values, nodata, colours and names", async () => {
    const grid = makeGrid(1300, 600);
    const formats = [
      LABELS,
      { ...LABELS, type: "uint16", nodata: 65535 },
      { ...LABELS, type: "int32", nodata: -1 },
      floats(2),
    ];
    const jobs = [];
    for (const format of formats) {
      const pieces = makePieces(grid, format, 448, (x, y, band) => (x + y + band) % 200).slice(1);
      jobs.push([await writeScene(grid, format, pieces), 1299, 599]);
    }
    const [bytes, shorts, integers, values] = readBack(...jobs);
    const common = { ...VALID, overviews: 2, transform: [350_000, 0.5, 0, 3_060_000, 0, -0.5], pixel: [98] };
    const classes = { CLASS_1: "building", CLASS_2: CLASSES[1].name };
    expect(bytes).toMatchObject({ ...common, nodata: "255.0", corner: "255", colour: [255, 0, 0, 255], classes });
    expect(bytes.crs).toContain("+proj=utm +zone=45");
    expect(shorts).toMatchObject({ ...common, nodata: "65535.0", colour: [255, 0, 0, 255] });
    expect(integers).toMatchObject({ ...common, corner: "-1", classes });
    expect(values).toMatchObject({
      ...common,
      pixel: [98, 99],
      nodata: "nan",
      corner: "nan",
      names: ["dim 0", "dim 1"],
    });
  });

  it("reads rotated and south-up grids, a user-defined CRS, and BigTIFF", async () => {
    const albers = await crsFromText("+proj=aea +lat_0=20 +lon_0=80 +lat_1=25 +lat_2=35.5 +datum=WGS84 +units=m");
    const rasters = makePieces({ width: 600, height: 40 }, LABELS, 600, (x) => x % 7);
    const rotated = await writeScene(makeGrid(600, 40, [0.8, 0.6, 100, 0.6, -0.8, 200], albers), LABELS, rasters);
    const big = join(makeFolder(), "big.tif");
    const bytes = await encode({ grid: makeGrid(600, 40, [1, 0, 5, 0, 1, 6]), format: LABELS, bigAbove: 0 }, rasters);
    writeFileSync(big, bytes);
    expect(bytes[2]).toBe(43);
    const found = readBack([rotated, 599, 39], [big, 599, 39]);
    expect(found).toMatchObject([
      { ...VALID, pixel: [4], transform: [100, 0.8, 0.6, 200, 0.6, -0.8] },
      { ...VALID, pixel: [4], transform: [5, 1, 0, 6, 0, 1] },
    ]);
    expect(found[0].crs).toContain("+proj=aea +lat_0=20 +lon_0=80 +lat_1=25 +lat_2=35.5");
  });

  it("reads 400 million pixels that are nearly all absent, none at all, and 1,536 bands", async () => {
    const piece = makePiece({ x: 15_000, y: 15_000, width: 100, height: 100 }, floats(1), () => 2.5);
    const sparse = await writeScene(makeGrid(20_000, 20_000), floats(1), [piece]);
    const empty = await writeScene(makeGrid(2000, 2000), LABELS, []);
    const grid = makeGrid(40, 20);
    const deep = await writeScene(
      grid,
      floats(1536),
      makePieces(grid, floats(1536), 7, (x, _, band) => x + band),
    );
    expect(statSync(sparse).size).toBeLessThan(200_000);
    expect(readBack([sparse, 15_050, 15_050], [empty, 5, 5], [deep, 39, 19])).toMatchObject([
      { ...VALID, pixel: [2.5], corner: "nan" },
      { ...VALID, pixel: [255] },
      { ...VALID, pixel: Array.from({ length: 1536 }, (_, band) => 39 + band) },
    ]);
  });
});
