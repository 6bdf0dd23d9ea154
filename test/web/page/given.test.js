import { join } from "node:path";
import sharp from "sharp";
import { expect, it } from "vitest";
import { makeSharedFolder } from "../../support/folders.js";
import { geotiff, squares } from "../../support/images.js";
import { makeItem, onnx, thresholdModel } from "../../support/onnx.js";
import { waitForText } from "../support.js";
import {
  button,
  describeOnScreens,
  getFocus,
  give,
  isInView,
  listGiven,
  look,
  paste,
  readColours,
  readError,
  run,
  serveGated,
  settle,
} from "./support.js";

const MODEL = thresholdModel();
const ITEM = JSON.stringify(makeItem(MODEL));
const isBright = (x, y) => x % 32 >= 8 && x % 32 < 16 && y % 32 >= 8 && y % 32 < 16;
const pixels = Uint8Array.from({ length: 64 * 64 * 3 }, (_, i) =>
  isBright(Math.floor(i / 3) % 64, Math.floor(i / 192)) ? 255 : 10,
);
const PICTURE = await sharp(pixels, { raw: { width: 64, height: 64, channels: 3 } })
  .png()
  .toBuffer();
const BAND = squares(64, { bands: 1 });
const COLOURS = ["red", "green", "blue"];

const splitInto = (location) =>
  onnx({
    inputs: [{ name: "image", shape: ["N", 3, 64, 64] }],
    outputs: [{ name: "logits", shape: ["N", 2, 64, 64] }],
    nodes: [["Conv", ["image", "gains", "biases"], "logits"]],
    weights: [
      { name: "gains", shape: [2, 3, 1, 1], location },
      { name: "biases", data: [0, -10] },
    ],
  });
const SPLIT = splitInto("split.onnx.data");
const GAINS = new Uint8Array(Float32Array.of(0, 0, 0, 7, 7, 7).buffer);

const folder = makeSharedFolder({
  "item.json": ITEM,
  "model.onnx": MODEL,
  "renamed.onnx": MODEL,
  "other.onnx": thresholdModel({ metadata: { author: "another" } }),
  "split.json": JSON.stringify(makeItem(SPLIT, { id: "split", asset: { href: "split.onnx" } })),
  "split.onnx": SPLIT,
  "split.onnx.data": GAINS,
  "torch.json": JSON.stringify(makeItem(splitInto("conv.weight"), { asset: { href: "torch.onnx" } })),
  "torch.onnx": splitInto("conv.weight"),
  "conv.weight": GAINS,
  "broken.onnx": "not a model",
  "broken/item.json": ITEM.slice(0, 120),
  "ortho.tif": squares(),
  "photo.png": PICTURE,
  "photo.pgw": "0.00001\n0\n0\n-0.00001\n15\n36\n",
  "photo.prj": "EPSG:4326",
  ...Object.fromEntries(COLOURS.map((name) => [`scene_${name}.tif`, BAND])),
  "scene.json": JSON.stringify({
    type: "Feature",
    stac_version: "1.1.0",
    id: "scene",
    geometry: null,
    properties: {},
    assets: Object.fromEntries(
      COLOURS.map((name) => [name, { href: `scene_${name}.tif`, roles: ["data"], bands: [{ name }] }]),
    ),
  }),
  "release/item.json": ITEM,
  "release/model.onnx": MODEL,
  "retrained/model.onnx": thresholdModel({ metadata: { author: "another" } }),
  "release/preview.png": PICTURE,
  "chips/east.tif": geotiff({ size: 64, x: 64, value: (x, y) => (isBright(x, y) ? 255 : 10) }),
  "farm/item.json": ITEM,
  "farm/model.onnx": MODEL,
  "farm/ortho.tif": squares(),
  "farm/plots.geojson": "{}",
  "chips/stats.pkl": "pickled",
});

describeOnScreens("what is given to the page", (open) => {
  it("adds up, in any order, and each entry can be removed", async () => {
    const page = await open();
    await look(page, "welcome");
    await give(page, folder, "model.onnx");
    await give(page, folder, "item.json");
    expect(await page.innerText("#checksum")).toBe("Checksum matches");
    await give(page, folder, "photo.png");
    expect(await readError(page)).toMatch(/photo\.png.*world file/s);
    await give(page, folder, "photo.pgw");
    await give(page, folder, "photo.prj");
    expect(await listGiven(page)).toEqual({
      "model.onnx": "ONNX file",
      "item.json": "Model's item",
      "photo.png": "Imagery",
      "photo.pgw": "Goes with photo.png",
      "photo.prj": "Goes with photo.png",
    });
    expect(await run(page)).toHaveLength(4);
    await look(page, "given");

    await button(page, "Remove photo.png").press("Enter");
    await waitForText(page, "No imagery yet");
    expect(await page.locator(":focus").getAttribute("aria-label")).toBe("Remove photo.pgw");
    expect((await listGiven(page))["photo.pgw"]).toMatch(/^Not used/);
    expect(await page.isDisabled("#run")).toBe(true);
  });

  it("may be one band after another, then their STAC item, and external weights after their graph", async () => {
    const page = await open();
    await give(page, folder, "split.json", "split.onnx");
    expect(await readError(page)).toContain("split.onnx.data");
    await give(page, folder, "split.onnx.data");
    for (const name of COLOURS) await give(page, folder, `scene_${name}.tif`);
    expect(await run(page)).toHaveLength(4);
    await give(page, folder, "scene.json");
    expect((await run(page)).map(({ properties }) => properties.source)).toEqual(Array(4).fill("scene"));
  });

  it("keeps an item, from a file or a URL, when its model follows under another name", async () => {
    const host = await serveGated({ "hosted.json": JSON.stringify(makeItem(MODEL, { id: "hosted" })) });
    const page = await open(host.visit);
    await give(page, folder, "item.json");
    await give(page, folder, "renamed.onnx");
    expect(await page.innerText(".card")).toMatch(/^bright\s+Checksum matches/);
    await give(page, folder, "other.onnx");
    expect(await page.innerText(".card")).toMatch(/^bright\s+Unverified/);
    expect(await page.innerText("#warnings")).toMatch(/other\.onnx/);
    expect(await listGiven(page)).toMatchObject({
      "renamed.onnx": "Not used: another model came later",
      "other.onnx": "ONNX file, in place of the one in item.json",
    });
    await look(page, "replaced-onnx");

    await paste(page, `${host.origin}/hosted.json`);
    expect(await readError(page)).toContain("model.onnx");
    await give(page, folder, "model.onnx", "ortho.tif");
    expect(await page.innerText(".card")).toMatch(/^hosted\s+Checksum matches/);
    expect(await run(page)).toHaveLength(4);
  });

  it("runs the later of two ONNX files of one name, though the first lay beside the item", async () => {
    const page = await open();
    await give(page, folder, "release");
    await give(page, folder, "retrained/model.onnx");
    expect(await page.innerText("#checksum")).toBe("Checksum mismatch");
    expect((await listGiven(page))["release/model.onnx"]).toBe("Not used: another model came later");
  });

  it("may be external weights under any name that their graph gives", async () => {
    const page = await open();
    await give(page, folder, "conv.weight", "torch.json", "torch.onnx");
    expect((await listGiven(page))["conv.weight"]).toBe("Weights");
    expect(await page.innerText("#checksum")).toBe("Checksum matches");
  });

  it("says that a folder's vector file is not used", async () => {
    const page = await open();
    await give(page, folder, "farm");
    expect((await listGiven(page))["farm/plots.geojson"]).toMatch(/^Not used: .*by itself/);
  });

  it("loses one entry to a double click, and not the next too", async () => {
    const page = await open();
    await give(page, folder, "photo.pgw", "photo.prj", "split.onnx.data");
    await button(page, "Remove photo.pgw").dblclick();
    expect(Object.keys(await listGiven(page))).toEqual(["photo.prj", "split.onnx.data"]);
  });

  it("is not replaced by a stray file in a folder", async () => {
    const page = await open();
    await give(page, folder, "ortho.tif");
    await give(page, folder, "release");
    await give(page, folder, "chips");
    expect(Object.keys(await listGiven(page))).toEqual([
      "ortho.tif",
      "release/item.json",
      "release/model.onnx",
      "chips",
    ]);
    expect(await run(page)).toHaveLength(8);
  });

  it("is drawn though the model has failed, and a broken item is blamed as the item", async () => {
    const page = await open();
    await give(page, folder, "broken.onnx");
    await give(page, folder, "ortho.tif");
    expect(await readError(page)).toMatch(/^The (model|item) cannot be used.*broken\.onnx/s);
    expect(await isInView(page.locator("#given .faulty", { hasText: "broken.onnx" }))).toBe(true);
    await look(page, "failed-model");
    await expect.poll(() => readColours(page, 12 / 64, 12 / 64)).toEqual([[255, 255, 255]]);
    await button(page, "Remove broken.onnx").click();
    await waitForText(page, "Ready");

    await give(page, join(folder, "broken"), "item.json");
    expect(await readError(page)).toMatch(/^The item cannot be used.*item\.json/s);
    await give(page, folder, "item.json", "model.onnx");
    expect(await page.innerText("#warnings")).toContain("item.json was given again");
    expect(await run(page)).toHaveLength(4);
  });

  it("can be run after Cancel while the model opens", async () => {
    const host = await serveGated({ "item.json": ITEM, "model.onnx": MODEL });
    host.holds = (name) => name === "model.onnx";
    const page = await open(host.visit);
    await give(page, folder, "ortho.tif");
    await page.fill("#urls", `${host.origin}/item.json`);
    await page.press("#urls", "Enter");
    await expect.poll(() => host.waiting.length, { timeout: 40_000 }).toBe(1);
    await look(page, "opening");
    await page.getByLabel("Minimum area, m²").fill("1");
    await button(page, "Run").click();
    await waitForText(page, "Starting the model");
    expect(host.requests.filter(({ url }) => url === "/model.onnx")).toHaveLength(1);
    await button(page, "Cancel").press("Enter");
    await waitForText(page, "Cancelled");
    expect(await getFocus(page)).toBe("run");
    host.release();
    expect(await run(page)).toHaveLength(4);
  });

  it("is tried again once its server has recovered, and the error goes", async () => {
    const host = await serveGated({ "item.json": ITEM, "model.onnx": MODEL, "ortho.tif": squares(512) });
    const page = await open(host.visit);
    for (const name of ["item.json", "ortho.tif"]) {
      host.isDown = true;
      await paste(page, `${host.origin}/${name}`);
      expect(await readError(page)).toMatch(/^A download failed.*503/s);
      await look(page, "server-down");
      host.isDown = false;
      await button(page, "Try again").click();
      await settle(page);
      expect(await page.isVisible("#error")).toBe(false);
    }
    await waitForText(page, /about/, "estimate");
    host.isDown = true;
    await button(page, "Run").click();
    expect(await readError(page)).toContain("503");
    host.isDown = false;
    expect(await run(page)).toHaveLength(256);
    await expect.poll(() => page.innerText("#warnings"), { timeout: 40_000 }).not.toContain("503");
  });
});
