import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { bandFile, picture, tileBounds } from "../support/images.js";
import { makeProduct } from "../support/safe.js";
import { PLACE, stacItem } from "../support/stac-api.js";
import { vrt, vrtSource } from "../support/vrt.js";
import { catchOpenError, createMemoryIo, open, RGB } from "./support.js";

const ALL = [...RGB, "nir"];
const OFFLINE = { offline: true };
const json = (document) => Buffer.from(JSON.stringify(document));
const bandFiles = (folder, first = 1) =>
  Object.fromEntries(ALL.map((band, i) => [`${folder}${band}.tif`, bandFile(first + i)]));

/** An item whose links all start with `folder`. */
function item(id, folder, { more, ...settings } = {}) {
  const assets = Object.fromEntries(ALL.map((band) => [band, { href: `${folder}${band}.tif`, type: "image/tiff" }]));
  return json(stacItem(id, { assets: { ...assets, ...more }, ...settings }));
}

/** As a shell gives them to the command. */
function openOnDisk(files, args = Object.keys(files), settings = {}) {
  const folder = makeFolder(files);
  return open({}, { args: args.map((name) => join(folder, name)), io: createMemoryIo({}, OFFLINE), ...settings });
}

const thumbnail = await picture(8, [1, 2, 3]).png().toBuffer();

describe.each([
  ["on a disk", openOnDisk],
  ["in memory", (files, args, settings) => open(files, { args, io: createMemoryIo(files, OFFLINE), ...settings })],
])("files %s that another argument names", (_, openFiles) => {
  it("are read once through their item, with its thumbnail, its metadata and the bands that the model leaves", async () => {
    const more = {
      thumbnail: { href: "t.png", roles: ["thumbnail"] },
      info: { href: "info.json", roles: ["metadata"] },
    };
    const files = {
      ...bandFiles(""),
      "t.png": thumbnail,
      "info.json": "{}",
      "scene.json": item("scene", "", { more }),
    };
    const { names, warnings, readPixel } = await openFiles(files);
    expect([names, warnings, await readPixel()]).toEqual([["scene"], [], [1, 2, 3]]);
  });

  it("are left out of a folder that is given beside the item, and its other files are not", async () => {
    const files = { ...bandFiles("bands/"), "scene.json": item("scene", "bands/") };
    expect((await openFiles(files, ["bands", "scene.json"])).names).toEqual(["scene"]);
    const east = Object.fromEntries(RGB.map((band) => [`bands/east_${band}.tif`, bandFile(9, { x: 1000 })]));
    expect((await openFiles({ ...files, ...east }, ["scene.json", "bands"], { perChip: true })).names).toHaveLength(2);
  });

  it("go with their item when a filter leaves that out", async () => {
    const items = { "a.json": item("a", "a/", { cloud: 90 }), "b.json": item("b", "b/", { cloud: 1 }) };
    const files = { ...bandFiles("a/"), ...bandFiles("b/", 5), ...items };
    expect((await openFiles(files, undefined, { maxCloud: 50 })).names).toEqual(["b"]);
  });

  it("stand in for the links of a downloaded item, with a warning", async () => {
    const files = { ...bandFiles(""), "scene.json": item("scene", "s3://bucket/scene/") };
    const { names, warnings, readPixel } = await openFiles(files);
    expect([names, await readPixel()]).toEqual([["scene"], [1, 2, 3]]);
    expect(warnings).toEqual([expect.stringContaining("red.tif was given, and is read in place of")]);
  });

  it("are read once through a catalog", async () => {
    const catalog = json({ type: "Catalog", id: "all", links: [{ rel: "item", href: "a/item.json" }] });
    const files = { ...bandFiles("a/"), "a/item.json": item("a", ""), "catalog.json": catalog };
    expect((await openFiles(files, undefined, { bbox: PLACE })).names).toEqual(["a"]);
  });

  it("are read once through a VRT, though they have no georeferencing of their own", async () => {
    const files = { "a.png": thumbnail, "a.vrt": vrt([1, 2, 3].map((band) => vrtSource("a.png", { band }))) };
    expect(await (await openFiles(files)).readPixel()).toEqual([1, 2, 3]);
  });

  it("are read once through a Sentinel-2 product", async () => {
    const files = makeProduct({ B02_10m: 1, B03_10m: 2, B04_10m: 3, B08_10m: 4 });
    const paths = Object.keys(files);
    expect((await openFiles(files, [paths[0].split("/")[0], ...paths])).names).toHaveLength(1);
  });

  it("are read once through TileJSON", async () => {
    const tiles = json({ tiles: ["{z}/{x}/{y}.png"], maxzoom: 10, bounds: tileBounds(550, 400, 10) });
    const files = { "t/10/550/400.png": await picture(256, [1, 2, 3]).png().toBuffer(), "t/tiles.json": tiles };
    expect((await openFiles(files, ["t/10", "t/tiles.json"])).names).toEqual(["tiles"]);
  });
});

describe("files that are picked without their folders", () => {
  it("are found by their names", async () => {
    const { names, warnings, readPixel } = await open({ "scene.json": item("scene", "./data/"), ...bandFiles("") });
    expect([names, warnings, await readPixel()]).toEqual([["scene"], [], [1, 2, 3]]);
  });

  it("are refused where two items could mean them", async () => {
    const files = { "a.json": item("a", "a/"), "b.json": item("b", "b/"), ...bandFiles("") };
    expect(await catchOpenError(files)).toMatch(/red\.tif has the name of both a\/red\.tif and b\/red\.tif/);
  });

  it("are refused if they are JSON that no item names", async () => {
    const files = { "scene.json": item("scene", ""), "info.json": "{}", ...bandFiles("") };
    expect(await catchOpenError(files)).toMatch(/info\.json is a JSON file of another kind/);
  });
});
