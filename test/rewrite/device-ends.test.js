import { describe, expect, it } from "vitest";
import { standIn } from "../../bench/device.mjs";
import { randomFloats } from "../../bench/random.mjs";
import { createBatcher } from "../../src/engine/batcher.js";
import { packBytes } from "../../src/engine/byte-input.js";
import { fromOutputs } from "../../src/engine/convert.js";
import { PICKS, requestPicks } from "../../src/engine/graph-ends.js";
import { createKernels } from "../../src/engine/kernels.js";
import { moveResize } from "../../src/rewrite/passes/move-resize.js";
import { pickClasses } from "../../src/rewrite/passes/pick-classes.js";
import { takeBytes } from "../../src/rewrite/passes/take-bytes.js";
import { NAN_WARNING } from "../../src/run/check-outputs.js";
import { tryDeviceEnds } from "../../src/run/rewrite/device-trial.js";
import { argmax, softmax } from "../decoders/resizing.js";
import { makeFolder, makeSharedFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { byScales, decodeAtOpset, expectClose, makeNetwork, runGraph, runWhole } from "./ends.js";

const kernels = createKernels();
const AS_IS = { nodes: [["Identity", "small", "logits"]] };
const IMAGENET = [
  { gain: 1 / 58.395, bias: -123.675 / 58.395 },
  { gain: 1 / 57.12, bias: -116.28 / 57.12 },
  { gain: 1 / 57.375, bias: -103.53 / 57.375 },
];

const rewrite = (graph) =>
  [takeBytes, pickClasses, moveResize].reduce(
    (so, pass) => pass.apply(so, { image: "image", scores: "logits" }),
    graph,
  );

/** Levels as preprocessing scales them, in single precision. */
function scaleLevels(levels, [height, width], scaling = IMAGENET) {
  const data = Float32Array.from(levels, (level, at) => {
    const { gain, bias } = scaling[Math.floor(at / (height * width))];
    return Math.fround(level * Math.fround(gain)) + Math.fround(bias);
  });
  return { type: "float32", dims: [1, scaling.length, height, width], data };
}

const drawLevels = (count, seed) => Uint8Array.from(randomFloats(count, 0, 256, seed));

describe("a tile as bytes", () => {
  it("is every level that it was scaled from, in planes of any length", () => {
    const levels = Uint8Array.from({ length: 3 * 259 }, (_, at) => at);
    expect(packBytes(kernels, scaleLevels(levels, [7, 37]), IMAGENET).data).toEqual(levels);
  });

  it.each([-1, 256, 17.25, 17.001, Number.NaN, Infinity])("is refused if its last value is level %d", (level) => {
    expect(packBytes(kernels, scaleLevels([...Array(14).fill(9), level], [1, 5]), IMAGENET)).toBeUndefined();
  });

  it("shares a batch only with tiles of the same scaling and request", async () => {
    const floats = scaleLevels(drawLevels(12), [2, 2]);
    const bytes = packBytes(kernels, floats, IMAGENET);
    const batches = [];
    async function run({ image }) {
      batches.push(`${image.dims[0]} ${image.data.constructor.name}`);
      return { image };
    }
    const infer = createBatcher(run, { size: 8, fixed: false, padded: false });
    const kinds = [
      { image: floats },
      { image: bytes },
      { image: { ...bytes, scaling: IMAGENET.toReversed() } },
      { image: bytes, ...requestPicks("softmax") },
      { image: bytes, ...requestPicks("value") },
    ];
    await Promise.all([...kinds, ...kinds].map((tile) => infer(tile)));
    expect(batches).toEqual(["2 Float32Array", ...Array(4).fill("2 Uint8Array")]);
  });
});

describe("a graph that is rewritten for a GPU", () => {
  it("gives the original's scores and their best class, for seeded random sizes, scalings and opsets", async () => {
    for (let seed = 1; seed <= 24; seed++) {
      const dice = [...randomFloats(12, 0, 1, seed * 7919)];
      const roll = (sides) => 1 + Math.floor(dice.pop() * sides);
      const [opset, classes, size] = [[7, 11, 13, 17, 18, 21][seed % 6], 1 + roll(12), [roll(20), roll(20)]];
      const end = opset >= 13 && seed % 4 > 1 ? byScales([2, 3]) : AS_IS;
      const original = decodeAtOpset(makeNetwork({ classes, ...end }), opset);
      const rewritten = rewrite(original);
      const scaling = IMAGENET.map(() => ({ gain: roll(9) / 700, bias: 1 - roll(9) / 3 }));
      const floats = scaleLevels(drawLevels(3 * size[0] * size[1], seed), size, scaling);
      const bytes = packBytes(kernels, floats, scaling);
      const run = async (graph, image, more) => fromOutputs(await runGraph(graph, { image, ...more }));

      const { data } = (await run(original, floats)).logits;
      expectClose((await run(rewritten, floats)).logits.data, data);
      expectClose((await run(rewritten, bytes)).logits.data, data);
      // The original stands in for it on any failure, and is then given the same.
      expect((await run(original, bytes, requestPicks("softmax"))).logits.data).toEqual(data);

      const count = data.length / classes;
      const pixels = Array.from({ length: count }, (_, at) => [...data.filter((_, i) => i % count === at)]);
      const picks = await run(rewritten, bytes, requestPicks("softmax"));
      expect([...picks[PICKS.channel].data]).toEqual(pixels.map(argmax));
      expectClose(
        picks[PICKS.softmax].data,
        pixels.map((logits) => Math.max(...softmax(logits))),
      );
      const extremes = picks[PICKS.extremes].data;
      expectClose([Math.min(...extremes), Math.max(...extremes)], [Math.min(...data), Math.max(...data)]);
    }
  });

  it.each([
    ["nothing", true],
    ["bytes", false],
    [PICKS.channel, false],
    [PICKS.value, false],
    [PICKS.softmax, false],
    [PICKS.extremes, false],
  ])("passes its trial only if the device gets nothing wrong: %s", async (fault, passes) => {
    const graph = rewrite(decodeAtOpset(makeNetwork({ classes: 6, ...AS_IS })));
    async function run(tile) {
      const outputs = fromOutputs(await runGraph(graph, tile));
      outputs[fault === "bytes" && tile.image.scaling ? "logits" : fault]?.data.fill(0);
      return outputs;
    }
    const agree = (found, expected) =>
      Object.entries(expected).every(([name, { data }]) =>
        data.every((x, i) => Math.abs(x - found[name].data[i]) < 1e-4),
      );
    const tile = { image: { type: "float32", dims: [1, 3, 8, 8], data: randomFloats(192) } };
    expect(await tryDeviceEnds(tile, graph.ends, { run, agree })).toBe(passes);
  });
});

describe("a run on a stand-in for a GPU", async () => {
  const device = await standIn(makeSharedFolder(), { latencyMs: 0 });
  const wave = (x, y, band) => Math.round(128 + 127 * Math.sin(x / (5 + band) + band) * Math.cos(y / (7 - band)));
  const [PIXELS, BATCH] = [64 * 64, 2];

  /** Gives what the last tile sent and received, in bytes for each pixel. */
  async function compare(options, { classes = 8, first = "background", end = AS_IS, scene } = {}) {
    const names = [first, ..."abcdefg"].slice(0, classes);
    const model = makeNetwork({ classes, stride: 1, ...end });
    const item = writeModel(makeFolder(), { model, classes: names, output: { result: {} } });
    const imagery = geotiff({ width: 100, height: 50, value: wave, ...scene });
    const settings = { provider: "cuda", tileSize: 64, batchSize: BATCH, ...options };
    const expected = await runWhole(device.platform, item, imagery, { ...settings, rewrite: false });
    const found = await runWhole(device.platform, item, imagery, settings);
    expect(new Set(found.values).size).toBeGreaterThan(2);
    expect(found.exact).toEqual(expected.exact);
    expectClose(found.values, expected.values);
    const { sent, received } = device.seen("batch").at(-1);
    return { moved: [sent, received].map((bytes) => Math.floor(bytes / BATCH / PIXELS)), ...found.exact };
  }

  const probabilities = { end: { nodes: [["Softmax", "small", "logits", { axis: 1 }]] } };
  const gap = { nodata: 0, value: (x, y, band) => (x > 80 ? 0 : wave(x, y, band) || 1) };
  it.each([
    ["a plain run", [3, 12], {}],
    ["another scaling", [3, 12], { mean: [0.4, 0.5, 0.6], std: [0.2, 0.3, 0.4], divideBy: 255 }],
    ["nodata", [3, 12], {}, { scene: gap }],
    ["--threshold", [3, 12], { threshold: 0.6 }],
    ["--classes", [3, 12], { classes: ["a", "c", "e", "g"] }],
    ["seeds from the probability", [3, 12], { seedThreshold: 0.7 }],
    ["a graph that has its softmax", [3, 12], { threshold: 0.6 }, probabilities],
    ["resampled pixels", [12, 12], { resolution: 1.5 }],
    [
      "16-bit pixels",
      [12, 12],
      {},
      { scene: { type: "uint16", names: ["red", "green", "blue"], value: (...at) => 2 * wave(...at) } },
    ],
    ["--probabilities", [3, 32], { probabilities: true }],
    ["--tta", [3, 32], { tta: true }],
    ["--channel", [3, 32], { channel: 8 }],
    ["--seed-channel", [3, 32], { seedChannel: 2, seedThreshold: 0.5 }],
    ["an argmax of sigmoids", [3, 12], { activation: "sigmoid", threshold: 0.9 }],
    ["many labels", [3, 32], { activation: "sigmoid" }, { first: "z" }],
    ["two classes and a last Resize", [3, 2], {}, { classes: 2, end: { stride: 2, ...byScales([2, 2]) } }],
    ["many classes and a last Resize", [3, 12], {}, { end: { stride: 2, ...byScales([2, 2]) } }],
  ])("has the same plan and results with %s, and moves %j bytes for each pixel", async (_, moved, options, model) => {
    expect((await compare(options, model)).moved).toEqual(moved);
  });

  it("fetches every score of a tile that has NaN", async () => {
    // The root of a negative number, which only bright pixels give.
    const nodes = [
      ["Sub", ["limit", "small"], "room"],
      ["Sqrt", "room", "logits"],
    ];
    const { warnings } = await compare({ divideBy: 0.3 }, { end: { nodes, weights: [{ name: "limit", data: [19] }] } });
    expect(warnings).toContain(NAN_WARNING);
  });
});
