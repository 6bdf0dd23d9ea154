import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fromFile } from "geotiff";
import { expect, it } from "vitest";
import { makeSharedFolder } from "../../support/folders.js";
import { geotiff, squares } from "../../support/images.js";
import { writeModel } from "../../support/onnx.js";
import { CLI } from "../../support/run.js";
import { button, describeOnScreens, give, look, readColours, runOnly, save } from "./support.js";

const NODATA = -9999;
const folder = makeSharedFolder({
  "ortho.tif": squares(128),
  // Its northern half, where the first map tiles lie, has no data.
  "dem.tif": geotiff({
    size: 1024,
    names: ["height"],
    type: "float32",
    nodata: NODATA,
    tile: 256,
    value: (x, y) => (y < 600 ? NODATA : 1000 + x),
  }),
});
const MASK = writeModel(join(folder, "mask"));
const HEIGHT = writeModel(join(folder, "height"), {
  id: "height",
  task: "regression",
  bands: ["height"],
  size: 256,
  input: { value_scaling: null },
});

async function readRaster(path) {
  const tiff = await fromFile(path);
  const image = await tiff.getImage();
  const raster = {
    pixels: Buffer.from((await image.readRasters({ interleave: true })).buffer),
    origin: image.getOrigin(),
    keys: image.getGeoKeys(),
    isTiled: image.isTiled,
  };
  await tiff.close();
  return raster;
}

async function expectSameAsCommand(page, item, imagery) {
  const expected = join(folder, `${page.screen}-${imagery}`);
  execFileSync(process.execPath, [CLI, item, join(folder, imagery), "-o", expected, "--quiet"]);
  const { name, path } = await save(page, "Download raster as COG");
  const [{ pixels, ...found }, { pixels: wanted, ...rest }] = [await readRaster(path), await readRaster(expected)];
  expect(found).toEqual(rest);
  expect(pixels.equals(wanted)).toBe(true);
  return name;
}

const poll = (read) => expect.poll(read, { timeout: 30_000 });

describeOnScreens("rasters on the page", (open) => {
  it("stretches imagery by the whole scene, draws a regression on a ramp, and saves the command's COG", async () => {
    const page = await open();
    await give(page, folder, "height", "dem.tif");
    const readRow = async () =>
      (await Promise.all([0.25, 0.5, 0.75].map((across) => readColours(page, across, 0.8)))).flat();
    // From the 2nd to the 98th percentile, on either screen.
    const greys = [0.25, 0.5, 0.75].map((across) => (255 * (across - 0.02)) / 0.96);
    await poll(readRow).toSatisfy((row) => row.every(([red], i) => Math.abs(red - greys[i]) < 8));
    await look(page, "dem");

    await runOnly(page);
    await poll(readRow).toSatisfy(
      (row) => row.every((rgb) => Math.max(...rgb) - Math.min(...rgb) > 30) && new Set(row.map(String)).size === 3,
    );
    expect(await page.innerText("#ramp")).toMatch(/1,0\d\d\s+2,0\d\d/);
    expect(await button(page, /^Download [\d,]+ feature/).count()).toBe(0);
    await look(page, "regression");
    expect(await expectSameAsCommand(page, HEIGHT, "dem.tif")).toBe("dem-height.tif");
  });

  it("draws and saves a class raster beside its features, after the model has been changed too", async () => {
    const page = await open();
    await give(page, folder, "mask", "ortho.tif");
    await runOnly(page);
    await give(page, folder, "height");
    await page.getByLabel("Raster opacity").fill("1");
    await poll(() => readColours(page, 44 / 128, 44 / 128)).toSatisfy(
      ([[red, green, blue]]) => red > 250 && Math.abs(green - 0xd2) < 4 && blue < 40,
    );
    await look(page, "class-raster");
    await expectSameAsCommand(page, MASK, "ortho.tif");
  });
});
