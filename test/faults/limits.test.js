import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readFixture } from "../formats/support.js";
import { encodeTiff, picture } from "../support/images.js";
import { onnx } from "../support/onnx.js";
import { CAN_CAP, expectRefusal, makeJobFolder, runCapped } from "./support.js";

const RUN = ["item.json", "scene.tif"];
const PLACE = "<PAMDataset><SRS>EPSG:32633</SRS><GeoTransform>500000,1,0,4000000,0,-1</GeoTransform></PAMDataset>";
const placed = (bytes) => ({ files: { "scene.tif": bytes, "scene.tif.aux.xml": PLACE } });
const json = (name, value) => ({ files: { [name]: JSON.stringify(value) } });
const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));

const png = Buffer.from(readFixture("grey16.png"));
png.writeUInt32BE(2 ** 24, 16);
const jpeg = await picture(8, [1, 2, 3]).jpeg().toBuffer();
jpeg.writeUInt32BE(0xff00ff00, jpeg.indexOf(Buffer.from([0xff, 0xc0])) + 5);
const webp = await picture(8, [1, 2, 3]).webp({ lossless: true }).toBuffer();
webp.writeUInt32LE(0x0fffffff, 21);

/** A graph that takes and gives tensors of these shapes. */
function graphOf(input, output, nodes = [["Identity", "image", "logits"]], weights = []) {
  const [inputs, outputs] = [[{ name: "image", shape: input }], [{ name: "logits", shape: output }]];
  return { model: onnx({ inputs, outputs, nodes, weights }) };
}
const TILE = [1, 3, 64, 64];
const VAST = [1, 3, 100_000, 100_000];
const aliases = many(12, (i) => `a${i + 1}: &a${i + 1} [${many(9, () => `*a${i}`)}]`).join("\n");
const scaledBy = (expression) => ({
  input: { value_scaling: [{ type: "processing", format: "gdal-calc", expression }] },
});

describe.skipIf(!CAN_CAP)("under caps on memory and time", () => {
  it("an ordinary run ends well", async () => {
    const { status, stdout } = await runCapped(makeJobFolder(), RUN);
    expect([status, JSON.parse(stdout).features.length]).toEqual([0, 1]);
  });

  it.each([
    ["TIFF", placed(encodeTiff({ 256: 1e5, 257: 1e5, 259: 8 })), /scene\.tif.*cannot hold/],
    ["TIFF tile", placed(encodeTiff({ 322: 65_536, 323: 65_536 })), /scene\.tif.*limit/],
    ["PNG", placed(png), /scene\.tif.*cannot hold/],
    ["JPEG", placed(jpeg), /scene\.tif.*cannot hold/],
    ["WebP", placed(webp), /scene\.tif/],
    ["ONNX field", { model: Buffer.from([8, 8, 0x3a, 255, 255, 255, 255, 127]) }, /model\.onnx/],
    ["ONNX input", graphOf(VAST, VAST), /16384/],
    ["ONNX batch", graphOf([1e7, 3, 64, 64], [1e7, 3, 64, 64]), /batch/],
    [
      "ONNX weight",
      graphOf(TILE, TILE, [["Add", ["image", "w"], "logits"]], [{ name: "w", shape: VAST, data: [1] }]),
      /model/,
    ],
    [
      "ONNX output",
      graphOf(
        TILE,
        [1, 3, 64_000, 64_000],
        [["Tile", ["image", "times"], "logits"]],
        [{ name: "times", type: "int64", data: [1, 1, 1000, 1000] }],
      ),
      /model|output/,
    ],
    ["input in an item", { size: "free", input: { input: { shape: VAST, data_type: "float32" } } }, /16384/],
    ["resolution in an item", { properties: { gsd: 1e-9 } }, /resolution/],
    ["YAML item", { files: { "item.json": `a0: &a0 [x]\n${aliases}` } }, /item\.json/],
  ])("a tiny file that claims an enormous %s is refused", async (_, settings, words) => {
    expectRefusal(await runCapped(makeJobFolder(settings), RUN), words);
  });

  it.each([
    ["an item's nesting", { files: { "item.json": `{"a":${"[".repeat(1e5)}${"]".repeat(1e5)}}` } }, RUN, /64/],
    ["an expression's length", scaledBy(`${"A+".repeat(1e5)}A`), RUN, /4096/],
    ["an expression's depth", scaledBy(`${"(".repeat(1000)}A${")".repeat(1000)}`), RUN, /64/],
    ["a file's bands", placed(encodeTiff({ 277: 60_000 })), RUN, /8192/],
    [
      "an item's assets",
      json("scene.json", { type: "Feature", assets: { ...many(2000, () => ({ href: "scene.tif" })) } }),
      ["item.json", "scene.json"],
      /1000/,
    ],
    ["a server's tiles", {}, ["item.json", "tiles/{z}/{x}/{y}.png", "--bbox=-180,-85,180,85", "--zoom", 22], /1000000/],
    ["a run's blocks", {}, [...RUN, "--resolution", 1e-7], /--resolution/],
    ["--tile-size", { size: "free" }, [...RUN, "--tile-size", 1e6], /--tile-size/],
    [
      "a tile's values",
      { size: "free", bands: many(8, (i) => `b${i}`) },
      [...RUN, "--bands", "1,1,1,1,1,1,1,1", "--tile-size", 8192],
      /--tile-size/,
    ],
    ["--grow", {}, [...RUN, "--grow", 1e9], /--grow/],
    ["--batch-size", {}, [...RUN, "--batch-size", 1e9], /--batch-size/],
  ])("the limit on %s holds", async (_, settings, args, words) => {
    expectRefusal(await runCapped(makeJobFolder(settings), args), words);
  });

  it.each([
    ["item.json", RUN],
    ["scene.tif.aux.xml", RUN],
    ["scene.json", ["item.json", "scene.json"]],
    ["area.geojson", [...RUN, "--aoi", "area.geojson"]],
  ])("8 GB of %s are not read", async (name, args) => {
    const cwd = makeJobFolder({ files: { [name]: "{" } });
    truncateSync(join(cwd, name), 8e9);
    expectRefusal(await runCapped(cwd, args), `${name} is larger than`);
  });
});
