import { join } from "node:path";
import { expect, it } from "vitest";
import { makeSharedFolder } from "../../support/folders.js";
import { mirrorEmbedder } from "../../support/given.js";
import { geotiff, squares } from "../../support/images.js";
import { onnx, writeModel } from "../../support/onnx.js";
import { waitForText } from "../support.js";
import {
  button,
  describeOnScreens,
  getFocus,
  give,
  isInView,
  look,
  paste,
  readColours,
  run,
  runOnly,
  save,
  saveFeatures,
  serveGated,
  settle,
  tapMap,
} from "./support.js";

const isIn = (x, y, [left, top, side]) => x >= left && x < left + side && y >= top && y < top + side;
/** Four squares, of which the brighter are the surer. */
const SHADES = [160, 140, 255, 150];
const graded = (x, y) => (isIn(x % 32, y % 32, [8, 8, 12]) ? SHADES[(x >> 5) + 2 * (y >> 5)] : 10);
const EQUATOR = 20037508.342789244;
const TALL = squares(0, { width: 256, height: 4096, tile: 64 });

const folder = makeSharedFolder({
  "graded.tif": geotiff({ size: 64, value: graded }),
  "other.tif": squares(64, { x: 64 }),
  "dateline.tif": squares(64, { epsg: 3857, transform: [1, 0, EQUATOR - 32, 0, -1, 64] }),
  "night.tif": geotiff({ size: 64, value: (x, y) => (isIn(x, y, [16, 16, 32]) ? 0 : 20) }),
});
writeModel(join(folder, "model"));
writeModel(join(folder, "embedder"), mirrorEmbedder());

/** Its class is black, and is found where the imagery is. */
writeModel(join(folder, "shadows"), {
  model: onnx({
    inputs: [{ name: "image", shape: ["N", 3, 64, 64] }],
    outputs: [{ name: "logits", shape: ["N", 2, 64, 64] }],
    nodes: [["Conv", ["image", "gains", "biases"], "logits"]],
    weights: [
      { name: "gains", shape: [2, 3, 1, 1], data: [0, 0, 0, -40, -40, -40] },
      { name: "biases", data: [0, 4] },
    ],
  }),
  output: {
    "classification:classes": [
      { value: 0, name: "background" },
      { value: 1, name: "shadow", color_hint: "000000" },
    ],
  },
});

/** In each tile: a small car that is surer than the large car park around it. */
writeModel(join(folder, "nested"), {
  task: "object-detection",
  classes: ["car", "car park"],
  output: { result: { shape: [1, 6, 16], dim_order: ["batch", "class", "anchor"], data_type: "float32" } },
  model: onnx({
    inputs: [{ name: "image", shape: [1, 3, 64, 64] }],
    outputs: [{ name: "logits", shape: [1, 6, 16] }],
    nodes: [
      ["ReduceMean", "image", "mean", { keepdims: 0 }],
      ["Mul", ["mean", "zero"], "nothing"],
      ["Add", ["boxes", "nothing"], "logits"],
    ],
    weights: [
      { name: "zero", data: [0] },
      {
        name: "boxes",
        shape: [1, 6, 16],
        data: [
          [32, 32],
          [32, 32],
          [10, 50],
          [10, 50],
          [0.9, 0],
          [0, 0.6],
        ].flatMap((row) => [...row, ...Array(14).fill(0)]),
      },
    ],
  }),
});

const readScore = async (page) => Number(/score\s+([\d.]+)/.exec(await page.innerText("#properties"))[1]);

describeOnScreens("the page's results", (open) => {
  it("say that they are partial, in the download too, and only Cancel stops a run", async () => {
    const host = await serveGated({ "tall.tif": TALL });
    host.holds = (_, first) => first > 0.6 * TALL.length && first < 0.9 * TALL.length;
    const page = await open(host.visit);
    await give(page, folder, "model");
    await paste(page, `${host.origin}/tall.tif`);
    await page.getByText("Execution provider").click();
    await button(page, "Run").dblclick();
    await waitForText(page, /^Download [1-9].*\(partial\)$/, "download");
    expect(await page.innerText("#partial")).toMatch(/^Partial result: still running/);
    await button(page, "Compare both").click({ force: true });
    await page.selectOption("#provider", "WebAssembly");
    expect(await page.innerText("#partial")).toMatch(/^Partial result: still running/);
    await look(page, "running");

    await button(page, "Cancel").click();
    await waitForText(page, /^Partial result: cancelled after [\d,]+ of [\d,]+ tiles\.$/, "partial");
    host.release();
    await settle(page);
    await button(page, "Compare both").click();
    await waitForText(page, "Compared");
    const { name, text } = await save(page);
    const partial = JSON.parse(text);
    expect(name).toBe("tall-bright-partial.geojson");
    expect(partial).toMatchObject({ partial: true, description: await page.innerText("#partial") });
    expect(partial.features.length).toBeLessThan(1024);
    await look(page, "cancelled");

    await runOnly(page);
    const whole = await save(page);
    expect([whole.name, ...Object.keys(JSON.parse(whole.text))]).toEqual(["tall-bright.geojson", "type", "features"]);
    expect(JSON.parse(whole.text).features).toHaveLength(1024);
  });

  it("outlive a change of provider, a run that fails, and new imagery, and say when they are from before", async () => {
    const page = await open();
    await give(page, folder, "model", "graded.tif");
    const found = await run(page);
    await page.getByText("Execution provider").click();
    await page.selectOption("#provider", "WebAssembly");
    await waitForText(page, "Ready");
    expect(await page.isVisible("#outdated")).toBe(false);
    await page.getByText("Execution provider").click();
    await page.locator("#provider").selectOption("WebGPU", { force: true });
    await page.getByRole("alert").waitFor();
    expect(await isInView(page.locator("#provider"))).toBe(true);
    await button(page, "Run").click();
    await page.selectOption("#provider", "WebAssembly");
    await give(page, folder, "other.tif");
    expect(await page.innerText("#results")).toMatch(/bright on graded\.tif.*changed since this run/s);
    expect(await saveFeatures(page)).toEqual(found);
    await look(page, "outdated");
  });

  it("can be clicked inside a larger one, and the inspector covers nothing and hands the focus back", async () => {
    const page = await open();
    await give(page, folder, "nested", "graded.tif");
    expect(await run(page)).toHaveLength(2);
    for (const [place, name] of [
      [0.25, "car park"],
      [0.5, "car"],
    ]) {
      await tapMap(page, place, place);
      await waitForText(page, new RegExp(`^class${name}class_value`), "properties");
    }
    await look(page, "inspector");
    await page.locator("#download").evaluate((download) => download.scrollIntoView({ block: "center" }));
    expect(await isInView(page.locator("#download"))).toBe(true);
    await page.locator("#reject").press("Escape");
    expect([await page.isVisible("#inspector"), await getFocus(page)]).toEqual([false, "map"]);
  });

  it("can be clicked on both sides of 180 degrees", async () => {
    const page = await open();
    await give(page, folder, "model", "dateline.tif");
    const longitudes = (await run(page)).map(({ geometry }) => Math.round(geometry.coordinates[0][0][0]));
    expect(longitudes.sort()).toEqual([-180, -180, 180, 180]);
    for (const across of [12 / 64, 44 / 64]) {
      await tapMap(page, across, 44 / 64);
      await waitForText(page, "bright", "properties");
      await look(page, "dateline");
      await button(page, "Close").click();
    }
  });

  it("show a black class on dark imagery", async () => {
    const page = await open();
    await give(page, folder, "shadows", "night.tif");
    expect(await run(page)).toHaveLength(1);
    const brightest = async () => Math.max(...(await readColours(page, 0.25, 0.5, 13)).flat());
    await expect.poll(brightest, { timeout: 20_000 }).toBeGreaterThan(180);
    await look(page, "black-class");
  });

  it("have no slider and no threshold when they have no score", async () => {
    const page = await open();
    await give(page, folder, "embedder", "graded.tif");
    expect((await run(page))[0].properties.embedding).toHaveLength(1024);
    for (const id of ["#score", "#threshold", "#review"]) expect(await page.isVisible(id)).toBe(false);
    await look(page, "embeddings");
  });

  it("are reviewed with buttons that stay put, and with keys that work on the map and do not repeat", async () => {
    const page = await open();
    await give(page, folder, "model", "graded.tif");
    await runOnly(page);
    await button(page, "Review, least sure first").click();
    const place = await page.locator("#review-keep").boundingBox();
    await button(page, "Reject").dblclick();
    expect(await page.locator("#review-keep").boundingBox()).toEqual(place);
    await page.focus("#map");
    for (let i = 0; i < 2; i++) await page.keyboard.down("r");
    expect(await page.innerText("#inspector-title")).toBe("3 of 4");
    await page.locator("#legend input").uncheck();
    expect(await page.isDisabled("#review")).toBe(true);
  });

  it("are reviewed from the least sure, and the download has all but the rejected", async () => {
    const page = await open();
    await give(page, folder, "model", "graded.tif");
    const found = await run(page);
    const scores = found.map(({ properties }) => properties.score).sort();
    await button(page, "Review, least sure first").click();
    expect([await page.innerText("#inspector-title"), await readScore(page)]).toEqual(["1 of 4", scores[0]]);
    for (const id of ["#review-reject", "#map"]) expect(await isInView(page.locator(id))).toBe(true);
    await button(page, "Reject").click();
    expect(await readScore(page)).toBe(scores[1]);
    await page.keyboard.press("r");
    await button(page, "Back").click();
    expect(await page.isVisible("#verdict")).toBe(true);
    await look(page, "review");
    await button(page, "Keep").click();
    await page.keyboard.press("r");
    await page.keyboard.press("k");
    expect([await page.isVisible("#inspector"), await getFocus(page)]).toEqual([false, "download"]);
    expect(await page.innerText("#legend b")).toBe("2");
    await look(page, "reviewed");

    const asked = new Promise((resolve) =>
      page.once("dialog", (dialog) => resolve(dialog.dismiss().then(() => dialog.message()))),
    );
    await button(page, "Run").click();
    expect(await asked).toContain("review has not been downloaded");
    expect(await saveFeatures(page)).toEqual(
      found.filter(({ properties }) => [scores[1], scores[3]].includes(properties.score)),
    );
  });
});
