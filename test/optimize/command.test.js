// Whether a candidate is faster depends on the machine, so these hold only what does not.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { optimize } from "../../dist/index.js";
import { formatOutcome } from "../../src/cli/commands/optimize/table.js";
import { makeFolder } from "../support/folders.js";
import { describeForest, forestModel } from "../support/forest.js";
import { geotiff } from "../support/images.js";
import { makeItem, onnx } from "../support/onnx.js";
import { runCli } from "../support/run.js";
import { linearModel, ramps, TILE } from "./support.js";

const toFiles = (model, settings) => ({ "model.onnx": model, "item.json": JSON.stringify(makeItem(model, settings)) });

/** No 8-bit model gives these values exactly. */
const values = linearModel([[1, 0.3, 0.07, 0]]);
const INEXACT = {
  ...toFiles(values, { size: TILE, task: "regression", output: { result: {} } }),
  "a.tif": geotiff({ size: 3 * TILE, value: (x, y, band) => (7 * x + 13 * y * band) % 256 }),
};
const ARGUMENTS = ["optimize", "item.json", "a.tif", "-o", "fast/item.json"];

describe("the command", () => {
  it("shows its steps and candidates, and writes nothing when none will do", async () => {
    const cwd = makeFolder(INEXACT);
    const { status, stdout, stderr } = await runCli([...ARGUMENTS, "--min-agreement", 1], { cwd });
    expect(status).toBe(2);
    expect(stdout).toMatch(/candidate +speed +cosine +size\nint8 +[\d.]+x +0\.99\d\d .* agrees less than 1\n/);
    expect(stderr).toMatch(
      /\nSampling\nCalibrating\nComparing int8\nTiming int8\n.*error: No candidate is both faster and close enough/s,
    );
    expect(readdirSync(cwd).sort()).toEqual(["a.tif", "item.json", "model.onnx"]);
  });

  const forest = forestModel([0, 1, 2]);
  const quantized = onnx({
    inputs: [{ name: "image", shape: ["N", 3, TILE, TILE] }],
    outputs: [{ name: "logits", shape: ["N", 3, TILE, TILE] }],
    nodes: [
      ["QuantizeLinear", ["image", "scale"], "bytes"],
      ["DequantizeLinear", ["bytes", "scale"], "logits"],
    ],
    weights: [{ name: "scale", shape: [], data: [0.01] }],
  });
  it.each([
    ["a forest", toFiles(forest, describeForest(forest, { a: 0, b: 1, c: 2 })), /no float32 convolution/],
    ["a quantized model", toFiles(quantized, { size: TILE, task: "regression" }), /quantized already/],
  ])("refuses %s, in JSON too", async (_, files, error) => {
    const { status, stdout } = await runCli([...ARGUMENTS, "--json"], {
      cwd: makeFolder({ ...files, "a.tif": ramps() }),
    });
    expect(status).toBe(2);
    expect(JSON.parse(stdout)).toEqual({
      agreement: null,
      speedup: null,
      candidates: [],
      error: expect.stringMatching(error),
    });
  });

  it.each([
    ["--min-agreement 97", "a number from 0 to 1"],
    ["-o fast", "not a .json file"],
    ["-o no/such/item.json", "does not exist"],
  ])("refuses %s before any work", async (flags, message) => {
    const { status, stderr } = await runCli([...ARGUMENTS, ...flags.split(" ")], { cwd: makeFolder() });
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });

  it("gives the next command the options that the item does not record, and no secret", () => {
    const report = { outputs: ["my models/item.json", "a.onnx"], tiles: { calibration: 2, measured: 2 }, metric: "F1" };
    const options = {
      divideBy: 2,
      rewrite: false,
      header: { authorization: "hunter2" },
      bands: [3, 2, 1],
      aoi: ["a.json", "b.json"],
      perChip: true,
      tta: false,
    };
    expect(formatOutcome(report, ["https://example.org/a.tif?sig=hunter2"], options).at(-1).trim()).toBe(
      "mlm-infer 'my models/item.json' 'https://example.org/a.tif?sig=***' --no-rewrite --header 'authorization: ***' " +
        "--bands 3,2,1 --aoi a.json --aoi b.json --per-chip --no-tta -o result.geojson",
    );
  });
});

describe("the library's call", () => {
  function start(options) {
    const folder = makeFolder(INEXACT);
    const item = makeItem(values, {
      size: TILE,
      task: "regression",
      output: { result: {} },
      asset: { href: join(folder, "model.onnx") },
    });
    return optimize(item, INEXACT["a.tif"], join(folder, "fast.json"), options);
  }

  it("takes a parsed item and bytes, tells its progress, and rejects when no candidate will do", async () => {
    const steps = new Set();
    const refused = start({ minAgreement: 1, onProgress: ({ step }) => steps.add(step) });
    await expect(refused).rejects.toMatchObject({
      code: "model",
      message: expect.stringContaining("int8 agrees less than 1"),
    });
    expect([...steps].slice(0, 4)).toEqual(["Sampling", "Calibrating", "Comparing int8", "Timing int8"]);
  });

  it("can be cancelled", async () => {
    const controller = new AbortController();
    await expect(start({ signal: controller.signal, onProgress: () => controller.abort() })).rejects.toMatchObject({
      code: "aborted",
    });
  });

  it("refuses an agreement that is no share", async () => {
    await expect(start({ minAgreement: "high" })).rejects.toMatchObject({ code: "option" });
  });
});
