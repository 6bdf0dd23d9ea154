import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { bandFile, geotiff } from "../support/images.js";
import { catchOpenError, open, RGB } from "./support.js";

const wanted = [...RGB, "dsm"];
const ortho = (more) => geotiff({ size: 32, value: [1, 2, 3, 255], ...more });
const surface = (more) => geotiff({ size: 16, pixel: 2, bands: 1, type: "float32", value: 40.5, ...more });
const withSurface = (files, more) => [
  { "a.tif": ortho(), "z.tif": surface(), ...files },
  { args: ["a.tif"], wanted, band: { dsm: "z.tif" }, ...more },
];
const openWith = (...given) => open(...withSurface(...given));
const catchWith = (...given) => catchOpenError(...withSurface(...given));

describe("--band", () => {
  it.each([
    ["its name, in any case", wanted, "DSM", [1, 2, 3, 40.5]],
    ["its common name", ["B04", "B03", "B08", "B8A"], "nir", [1, 2, 40.5, 7]],
    ["its number", [{}, {}, {}, {}], "1", [40.5, 1, 2, 3]],
    ["its name, though the imagery has it too", RGB, "green", [1, 40.5, 3]],
  ])("finds the model's band by %s", async (_, wanted, name, values) => {
    const files = wanted.includes("B8A") && { "a.tif": ortho({ names: ["B04", "B03", "B8A"], value: [1, 2, 7] }) };
    const { readPixel, warnings } = await openWith(files, { wanted, band: { [name]: "z.tif" } });
    expect([await readPixel(), warnings]).toEqual([values, []]);
  });

  it("leaves the rest of b1 to b4 in file order, and guesses no colours for them", async () => {
    const settings = { wanted: ["b1", "b2", "b3", "b4"], band: { b1: "z.tif" } };
    expect(await (await openWith({ "a.tif": ortho({ rgb: false }) }, settings)).readPixel()).toEqual([40.5, 1, 2, 3]);
    expect(await catchWith({}, settings)).toMatch(/--bands 1,2,3/);
  });

  it("leaves the scene its name and its grid, though the file is finer and larger", async () => {
    const { scene } = await openWith({ "z.tif": surface({ size: 100, pixel: 0.5, x: -9, y: -9 }) });
    expect([scene.name, scene.grid]).toEqual(["a", (await open({ "a.tif": ortho() })).scene.grid]);
    expect(scene.bands[3].label).toBe("z.tif (--band dsm)");
  });

  it("goes with band files, in the model's order whatever that of the flags", async () => {
    const files = { "red.tif": bandFile(5), "blue.tif": bandFile(6), "g.tif": bandFile(7) };
    const settings = { args: ["blue.tif", "red.tif"], band: { dsm: "z.tif", green: "g.tif" } };
    const { readPixel, scene } = await openWith(files, settings);
    expect(await readPixel()).toEqual([5, 7, 6, 40.5]);
    expect(scene).toEqual((await openWith(files, { ...settings, band: { green: "g.tif", dsm: "z.tif" } })).scene);
  });

  it("goes with a STAC item", async () => {
    const assets = { visual: { href: "a.tif", type: "image/tiff", roles: ["visual"] } };
    const item = { type: "Feature", stac_version: "1.0.0", id: "flight", properties: {}, assets };
    const folder = makeFolder({ "item.json": JSON.stringify(item), "a.tif": ortho() });
    const { readPixel, names } = await openWith({}, { args: [`${folder}/item.json`] });
    expect([names, await readPixel()]).toEqual([["flight"], [1, 2, 3, 40.5]]);
  });

  it("takes no file of its own for imagery, in a folder or among the arguments", async () => {
    const folder = makeFolder({ "a.tif": ortho(), "z.tif": surface() });
    for (const args of [[folder], [`${folder}/a.tif`, `${folder}/z.tif`]]) {
      const { names, warnings } = await open({}, { args, wanted, band: { dsm: `${folder}/z.tif` } });
      expect([names, warnings]).toEqual([["a"], []]);
    }
  });

  it("refuses a folder", async () => {
    const band = { dsm: makeFolder({ "z.tif": surface() }) };
    expect(await catchWith({}, { band })).toMatch(/is a folder or a glob; expected one file/);
  });

  it("feeds every date", async () => {
    const { readPixel } = await openWith(
      { "b.tif": ortho({ value: [4, 5, 6] }) },
      { args: ["a.tif", "b.tif"], dates: 2 },
    );
    expect(await readPixel()).toEqual([1, 2, 3, 40.5, 4, 5, 6, 40.5]);
  });

  it.each(["a.tif", "z.tif"])("may give all the bands, on the grid of %s", async (imagery) => {
    const { readPixel, scene } = await openWith({}, { args: [imagery], wanted: ["dsm"] });
    expect([await readPixel(), scene.grid.width]).toEqual([[40.5], imagery === "a.tif" ? 32 : 16]);
  });

  it("leaves --bands to number the others", async () => {
    expect(await (await openWith({}, { bands: [3, 2, 1] })).readPixel()).toEqual([3, 2, 1, 40.5]);
    expect(await catchWith({}, { bands: [1, 2, 3, 1] })).toMatch(/takes 3 besides what --band gives. Give 3 numbers/);
    expect(await catchWith({}, { wanted: ["dsm"], bands: [1] })).toMatch(/Leave --bands out/);
  });

  it("warns of a scale that the model would not see, but not of one that is converted", async () => {
    const scaled = { "z.tif": surface({ metadata: '<Item name="SCALE" sample="0" role="scale">0.01</Item>' }) };
    expect((await openWith(scaled)).warnings).toEqual([expect.stringMatching(/scale 0.01.*stored values/)]);
    const { scene, warnings } = await openWith(scaled, { wanted: [...RGB, { name: "dsm", scale: 1 }] });
    expect([scene.bands[3].scale, warnings]).toEqual([0.01, []]);
  });

  it.each([
    ["a name that the model lacks", {}, { band: { dem: "z.tif" } }, /dem.*\(1: red, 2: green, 3: blue, 4: dsm\)/],
    ["a number that it lacks", {}, { band: { 5: "z.tif" } }, /--band names 5/],
    ["one band twice", {}, { band: { dsm: "z.tif", 4: "z.tif" } }, /twice, as 4 and as dsm/],
    ["a file that is not there", {}, { band: { dsm: "none.tif" } }, /none.tif/],
    ["several bands", { "z.tif": ortho() }, {}, /has 3 bands; expected one.*gdal_translate -b/],
    ["the next UTM zone", { "z.tif": surface({ epsg: 32634 }) }, {}, /32634.*gdalwarp -t_srs EPSG:32633/],
    ["degrees", { "z.tif": surface({ epsg: 4326, transform: [1, 0, 9, 0, -1, 40] }) }, {}, /gdalwarp -t_srs/],
    ["no CRS", { "z.tif": surface({ epsg: 0 }) }, {}, /z.tif has coordinates but no CRS.*--src-crs/],
    ["a flipped file", { "z.tif": surface({ transform: [2, 0, 500000, 0, 2, 3999968] }) }, {}, /flipped.*gdalwarp/],
    ["a file that only touches the scene", { "z.tif": surface({ x: 32 }) }, {}, /covers none of the imagery/],
  ])("refuses %s", async (_, files, settings, expected) => {
    expect(await catchWith(files, settings)).toMatch(expected);
  });
});

describe("what a file of --band covers", () => {
  it("gets a warning when it is under nine tenths", async () => {
    expect((await openWith({ "z.tif": surface({ x: 2 }) })).warnings).toEqual([]);
    const { warnings } = await openWith({ "z.tif": surface({ x: 8 }) });
    expect(warnings).toEqual(["z.tif (--band dsm) covers only 75% of the imagery, and the rest gets no result."]);
  });

  it("is measured on a mosaic's files and not its gaps, and names the scenes that it misses", async () => {
    const files = { "b.tif": ortho({ x: 32 }), "c.tif": ortho({ y: 32 }), "far.tif": ortho({ x: 500 }) };
    const settings = { args: ["a.tif", ...Object.keys(files)] };
    const { warnings } = await openWith({ ...files, "z.tif": surface({ size: 32 }) }, settings);
    expect(warnings).toEqual([expect.stringMatching(/only 75%.*falls short in far\.$/)]);
  });

  it("counts only within the area", async () => {
    // The imagery's western edge is on the 15th meridian, and its middle at 15.00018.
    const east = { "z.tif": surface({ x: 16 }) };
    expect((await openWith(east, { bbox: [15.0002, 30, 16, 40] })).warnings).toEqual([]);
    expect(await catchWith(east, { bbox: [14, 30, 15.0001, 40] })).toMatch(/covers none of the imagery in the area/);
  });
});

describe("a model of heights with no --band", () => {
  it("is refused with that remedy", async () => {
    expect(await catchOpenError({ "a.tif": ortho() }, { wanted })).toMatch(/Nothing matches dsm.*--band dsm=FILE/);
  });

  it("gets a warning when an orthophoto's alpha would stand in", async () => {
    const files = { "a.tif": ortho({ bands: 4, alpha: true }) };
    expect((await open(files, { wanted })).warnings).toEqual([expect.stringMatching(/alpha.*--band dsm=FILE/)]);
    expect((await open(files, { wanted, bands: [1, 2, 3, 4] })).warnings).toEqual([]);
  });
});
