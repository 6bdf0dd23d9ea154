import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader } from "@zip.js/zip.js/lib/zip-core-native.js";
import { fromArrayBuffer } from "geotiff";
import { beforeAll, describe, expect, it } from "vitest";
import { boxAt, collect, colourClassifier, mirrorEmbedder, toLonLat } from "../support/given.js";
import { geotiff, squares } from "../support/images.js";
import { onnx, writeModel } from "../support/onnx.js";
import { runCli } from "../support/run.js";
import { openSteps } from "./steps.js";
import { CHROMIUM, runCliSync } from "./support.js";

const CLEAR = [0, 0, 0, 0];
/** Each colour is a class of its own, so that white has all three. */
const MULTI_LABEL = {
  classes: ["red", "green", "blue"],
  model: onnx({
    inputs: [{ name: "image", shape: ["N", 3, 64, 64] }],
    outputs: [{ name: "logits", shape: ["N", 3, 64, 64] }],
    nodes: [
      ["Sub", ["image", "half"], "centred"],
      ["Sigmoid", "centred", "logits"],
    ],
    weights: [{ name: "half", data: [0.5] }],
  }),
};

/** Its pixels and all its tags but the places of its tiles, as an independent reader finds them. */
async function readTiff(bytes) {
  const image = await (await fromArrayBuffer(Uint8Array.from(bytes).buffer)).getImage();
  const names = ["ColorMap", "GDAL_METADATA", "GDAL_NODATA", "ModelPixelScale", "ModelTiepoint", "GeoKeyDirectory"];
  const tags = await Promise.all(names.map(async (name) => [name, await image.fileDirectory.loadValue(name)]));
  const { buffer } = await image.readRasters({ interleave: true });
  return { ...Object.fromEntries(tags), width: image.getWidth(), pixels: Buffer.from(buffer).toString("latin1") };
}

describe.skipIf(!CHROMIUM)("a run for the page", () => {
  const { folder, evaluate } = openSteps();
  const at = (name) => join(folder, name);
  const aoi = collect([
    boxAt([0, 0, 64, 64], { name: "north" }),
    boxAt([96, 96, 160, 128], { name: "edge" }),
    boxAt([300, 300, 310, 310], { name: "not flown" }),
  ]);

  async function saveByCommand(model, ...args) {
    expect((await runCli([at(`${model}/item.json`), ...args, "-o", at("out-{name}.tif"), "--quiet"])).status).toBe(0);
    return (name) => readTiff(readFileSync(at(`out-${name}`)));
  }

  beforeAll(() => {
    writeModel(at("mask"));
    writeModel(at("labels"), MULTI_LABEL);
    writeModel(at("values"), { task: "regression", bands: ["height"] });
    writeModel(at("colours"), { task: "regression" });
    writeModel(at("roofs"), colourClassifier());
    writeModel(at("vectors"), mirrorEmbedder({ size: 4 }));
    writeFileSync(at("squares.tif"), squares(128));
    writeFileSync(at("far.tif"), squares(64, { x: 5000.5 }));
    const slope = (x, y) => (y < 16 ? -1 : x);
    writeFileSync(at("slope.tif"), geotiff({ size: 1000, names: ["height"], type: "int16", nodata: -1, value: slope }));
    writeFileSync(at("bgr.tif"), geotiff({ size: 64, pixel: 2, names: ["blue", "green", "red", "nir"] }));
    writeFileSync(at("plots.geojson"), JSON.stringify(aoi));
  });

  it("tells what is in effect, and leaves out the settings that have no meaning", async () => {
    const [mask, values, roofs, vectors, given] = await evaluate(async (aoi) => {
      const preview = async (model, name, options) =>
        (await web.begin(model, await web.pick(name), options)).steps.preview();
      return [
        await preview("mask", "bgr.tif", { aoi, minArea: 3 }),
        await preview("values", "slope.tif", { resolution: 4 }),
        await preview("roofs", "bgr.tif", { bands: [4, 3, 2], threshold: 0.7 }),
        await preview("vectors", "squares.tif"),
        await preview("mask", "squares.tif", { features: aoi }),
      ];
    }, aoi);
    expect(mask.bands.map(({ name }) => name)).toEqual(["blue", "green", "red", "nir"]);
    expect(mask.settings).toEqual({
      bands: ["3", "2", "1"],
      resolution: 2,
      threshold: 0.5,
      minArea: 3,
      regularize: false,
    });
    expect(mask).toMatchObject({ givesRaster: true, given: false, columns: expect.arrayContaining(["score"]) });
    expect(mask.zones.map(({ name }) => name)).toEqual(["north", "edge", "not flown"]);
    expect(mask.zones[0].rings[0]).toHaveLength(5);
    expect(values).toMatchObject({ givesRaster: true, givesFeatures: false, zones: [], columns: [] });
    expect(values.settings).toEqual({ bands: ["1"], resolution: 4 });
    expect(roofs.settings).toEqual({ bands: ["4", "3", "2"], resolution: 2, threshold: 0.7 });
    expect([Object.keys(vectors.settings), vectors.columns.includes("score")]).toEqual([
      ["bands", "resolution"],
      false,
    ]);
    expect(given).toMatchObject({ given: true, givesRaster: false });
    expect(given.settings).not.toHaveProperty("regularize");
  });

  it("gives the command's features with their zones, its summary's coverage, and its raster", async () => {
    const { results, described, saved } = await evaluate(async (aoi) => {
      const call = await web.begin("mask", await web.pick("squares.tif"), { aoi });
      const results = await web.collect(call);
      return { results, described: await call.steps.describeResults(), saved: await web.save(call) };
    }, aoi);
    const args = [at("squares.tif"), "--aoi", at("plots.geojson")];
    const { features } = runCliSync(at("mask/item.json"), ...args, "--summary", at("summary.json"));
    const summary = JSON.parse(readFileSync(at("summary.json")));
    const found = results.filter(({ feature }) => feature);
    expect(found.map(({ feature }) => feature.geometry)).toEqual(features.map(({ geometry }) => geometry));
    expect(found.map(({ zone }) => zone)).toEqual([0, 0, 0, 0, 1]);
    expect(results).toContainEqual({ raster: true });
    expect(described).toMatchObject({ complete: true, hasRaster: true, zoneCoverage: [1, 0.5, 0] });
    expect(described.zoneAreas).toEqual(summary.map((row) => row.aoi_area_m2));
    const expected = await (await saveByCommand("mask", ...args))(saved.name);
    expect(await readTiff(Buffer.from(saved.base64, "base64"))).toEqual(expected);
  });

  it.each([
    ["values", "slope.tif"],
    ["labels", "squares.tif"],
    ["roofs", "squares.tif"],
    ["vectors", "far.tif"],
  ])("saves the command's COG of %s", async (model, name) => {
    const saved = await evaluate(
      async ([model, name]) => {
        const call = await web.begin(model, await web.pick(name));
        await web.collect(call);
        return web.save(call);
      },
      [model, name],
    );
    const expected = await (await saveByCommand(model, at(name)))(saved.name);
    expect(await readTiff(Buffer.from(saved.base64, "base64"))).toEqual(expected);
  });

  it("saves several scenes as a zip of the command's files", async () => {
    const saved = await evaluate(async () => {
      const call = await web.begin("colours", await web.pick("squares.tif", "far.tif"));
      await web.collect(call);
      return { ...(await web.save(call)), legend: (await call.steps.describeResults()).legend };
    });
    expect([saved.name, saved.legend.kind]).toEqual(["rasters.zip", "rgb"]);
    const read = await saveByCommand("colours", at("squares.tif"), at("far.tif"));
    const entries = await new ZipReader(
      new Uint8ArrayReader(Uint8Array.from(Buffer.from(saved.base64, "base64"))),
    ).getEntries();
    expect(entries.map(({ filename }) => filename)).toEqual(["squares.tif", "far.tif"]);
    for (const entry of entries)
      expect(await readTiff(await entry.getData(new Uint8ArrayWriter()))).toEqual(await read(entry.filename));
  });

  it("draws classes in the legend's colours, but not the background nor those that are hidden", async () => {
    const places = [toLonLat([12, 12]), toLonLat([20, 12])];
    const [mask, labels] = await evaluate(async ([bright, dark]) => {
      const seen = [];
      for (const model of ["mask", "labels"]) {
        const call = await web.begin(model, await web.pick("squares.tif"));
        await web.collect(call);
        const { legend } = await call.steps.describeResults();
        const probe = (place, hidden) => web.probe(call.steps.drawResultTile, place, 18, hidden);
        seen.push({ legend, pixels: [await probe(bright), await probe(dark), await probe(bright, [1, 2])] });
      }
      return seen;
    }, places);
    const toRgba = ({ colour }) => [...Buffer.from(colour.slice(1), "hex"), 255];
    expect(mask.legend).toEqual({ kind: "classes", classes: [{ value: 1, name: "bright", colour: "#ffd21f" }] });
    expect(mask.pixels).toEqual([toRgba(mask.legend.classes[0]), CLEAR, CLEAR]);
    expect(labels.pixels).toEqual([toRgba(labels.legend.classes[2]), CLEAR, toRgba(labels.legend.classes[0])]);
  });

  it("draws values on one ramp at every zoom, and nodata clear", async () => {
    const places = [5, 500, 995].map((x) => toLonLat([x, 500])).concat([toLonLat([500, 6])]);
    const { legend, zooms } = await evaluate(async (places) => {
      const call = await web.begin("values", await web.pick("slope.tif"));
      await web.collect(call);
      const probeAll = (z) => Promise.all(places.map((place) => web.probe(call.steps.drawResultTile, place, z)));
      return { ...(await call.steps.describeResults()), zooms: [await probeAll(15), await probeAll(21)] };
    }, places);
    expect(legend.min).toBeCloseTo(20 / 255, 1);
    expect(legend.max).toBeCloseTo(980 / 255, 1);
    const near = (colour) => [...colour.map((channel) => expect.closeTo(channel, -1)), 255];
    for (const pixels of zooms)
      expect(pixels).toEqual([near([68, 1, 84]), near([33, 145, 140]), near([253, 231, 37]), CLEAR]);
  });

  it("keeps what it has when it is stopped, and marks that file as partial", async () => {
    const { notes, described, saved } = await evaluate(async () => {
      const call = await web.begin("values", await web.pick("slope.tif"), { overlap: 0 });
      let notes = 0;
      for await (const _ of web.receiveResults(call)) if (++notes === 2) await call.steps.stopResults();
      return { notes, described: await call.steps.describeResults(), saved: await web.save(call) };
    });
    expect([notes, described.complete, described.hasRaster, saved.name]).toEqual([2, false, true, "slope-partial.tif"]);
    const { GDAL_METADATA: metadata, pixels } = await readTiff(Buffer.from(saved.base64, "base64"));
    const [, done] = /"PARTIAL">YES<.*"TILES_DONE">(\d+)<.*"TILES_TOTAL">256</s.exec(metadata);
    const values = new Float32Array(Uint8Array.from(Buffer.from(pixels, "latin1")).buffer);
    const centres = Array.from({ length: 256 }, (_, i) => values[((i >> 4) * 64 + 32) * 1000 + (i % 16) * 64 + 32]);
    // This reader fills a tile that is left out with zeros, where GDAL gives NaN.
    expect(centres.filter(Boolean)).toHaveLength(Number(done));
  });

  it("refuses a raster that is too large to hold, unless there are features to give without it", async () => {
    const { refusal, givesRaster, warnings, first } = await evaluate(async () => {
      const warnings = [];
      const options = { resolution: 0.005, onWarning: (warning) => warnings.push(warning) };
      const files = await web.pick("squares.tif");
      const refusal = await web.collect(await web.begin("colours", files, options)).catch(({ message }) => message);
      const call = await web.begin("mask", files, options);
      const { givesRaster } = await call.steps.preview();
      const next = call.steps.nextResults();
      await call.steps.stopResults();
      return { refusal, givesRaster, warnings, first: await next };
    });
    expect(refusal).toMatch(/The raster would take 7\.9 GB, and a page holds 512 MB/);
    expect([givesRaster, first]).toEqual([false, undefined]);
    expect(warnings.at(-1)).toMatch(/Only the features are kept/);
  });
});
