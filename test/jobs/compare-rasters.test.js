import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { DIFF } from "../../src/jobs/compare/diff.js";
import { EVALUATE } from "../../src/jobs/compare/evaluate.js";
import { makeFolder } from "../support/folders.js";
import { geotiff, squares } from "../support/images.js";
import { needsPython } from "../support/needs.js";
import { writeModel } from "../support/onnx.js";
import { catchErrorText } from "../support/outcomes.js";
import { runCli } from "../support/run.js";
import { compare, rectangle, square } from "./compare.js";

const PIXEL_AREA = 123.0907;
const NAMES = '<Item name="CLASS_1" sample="0">forest</Item><Item name="CLASS_2" sample="0">crops</Item>';

/** On the grid of `positions`. */
const classes = (value, more) =>
  geotiff({ bands: 1, size: 10, epsg: 4326, transform: [1e-4, 0, 10, 0, -1e-4, 0], nodata: 255, value, ...more });

function save(first, second) {
  const folder = makeFolder({ "first.tif": first, "second.tif": second });
  return ["first.tif", "second.tif"].map((name) => join(folder, name));
}

/** Columns 4 and 5 go from 1 to 2, and column 9 from 2 to 0. The last row has no data in the first. */
const savePair = () =>
  save(
    classes((x, y) => (y === 9 ? 255 : x < 6 ? 1 : 2), { metadata: NAMES }),
    classes((x) => (x < 4 ? 1 : x < 9 ? 2 : 0)),
  );

const inPixels = (count) => expect.closeTo(count * PIXEL_AREA, 0);

describe("a diff of class rasters", () => {
  it("gives each changed region with its classes, and takes nodata for no change", async () => {
    const { properties, report } = await compare(DIFF, savePair());
    const forest = { from: 1, to: 2, from_class: "forest", to_class: "crops", transition: "forest to crops" };
    expect(properties).toMatchObject([
      { ...forest, area_m2: inPixels(18) },
      { from: 2, to: 0, to_class: "background", area_m2: inPixels(9) },
    ]);
    expect([properties.some((one) => "class" in one), report.counts.changed]).toEqual([false, 2]);
  });

  it("takes --nodata in place of the files', and drops regions under --min-area", async () => {
    const listPairs = async (options) =>
      (await compare(DIFF, savePair(), options)).properties.map(({ from, to }) => `${from} ${to}`);
    expect(await listPairs({ nodata: 0 })).toEqual(["1 2", "255 1", "255 2"]);
    expect(await listPairs({ minArea: 10 * PIXEL_AREA })).toEqual(["1 2"]);
  });

  it("cuts regions at the plots, and sums up each transition in each", async () => {
    const paths = savePair();
    const aoi = [rectangle([0, 0, 4.5, 10], { plot: "west" }), rectangle([4.5, 0, 8, 10], { plot: "east" })];
    const output = { paths: [`${paths[0]}.geojson`], summary: `${paths[0]}.json` };
    await compare(DIFF, paths, { aoi, output });
    expect(JSON.parse(readFileSync(output.summary, "utf8")).filter(({ count }) => count > 0)).toMatchObject([
      { plot: "west", from: 1, to: 2, from_class: "forest", to_class: "crops", area_m2: inPixels(4.5) },
      { plot: "east", from: 1, to: 2, area_m2: inPixels(13.5) },
    ]);
  });

  it("is empty where nothing changed, with a summary that says so", async () => {
    const paths = save(classes(1), classes(1));
    const output = { paths: [`${paths[0]}.geojson`, `${paths[0]}.png`], summary: `${paths[0]}.csv` };
    await compare(DIFF, paths, { output });
    expect(readFileSync(output.summary, "utf8")).toBe("from,to,count,area_m2\n,,0,0\n");
  });

  it("reads the values and names of the rasters that a run writes, which have a palette", async () => {
    const folder = makeFolder({ "dark.tif": geotiff({ size: 64, value: 10 }), "bright.tif": squares() });
    const item = writeModel(folder);
    const paths = ["dark", "bright"].map((name) => join(folder, `${name}-classes.tif`));
    for (const path of paths) await runCli([item, path.replace("-classes", ""), "-o", path]);
    const region = { from: 0, to: 1, from_class: "background", to_class: expect.any(String) };
    expect((await compare(DIFF, paths)).properties).toMatchObject(Array(4).fill(region));
  }, 60_000);

  it("warns when the rasters give one value two names", async () => {
    const paths = save(classes(1, { metadata: NAMES }), classes(1, { metadata: NAMES.replace("crops", "water") }));
    expect((await compare(DIFF, paths)).warnings).toEqual([expect.stringMatching(/2 is crops and water/)]);
  });

  it.each([
    ["another size", classes(1, { size: 12 }), /not on one grid: one has 10 by 10 .* gdalwarp -r near .* -ts 10 10/],
    ["other pixels", classes(1, { transform: [1e-4, 0, 10.00005, 0, -1e-4, 0] }), /not on one grid: their pixels/],
    ["another CRS", geotiff({ bands: 1, size: 10 }), /not on one grid: one is in EPSG:4326 .* -t_srs EPSG:4326/],
    ["floats", classes(1, { type: "float32" }), /floating-point .* gdal_translate -ot/],
    ["several bands", classes(1, { bands: 3 }), /has 3 bands.* gdal_translate -b 1/],
  ])("refuses a raster of %s", async (_, second, message) => {
    expect(await catchErrorText(compare(DIFF, save(classes(1), second)))).toMatch(message);
  });

  it("refuses heights, features against a raster, and an area that lies elsewhere", async () => {
    const heights = classes((x, y) => 40 * y + x, { size: 40, type: "uint16" });
    expect(await catchErrorText(compare(DIFF, save(heights, heights)))).toMatch(/more than 1000 different values/);
    const paths = savePair();
    expect(await catchErrorText(compare(DIFF, [[square(0)], paths[1]]))).toMatch(/<before> is not.*gdal_rasterize/);
    expect(await catchErrorText(compare(DIFF, paths, { aoi: [square(50)] }))).toMatch(/area of interest lies outside/);
  });
});

describe("eval of class rasters", () => {
  it("gives the confusion matrix, with the true classes as its rows", async () => {
    const { report, properties } = await compare(EVALUATE, savePair());
    expect(report).toMatchObject({
      matrix: [
        [0, 0, 9],
        [0, 36, 0],
        [0, 18, 27],
      ],
      accuracy: 0.7,
      iou: expect.closeTo((0 + 2 / 3 + 1 / 2) / 3, 5),
      classes: [
        { class: "background", value: 0, precision: null, recall: 0, iou: 0 },
        { class: "forest", value: 1, precision: 0.666667, recall: 1, iou: 0.666667 },
        { class: "crops", value: 2, precision: 0.75, recall: 0.6, iou: 0.5 },
      ],
    });
    expect(properties[0]).toMatchObject({ found: 1, truth: 2, confusion: "crops as forest" });
  });

  it("counts the pixels whose centres are in the area", async () => {
    const { report } = await compare(EVALUATE, savePair(), { aoi: [rectangle([2.6, 0, 4.6, 2])] });
    expect(report.matrix).toEqual([
      [2, 0],
      [2, 0],
    ]);
  });
});

const python = needsPython("rasterio", "numpy", "shapely>=2.0");
describe.skipIf(!python)("rasters of many windows", { timeout: 60_000 }, () => {
  it.each([
    ["tiles against strips", "uint8", "tiled", "striped"],
    ["tiles of wide integers", "int32", "tiled", "tiled"],
  ])("give GDAL's regions and numpy's matrix, for %s", async (_, ...settings) => {
    const folder = makeFolder();
    const { regions, matrix } = JSON.parse(python(BY_GDAL, folder, ...settings));
    const paths = ["0.tif", "1.tif"].map((name) => join(folder, name));
    const { features } = await compare(DIFF, paths);
    const describeRegion = ({ properties: { from, to, area_m2 }, geometry }) =>
      `${from} ${to} ${Math.round(area_m2 * 0.9996 ** 2)} ${geometry.coordinates.length}`;
    expect(features.map(describeRegion).sort()).toEqual(regions.sort());
    expect((await compare(EVALUATE, paths)).report.matrix).toEqual(matrix);
  });
});

const BY_GDAL = `
import json, sys, numpy as np, rasterio, rasterio.features, shapely.geometry
folder, kind, *layouts = sys.argv[1:]
random = np.random.default_rng(3)
layers = [np.kron(random.choice([0, 1, 2, 9], (36, 44), p=[0.7, 0.15, 0.1, 0.05]), np.ones((side, side)))[:1500, :2100].astype(kind) for side in (50, 61)]
for i, (data, layout) in enumerate(zip(layers, layouts)):
    profile = dict(driver="GTiff", width=2100, height=1500, count=1, dtype=kind, nodata=9, compress="deflate", tiled=layout == "tiled")
    with rasterio.open(f"{folder}/{i}.tif", "w", crs="EPSG:32633", transform=rasterio.Affine(1, 0, 499000, 0, -1, 4e6), **profile) as file:
        file.write(data, 1)
a, b = layers
valid = (a != 9) & (b != 9)
shapes = rasterio.features.shapes((3 * a + b).astype("uint8"), valid & (a != b))
print(json.dumps({
    "regions": [f"{int(pair) // 3} {int(pair) % 3} {round(shapely.geometry.shape(shape).area)} {len(shape['coordinates'])}" for shape, pair in shapes],
    "matrix": np.bincount((3 * b + a)[valid]).reshape(3, 3).tolist(),
}))
`;
