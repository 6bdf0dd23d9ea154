import { join } from "node:path";
import { fromFile } from "geotiff";
import sharp from "sharp";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { diff, evaluate, infer, loadModel } from "../../dist/index.js";
import { makeSharedFolder } from "../support/folders.js";
import { colourClassifier } from "../support/given.js";
import { geotiff } from "../support/images.js";
import { onnx, writeModel } from "../support/onnx.js";
import { catchErrorText } from "../support/outcomes.js";
import { ROOT } from "../support/run.js";
import { paint, pixels } from "./support.js";

// Several chunks each way, the last ones cut short.
const SIZE = { width: 700, height: 530 };
const folder = makeSharedFolder({ "imagery.tif": geotiff({ ...SIZE, value: paint }) });
const file = join(folder, "imagery.tif");
const item = writeModel(folder);
const RAW = { divideBy: 1, mean: [0], std: [1] };
const ramp = (x, y, band) => (x + 3 * y + 50 * band) % 127;
const isSame = (a, b) => a.length === b.length && a.every((value, i) => Object.is(value, b[i]));

let [model, identity, expected] = [];
beforeAll(async () => {
  model = await loadModel(item, { threads: 2 });
  identity = await loadModel(writeModel(join(folder, "identity"), { task: "regression" }), { threads: 2, ...RAW });
  expected = await model.infer(file);
});
afterAll(() => Promise.all([model.close(), identity.close()]));

async function listWarnings(imagery) {
  const warnings = [];
  await model.infer(imagery, { onWarning: (message) => warnings.push(message) });
  return warnings;
}

describe("pixels as imagery", () => {
  it("give the features of the same pixels in a GeoTIFF, however they are laid out", async () => {
    const planar = pixels(SIZE);
    const area = SIZE.width * SIZE.height;
    const apart = [2, 1, 0].map((band) => planar.data.subarray(band * area, (band + 1) * area));
    const rgba = (x, y, band) => (band === 3 ? 255 : paint(x, y, band));
    expect(expected.features).toHaveLength(21 * 17);
    for (const imagery of [
      planar,
      pixels({ ...SIZE, interleave: "pixel" }),
      pixels({ ...SIZE, interleave: "pixel", bands: 4, value: rgba, Type: Uint8ClampedArray }),
      {
        ...planar,
        data: apart,
        bands: ["blue", "green", "red"],
        crs: 32633,
        transform: [...planar.transform, 0, 0, 1],
      },
    ]) {
      expect(await model.infer(imagery)).toEqual(expected);
    }
    expect(isSame(planar.data, pixels(SIZE).data)).toBe(true);
  });

  it.each([Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array, Float32Array, Float64Array, BigInt64Array])(
    "reach the model as they are from %o",
    async (Type) => {
      const settings = { width: 300, height: 70, value: ramp };
      const { data } = await identity.raster(pixels({ ...settings, Type }));
      expect(isSame(data, pixels({ ...settings, Type: Float32Array }).data)).toBe(true);
    },
  );

  it("have no result where they are nodata or transparent", async () => {
    const gap = (inside) => (x, _, band) => (x < 10 ? inside(band) : 9);
    for (const imagery of [
      pixels({ value: gap(() => 7), nodata: 7 }),
      pixels({ value: gap(() => Number.NaN), Type: Float32Array }),
      pixels({ value: gap((band) => (band === 3 ? 0 : 9)), bands: ["red", "green", "blue", "alpha"] }),
    ]) {
      expect([...(await identity.raster(imagery)).data.subarray(8, 12)]).toEqual([Number.NaN, Number.NaN, 9, 9]);
    }
  });

  it("give features their name and date, and are chosen by that date", async () => {
    const dated = ["2024-05-01T10:00:00Z", new Date("2025-06-15T10:30:00Z")].map((datetime, i) =>
      pixels({ name: `flight/${i}.nc`, datetime }),
    );
    const { features } = await model.infer(dated, { datetime: "2025" });
    expect(features.map(({ properties }) => [properties.source, properties.datetime])).toEqual(
      Array(2).fill(["flight/1.nc", "2025-06-15T10:30:00Z"]),
    );
  });

  it("are one mosaic with those that they touch, and run beside files", async () => {
    const bright = (x) => pixels({ x, y: 1000, value: () => 255, name: "plot" });
    const { features } = await model.infer([bright(0), file, bright(64)]);
    expect(features).toHaveLength(expected.features.length + 1);
    expect(features[0].properties.area_m2).toBeCloseTo(128 * 64, -2);
  });

  it("feed each date of a model of two, as a file does", async () => {
    const model = onnx({
      inputs: [{ name: "image", shape: ["N", 2, 1, 64, 64] }],
      outputs: [{ name: "logits", shape: ["N", 2, 64, 64] }],
      nodes: [["Squeeze", ["image", "bands"], "logits"]],
      weights: [{ name: "bands", type: "int64", data: [2] }],
    });
    const input = { input: { shape: [-1, 2, 1, 64, 64], dim_order: ["batch", "time", "bands", "height", "width"] } };
    const output = { result: { shape: [-1, 2, 64, 64], dim_order: ["batch", "channel", "height", "width"] } };
    const settings = { model, task: "regression", bands: ["grey"], input, output };
    const pair = await loadModel(writeModel(join(folder, "pair"), settings), { threads: 1, ...RAW });
    onTestFinished(pair.close);
    const makeDate = (value) => pixels({ bands: 1, value: () => value, name: "plot" });
    for (const later of [makeDate(77), geotiff({ size: 64, bands: 1, value: 77 })]) {
      const { data } = await pair.raster([makeDate(5), later]);
      expect([data[0], data.at(-1)]).toEqual([5, 77]);
    }
  });

  it("get a warning if they look interleaved otherwise than is said", async () => {
    const { data, info } = await sharp(join(ROOT, "samples/chips/village-0-0.tif"))
      .removeAlpha()
      .raw()
      .toBuffer({ resolveWithObject: true });
    const { width, height } = info;
    const planar = pixels({ width, height, value: (x, y, band) => data[(y * width + x) * 3 + band] });
    expect(await listWarnings({ ...planar, data })).toEqual([expect.stringContaining('add interleave: "pixel"')]);
    expect(await listWarnings({ ...planar, interleave: "pixel" })).toEqual([expect.stringContaining("band by band")]);
    expect(await listWarnings([planar])).toEqual([]);
    expect(await listWarnings({ ...planar, data, interleave: "pixel" })).toEqual([]);
  });

  it("may be rotated, and take srcCrs for their crs", async () => {
    for (const transform of [
      [0.8, 0.6, 500000, 0.6, -0.8, 4000000],
      [0, 1, 500000, 1, 0, 4000000],
    ]) {
      const found = await model.infer(pixels({ transform, crs: undefined }), { srcCrs: "EPSG:32633" });
      expect(found).toEqual(await model.infer(geotiff({ size: 64, value: paint, transform })));
    }
  });

  it.each([
    [{ transform: [500000, 1, 0, 4000000, 0, -1] }, /GDAL geotransform\. Give \[1, 0, 500000, 0, -1, 4000000\]/],
    [{ transform: [15.2, 1e-5, 0, 0.5, 0, -1e-5], crs: 4326 }, /GDAL geotransform/],
    [{ transform: [0, 1, 0, 0, 0, -1] }, /GDAL geotransform/],
    [{ transform: [500000, 0.8, 0.6, 4000000, 0.6, -0.8] }, /GDAL geotransform/],
    [{ transform: [1, 0, 0, -1, 500000, 4000000] }, /next to no area/],
    [{ transform: [1, 0, 0, 0, 1, 0] }, /not georeferenced/],
    [{ transform: [1, 2, 3, 4] }, /transform is \[1, 2, 3, 4\]; expected six numbers/],
    [{ crs: undefined }, /imagery \(in memory\) has coordinates but no CRS/],
    [{ crs: "UTM" }, /"UTM" is not a CRS/],
    [{ crs: 4326 }, /no place on Earth/],
    [{ bands: 4 }, /12288 values.*take 16384.*right for bands: 3/],
    [{ bands: undefined }, /bands is missing/],
    [{ width: "64" }, /width is "64"/],
    [{ data: [1, 2] }, /data is \[1, 2\]; expected a typed array/],
    [{ data: new ArrayBuffer(4) }, /class ArrayBuffer/],
    [{ interleave: "BIP" }, /interleave is "BIP"/],
    [{ datetime: "June" }, /datetime is "June"/],
    [{ nodata: "0" }, /nodata is "0"/],
    [{ noData: 0 }, /noData is not one of its fields\. Spell it nodata/],
    [{ date_time: "2025-06-15" }, /Spell it datetime/],
  ])("are refused with %j", async (fault, words) => {
    const text = await catchErrorText(model.infer({ ...pixels(), ...fault }));
    expect(text).toMatch(words);
    expect(text).toMatch(/^imagery: (?!.*\bfiles?\b)/);
  });
});

it.each([
  [{ path: "a.tif", size: 1 }, "an object with the keys path, size"],
  [["a.tif", {}], "an empty object"],
  [new Map(), "an object of the class Map"],
])("refuses %o as imagery, before it looks for the model", async (imagery, found) => {
  expect(await catchErrorText(infer("none.json", imagery))).toContain(`imagery: Found ${found} where imagery was`);
});

describe("a raster in memory", () => {
  it.each([{}, { probabilities: true }])("is what save writes, with %j", async (options) => {
    const [classes, scores] = ["classes.tif", "scores.tif"].map((name) => join(folder, name));
    const bbox = [15.001, 36.141, 15.006, 36.144];
    await model.save(file, classes, { probabilities: scores, bbox });
    const image = await (await fromFile(options.probabilities ? scores : classes)).getImage();
    const [[left, top], [across, down]] = [image.getOrigin(), image.getResolution()];
    const { data, ...rest } = await model.raster(file, { ...options, bbox });
    const saved = (await image.readRasters()).flatMap((band) => [...band]);
    expect(isSame(data, saved)).toBe(true);
    expect(new Set(data).size).toBeGreaterThan(1);
    expect(rest).toMatchObject({
      width: image.getWidth(),
      height: image.getHeight(),
      transform: [across, 0, left, 0, down, top],
      crs: "EPSG:32633",
      name: "imagery",
      ...(options.probabilities
        ? { bands: ["background", "bright"] }
        : { classes: [{ value: 1, name: "bright" }], nodata: 255 }),
    });
  });

  it("can be fed back in", async () => {
    const copy = await identity.raster(file);
    expect(await model.infer(copy, { bands: [1, 2, 3] })).toEqual(expected);
  });

  it("is compared as its file is", async () => {
    const moved = pixels({ value: (x, y, band) => (y < 4 ? 7 : paint(x + 2, y, band)), nodata: 7 });
    const paths = ["before.tif", "after.tif"].map((name) => join(folder, name));
    await Promise.all([pixels(), moved].map((imagery, i) => model.save(imagery, paths[i])));
    const [before, after] = await Promise.all([pixels(), moved].map((imagery) => model.raster(imagery)));
    const report = await evaluate(before, paths[1]);
    expect(report).toEqual(await evaluate(...paths));
    expect(report.iou).toBeLessThan(1);
    const listChanges = ({ features }) => features.map(({ geometry, properties }) => [geometry, properties.transition]);
    expect(listChanges(await diff(before, after))).toEqual(listChanges(await diff(...paths)));
  });

  it("is refused, before any tile, if it is too large or not one raster", async () => {
    const onProgress = () => expect.unreachable();
    const refuse = (imagery, options) => catchErrorText(model.raster(imagery, { ...options, onProgress }));
    expect(await refuse(file, { maxBytes: 1e5 })).toMatch(/^limit: .*371 kB, and the limit is 100 kB.*`maxBytes`/);
    expect(await refuse([pixels(), pixels({ x: 900 })])).toMatch(/2 separate scenes/);
    expect(await catchErrorText(identity.raster(file, { probabilities: true }))).toMatch(/no map of class scores/);
    const classifier = await loadModel(writeModel(join(folder, "classifier"), colourClassifier()), { threads: 1 });
    onTestFinished(classifier.close);
    expect(await catchErrorText(classifier.raster(file, { features: expected }))).toMatch(/table of features/);
  });
});
