import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { nodePlatform } from "../../src/node/platform.js";
import { openRunner } from "../../src/run/runner.js";
import { makeFolder, makeSharedFolder } from "../support/folders.js";
import { onnx, writeModel } from "../support/onnx.js";

const item = writeModel(makeSharedFolder());
const CPU_MS = 100;
let cache;
let clock;

beforeEach(() => {
  cache = makeFolder();
  clock = 0;
  vi.stubEnv("MLM_INFER_CACHE", cache);
  vi.spyOn(performance, "now").mockImplementation(() => clock);
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** Opens a model beside a stand-in for a GPU: the CPU gives its answers, `distort` changes them, and a batch takes `ms`. */
async function openOn(gpu, { model = item, options } = {}) {
  const { ms = 10, distort = (value) => value, fingerprint = "driver 1" } = gpu ?? {};
  const [sessions, warnings] = [[], []];
  async function start(spec, lanes) {
    sessions.push(`${spec.provider} ${spec.batching.size}`);
    const engine = await nodePlatform.pool.start({ ...spec, provider: "cpu" }, lanes);
    async function infer(inputs) {
      const outputs = await engine.infer(inputs);
      clock += spec.provider === "cpu" ? CPU_MS : ms / spec.batching.size;
      if (spec.provider !== "cpu") for (const each of Object.values(outputs)) each.data = each.data.map(distort);
      return outputs;
    }
    return { ...engine, infer };
  }
  const detect = async (name) =>
    gpu && name === "cuda" ? { state: "ready", fingerprint } : { state: "absent", reason: "there is none" };
  const hardware = { ...nodePlatform.hardware, cores: 2, detect, diagnose: undefined };
  const platform = { ...nodePlatform, hardware, pool: { ...nodePlatform.pool, start } };
  const runner = await openRunner(platform, model, { ...options }, { warn: (text) => warnings.push(text) });
  await runner.close();
  return { provider: runner.provider, sessions, warnings };
}

function fail() {
  throw new Error("no kernel image");
}

function itemOf(nodes, { weights, input } = {}) {
  const shape = ["N", 3, "height", "width"];
  const model = onnx({ inputs: [{ name: "image", shape }], outputs: [{ name: "out", shape }], nodes, weights });
  return writeModel(makeFolder(), { model, size: "free", task: "regression", input });
}

describe("an accelerator that was not asked for", () => {
  it("is used without a word when it agrees with the CPU and is faster", async () => {
    expect(await openOn({ distort: (value) => value * 1.001 })).toMatchObject({ provider: "cuda", warnings: [] });
  });

  it.each([
    ["fails on its first tile", { distort: fail }, /no kernel image/],
    ["gives other values", { distort: (value) => -value }, /differed from the CPU's.*--provider cuda/],
    ["beats one core, but not both", { ms: 8 * 0.7 * CPU_MS }, /took .* on the CPU.*--provider cuda/],
  ])("is passed over with a warning when it %s", async (_, gpu, words) => {
    expect(await openOn(gpu)).toMatchObject({ provider: "cpu", warnings: [expect.stringMatching(words)] });
  });

  it("is not given a whole batch when one tile shows that it is emulated", async () => {
    expect((await openOn({ ms: 50 * CPU_MS })).sessions).toEqual(["cuda 1", "cpu 1", "cpu 1"]);
  });

  it("is tried on a tile that shows what a blank one would hide", async () => {
    const model = itemOf([["Identity", "image", "out"]]);
    expect((await openOn({ distort: (value) => 2 * value }, { model })).provider).toBe("cpu");
  });

  it("is tried on another size when the graph takes only multiples of 14", async () => {
    const nodes = [
      ["SpaceToDepth", "image", "ranges", { blocksize: 14 }],
      ["DepthToSpace", "ranges", "out", { blocksize: 14 }],
    ];
    expect((await openOn({}, { model: itemOf(nodes) })).provider).toBe("cuda");
  });

  it("is tried on larger values when an unscaled model sees nothing in colours", async () => {
    const settings = { weights: [{ name: "floor", data: [1000] }], input: { value_scaling: null } };
    expect((await openOn({}, { model: itemOf([["Max", ["image", "floor"], "out"]], settings) })).provider).toBe("cuda");
  });

  it("is not trusted on a graph that gives nothing to compare", async () => {
    const { provider, warnings } = await openOn({}, { model: itemOf([["Sub", ["image", "image"], "out"]]) });
    expect([provider, warnings]).toEqual(["cpu", [expect.stringContaining("--provider cuda")]]);
  });
});

describe("no trial", () => {
  it("is made on a machine with no accelerator, nor for --provider", async () => {
    expect(await openOn()).toEqual({ provider: "cpu", sessions: ["cpu 1"], warnings: [] });
    expect((await openOn({ ms: 1e6 }, { options: { provider: "cuda" } })).sessions).toEqual(["cuda 8"]);
    expect(readdirSync(cache, { recursive: true }).filter((path) => path.includes("verdicts"))).toEqual([]);
  });
});

describe("the item's own accelerator", () => {
  it.each([
    ["is used though it is slower", { ms: 1e6 }, "cuda", []],
    [
      "is not used when it gives other values",
      { distort: (value) => -value },
      "cpu",
      [expect.stringContaining("--provider cuda")],
    ],
  ])("%s", async (_, gpu, provider, warnings) => {
    const model = writeModel(makeFolder(), { properties: { "mlm:accelerator": "cuda" } });
    expect(await openOn(gpu, { model })).toMatchObject({ provider, warnings });
  });
});

describe("a verdict", () => {
  it("is remembered, with its warning, until the driver or the model changes", async () => {
    const { warnings } = await openOn({ ms: 1e6 });
    expect(await openOn({})).toEqual({ provider: "cpu", sessions: ["cpu 1"], warnings });
    expect((await openOn({}, { model: itemOf([["Identity", "image", "out"]]) })).provider).toBe("cuda");
    expect((await openOn({ fingerprint: "driver 2" })).provider).toBe("cuda");
    expect((await openOn({ fingerprint: "driver 2" })).sessions).toEqual(["cuda 8"]);
  });

  it("is not kept of a failure, which the user may mend", async () => {
    await openOn({ distort: fail });
    expect((await openOn({})).provider).toBe("cuda");
  });

  const kept = { format: 1, outcome: "faster", reason: "", date: new Date() };
  it.each([
    ["damaged", '{"format":1,"outc'],
    ["of another format", JSON.stringify({ ...kept, format: 2 })],
    ["old", JSON.stringify({ ...kept, date: new Date(0) })],
  ])("is reached again when the kept one is %s", async (_, text) => {
    await openOn({});
    const folder = join(cache, "v1/verdicts");
    writeFileSync(join(folder, readdirSync(folder)[0]), text);
    expect((await openOn({ ms: 1e6 })).provider).toBe("cpu");
  });

  it("holds for the run when the cache cannot be written", async () => {
    vi.stubEnv("MLM_INFER_CACHE", join(makeFolder({ file: "" }), "file"));
    expect(await openOn({})).toMatchObject({ provider: "cuda", warnings: [] });
  });
});
