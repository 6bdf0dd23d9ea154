import { describe, expect, it } from "vitest";
import { assignRoles } from "../../../src/demo/inputs/roles.js";
import { sortDrop } from "../../../src/demo/inputs/sort-drop.js";
import { parseFlags } from "../../../src/demo/options/flags.js";
import { mountImagery, mountItem } from "../../../src/web/virtual-files.js";

const file = (name, text = "") => new File([text], name);
const item = (name, href) =>
  file(name, JSON.stringify({ properties: { "mlm:name": "a" }, assets: { model: { href } } }));
const names = (files) => files?.map(({ name }) => name);

/** The roles after these drops, each a list of files. */
async function give(...drops) {
  const sorted = await Promise.all(drops.map(sortDrop));
  const { model, imagery, vectors, fault, roles } = assignRoles(
    sorted.flatMap((entries, turn) => entries.map((entry) => ({ ...entry, turn }))),
  );
  return {
    model: names(model?.sources),
    replacement: model?.replacement,
    imagery: names(imagery),
    vectors: vectors.map(({ sources }) => names(sources)),
    fault: fault?.message,
    unused: [...roles].flatMap(([{ name }, { isUsed }]) => (isUsed ? [] : name)),
  };
}

const STAC = JSON.stringify({ type: "Feature", stac_version: "1.1.0", assets: { red: { href: "red.png" } } });

describe("what is dropped", () => {
  it("is sorted into a model, vector files and imagery, whose sidecars and STAC items stay with it", async () => {
    const loose = ["a.tif", "a.tif.aux.xml", "red.png", "m.onnx", "p.shp", "p.dbf", "p.prj"].map((name) => file(name));
    const documents = [file("scene.json", STAC), item("m.json", "m.onnx"), file("config.json", "{}")];
    expect(await give([...loose, ...documents, file("q.json", '{"type": "FeatureCollection"}')])).toEqual({
      model: ["m.json", "m.onnx"],
      imagery: ["a.tif", "red.png", "scene.json", "a.tif.aux.xml"],
      vectors: [["p.shp", "p.dbf", "p.prj"], ["q.json"]],
      unused: ["config.json"],
    });
  });

  it.each(["m/train.py", "m/preview.png", "m/loss.png", "m/thumbnail.tif", "m/.git/a.tif"])(
    "holds no imagery when it is a model's folder with %s",
    async (name) => {
      expect((await give([item("m/item.json", "m.onnx"), file("m/m.onnx"), file(name)])).imagery).toEqual([]);
    },
  );

  it.each(["a.jp2", "a.vrt", "a.pmtiles", "a.nc", "a.zarr/red/0.0", "S2A_MSIL2A.zip", "t/18/5/7.png", "a.png"])(
    "holds %s beside a model",
    async (name) => {
      expect((await give([file("m.onnx"), file(name)])).imagery).toEqual([name]);
    },
  );

  it("holds no model when a folder of imagery has other data, or a broken label", async () => {
    const folder = [file("c/a.tif"), file("c/stats.pkl"), file("c/weights.bin"), file("c/a.json", "{")];
    expect(await give([file("m.onnx")], folder)).toMatchObject({ model: ["m.onnx"], imagery: names(folder) });
  });

  it("says that a model of another format, or a picture that nothing places, is not used", async () => {
    const { model, unused } = await give([file("a.tif")], [file("best.pt"), file("photo.jpg")]);
    expect([model, unused]).toEqual([undefined, ["best.pt", "photo.jpg"]]);
  });

  it.each([
    ["is cut short", "m.json", '{"type": "Feature", "stac_version": "1.1.0", "properties": {"date'],
    ["lacks its MLM fields", "m.json", '{"stac_version": "1.1.0", "assets": {"model": {"href": "m.onnx"}}}'],
    ["is empty", "m.json", ""],
    ["is not an object", "item.json", "[]"],
  ])("takes an item that %s for the model's", async (_, name, text) => {
    expect(await give([file(name, text), file("a.tif")])).toMatchObject({ model: [name], imagery: ["a.tif"] });
  });

  it("runs an ONNX file of another name under the item, whichever came first", async () => {
    const drops = [[item("m.json", "the-best.onnx")], [file("best.onnx")]];
    for (const order of [drops, drops.toReversed(), [drops.flat()]])
      expect(await give(...order)).toMatchObject({ model: ["m.json", "best.onnx"], replacement: "held:best.onnx" });
  });

  it("does not run one item's ONNX file under the next item", async () => {
    const first = [item("a.json", "model.onnx"), file("model.onnx")];
    expect(await give(first, [item("b.json", "https://host/model.onnx")])).toMatchObject({
      model: ["b.json"],
      unused: ["a.json", "model.onnx"],
    });
  });

  it("is refused when it has two items, or two ONNX files that no item names", async () => {
    expect((await give([item("a.json"), item("b.json")])).fault).toMatch(/2 items .*a\.json, b\.json/);
    expect((await give([file("a.onnx"), file("b.onnx")])).fault).toMatch(/2 ONNX files .*a\.onnx, b\.onnx/);
  });

  it("lists many loose chips as one entry", async () => {
    const chips = Array.from({ length: 30 }, (_, i) => [file(`c${i}.png`), file(`c${i}.pgw`)]).flat();
    expect((await sortDrop(chips)).map(({ name, sources }) => [name, sources.length])).toEqual([
      ["c0.png and 29 others", 60],
    ]);
  });
});

describe("files that are given to the library", () => {
  it("become one argument for each folder and loose file, and namesakes are both kept", () => {
    const { inputs, blobs } = mountImagery([
      [file("chips/a.tif"), file("chips/b.tif"), file("c.tif"), file("c.tif")],
      "https://host/d.tif",
    ]);
    expect(inputs).toEqual(["held:chips", "held:c.tif", "held:(2)/c.tif", "https://host/d.tif"]);
    expect(Object.keys(blobs)).toHaveLength(4);
  });

  it("are searched for the item, and then for an ONNX file", () => {
    expect(mountItem([file("m.onnx"), file("config.json"), file("item.json")]).inputs).toEqual(["held:item.json"]);
    expect(mountItem([file("m.onnx.data"), file("m.onnx")]).inputs).toEqual(["held:m.onnx"]);
    expect(() => mountItem([file("a.onnx"), file("b.onnx")])).toThrow(/found 2 in a\.onnx, b\.onnx/);
  });
});

describe("the options field", () => {
  it("takes flags as a shell passes them", () => {
    expect(parseFlags(` --bbox -3,1,-2,2 --tta --classes="a b,c" --header 'A: b' --header "C: d=e"`)).toEqual({
      bbox: [-3, 1, -2, 2],
      tta: true,
      classes: ["a b", "c"],
      header: { a: "b", c: "d=e" },
    });
  });

  it("names a flag that is at fault, and never repeats a stray word, which may be a token", () => {
    expect(() => parseFlags("--min-area")).toThrow(/--min-area needs a number/);
    expect(() => parseFlags("--dst-crs EPSG:32633")).toThrow(/no option --dst-crs/);
    expect(() => parseFlags("--threshold 2")).toThrow(/--threshold is "2"/);
    expect(() => parseFlags("--header Authorization: SECRET")).toThrow(/^A word in the options belongs to no flag\.$/);
  });
});
