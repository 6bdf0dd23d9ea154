import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { cubeFiles } from "../support/cubes.js";
import { toLonLat } from "../support/given.js";
import { bandFile, geotiff, squares } from "../support/images.js";
import { onnx, writeModel } from "../support/onnx.js";
import { ROOT } from "../support/run.js";
import { zipFiles } from "../support/safe.js";
import { stacItem } from "../support/stac-api.js";
import { openSteps } from "./steps.js";
import { CHROMIUM, runCliSync } from "./support.js";

const RGB = ["red", "green", "blue"];

describe("the page's named models", () => {
  const web = join(ROOT, "dist/web");
  const entries = JSON.parse(readFileSync(join(web, "models/index.json")));

  it("start with the bundled one, whose weights are shipped once, and leave out those that a page cannot use", () => {
    const { size } = statSync(join(ROOT, "models/buildings/model.onnx"));
    expect(entries[0]).toMatchObject({ name: "buildings", bundled: true, size, resolution: "0.3 m" });
    expect(readdirSync(web, { recursive: true }).filter((name) => name.endsWith(".onnx"))).toHaveLength(1);
    const byName = Object.fromEntries(entries.map((entry) => [entry.name, entry]));
    expect(byName["buildings-ramp"]).toMatchObject({
      host: "huggingface.co",
      notice: expect.stringMatching(/non-comm/),
    });
    expect([byName["buildings-v1"], byName["sam2-tiny"]]).toEqual([undefined, undefined]);
    expect(entries.filter(({ item, bundled, host }) => !existsSync(join(web, item)) || !(bundled || host))).toEqual([]);
  });
});

describe.skipIf(!CHROMIUM)("a page's files", () => {
  const { folder, evaluate, faults } = openSteps();
  const at = (name) => join(folder, name);
  const write = (name, content) => writeFileSync(at(name), content);

  beforeAll(() => {
    writeModel(at("mask"));
    writeModel(at("height"), { task: "regression", bands: ["height"] });
    write("squares.tif", squares(64));
    // Its west is nodata, and the rest rises to the east.
    const value = (x) => (x < 600 ? -9999 : x);
    write("dem.tif", geotiff({ width: 1600, height: 800, tile: 128, bands: 1, type: "float32", nodata: -9999, value }));
    cpSync(join(ROOT, "test/fixtures/vector"), at("vector"), { recursive: true });
    write("vector/scene.tif", squares(64, { x: 5, y: -983020 }));
  });

  it("are stretched alike whichever map tile is drawn first, with a model or with none", async () => {
    const places = [590, 700, 1100, 1590].map((x) => toLonLat([x, 400]));
    const views = await evaluate(async (places) => {
      const files = await web.pick("dem.tif");
      const bare = await web.beginImagery(web.client, files);
      await bare.steps.viewImagery();
      const views = [];
      for (const [{ steps }, order] of [
        [await web.begin("height", files), [0, 1, 2, 3]],
        [bare, [3, 2, 1, 0]],
      ]) {
        const seen = [];
        for (const i of order) seen[i] = await web.probe(steps.drawMapTile, places[i], 21);
        views.push(seen);
      }
      return views;
    }, places);
    const grey = (level) => [...Array(3).fill(expect.closeTo(level, -1.5)), 255];
    expect(views[0]).toEqual([
      [expect.anything(), expect.anything(), expect.anything(), 0],
      grey(21),
      grey(128),
      grey(255),
    ]);
    expect(views[1]).toEqual(views[0]);
  });

  it("are shown with no model: by their colours, by their first bands, or in grey", async () => {
    write("bgr.tif", geotiff({ names: ["blue", "green", "red", "nir"], value: [10, 20, 30, 40] }));
    write("unnamed.tif", geotiff({ bands: 5, value: [10, 20, 30, 40, 50] }));
    write("radar.tif", geotiff({ names: ["vv", "vh"], value: [10, 20] }));
    write("flat.tif", bandFile(700));
    const views = await evaluate(
      async (place) => {
        const views = [];
        for (const [name, options] of [
          ["bgr"],
          ["unnamed"],
          ["radar"],
          ["flat"],
          ["bgr", { bands: [4, 3, 2] }],
          ["bgr", { bands: [7, 8, 9] }],
        ]) {
          const { steps } = await web.beginImagery(web.client, await web.pick(`${name}.tif`), options);
          views.push({ ...(await steps.viewImagery()), pixel: await web.probe(steps.drawMapTile, place, 19) });
        }
        return views;
      },
      toLonLat([4, 4]),
    );
    const colours = [
      [30, 20, 10],
      [10, 20, 30],
      [10, 10, 10],
      [128, 128, 128],
      [40, 30, 20],
      [30, 20, 10],
    ];
    expect(views.map(({ pixel }) => pixel.slice(0, 3))).toEqual(colours);
    expect(views[2].bands).toEqual([{ name: "vv" }, { name: "vh" }]);
    expect(views[1].bands.at(-1)).toEqual({ name: "band 5" });
    expect(views[0].summary).toMatch(/^8 x 8 px, 4 bands, 1 m, .*33/);
  });

  it("are shown with no model when they are an item or a cube without colours", async () => {
    mkdirSync(at("radar"));
    for (const band of ["vv", "vh"]) write(`radar/${band}.tif`, bandFile(5));
    write("records.nc", cubeFiles("records.nc")["records.nc"]);
    write("radar.json", JSON.stringify(stacItem("radar", { bands: ["vv", "vh"] })));
    const views = await evaluate(async () => {
      const view = async (imagery) => (await web.beginImagery(web.client, imagery)).steps.viewImagery();
      return [await view("/files/radar.json"), await view("/files/records.nc")];
    });
    expect(views.map(({ bands }) => bands.map(({ name }) => name))).toEqual([
      ["vv", "vh"],
      ["red", "nir"],
    ]);
  });

  it("are one scene when they are band files, with their STAC item or without", async () => {
    mkdirSync(at("scene"));
    for (const band of RGB) write(`scene/${band}.tif`, squares(64, { bands: 1 }));
    write("scene.json", JSON.stringify(stacItem("scene", { bands: RGB })));
    const paths = RGB.map((band) => `scene/${band}.tif`);
    const runs = await evaluate(async (paths) => {
      const runs = [];
      for (const picked of [paths, [...paths, "scene.json"]]) {
        const call = await web.begin("mask", await web.pick(...picked));
        const { bands } = await call.steps.preview();
        runs.push([(await web.collect(call)).filter(({ feature }) => feature).length, bands.map(({ name }) => name)]);
      }
      return runs;
    }, paths);
    expect(runs).toEqual([
      [4, RGB],
      [4, RGB],
    ]);
    expect(runCliSync(at("mask/item.json"), at("scene.json"), ...paths.map(at)).features).toHaveLength(4);
  });

  it("hold a model's external weights, beside its item or its ONNX file alone", async () => {
    const model = onnx({
      inputs: [{ name: "image", shape: ["N", 3, 64, 64] }],
      outputs: [{ name: "logits", shape: ["N", 2, 64, 64] }],
      nodes: [["Conv", ["image", "gains", "biases"], "logits"]],
      weights: [
        { name: "gains", shape: [2, 3, 1, 1], location: "parts/gains.bin" },
        { name: "biases", data: [0, -10] },
      ],
      metadata: { model_type: '"Segmentor"', class_names: '{"0": "background", "1": "bright"}' },
    });
    writeModel(at("split"), { model });
    write("split/gains.bin", Float32Array.of(0, 0, 0, 7, 7, 7));
    const [withItem, bare, lacking] = await evaluate(async () => {
      const [image, item, graph, data] = await web.pick(
        "squares.tif",
        "split/item.json",
        "split/model.onnx",
        "split/gains.bin",
      );
      const count = async (files) =>
        (await web.collect(await web.begin(files, image))).filter(({ feature }) => feature).length;
      return [await count([data, graph, item]), await count([data, graph]), await count([item, graph]).catch(String)];
    });
    expect([withItem, bare]).toEqual([4, 4]);
    expect(lacking).toMatch(/gains\.bin is not among the files that were given/);
  });

  it("may be an area, features or an exclusion in any vector format, and are read for the map", async () => {
    const shapefile = ["dbf", "shp", "shx", "prj", "cpg"].map((part) => `plots.${part}`);
    const sets = [shapefile, ["plots.kml"], ["plots.fgb"], ["plots.parquet"], ["plots.zip"], ["plots.geojson"]];
    write(
      "vector/plots.zip",
      zipFiles(Object.fromEntries(shapefile.map((name) => [name, readFileSync(at(`vector/${name}`))]))),
    );
    const run = (option) =>
      runCliSync(at("mask/item.json"), at("vector/scene.tif"), `--${option}`, at("vector/plots.fgb"));
    const expected = ["aoi", "features", "exclude"].map(run);
    const plots = expected[1].features.map((feature) => ({
      ...feature,
      properties: { owner: feature.properties.owner },
    }));
    write("vector/plots.geojson", JSON.stringify({ type: "FeatureCollection", features: plots }));
    const { counts, views } = await evaluate(async (sets) => {
      const { model } = await web.client.open("/files/mask/item.json", { provider: "cpu" });
      const picked = await Promise.all(sets.map((names) => web.pick(...names.map((name) => `vector/${name}`))));
      const counts = [];
      for (const source of [...picked, JSON.parse(await picked.at(-1)[0].text())]) {
        const count = async (option) =>
          (await model.infer("/files/vector/scene.tif", { [option]: source })).features.length;
        counts.push([await count("aoi"), await count("features"), await count("exclude")]);
      }
      const sources = [...picked, ["/files/vector/plots.shp"]];
      return { counts, views: await Promise.all(sources.map((source) => web.readVectors(web.client, source))) };
    }, sets);
    expect(counts).toEqual(Array(7).fill(expected.map(({ features }) => features.length)));
    const placed = plots.filter(({ geometry }) => geometry);
    const corners = placed.flatMap(({ geometry }) => geometry.coordinates.flat(4));
    const axes = [0, 1].map((axis) => corners.filter((_, i) => i % 2 === axis));
    const bounds = [Math.min, Math.max].flatMap((pick) => axes.map((axis) => expect.closeTo(pick(...axis), 6)));
    for (const view of views) {
      expect(view).toMatchObject({ count: placed.length, kinds: ["Polygon"], bounds });
      expect(view.features.map(({ properties }) => properties.owner)).toContain("Zoë Łoś");
    }
  });

  it("include the bundled model, by the link that the index gives", async () => {
    const model = await evaluate(async () => {
      const [{ item }] = await (await fetch("models/index.json")).json();
      const { name, verified } = (await web.client.open(item, { provider: "cpu" })).model;
      return { name, verified };
    });
    expect(model).toEqual({ name: "buildings", verified: true });
    expect(faults().filter((fault) => fault.startsWith("request to"))).toEqual([]);
  });
});
