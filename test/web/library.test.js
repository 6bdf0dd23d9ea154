import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { build, createServer } from "vite";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { ANSWER_KINDS, blobs } from "../cluster/kinds.js";
import { readFixture } from "../formats/support.js";
import { cubeFiles } from "../support/cubes.js";
import { makeFolder, makeSharedFolder } from "../support/folders.js";
import { describeForest, forestModel } from "../support/forest.js";
import { geotiff, squares } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { ROOT } from "../support/run.js";
import { makeProduct, zipFiles } from "../support/safe.js";
import { areaIou, CHROMIUM, launch, runCliSync, serveFolders, visitPage } from "./support.js";

const WEB = join(ROOT, "dist/web");

describe("mlm-infer/web", () => {
  it("exports only what is kept for good, and can be imported where there is no browser", async () => {
    expect(Object.keys(await import("mlm-infer/web")).sort()).toEqual([
      "InferError",
      "infer",
      "loadModel",
      "setLocations",
    ]);
  });

  it.each(["mlm-infer.js", "mlm-infer-worker.js"])("has no Node module in %s, and imports nothing at all", (name) => {
    const { metafile } = buildSync({
      entryPoints: [join(WEB, name)],
      bundle: true,
      external: ["*"],
      format: "esm",
      write: false,
      metafile: true,
    });
    expect(Object.values(metafile.outputs).flatMap(({ imports }) => imports)).toEqual([]);
    const named = new RegExp(
      `["']node:\\w|(require|import)\\(["'](${builtinModules.join("|")})["']|onnxruntime-node|libvips`,
    );
    expect(named.exec(readFileSync(join(WEB, name), "utf8"))?.[0]).toBeUndefined();
  });

  it("ships the runtime once, with the licences of what it bundles", () => {
    const files = readdirSync(join(ROOT, "dist"), { recursive: true });
    expect(files.filter((name) => name.endsWith(".wasm"))).toHaveLength(1);
    const licences = readFileSync(join(WEB, "licences.txt"), "utf8");
    for (const name of ["onnxruntime-web", "ol", "proj4", "lerc", "@fontsource-variable/inter"])
      expect(licences).toContain(`==== ${name} `);
  });
});

const APP = `import { infer } from "mlm-infer/web";
const names = await (await fetch("/sample/chips.json")).json();
const chip = new File([await (await fetch("/sample/" + names[0])).blob()], "a chip.tif");
globalThis.result = await infer("/sample/item.json", chip).catch(String);
`;

describe.skipIf(!CHROMIUM)("mlm-infer/web in a browser", () => {
  const app = makeSharedFolder();
  let browser;
  let expected;

  /** Packs a copy, whose scripts cannot rebuild dist under the other tests. */
  function installPacked() {
    const [copy, installed] = [join(app, "copy"), join(app, "node_modules/mlm-infer")];
    const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(ROOT, "package.json")));
    cpSync(join(ROOT, "dist"), join(copy, "dist"), { recursive: true });
    writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
    const tarball = execFileSync("npm", ["pack", "--silent", "--offline"], { cwd: copy, encoding: "utf8" }).trim();
    mkdirSync(installed, { recursive: true });
    execFileSync("tar", ["-xzf", join(copy, tarball), "-C", installed, "--strip-components=1"]);
    rmSync(copy, { recursive: true });
  }

  async function expectAppToWork(url) {
    const { page, faults } = await visitPage(browser, url);
    const found = await (await page.waitForFunction(() => globalThis.result)).jsonValue();
    expect(found).toMatchObject({ type: "FeatureCollection" });
    expect(found.features[0].properties.source).toBe("a chip");
    expect(areaIou(found, expected)).toBeGreaterThanOrEqual(0.99);
    expect(faults).toEqual([]);
    await page.close();
  }

  /** Calls `script` with the library, on a blank page of a host that has it under /lib. */
  async function withLibrary(script) {
    const server = await serveFolders({ "/": app, "/lib/": WEB, "/moved/": WEB });
    const { page } = await visitPage(browser, `${server.url}/blank.html`);
    try {
      return { result: await page.evaluate(`import("/lib/mlm-infer.js").then(${script})`), asked: server.asked };
    } finally {
      await page.close();
      server.close();
    }
  }

  beforeAll(async () => {
    installPacked();
    cpSync(join(WEB, "sample"), join(app, "public/sample"), { recursive: true });
    const icon = '<link rel="icon" href="data:,">';
    writeFileSync(join(app, "package.json"), '{ "type": "module", "dependencies": { "mlm-infer": "*" } }');
    writeFileSync(join(app, "index.html"), `${icon}<script type="module" src="/main.js"></script>`);
    writeFileSync(join(app, "blank.html"), icon);
    writeFileSync(join(app, "main.js"), APP);
    expected = runCliSync("buildings", "samples/chips/village-0-0.tif");
    browser = await launch();
  });

  afterAll(async () => {
    await browser?.close();
  });

  it("works from the packed package under Vite's dev server, with no configuration", async () => {
    const server = await (
      await createServer({ root: app, configFile: false, logLevel: "warn", server: { host: "127.0.0.1", port: 0 } })
    ).listen();
    await expectAppToWork(server.resolvedUrls.local[0]).finally(() => server.close());
  });

  it("works from the packed package in Vite's build, with no configuration", async () => {
    await build({ root: app, configFile: false, logLevel: "warn" });
    const server = await serveFolders({ "/": join(app, "dist") });
    await expectAppToWork(server.url).finally(server.close);
  });

  it("takes its worker and runtime from where it is told, and runs calls side by side", async () => {
    const { result, asked } = await withLibrary(async ({ loadModel, setLocations }) => {
      setLocations({ worker: "moved/mlm-infer-worker.js", wasm: "/moved/mlm-infer-runtime.wasm" });
      const get = (name) => fetch(`/lib/sample/${name}`);
      const item = await (await get("item.json")).json();
      item.assets.model.href = "lib/sample/model.onnx";
      const model = await loadModel(item);
      const chip = await (await get("chips/village-0-0.tif")).arrayBuffer();
      const controller = new AbortController();
      const calls = [
        model.infer(chip),
        model.infer(chip, { signal: controller.signal, onProgress: () => controller.abort() }),
      ];
      const [found, cancelled] = await Promise.allSettled(calls);
      await model.close();
      const late = await Promise.resolve({})
        .then(setLocations)
        .catch(({ code }) => code);
      return { keys: Object.keys(model).sort(), count: found.value.features.length, code: cancelled.reason.code, late };
    });
    const keys = ["classes", "close", "features", "infer", "name", "notice", "provider", "raster", "task", "verified"];
    expect(result).toEqual({ keys, count: expected.features.length, code: "aborted", late: "option" });
    expect(asked.filter((path) => /^\/lib\/mlm-infer-/.test(path))).toEqual([]);
  });

  it("says that a forest needs the command, as its runtime has no such operator", async () => {
    writeModel(join(app, "forest"), describeForest(forestModel(["built", "crop", "tree"]), {}));
    const { result } = await withLibrary(({ loadModel }) => loadModel("/forest/item.json").catch(({ hint }) => hint));
    expect(result).toContain("Run it with the command");
  });

  it("says which of its files is missing", async () => {
    const { result } = await withLibrary(async ({ loadModel, setLocations, InferError }) => {
      const failure = () =>
        loadModel("/lib/sample/item.json").catch((error) => error instanceof InferError && error.message);
      setLocations({ worker: "/nowhere.js" });
      const worker = await failure();
      setLocations({ worker: "/lib/mlm-infer-worker.js", wasm: "/blank.html" });
      return [worker, await failure()];
    });
    expect(result[0]).toMatch(/nowhere\.js could not be loaded.*setLocations/);
    expect(result[1]).toMatch(/blank\.html could not be loaded: it is not WebAssembly/);
  });

  it.each(Object.entries(ANSWER_KINDS))("gives the command's %s for given features", async (name, kind) => {
    const folder = join(app, name);
    const item = kind.write?.(folder) ?? writeModel(folder, kind.settings);
    const [scene, houses] = [join(folder, "scene.tif"), join(folder, "houses.geojson")];
    writeFileSync(scene, geotiff({ size: 512, value: blobs }));
    writeFileSync(houses, kind.files["houses.geojson"]);
    const { result } = await withLibrary(
      `({ infer }) => infer("/${name}/item.json", "/${name}/scene.tif", { features: "/${name}/houses.geojson", provider: "cpu" })`,
    );
    const toAnswers = ({ features }) => features.map(({ properties: row, geometry }) => [row.id, row.class, geometry]);
    expect(result.features).toHaveLength(200);
    expect(toAnswers(result)).toEqual(toAnswers(runCliSync(item, scene, "--features", houses)));
  });

  it("reads JPEG 2000 in a zipped Sentinel-2 product, as the command does", async () => {
    const input = { value_scaling: [{ type: "scale", value: 32_768 }] };
    const item = writeModel(join(app, "safe"), { bands: ["B04"], input });
    const zip = join(app, "safe/product.zip");
    writeFileSync(zip, zipFiles(makeProduct({ B04_10m: readFixture("overview.jp2") })));
    const { result } = await withLibrary(({ infer }) =>
      infer("/safe/item.json", "/safe/product.zip", { provider: "cpu" }),
    );
    expect(result.features.length).toBeGreaterThan(1);
    expect(areaIou(result, runCliSync(item, zip))).toBeCloseTo(1, 3);
  });

  it("reads Zarr and classic NetCDF as the command does, and says that NetCDF-4 is not read", async () => {
    const names = ["v2-blosc.zarr", "v2-gzip.zarr", "v3-shards.zarr", "records.nc", "deflated.nc"];
    const input = { value_scaling: [{ type: "scale", value: 40 }] };
    const item = writeModel(join(app, "cubes"), { bands: ["red"], input });
    cpSync(makeFolder(Object.assign({}, ...names.map((name) => cubeFiles(name)))), join(app, "cubes"), {
      recursive: true,
    });
    const { result } = await withLibrary(`async ({ loadModel }) => {
      const model = await loadModel("/cubes/item.json", { provider: "cpu" });
      const found = [];
      for (const name of ${JSON.stringify(names)}) found.push(await model.infer("/cubes/" + name).catch(String));
      return found;
    }`);
    expect(result.pop()).toMatch(/NetCDF-4, which is not read in a browser/);
    for (const [i, found] of result.entries()) {
      expect(found.features.length, names[i]).toBeGreaterThan(0);
      expect(areaIou(found, runCliSync(item, join(app, "cubes", names[i]))), names[i]).toBeCloseTo(1, 3);
    }
  });

  it("composites dates as the command does", async () => {
    const item = writeModel(join(app, "dates"));
    const dates = [squares(96), squares(96), geotiff({ size: 96, value: 250 })];
    const names = dates.map((_, i) => `scene_2025060${i + 1}.tif`);
    for (const [i, name] of names.entries()) writeFileSync(join(app, "dates", name), dates[i]);
    const hrefs = JSON.stringify(names.map((name) => `/dates/${name}`));
    const { result } = await withLibrary(
      `({ infer }) => infer("/dates/item.json", ${hrefs}, { provider: "cpu", composite: "median" })`,
    );
    expect(result.features).toHaveLength(9);
    expect(areaIou(result, runCliSync(item, join(app, "dates"), "--composite", "median"))).toBeCloseTo(1, 3);
  });

  it("reads vector files, and says that a GeoPackage is not among them", async () => {
    cpSync(join(ROOT, "test/fixtures/vector"), join(app, "vector"), { recursive: true });
    writeFileSync(join(app, "vector/scene.tif"), squares(64, { x: 5, y: -983020 }));
    writeModel(join(app, "vector"));
    const { result } = await withLibrary(`async ({ loadModel }) => {
      const model = await loadModel("/vector/item.json", { provider: "cpu" });
      const kmz = new File([await (await fetch("/vector/plots.kmz")).blob()], "plots.kmz");
      const found = [];
      for (const aoi of [kmz, ...["shp", "shp.zip#plots", "fgb", "parquet", "gpkg"].map((type) => "/vector/plots." + type)])
        found.push(await model.infer("/vector/scene.tif", { aoi }).then(({ features }) => features[0].properties.owner, String));
      return found;
    }`);
    expect(result).toEqual([
      ...Array(5).fill("Zoë Łoś"),
      expect.stringMatching(/GeoPackage, which is not read in a browser/),
    ]);
  });
});
