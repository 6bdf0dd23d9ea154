import { cpSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { makeSharedFolder } from "../../support/folders.js";
import { tileBounds } from "../../support/images.js";
import { kit, needsPython } from "../../support/needs.js";
import { ROOT } from "../../support/run.js";
import { vrt, vrtSource } from "../../support/vrt.js";
import {
  areaIou,
  CHROMIUM,
  download,
  drop,
  launch,
  runCliSync,
  serveFolders,
  visitPage,
  waitForText,
} from "../support.js";

const CHIPS = join(ROOT, "samples/chips");
const MODEL = join(ROOT, "models/buildings/model.onnx");
const KIT = kit();
const python = needsPython("rasterio");

describe.skipIf(!CHROMIUM)("the page, with the bundled model and real formats", () => {
  const folder = makeSharedFolder();
  let browser;
  let server;
  let expected;
  let visited;

  async function open(settings, at = server) {
    // Under a path, as on a host that serves many sites.
    visited = await visitPage(browser, `${at.url}/some/site/`, settings);
    return visited.page;
  }

  /** The bundled item, changed. */
  function itemWith(name, change) {
    const item = JSON.parse(readFileSync(join(ROOT, "models/buildings/item.json")));
    change(item);
    writeFileSync(join(folder, name), JSON.stringify(item));
    return join(folder, name);
  }

  async function run(page) {
    await page.getByRole("button", { name: "Run", exact: true }).click();
    await waitForText(page, /^Found/);
    return download(page);
  }

  async function setFlags(page, flags) {
    await page.getByText("More options").click();
    await page.fill("#flags", flags);
  }

  beforeAll(async () => {
    server = await serveFolders({ "/some/site/": join(ROOT, "dist/web"), "/files/": folder });
    browser = await launch();
    expected = runCliSync("buildings", CHIPS);
  });

  afterEach(async () => {
    await visited.page.context().close();
    expect(visited.faults).toEqual([]);
  });

  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  it("maps the sample in one click on threaded WebAssembly, as the command does, and filters what it found", async () => {
    const page = await open();
    await page.getByRole("button", { name: "Run sample" }).click();
    await waitForText(page, `Found ${expected.features.length} features`);
    const found = await download(page);
    expect(areaIou(found, expected)).toBeGreaterThanOrEqual(0.99);
    expect(found.features[0].properties).toMatchObject({ class: "building", source: "synthetic village" });
    await page.getByText("Details").click();
    expect(await page.innerText(".card")).toMatch(/Checksum matches.*buildings-hot.*U-Net.*WebAssembly \(threaded\)/s);
    const { tiles } = runCliSync("check", "buildings", CHIPS, "--json");
    expect(await page.innerText("#estimate")).toMatch(new RegExp(`^${tiles} tiles in .* tiles/s$`));

    // The roof just below the middle of the village.
    await page.mouse.click(677, 438);
    await waitForText(page, /class\s*building.*score.*area_m2/s, "properties");

    // The slider's last step that leaves the best feature.
    const least = Math.floor(100 * Math.max(...found.features.map(({ properties }) => properties.score))) / 100;
    await page.getByLabel("Lowest score shown").fill(String(least));
    const sure = found.features.filter(({ properties }) => properties.score >= least);
    expect(sure.length).toBeLessThan(found.features.length);
    expect((await download(page)).features).toEqual(sure);
    expect(await page.innerText("#legend b")).toBe(String(sure.length));
    await page.getByRole("checkbox", { name: /^building/ }).uncheck();
    expect((await download(page)).features).toEqual([]);

    await page.getByText("Execution provider").click();
    await page.getByRole("button", { name: "Compare" }).click();
    await waitForText(page, "Compared");
    expect(await page.innerText("#comparison")).toMatch(/WebAssembly.*tiles\/s.*offers no WebGPU adapter/s);
  });

  it("works by keyboard at phone width, on a host that does not isolate it", async () => {
    const plain = await serveFolders({ "/some/site/": join(ROOT, "dist/web") }, { isolated: false });
    const page = await open({ viewport: { width: 360, height: 740 } }, plain);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press("Tab", "Enter");
    await waitForText(page, `Found ${expected.features.length} features`);
    expect(await page.textContent("#model-facts")).toMatch(/WebAssembly$/);
    for (let i = 0; i < 50 && !(await page.locator("#map:focus").count()); i++) await press("Shift+Tab");
    await press("Enter");
    expect(await page.innerText("#properties")).toMatch(/class\s+building.*area_m2/s);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await press("Escape");
    expect(await page.isVisible("#inspector")).toBe(false);
    plain.close();
  });

  it("estimates and runs only the visible area", async () => {
    const page = await open();
    await setFlags(page, "--resolution native --tile-size 128 --overlap 0");
    await drop(page, CHIPS);
    await waitForText(page, /^36 tiles, about/, "estimate");
    await page.getByRole("radio", { name: "Visible area" }).check();
    for (let i = 0; i < 2; i++) await page.mouse.dblclick(420, 150, { delay: 0 }).then(() => page.waitForTimeout(400));
    await waitForText(page, /^(\d|[12]\d) tiles?, about/, "estimate");
    const { features } = await run(page);
    expect(features.length).toBeGreaterThan(0);
    expect(features.length).toBeLessThan(expected.features.length / 2);
  });

  it("shows a checksum mismatch, and does not run", async () => {
    const page = await open();
    const item = itemWith("forged.json", ({ assets }) => {
      assets.model["file:checksum"] = `1220${"ab".repeat(32)}`;
    });
    await drop(page, item, MODEL, CHIPS);
    expect(await page.getByRole("alert").innerText()).toMatch(
      /model\.onnx fails its checksum: .* says abab.*Get it again/s,
    );
    expect(await page.innerText("#checksum")).toBe("Checksum mismatch");
    await page.getByRole("button", { name: "Run", exact: true }).click();
    expect(await page.getByRole("alert").innerText()).toContain("fails its checksum");
    expect(await page.isVisible("#results")).toBe(false);
  });

  it("shows names that are full of HTML as text, and takes an ONNX file that is dropped after its item", async () => {
    const markup = '<img src=x onerror="alert(1)"><b>roof</b>&amp;</li><script>alert(2)</script>';
    const item = itemWith("markup.json", ({ properties }) => {
      properties["mlm:output"][0]["classification:classes"][1].name = markup;
      properties["mlm:name"] = properties.description = markup;
    });
    const page = await open();
    await drop(page, item, join(CHIPS, "village-0-0.tif"));
    expect(await page.getByRole("alert").innerText()).toMatch(/model\.onnx is not among the files/);
    await drop(page, MODEL);
    await page.getByRole("alert").waitFor({ state: "hidden" });
    await waitForText(page, "Ready");
    const { features } = await run(page);
    expect(features[0].properties.class).toBe(markup);
    await page.press("#map", "Enter");
    for (const shown of ["#legend span", "#properties dd", "#model-name", "#model-description"])
      expect(await page.locator(shown).first().textContent()).toBe(markup);
    expect(await page.locator('img[src="x"], body script').count()).toBe(0);
  });

  it("opens a dropped VRT with its files, and pasted PMTiles and WMS, as the command does", async () => {
    const [x, y, zoom] = [140000, 100000, 18];
    const chip = join(CHIPS, "village-1-1.tif");
    const { width, height } = await sharp(chip).metadata();
    const bands = [1, 2, 3].map((band) =>
      vrtSource("village-1-1.tif", { band }).replaceAll('Size="8"', `Size="${width}"`),
    );
    const path = join(folder, "village.vrt");
    writeFileSync(
      path,
      vrt(bands, { width, height })
        .replaceAll("UInt16", "Byte")
        .replace(", 1, 0, 4000000, 0, -1", ", 0.3, 0, 4000000, 0, -0.3"),
    );
    cpSync(chip, join(folder, "village-1-1.tif"));
    cpSync(join(ROOT, "test/fixtures/tile-archives/far.pmtiles"), join(folder, "far.pmtiles"));
    await sharp(chip).png().toFile(join(folder, "wms"));
    const page = await open();
    await drop(page, path, chip);
    await waitForText(page, "Ready");
    expect(areaIou(await run(page), runCliSync("buildings", path))).toBeGreaterThanOrEqual(0.99);

    async function paste(url, flags) {
      await page.reload();
      await setFlags(page, flags);
      await page.fill("#urls", `${server.url}/files/${url}`);
      await page.press("#urls", "Enter");
      await waitForText(page, "Ready");
      return (await run(page)).features;
    }
    const flags = `--per-chip --zoom ${zoom} --bbox ${tileBounds(x, y, zoom)}`;
    expect((await paste("wms?BBOX={bbox-epsg-3857}", flags))[0].properties.source).toBe(`OAM-${x}-${y}-${zoom}`);
    await paste("far.pmtiles", `--bbox ${tileBounds(900000, 700000, 20)}`);
    expect(await page.innerText("#imagery-facts")).toContain("512");
  });

  it("opens pasted URLs, and keeps the model for the next visit unless that copy is damaged", async () => {
    mkdirSync(join(folder, "hosted"));
    cpSync(MODEL, join(folder, "hosted/model.onnx"));
    itemWith("hosted/roofs", () => {});
    const page = await open();
    const downloads = () => server.asked.filter((path) => path === "/files/hosted/model.onnx").length;
    async function paste() {
      await page.reload();
      await page.fill("#urls", `${server.url}/some/site/sample/chips/village-1-1.tif ${server.url}/files/hosted/roofs`);
      await page.press("#urls", "Enter");
      await waitForText(page, "Ready");
    }
    await paste();
    await paste();
    expect(downloads()).toBe(1);
    await page.evaluate(async () => {
      const cache = await caches.open("mlm-infer-models-1");
      for (const key of await cache.keys()) await cache.put(key, new Response("damaged"));
    });
    await paste();
    expect(downloads()).toBe(2);
    expect(areaIou(await run(page), runCliSync("buildings", join(CHIPS, "village-1-1.tif")))).toBeGreaterThanOrEqual(
      0.99,
    );
    // The browser logs the sidecars that were looked for and are not there.
    visited.faults = visited.faults.filter((fault) => !fault.includes("404"));
  });

  it.skipIf(!KIT)("runs a YOLO model on real chips, all from dropped files", async () => {
    const [model, chips] = [join(KIT, "models/buildings-yolo"), join(KIT, "banepa/chips")];
    const page = await open();
    await drop(page, join(model, "item.json"), join(model, "model.onnx"), chips);
    await waitForText(page, "Ready");
    const [found, wanted] = [await run(page), runCliSync(join(model, "item.json"), chips)];
    expect(wanted.features.length).toBeGreaterThan(300);
    expect(Math.abs(found.features.length - wanted.features.length)).toBeLessThanOrEqual(2);
    expect(areaIou(found, wanted)).toBeGreaterThanOrEqual(0.99);
  });

  it.skipIf(!python)("draws rotated imagery in another CRS under the features that were found in it", async () => {
    const path = join(folder, "turned.tif");
    python(
      `import sys, rasterio
from rasterio import Affine
pixels = rasterio.open(sys.argv[1]).read()
pixels[:, :40, :40] = [[[255]], [[0]], [[255]]]
place = Affine.translation(2600000, 1200000) * Affine.rotation(30) * Affine.scale(0.25, -0.25)
with rasterio.open(sys.argv[2], "w", "GTiff", 384, 384, 3, "EPSG:2056", place, "uint8", compress="lerc_zstd") as out: out.write(pixels)`,
      join(CHIPS, "village-0-0.tif"),
      path,
    );
    const page = await open({ viewport: { width: 1072, height: 700 } });
    await drop(page, path);
    await waitForText(page, "Ready");
    expect(areaIou(await run(page), runCliSync("buildings", path))).toBeGreaterThanOrEqual(0.99);
    // Turned by 30°, the marked corner is the westernmost, and its middle lies here in the 672 px that the bounds fill.
    const [turn, span] = [Math.PI / 6, 384 * (Math.cos(Math.PI / 6) + 0.5)];
    const x = 372 + 14 + (672 * 20 * (Math.cos(turn) + 0.5)) / span;
    const y = 14 + (672 * (192 + 20 * (Math.cos(turn) - 0.5))) / span;
    const colourThere = async () => {
      const shot = await page.screenshot({ clip: { x, y, width: 1, height: 1 } });
      return [...(await sharp(shot).removeAlpha().raw().toBuffer())];
    };
    // The model may take the mark for a roof, and then its class tints it.
    const isMagenta = ([red, green, blue]) => red === 255 && green < 60 && blue > 180;
    await expect.poll(colourThere, { timeout: 60_000 }).toSatisfy(isMagenta);
  });

  it.skipIf(!python)("opens an orthophoto of over 2 GB, and maps a part of it", async () => {
    const path = join(folder, "ortho.tif");
    const bbox = python(
      `import sys, rasterio
from rasterio.warp import transform_bounds
chip = rasterio.open(sys.argv[1])
with rasterio.open(sys.argv[2], "w", "GTiff", 27648, 27648, 3, chip.crs, chip.transform, "uint8", tiled=True) as out: pass
with rasterio.open(sys.argv[2], "r+") as out:
    window = rasterio.windows.Window(27000, 27000, 384, 384)
    out.write(chip.read(), window=window)
    print(*transform_bounds(out.crs, 4326, *out.window_bounds(window)), sep=",", end="")`,
      join(CHIPS, "village-0-0.tif"),
      path,
    );
    expect(statSync(path).size).toBeGreaterThan(2 ** 31);
    const page = await open();
    await setFlags(page, `--bbox=${bbox}`);
    await drop(page, path);
    await page.getByText("Zoom in to see the imagery").waitFor();
    expect(areaIou(await run(page), runCliSync("buildings", path, `--bbox=${bbox}`))).toBeGreaterThanOrEqual(0.99);
  });
});
