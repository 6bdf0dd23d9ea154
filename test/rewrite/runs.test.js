import fs from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { nodePlatform } from "../../src/node/platform.js";
import { readModel } from "../../src/plan/load.js";
import { findLocality } from "../../src/rewrite/locality/find.js";
import { startRunner, toModelRequest } from "../../src/run/runner.js";
import { makeFolder, makeSharedFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { onnx, writeModel } from "../support/onnx.js";
import { runCli, runModel } from "../support/run.js";

const folder = makeSharedFolder({
  "scene.tif": geotiff({ size: 100, value: (x, y, band) => (x * 37 + y * y * 11 + band * 90) % 256 }),
});
const scene = join(folder, "scene.tif");

/** Enough for the upsampling to be worth folding, and for the weights to get a file of their own. */
const CHANNELS = 96;
const KERNEL = Array.from({ length: 16 * (CHANNELS + 3) * 9 }, (_, i) => Math.sin(i * i) / 32);
const makeWeight = (name, shape) => ({
  name,
  shape,
  data: KERNEL.slice(0, shape[0] * shape[1]).map((value) => 8 * value),
});

/** A U-Net of one level. It takes any size, but enlarges by exactly 2 only when the size is even. */
function writeUnet(into, { external } = {}) {
  const shape = ["N", 3, "H", "W"];
  const model = onnx({
    inputs: [{ name: "image", shape }],
    outputs: [{ name: "out", shape }],
    nodes: [
      ["Conv", ["image", "widen"], "wide"],
      ["MaxPool", "wide", "small", { kernel_shape: [2, 2], strides: [2, 2] }],
      ["Shape", "wide", "sizes"],
      [
        "Resize",
        ["small", "", "", "sizes"],
        "large",
        { coordinate_transformation_mode: "asymmetric", nearest_mode: "floor" },
      ],
      ["Concat", ["large", "image"], "joined", { axis: 1 }],
      ["Conv", ["joined", "kernel", "bias"], "mixed", { pads: [1, 1, 1, 1] }],
      ["Conv", ["mixed", "narrow"], "out"],
    ],
    weights: [
      makeWeight("widen", [CHANNELS, 3, 1, 1]),
      makeWeight("narrow", [3, 16, 1, 1]),
      { name: "kernel", shape: [16, CHANNELS + 3, 3, 3], data: KERNEL, location: external && "kernel.bin" },
      { name: "bias", data: KERNEL.slice(0, 16), location: external && "bias.bin" },
    ],
  });
  const item = writeModel(into, { model, task: "regression", size: "free" });
  if (external) {
    fs.writeFileSync(join(into, "kernel.bin"), Float32Array.from(external.kernel ?? KERNEL));
    fs.writeFileSync(join(into, "bias.bin"), Float32Array.from(KERNEL.slice(0, 16)));
  }
  return item;
}

const item = writeUnet(join(folder, "unet"));
let entries;

beforeEach(() => {
  const cache = makeFolder();
  vi.stubEnv("MLM_INFER_CACHE", cache);
  entries = join(cache, "v1/rewrites");
});
afterEach(() => vi.unstubAllEnvs());

const listEntries = (ending) =>
  fs.readdirSync(entries, { recursive: true }).flatMap((name) => (name.endsWith(ending) ? join(entries, name) : []));

/** `attempts` counts how often a worker was asked to rewrite the graph. */
async function run(model = item, options = {}, overrides = {}) {
  const rewrite = vi.fn(nodePlatform.pool.rewrite);
  const platform = { ...nodePlatform, pool: { ...nodePlatform.pool, rewrite }, ...overrides };
  const settings = { provider: "cpu", threads: 1, tileSize: 64, ...options };
  const { raster, schema } = await runModel(model, scene, settings, { raster: true, platform });
  const said = schema.decisions.find((line) => line.startsWith("rewrites:"));
  return { raster, said, attempts: rewrite.mock.calls.length };
}

const measureError = (a, b) => a.raster.reduce((most, value, i) => Math.max(most, Math.abs(value - b.raster[i])), 0);

function expectRounding(rewritten, original) {
  expect(measureError(rewritten, original)).toBeGreaterThan(0);
  expect(measureError(rewritten, original)).toBeLessThan(1e-5);
}

describe("a run", () => {
  it("rewrites the graph and says so, unless it is told not to", async () => {
    const [original, rewritten] = [await run(item, { rewrite: false }), await run()];
    expect(original).toMatchObject({ said: undefined, attempts: 0 });
    expect(rewritten.said).toMatch(/upsampling/);
    expectRounding(rewritten, original);
  });

  it("gives the original's very values for tiles that the rewrite does not hold for", async () => {
    const [original, odd] = [await run(item, { tileSize: 63, rewrite: false }), await run(item, { tileSize: 63 })];
    expect(odd.said).toBe("rewrites: none, as the tiles are not multiples of 2 px");
    expect(odd.raster).toEqual(original.raster);
  });

  it("rewrites a graph with external weights, and again when only they change", async () => {
    const into = makeFolder();
    for (const kernel of [KERNEL, KERNEL.toReversed()]) {
      const external = writeUnet(into, { external: { kernel } });
      expectRounding(await run(external), await run(external, { rewrite: false }));
    }
  });

  it("caches nothing of a file that has changed since it was checked", async () => {
    const into = makeFolder();
    const model = await readModel(...toModelRequest(nodePlatform, writeUnet(into, { external: {} }), {}, {}));
    writeUnet(into, { external: { kernel: KERNEL.toReversed() } });
    const runner = await startRunner(nodePlatform, model, { provider: "cpu", threads: 1 });
    await runner.close();
    expect([runner.rewrite, fs.existsSync(entries)]).toEqual([undefined, false]);
  });

  it("leaves a huge model as it is", async () => {
    const model = await readModel(...toModelRequest(nodePlatform, item, {}, {}));
    const huge = { ...model, weights: { ...model.weights, size: 300e6 } };
    const runner = await startRunner(nodePlatform, huge, { provider: "cpu", threads: 1 });
    await runner.close();
    expect(runner.rewrite).toBeUndefined();
  });

  it("keeps what it proved of the graph's locality with the rewrite", async () => {
    const model = await readModel(...toModelRequest(nodePlatform, item, {}, {}));
    const proven = await findLocality(model, { files: nodePlatform.host.files });
    expect(proven).toMatchObject({ stride: 2 });
    for (const _ of ["made", "cached"]) {
      const runner = await startRunner(nodePlatform, model, { provider: "cpu", threads: 1 });
      await runner.close();
      expect(runner.locality).toEqual(proven);
    }
  });

  it("shows its rewrites in check", async () => {
    expect((await runCli(["check", item])).stdout).toMatch(/rewrites: .*upsampling/);
  });
});

describe("the cache of rewrites", () => {
  it("spares the second run the work, and changes no value", async () => {
    const cold = await run();
    expect(cold.attempts).toBe(1);
    expect(await run(item, { threads: 2, batchSize: 3 })).toEqual({ ...cold, attempts: 0 });
  });

  it("remembers that there was nothing to rewrite", async () => {
    const plain = writeModel(makeFolder(), { task: "regression" });
    expect([await run(plain), await run(plain)]).toMatchObject([{ attempts: 1 }, { attempts: 0, said: undefined }]);
  });

  it("is not shared with another kind of machine", async () => {
    await run();
    const rewrites = { ...nodePlatform.rewrites, describeMachine: () => "another" };
    expect((await run(item, {}, { rewrites })).attempts).toBe(1);
  });

  it.each([
    ["a truncated graph", ".onnx", (bytes) => bytes.subarray(0, 100)],
    ["one changed bit", ".onnx", (bytes) => bytes.map((byte, at) => byte ^ Number(at === bytes.length >> 1))],
    ["truncated weights", ".bin", (bytes) => bytes.subarray(0, 100)],
    ["one changed weight", ".bin", (bytes) => bytes.map((byte, at) => (at === 3 ? ~byte : byte))],
    ["an empty record", ".json", () => ""],
    ["another step", ".json", (bytes) => String(bytes).replace('step\\":2', 'step\\":1')],
    ["a later format", ".json", (bytes) => String(bytes).replace('"format":1', '"format":2')],
  ])("replaces an entry with %s", async (_, ending, damage) => {
    const cold = await run();
    for (const path of listEntries(ending)) fs.writeFileSync(path, damage(fs.readFileSync(path)));
    expect(await run()).toEqual(cold);
    expect((await run()).attempts).toBe(0);
  });

  it("changes no value when it cannot be written", async () => {
    const cached = await run();
    vi.stubEnv("MLM_INFER_CACHE", join(makeFolder({ file: "" }), "file"));
    expect(await run(item, { threads: 2 })).toEqual(cached);
  });

  it("is left whole by runs that start together", async () => {
    const [first, ...others] = await Promise.all([run(), run(), run()]);
    expect([...others, await run()].map(({ raster }) => raster)).toEqual(Array(3).fill(first.raster));
    expect(fs.readdirSync(entries)).toHaveLength(1);
  });

  it("drops what has long been unused, and what is least used once it is large", async () => {
    function plant(name, days, size) {
      const [path, date] = [join(entries, name, "weights.bin"), new Date(Date.now() - days * 24 * 3600e3)];
      fs.mkdirSync(dirname(path), { recursive: true });
      fs.writeFileSync(path, "");
      fs.truncateSync(path, size);
      fs.utimesSync(dirname(path), date, date);
    }
    const listPlanted = () => fs.readdirSync(entries).filter((name) => name.length < 64);
    plant("stale", 31, 1);
    plant("recent", 1, 1.5e9);
    await nodePlatform.rewrites.write("a key", "{}");
    expect(listPlanted()).toEqual(["recent"]);
    plant("older", 2, 1e9);
    await nodePlatform.rewrites.write("a key", "{}");
    expect(listPlanted()).toEqual(["recent"]);
  });
});
