import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { describe, expect, it } from "vitest";
import { isRemoteScene, listSceneInputs } from "../../src/imagery/layers.js";
import { bandFile, geotiff, picture } from "../support/images.js";
import { ROOT } from "../support/run.js";
import { open } from "./support.js";

const TILE_AREA = { zoom: 1, bbox: [1, 1, 2, 2] };
const NODATA_SIDECAR = '<PAMDataset><PAMRasterBand band="1"><NoDataValue>7</NoDataValue></PAMRasterBand></PAMDataset>';

describe("a scene's inputs", () => {
  it("are its files, their sidecars, and the masks of files that overlap", async () => {
    const files = { "a_B04.tif.aux.xml": NODATA_SIDECAR };
    for (const [name, x] of Object.entries({ a: 0, b: 4 })) {
      for (const band of ["B04", "SCL"]) files[`${name}_${band}.tif`] = bandFile(4, { x });
    }
    const { scene } = await open(files, { wanted: ["B04"], mask: "scl:9" });
    const version = expect.stringMatching(/^\d+ /);
    expect(listSceneInputs(scene)).toEqual([
      { href: "a_B04.tif", version, isFileMask: false },
      { href: "a_B04.tif.aux.xml", isFileMask: false },
      { href: "a_SCL.tif", version, isFileMask: true },
      { href: "b_B04.tif", version, isFileMask: false },
      { href: "b_SCL.tif", version, isFileMask: true },
    ]);
  });

  it("are the template alone for map tiles", async () => {
    const files = { "t/1/1/0.png": await picture(4, [1, 2, 3]).png().toBuffer() };
    const { scene } = await open(files, { args: ["t/{z}/{x}/{y}.png"], ...TILE_AREA });
    expect(listSceneInputs(scene).map(({ href }) => href)).toEqual(["t/{z}/{x}/{y}.png"]);
  });
});

it("takes a scene for remote when any of its layers is", async () => {
  const isRemote = async (nir) => {
    const files = { "red.tif": bandFile(1), [nir]: bandFile(2) };
    return isRemoteScene((await open(files, { wanted: ["red", "nir"] })).scene);
  };
  expect(await isRemote("nir.tif")).toBe(false);
  // A blob, which is never fetched.
  expect(await isRemote("https://imagery.invalid/nir.tif")).toBe(true);
});

describe("a layer's time", () => {
  const listTimes = async (files, settings) => (await open(files, settings)).scene.layers.map(({ time }) => time);

  it("is its STAC item's datetime, before any date in a name", async () => {
    const properties = { datetime: "2025-06-01T10:00:00Z" };
    const item = { type: "Feature", id: "20200101", properties, assets: { image: { href: "a.tif" } } };
    const files = { "d/item.json": item, "d/a.tif": geotiff() };
    expect(await listTimes(files, { args: ["d/item.json"] })).toEqual([properties.datetime]);
  });

  it("is the date in the name of each date's file or folder", async () => {
    const files = { "pre_20240601.tif": geotiff(), "2025-07-02/post.tif": geotiff() };
    expect(await listTimes(files, { dates: 2 })).toEqual(["2024-06-01", "2025-07-02"]);
  });

  it("is unknown for a mosaic of several days, whose files keep their own", async () => {
    const { scene } = await open({ "a_20240601.tif": geotiff(), "b_20250601.tif": geotiff({ x: 8 }) });
    const [{ time, source }] = scene.layers;
    expect(time).toBeUndefined();
    expect(source.files.map((file) => file.time)).toEqual(["2024-06-01", "2025-06-01"]);
  });

  it("is unknown for a file that holds several dates", async () => {
    const files = { "a_20240601.tif": geotiff({ bands: 6 }) };
    expect(await listTimes(files, { dates: 2, bands: [1, 2, 3, 4, 5, 6] })).toEqual([undefined, undefined]);
  });
});

describe("imports", () => {
  /** Each may import only those after it. */
  const ORDER =
    `open times class-raster mosaic sources chips read layers drivers bands file-kinds formats warnings window-buffer footprints
    held-pixels scene encoding mask-rule raster`.split(/\s+/);
  const imagery = join(ROOT, "src", "imagery");
  const getPart = (path) => path.split(sep)[0].replace(/\.[jt]s$/, "");
  const links = readdirSync(join(ROOT, "src"), { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .flatMap((path) => {
      const file = join(ROOT, "src", path);
      const found = [...readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.[^"]+\.js)"/g)];
      return found.map(([, link]) => [file, join(dirname(file), link)].map((end) => relative(imagery, end)));
    })
    .filter(([, to]) => getPart(to) !== "..");
  const rank = (path) => ORDER.indexOf(getPart(path));

  it("point one way between the folders of imagery/", () => {
    expect(links.filter(([from, to]) => rank(to) < Math.max(0, rank(from)))).toEqual([]);
  });

  it("reach no driver from outside", () => {
    expect(links.filter(([from, to]) => getPart(from) === ".." && getPart(to) === "drivers")).toEqual([]);
  });
});
