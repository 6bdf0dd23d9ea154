import { dirname } from "node:path";
import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { onnx, writeModel } from "../support/onnx.js";
import { runCli, runModel } from "../support/run.js";

const ints = (name, data) => ({ name, type: "int64", data });

/** One flat table for a whole batch, with a row for each half of a tile that has red in it. Green places its box. */
function flatDetector(ending = [["Identity", "found", "table"]]) {
  const [none, red, green] = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 255, 0],
  ];
  const model = onnx({
    inputs: [{ name: "image", shape: ["N", 3, 64, 64] }],
    outputs: [{ name: "table", shape: ["K", 7] }],
    nodes: [
      ["MaxPool", "image", "halves", { kernel_shape: [64, 32], strides: [64, 32] }],
      ["Conv", ["halves", "gains", "biases"], "columns"],
      ["Transpose", "columns", "cells", { perm: [0, 2, 3, 1] }],
      ["Reshape", ["cells", "anyRows"], "rows"],
      ["Gather", ["rows", "last"], "scores", { axis: 1 }],
      ["Greater", ["scores", "least"], "confident"],
      ["Compress", ["rows", "confident"], "found", { axis: 0 }],
      ...ending,
    ],
    weights: [
      { name: "gains", shape: [7, 3, 1, 1], data: [none, green, none, green, none, none, red].flat() },
      { name: "biases", data: [0, 0, 20, 10, 30, 0, 0] },
      { name: "least", shape: [], data: [0.1] },
      { ...ints("last", [6]), shape: [] },
      ints("anyRows", [-1, 7]),
      ints("oneRow", [1, 7]),
    ],
  });
  const output = { name: "table", result: { shape: [-1, 7], dim_order: ["box", "column"], data_type: "float32" } };
  return writeModel(makeFolder(), { model, task: "object-detection", classes: ["car"], output });
}

/** A row of tiles that do not overlap, with an object of 10 px at each of these columns. */
function sceneWith(tiles, lefts) {
  const value = (x, y, band) => (lefts.includes(x) && y === 25 ? [204, x % 64, 0][band] : 0);
  return geotiff({ width: 64 * tiles, height: 64, value });
}

const placesOf = ({ features }) => features.map(({ parts }) => [...parts[0][0]]);

describe("a detector with one table for a whole batch", () => {
  it("does not have two objects of one tile dealt out to a batch of two", async () => {
    const scene = sceneWith(4, [10, 40, 138, 168]);
    const run = (batchSize) => runModel(flatDetector(), scene, { overlap: 0, batchSize, threads: 1 });
    const single = placesOf(await run(1));
    expect(single).toHaveLength(4);
    expect(placesOf(await run(2))).toEqual(single);
  });
});

describe("a graph that throws when it finds nothing", () => {
  const brittle = () => flatDetector([["Reshape", ["found", "oneRow"], "table"]]);

  it("is tried on imagery", async () => {
    const scene = sceneWith(2, [10, 100]);
    const { features, warnings } = await runModel(brittle(), scene, { overlap: 0 });
    expect([features.length, warnings]).toEqual([2, []]);
    expect(features).toEqual((await runModel(flatDetector(), scene, { overlap: 0 })).features);
  });

  it("is tried on a tile that has pixels", async () => {
    const value = (x, y, band) => (x < 64 ? 255 : x === 100 && y === 25 ? [204, 36, 0][band] : 0);
    const scene = geotiff({ width: 128, height: 64, value });
    expect((await runModel(brittle(), scene, { overlap: 0, nodata: 255 })).features).toHaveLength(1);
  });

  it.each([
    ["first", [100]],
    ["last", [10]],
  ])("stops a run whose %s tile is empty, with the advice to export it again", async (_, lefts) => {
    await expect(runModel(brittle(), sceneWith(2, lefts), { overlap: 0 })).rejects.toMatchObject({
      code: "model",
      hint: expect.stringContaining("export it again"),
    });
  });

  it("gets an item from init, with a warning", async () => {
    const flags = ["--task", "object-detection", "--class-names", "car", "--divide-by", 255, "-o", "new.json"];
    const { status, stderr } = await runCli(["init", "model.onnx", ...flags], { cwd: dirname(brittle()) });
    expect([status, stderr]).toEqual([0, expect.stringContaining("throws on a blank tile")]);
  });

  it("passes check with a warning, and is planned once imagery is named", async () => {
    const cwd = makeFolder({ "scene.tif": sceneWith(1, [10]) });
    for (const imagery of [[], ["scene.tif"]]) {
      const { stdout } = await runCli(["check", brittle(), ...imagery, "--json"], { cwd });
      const { runnable, problems, plan } = JSON.parse(stdout);
      expect([runnable, plan.some((line) => line.startsWith("result: boxes"))]).toEqual([true, imagery.length > 0]);
      expect(problems.map(({ message }) => message)).toContainEqual(expect.stringContaining("throws on a blank tile"));
    }
  });
});
