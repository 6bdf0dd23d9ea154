import { describe, expect, it } from "vitest";
import { bandFile, geotiff } from "../support/images.js";
import { catchOpenError, open, RGB } from "./support.js";

const counting = (_x, _y, band) => band + 1;
const stack = (settings) => ({ "scene.tif": geotiff({ value: counting, ...settings }) });
const readPixel = async (files, settings) => (await open(files, settings)).readPixel();

describe("the bands of one file", () => {
  it.each([
    ["case and leading zeros", ["b2", "b3", "b4", "b8", "b11"], ["B08", "B04", "B03"], [4, 3, 2]],
    ["Sentinel-2's numbers", ["B02", "B03", "B04", "B08"], ["nir", "red"], [4, 3]],
    ["common names", ["Blue", "Green", "Red", "Near Infrared"], ["B08", "B02"], [4, 1]],
    ["a name with its meaning", ["B04 - red", "B02 - blue", "x"], ["blue", "B04"], [2, 1]],
    ["quoted names", ["B02", "B8A", "B08"], ['"B8A"', "'blue'"], [2, 1]],
    ["Landsat's numbers", ["SR_B2", "SR_B3", "SR_B4", "SR_B5", "SR_B6"], ["nir", "swir1", "red"], [4, 5, 3]],
    ["the three red edges", ["rededge1", "rededge2", "x"], [{ name: "B06", commonName: "rededge" }], [2]],
    ["a band that is wanted twice", ["VV", "VH"], ["vh", "vv", "vh"], [2, 1, 2]],
    ["position, for names that say nothing", ["Band 1", "Band 2"], ["VV", "VH"], [1, 2]],
  ])("are matched by %s", async (_, names, wanted, expected) => {
    expect(await readPixel(stack({ names }), { wanted })).toEqual(expected);
  });

  it("are matched by colour", async () => {
    expect(await readPixel(stack(), { wanted: ["blue", "green", "red"] })).toEqual([3, 2, 1]);
    expect(await readPixel(stack(), { wanted: ["B02", "B04"] })).toEqual([3, 1]);
  });

  it("are matched by position when the counts agree, with or without alpha", async () => {
    expect(await readPixel(stack({ bands: 3, type: "uint16" }), { wanted: ["B08", "B04", "B03"] })).toEqual([1, 2, 3]);
    expect(await readPixel(stack({ bands: 4, alpha: true }), { wanted: [{}, {}, {}] })).toEqual([1, 2, 3]);
    expect(await readPixel(stack({ bands: 4, alpha: true }), { wanted: [...RGB, "nir"] })).toEqual([1, 2, 3, 4]);
  });

  it("follow --bands above all", async () => {
    expect(await readPixel(stack({ names: [...RGB, "x", "y"] }), { bands: [5, 1, 3] })).toEqual([5, 1, 3]);
  });

  it.each([
    ["the counts differ", { bands: 5 }, { wanted: ["B08", "B04", "B03"] }, /5 unnamed bands.*B08, B04, B03.*--bands/],
    ["one is lacking", {}, { wanted: [...RGB, "nir"] }, /Nothing matches nir.*--bands/],
    ["colours contradict the positions", {}, { wanted: ["nir", "red", "green"] }, /Nothing matches nir/],
    ["names contradict the positions", { names: ["B02", "B03"] }, { wanted: ["B11", "B12"] }, /1: B02, 2: B03/],
    ["a name comes twice", { names: [...RGB, ...RGB] }, {}, /6 bands.*--bands/],
    ["--bands is too high", {}, { bands: [1, 2, 4] }, /option: --bands asks for band 4.*3 bands/],
    ["--bands is too short", {}, { bands: [1, 2] }, /--bands names 2 bands, and the model takes 3/],
    ["--mask names no band", {}, { mask: "scl:3" }, /--mask names the band scl/],
  ])("are refused when %s", async (_, file, settings, message) => {
    expect(await catchOpenError(stack(file), settings)).toMatch(message);
  });
});

describe("one file for each band", () => {
  const folder = (names, prefix = "s/") => Object.fromEntries(names.map((name, i) => [prefix + name, bandFile(i + 1)]));

  it("makes one scene on the finest grid", async () => {
    const { scene, names, readPixel } = await open(
      {
        "s/T33SWV_20250601_B01.tif": bandFile(1, { size: 2, pixel: 60 }),
        "s/T33SWV_20250601_B04.tif": bandFile(4, { size: 12, pixel: 10 }),
        "s/T33SWV_20250601_B11.tif": bandFile(11, { size: 6, pixel: 20 }),
      },
      { args: ["s"], wanted: ["B11", "red", "B01"] },
    );
    expect(names).toEqual(["T33SWV_20250601"]);
    expect([scene.grid.width, scene.layers.map(({ grid }) => grid.width)]).toEqual([12, [6, 12, 2]]);
    expect(await readPixel()).toEqual([11, 4, 1]);
  });

  it("takes the finest of a band's resolutions, and not the true-colour picture", async () => {
    const files = {
      "s/R10m/x_B04_10m.tif": bandFile(10, { size: 4, pixel: 10 }),
      "s/R10m/x_TCI_10m.tif": geotiff({ size: 4, pixel: 10 }),
      "s/R20m/x_B04_20m.tif": bandFile(20, { size: 2, pixel: 20 }),
      "s/R20m/x_B11_20m.tif": bandFile(11, { size: 2, pixel: 20 }),
    };
    const { scenes, readPixel } = await open(files, { args: ["s"], wanted: ["red", "B11"] });
    expect([scenes.length, await readPixel()]).toEqual([1, [10, 11]]);
  });

  it("does not take Landsat's panchromatic B8 for Sentinel-2's B08", async () => {
    const files = folder(["B4.TIF", "B5.TIF", "B8.TIF"], "s/LC08_L1TP_");
    expect(await readPixel(files, { args: ["s"], wanted: ["B08", "B04"] })).toEqual([2, 1]);
  });

  it("knows that Landsat 7 numbers its bands otherwise", async () => {
    const files = folder(["B3.TIF", "B4.TIF"], "s/LE07_L2SP_SR_");
    expect(await readPixel(files, { args: ["s"], wanted: ["nir", "red"] })).toEqual([2, 1]);
  });

  it("leaves out a product's other layers, and says so", async () => {
    const { scenes, warnings } = await open(folder(["ATRAN.tif", "B04.tif", "B08.tif"]), {
      args: ["s"],
      wanted: ["B08"],
    });
    expect([scenes.length, warnings]).toEqual([1, [expect.stringContaining("ATRAN.tif")]]);
  });

  it("never mixes the bands of two dates", async () => {
    const both = folder(["2024_B04.tif", "2024_B08.tif", "2025_B04.tif", "2025_B08.tif"]);
    const { scenes, names, readPixel } = await open(both, { args: ["s"], wanted: ["B08", "B04"] });
    expect([names, await readPixel(scenes[1])]).toEqual([
      ["2024", "2025"],
      [4, 3],
    ]);
    const short = folder(["2024_B04.tif", "2025_B04.tif", "2025_B08.tif"]);
    const kept = await open(short, { args: ["s"], wanted: ["B08", "B04"] });
    expect([await kept.readPixel(), kept.warnings]).toEqual([[3, 2], [expect.stringMatching(/bands \(2024_B04/)]]);
    expect(await catchOpenError(short, { wanted: ["B08", "B04"] })).toMatch(/2024_B04.*Nothing matches B08/);
  });

  it("goes by position only in the order that the user gave", async () => {
    const files = folder(["red.tif", "green.tif", "blue.tif"]);
    expect(await readPixel(files, { wanted: [{}, {}, {}] })).toEqual([1, 2, 3]);
    expect(await catchOpenError(files, { args: ["s"], wanted: [{}, {}, {}] })).toMatch(
      /1: blue, 2: green, 3: red.*--bands/,
    );
  });

  it("mosaics several footprints band by band", async () => {
    const files = {};
    for (const [name, x] of Object.entries({ a: 0, b: 40 })) {
      files[`s/${name}_B04.tif`] = bandFile(x + 4, { size: 4, pixel: 10, x });
      files[`s/${name}_B11.tif`] = bandFile(x + 11, { size: 2, pixel: 20, x });
    }
    const { scenes, scene, read } = await open(files, { args: ["s"], wanted: ["B11", "B04"] });
    expect([scenes.length, scene.grid.width]).toEqual([1, 8]);
    expect([...(await read(scene.layers[0])).data]).toEqual([11, 11, 51, 51, 11, 11, 51, 51]);
  });

  it("turns the values of --mask into a layer that only masks", async () => {
    const files = { "s/B04.tif": bandFile(4), "s/SCL.tif": bandFile((x) => x + 2, { size: 2, pixel: 4, nodata: 2 }) };
    const { scene, read } = await open(files, { args: ["s"], wanted: ["B04"], mask: "scl:3,8" });
    const { data, mask } = await read(scene.layers[1]);
    expect([scene.layers[1].bandCount, data.length, [...mask]]).toEqual([0, 0, [1, 0, 1, 0]]);
  });
});

describe("dates", () => {
  it("come from the arguments in order, on the first one's grid", async () => {
    const files = { "b.tif": geotiff({ value: [1, 2, 3] }), "a.tif": geotiff({ value: [4, 5, 6], pixel: 0.5, x: 1 }) };
    const { scene, readPixel } = await open(files, { dates: 2 });
    expect([scene.name, scene.grid.transform[0], scene.layers.map(({ date }) => date)]).toEqual(["b", 1, [0, 1]]);
    expect(await readPixel()).toEqual([1, 2, 3, 4, 5, 6]);
    expect(await (await open(files, { dates: 2, bands: [3, 2, 1] })).readPixel()).toEqual([3, 2, 1, 6, 5, 4]);
    expect(await (await open(files, { dates: 2, bands: [1, 1, 1, 3, 2, 1] })).readPixel()).toEqual([1, 1, 1, 6, 5, 4]);
  });

  it("come from one file that has all their bands", async () => {
    expect(await readPixel(stack({ bands: 6 }), { dates: 2 })).toEqual([1, 2, 3, 4, 5, 6]);
    expect(await readPixel(stack({ bands: 6, rgb: true }), { dates: 2 })).toEqual([1, 2, 3, 4, 5, 6]);
    const names = ["blue", "red", "blue", "red"];
    expect(await readPixel(stack({ names }), { dates: 2, wanted: ["red", "blue"] })).toEqual([2, 1, 4, 3]);
  });

  it("pair chip with chip", async () => {
    const files = {};
    for (const year of [1, 2]) for (const x of [0, 8]) files[`${year}/${x}.tif`] = geotiff({ x, value: x + year });
    const { scenes, readPixel } = await open(files, { args: ["1", "2"], dates: 2, perChip: true });
    expect([scenes.length, await readPixel(scenes[1])]).toEqual([2, [9, 9, 9, 10, 10, 10]]);
  });

  it.each([
    ["in two CRSs", { epsg: 3857, transform: [1, 0, 1669790, 0, -1, 4320578], size: 64 }, /gdalwarp -t_srs EPSG:32633/],
    ["rotated", { transform: [0.8, 0.6, 500000, 0.6, -0.8, 4000000] }, /rotated.*gdalwarp/],
    ["apart", { x: 100 }, /do not overlap/],
  ])("are refused when %s", async (_, second, message) => {
    expect(await catchOpenError({ "a.tif": geotiff(), "b.tif": geotiff(second) }, { dates: 2 })).toMatch(message);
  });

  it("are asked for when one is given", async () => {
    expect(await catchOpenError(stack(), { dates: 2 })).toMatch(/each of 2 dates.*Give 2 imagery arguments/);
  });
});
