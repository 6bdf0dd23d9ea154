import { describe, expect, it } from "vitest";
import { bandFile, geotiff } from "../support/images.js";
import { catchOpenError, open, RGB } from "./support.js";

const counting = (_x, _y, band) => band + 1;
const stack = (settings, name = "scene.tif") => ({ [name]: geotiff({ type: "uint16", value: counting, ...settings }) });
const upTo = (count, prefix = "B") => Array.from({ length: count }, (_, i) => `${prefix}${i + 1}`);
const numberIn = (name) => (name === "B8A" ? 80 : Number(/\d+/.exec(name)));
/** A file for each band, which holds the band's number. */
const bandFiles = (prefix, names, more) =>
  Object.fromEntries(names.map((name) => [`${prefix}${name}.tif`, bandFile(numberIn(name), more)]));

/** What is fed, and the warnings. */
async function outcome(files, settings) {
  const { readPixel, warnings } = await open(files, settings);
  return [await readPixel(), warnings];
}
const inFolder = (files, settings) => outcome(files, { args: ["d"], ...settings });
const DOUBT = [expect.stringContaining("--bands")];

describe("numbered bands follow their sensor", () => {
  const wanted = ["red", "green", "nir"];

  it.each([
    ["MCD43A4.A2017006.h21v11.006_", upTo(7, "B0"), [1, 4, 2]],
    ["MOD09GA.061_sur_refl_", upTo(7, "b0"), [1, 4, 2]],
    ["MOD09GA.A2017006/500m/", upTo(7, "B0"), [1, 4, 2]],
    ["LT05_L2SP_044034_SR_", upTo(5), [3, 2, 4]],
    ["LE70440342001077EDC00_", upTo(5), [3, 2, 4]],
    ["LE07_L2SP_044034/SR_", upTo(5), [3, 2, 4]],
    ["LM05_L1TP_044034_", upTo(4), [2, 1, 3]],
    ["LC09_L2SP_044034/", upTo(7), [4, 3, 5]],
    ["HLS.L30.T33SWV.2025152T095031.v2.0.", upTo(7, "B0"), [4, 3, 5]],
    ["HLS.S30.T33SWV.2025152T095031.v2.0.", upTo(8, "B0"), [4, 3, 8]],
    ["VNP09GA.A2020001_", ["M3", "M4", "M5", "M7"], [5, 4, 7]],
    ["AST_L1T_00305032000_", ["B01", "B02", "B3N", "B08"], [2, 1, 3]],
    ["LC08_T33SWV_20250601_", upTo(5), [4, 3, 5]],
    ["x_", ["B03", "B04", "B08"], [4, 3, 8]],
  ])("in the files %s*", async (prefix, names, expected) => {
    expect(await inFolder(bandFiles(`d/${prefix}`, names), { wanted })).toEqual([expected, []]);
  });

  it("in a file's metadata", async () => {
    const metadata = '<Item name="SPACECRAFT_ID">LANDSAT_7</Item>';
    expect(await outcome(stack({ names: upTo(5), metadata }), { wanted })).toEqual([[3, 2, 4], []]);
  });

  it.each([
    [upTo(4, "Nadir_Reflectance_Band"), [1, 4, 2]],
    [upTo(7, "SR_B"), [4, 3, 5]],
    [
      [...upTo(5, "SR_B"), "SR_B7"],
      [3, 2, 4],
    ],
  ])("in the names %j", async (names, expected) => {
    expect(await outcome(stack({ names }), { wanted })).toEqual([expected, []]);
  });

  it.each([
    [{ names: upTo(4) }, [3, 2, 4]],
    [{ names: upTo(8, "b") }, [6, 4, 8]],
    [{ bands: 4 }, [3, 2, 4]],
    [{ bands: 8 }, [6, 4, 8]],
  ])("in PlanetScope's product with %j", async (settings, expected) => {
    const files = stack(settings, "20250601_101010_12_2416_3B_AnalyticMS_SR.tif");
    expect(await outcome(files, { wanted })).toEqual([expected, []]);
  });

  it("for a model that has another sensor's numbers", async () => {
    const sentinel = { wanted: ["B02", "B04", "B8A", "B11", "B12"] };
    const modis = bandFiles("d/MOD09A1_", upTo(7, "B0"));
    expect(await inFolder(modis, sentinel)).toEqual([[3, 1, 2, 6, 7], []]);
    expect(await inFolder(bandFiles("d/LC08_", upTo(11)), sentinel)).toEqual([[2, 4, 5, 6, 7], []]);
    expect(await inFolder(modis, { wanted: ["B4", "B3"], platform: "landsat-7" })).toEqual([[2, 1], []]);
  });

  it("for a model that has the imagery's own numbers", async () => {
    const modis = bandFiles("d/MOD09A1_", upTo(7, "B0"));
    expect(await inFolder(modis, { wanted: ["B01", "B04", "B03", "B05"] })).toEqual([[1, 4, 3, 5], []]);
    const wanted = upTo(7, "B0").slice(1);
    expect(await inFolder(bandFiles("d/HLS.L30.", wanted), { wanted })).toEqual([[2, 3, 4, 5, 6, 7], []]);
  });

  it("and are refused when it has no such band", async () => {
    const aster = bandFiles("d/AST_L1T_", ["B01", "B02", "B3N", "B04"]);
    expect(await catchOpenError(aster, { args: ["d"] })).toMatch(/Nothing matches blue/);
  });
});

describe("numbered bands of no known sensor", () => {
  it("are Sentinel-2's, with one warning that --bands ends", async () => {
    const files = { ...stack({ names: upTo(4) }), ...stack({ names: upTo(4), x: 8 }, "next.tif") };
    expect(await outcome(files)).toEqual([[4, 3, 2], [expect.stringMatching(/Sentinel-2: B4 for red.*--bands/)]]);
    expect(await outcome(files, { bands: [3, 2, 1] })).toEqual([[3, 2, 1], []]);
  });

  it("need no warning where the model has the same names, unless they only count the bands", async () => {
    const wanted = ["B04", "B03", "B02"];
    expect(await outcome(stack({ names: ["B2", "B3", "B4"] }), { wanted })).toEqual([[3, 2, 1], []]);
    expect(await outcome(stack({ names: upTo(4) }), { wanted })).toEqual([[4, 3, 2], DOUBT]);
    expect(await outcome(stack({ names: upTo(4) }), { wanted: upTo(4) })).toEqual([[1, 2, 3, 4], []]);
  });

  it.each([
    ["a folder names two sensors", stack({ names: upTo(4) }, "modis_and_landsat7_20170106/a.tif"), [4, 3, 2]],
    [
      "a folder names one that has other bands",
      stack({ names: ["B2", "B3", "B4"] }, "planet_20170106/a.tif"),
      [3, 2, 1],
    ],
    ["only a person's folder names one", stack({ names: upTo(4) }, "versus-planet/a.tif"), [4, 3, 2]],
    ["a program counted the bands", stack({ names: upTo(4, "b") }, "S2A_export.tif"), [4, 3, 2]],
    ["there are too many for Sentinel-2", stack({ names: upTo(14) }), [4, 3, 2]],
    ["any Landsat may have them", stack({ names: ["SR_B2", "SR_B3", "SR_B4"] }), [3, 2, 1]],
    ["Planet's product is marked as RGB", stack({ bands: 4, rgb: true }, "3B_AnalyticMS.tif"), [1, 2, 3]],
  ])("get the warning when %s", async (_, files, expected) => {
    expect(await outcome(files)).toEqual([expected, DOUBT]);
  });

  it("get it in a model too, when they could mean other bands", async () => {
    const landsat7 = bandFiles("d/LE07_", upTo(5));
    expect(await inFolder(landsat7, { wanted: ["B04", "B03", "B02"] })).toEqual([[3, 2, 1], DOUBT]);
    expect(await inFolder(landsat7, { wanted: ["B4", "B3"] })).toEqual([[4, 3], DOUBT]);
    const landsat8 = bandFiles("d/LC08_", upTo(8));
    expect(await inFolder(landsat8, { wanted: ["B4", "B3", "B2", "B8"] })).toEqual([[4, 3, 2, 5], DOUBT]);
    expect(await inFolder(landsat8, { wanted: ["B4", "B3", "B2"] })).toEqual([[4, 3, 2], []]);
    const named = { wanted: ["B4", "B8"] };
    expect(await outcome(stack({ names: ["nir", "red"] }), named)).toEqual([[2, 1], DOUBT]);
    expect(await outcome(stack({ names: ["nir", "red"] }, "S2A_x.tif"), named)).toEqual([[2, 1], []]);
  });
});

describe("the names b1 to bN", () => {
  const coloured = stack({ names: upTo(4, "b"), rgb: true });

  it.each([
    [RGB, [1, 2, 3]],
    [
      ["B02", "B03", "B04", "B08"],
      [3, 2, 1, 4],
    ],
    [upTo(4, "b"), [1, 2, 3, 4]],
  ])("give way to colour interpretation, for %j", async (wanted, expected) => {
    expect(await outcome(coloured, { wanted })).toEqual([expected, []]);
  });

  it("give way to the name of a one-band file", async () => {
    const files = bandFiles("d/S2A_", ["B04", "B08"], { names: ["b1"] });
    expect(await inFolder(files, { wanted: ["nir", "red"] })).toEqual([[8, 4], []]);
  });
});

describe("the bands of a STAC item", () => {
  /** `bands` holds what each asset lists of its band. */
  function fromItem(bands, { properties = {}, ...more }, wanted) {
    const assets = Object.fromEntries(
      Object.entries(bands).map(([name, band]) => [name, { href: `${name}.tif`, "eo:bands": [{ name, ...band }] }]),
    );
    const item = { type: "Feature", id: "x", properties, assets, ...more };
    return outcome({ ...bandFiles("d/", Object.keys(bands)), "d/x.json": item }, { args: ["d/x.json"], wanted });
  }

  it.each([
    [{ properties: { platform: "terra", instruments: ["modis"] } }, [1, 2]],
    [{ properties: { platform: "terra", instruments: ["aster"] } }, [2, 3]],
    [{ properties: { platform: "landsat-5", instruments: ["mss"] } }, [2, 3]],
    [{ properties: { constellation: "landsat", instruments: ["tm"] } }, [3, 4]],
    [{ properties: { constellation: "landsat" }, id: "LE07_L2SP" }, [3, 4]],
    [{ collection: "HLSL30_2.0" }, [4, 5]],
  ])("follow the sensor in %j", async (fields, expected) => {
    const bands = { B01: {}, B02: {}, B03: {}, B04: {}, B05: {} };
    expect(await fromItem(bands, fields, ["red", "nir"])).toEqual([expected, []]);
  });

  it("follow their wavelengths", async () => {
    const bands = { B1: { center_wavelength: 0.66 }, B2: { center_wavelength: 0.83 }, B4: { center_wavelength: 0.55 } };
    expect(await fromItem(bands, {}, ["red", "nir", "green"])).toEqual([[1, 2, 4], []]);
  });

  it("go by their own names before their common names", async () => {
    const edges = { B8A: { common_name: "rededge" }, B05: { common_name: "rededge" } };
    expect(await fromItem(edges, {}, ["B8A", "nir08", "B05"])).toEqual([[80, 80, 5], []]);
    const both = { B8A: { common_name: "nir" }, B08: { common_name: "nir" } };
    expect(await fromItem(both, {}, ["nir", "nir08"])).toEqual([[8, 80], []]);
    const hls = { B04: { common_name: "red" }, B05: { common_name: "nir" } };
    expect(await fromItem(hls, { properties: { platform: "landsat-9" } }, ["nir08", "nir"])).toEqual([[5, 5], []]);
  });

  it("still answer to a common name when nothing else does", async () => {
    const bands = { B04: { common_name: "red" }, B8A: { common_name: "nir" } };
    expect(await fromItem(bands, {}, ["red", "nir"])).toEqual([[4, 80], []]);
  });
});
