// Checks our TIFF reader against the geotiff package, which shares no code with it and needs no Python.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fromArrayBuffer, writeArrayBuffer } from "geotiff";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { generateScene } from "../../src/bench/scene.js";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { ROOT } from "../support/run.js";
import { openFiles, readFixture, readWindow } from "./support.js";

const MASK = 4;
const PIXEL_IS_POINT = 2;

async function readByUs(file) {
  const raster = await openFiles({ "a.tif": file });
  const { bands, transform, nodata } = raster.info;
  const levels = [];
  for (const [level, { width, height }] of raster.info.levels.entries()) {
    levels.push({ width, height, ...(await readWindow(raster, { level, bands: [...bands.keys()] })) });
  }
  await raster.close();
  return { transform, nodata, levels };
}

/** geotiff's own `getResolution` loses rotation, and it leaves PixelIsPoint to the caller. */
function findTransform(image) {
  const tags = image.fileDirectory;
  if (!tags.hasTag("ModelTransformation") && !tags.hasTag("ModelTiepoint")) return undefined;
  const m = tags.getValue("ModelTransformation");
  const [[x, y], [width, height]] = [image.getOrigin(), image.getResolution()];
  const [a, b, c, d, e, f] = m ? [m[0], m[1], m[3], m[4], m[5], m[7]] : [width, 0, x, 0, height, y];
  const shift = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0.5 : 0;
  return [a, b, c - shift * (a + b), d, e, f - shift * (d + e)];
}

/** geotiff applies neither masks nor nodata, so that is done here, by GDAL's rules. */
async function readLevel(image, mask, nodata) {
  const [width, height] = [image.getWidth(), image.getHeight()];
  const stored = await image.readRasters({ interleave: true });
  const shown = image.fileDirectory.hasTag("ColorMap") ? await image.readRGB({ interleave: true }) : stored;
  const valid = await mask?.readRasters({ interleave: true });
  const at = (data, pixel) => {
    const count = data.length / (width * height);
    return data.subarray(pixel * count, (pixel + 1) * count);
  };
  const values = Float32Array.from(shown);
  let present = 0;
  for (let pixel = 0; pixel < width * height; pixel++) {
    const own = at(stored, pixel);
    if (valid?.[pixel] === 0 || own.every((value) => value === nodata) || own.some(Number.isNaN))
      at(values, pixel).fill(0);
    else present++;
  }
  return { width, height, values, present };
}

async function readByGeotiff(file) {
  const tiff = await fromArrayBuffer(new Uint8Array(file).buffer);
  const [images, masks] = [[], []];
  for (let i = 0; i < (await tiff.getImageCount()); i++) {
    const image = await tiff.getImage(i);
    (image.fileDirectory.getValue("NewSubfileType") & MASK ? masks : images).push(image);
  }
  const nodata = images[0].getGDALNoData() ?? undefined;
  const levels = await Promise.all(images.map((image, i) => readLevel(image, masks[i], nodata)));
  // We give a palette's colours, and its nodata value is an index.
  const isPalette = images[0].fileDirectory.hasTag("ColorMap");
  return { transform: findTransform(images[0]), nodata: isPalette ? undefined : nodata, levels };
}

/** The names of the things on which the readers differ. Only the controls give them different files. */
async function findDifferences(file, fileForGeotiff = file) {
  const [ours, theirs] = [await readByUs(file), await readByGeotiff(fileForGeotiff)];
  const isSame = (a = [], b = [], tolerance = 0) =>
    a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= tolerance);
  const listSizes = ({ levels }) => levels.flatMap(({ width, height }) => [width, height]);
  const listPresent = ({ levels }) => levels.map(({ present }) => present);
  const same = {
    geotransform: isSame(ours.transform, theirs.transform, 1e-9),
    nodata: Object.is(ours.nodata, theirs.nodata),
    overviews: isSame(listSizes(ours), listSizes(theirs)),
    mask: isSame(listPresent(ours), listPresent(theirs)),
    pixels: ours.levels.every(({ values }, i) => isSame(values, theirs.levels[i]?.values)),
  };
  return Object.keys(same).filter((name) => !same[name]);
}

/** A piece of the sample, written by libtiff. Its size is no multiple of a tile's. */
const writeWithLibtiff = (options, change = (image) => image) =>
  change(sharp(join(ROOT, "samples/chips/village-0-0.tif")).extract({ left: 9, top: 9, width: 150, height: 101 }))
    .tiff({ tileWidth: 32, tileHeight: 32, ...options })
    .toBuffer();

const ramp = (x, y, band) => (7 * x + 13 * y + 50 * band) % 251;

describe("reads as geotiff does", () => {
  // Of the other fixtures, geotiff refuses WebP, and misreads NaN in LERC and big-endian files with a predictor.
  it.each(["plain", "lzw-bigtiff-nodata", "packbits-palette", "zstd-float", "sparse", "masked"])(
    "the fixture %s.tif",
    async (name) => expect(await findDifferences(readFixture(`${name}.tif`))).toEqual([]),
  );

  it("all of a JPEG with a mask and overviews but its colours, which geotiff leaves in YCbCr", async () => {
    const file = readFixture("jpeg-mask-overviews.tif");
    expect((await readByUs(file)).levels).toHaveLength(3);
    expect(await findDifferences(file)).toEqual(["pixels"]);
  });

  const SAMPLES = {
    "8-bit RGB": undefined,
    "8-bit grey": (image) => image.toColourspace("b-w"),
    "16-bit RGB": (image) => image.toColourspace("rgb16"),
  };
  const LAYOUTS = [{}, { predictor: "none", tile: true }, { bigtiff: true, tile: true }];
  describe.each(["none", "lzw", "deflate", "packbits"])("libtiff's compression %s", (compression) => {
    it.each(Object.keys(SAMPLES))("of %s, in strips, in tiles and in a BigTIFF", async (samples) => {
      for (const layout of LAYOUTS) {
        const file = await writeWithLibtiff({ compression, ...layout }, SAMPLES[samples]);
        expect(await findDifferences(file), JSON.stringify(layout)).toEqual([]);
      }
    });
  });

  it("every overview of libtiff's pyramid", async () => {
    const file = await writeWithLibtiff({ compression: "deflate", tile: true, pyramid: true });
    expect((await readByUs(file)).levels.length).toBeGreaterThan(2);
    expect(await findDifferences(file)).toEqual([]);
  });

  it.each([
    ["uint8", 0],
    ["uint16", 65535],
    ["int16", -9999],
    ["float32", -1.5],
  ])("six rotated bands of %s with the nodata value %d", async (type, nodata) => {
    const value = (x, y, band) => (x < 5 || (y === 20 && band === 0) ? nodata : ramp(x, y, band));
    const transform = [1.6, 1.2, 500000, 1.2, -1.6, 4000000];
    const file = geotiff({ width: 37, height: 23, bands: 6, type, nodata, value, transform });
    expect((await readByUs(file)).levels[0].present).toBe(32 * 23);
    expect(await findDifferences(file)).toEqual([]);
  });

  it("a big-endian file of geotiff's own writing, with a tie point and a pixel scale", async () => {
    const values = Float32Array.from({ length: 11 * 7 }, (_, i) => i / 3);
    const tags = { width: 11, height: 7, ProjectedCSTypeGeoKey: 32633, GTModelTypeGeoKey: 1 };
    const place = { ModelPixelScale: [2, 3, 0], ModelTiepoint: [0, 0, 0, 500000, 4000000, 0] };
    const file = new Uint8Array(await writeArrayBuffer(values, { ...tags, ...place }));
    expect((await readByUs(file)).transform).toEqual([2, 0, 500000, 0, -3, 4000000]);
    expect(await findDifferences(file)).toEqual([]);
  });

  it("the deflated bands of the benchmark's scene", async () => {
    const path = await generateScene(join(makeFolder(), "a.tif"), { across: 1, bands: 2 });
    expect(await findDifferences(readFileSync(path))).toEqual([]);
  });
});

describe("the comparison", () => {
  const base = { size: 20, value: ramp, nodata: 255 };

  it.each([
    [["pixels"], { value: (x, y, band) => ramp(x, y, band) + Number(x === 19 && y === 19 && band === 2) }],
    [["geotransform"], { x: 0.001 }],
    [["nodata"], { nodata: 254 }],
    [["mask", "pixels"], { value: (x, y, band) => (x + y === 0 ? 255 : ramp(x, y, band)) }],
  ])("notices a change of %s", async (expected, change) => {
    expect(await findDifferences(geotiff(base), geotiff({ ...base, ...change }))).toEqual(expected);
  });

  it("notices missing overviews", async () => {
    const [flat, pyramid] = await Promise.all(
      [false, true].map((pyramid) => writeWithLibtiff({ compression: "lzw", tile: true, pyramid })),
    );
    expect(await findDifferences(flat, pyramid)).toContain("overviews");
  });

  it.each(["deflate-planar-big-endian.tif", "lerc-nan.tif"])("notices that geotiff misreads %s", async (name) => {
    // gdal.test.js shows that our reading of these is GDAL's.
    expect(await findDifferences(readFixture(name))).not.toEqual([]);
  });
});
