import { describe, expect, it } from "vitest";
import { randomFloats } from "../../bench/random.mjs";
import { fromOutputs } from "../../src/engine/convert.js";
import { nodePlatform } from "../../src/node/platform.js";
import { moveResize } from "../../src/rewrite/passes/move-resize.js";
import { NAN_WARNING } from "../../src/run/check-outputs.js";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { byScales, decodeAtOpset, expectClose, makeNetwork, runGraph, runWhole, toInputSize } from "./ends.js";

const linear = (transformation) => ({ mode: "linear", coordinate_transformation_mode: transformation });
const TRANSFORMATIONS = ["half_pixel", "pytorch_half_pixel", "align_corners", "asymmetric"];
const SCALES = { weights: [{ name: "scales", data: [1, 1, 2, 2] }] };

async function expectSameOutput({ opset, ...network }, dims = [2, 3, 9, 14]) {
  const original = decodeAtOpset(makeNetwork(network), opset);
  const rewritten = moveResize.apply(original, {});
  expect(rewritten.body.node.filter(({ opType }) => /Resize|Upsample/.test(opType))).toEqual([]);
  const inputs = { image: { type: "float32", dims, data: randomFloats(dims.reduce((a, b) => a * b)) } };
  const { logits: expected } = fromOutputs(await runGraph(original, inputs));
  const { logits: found } = fromOutputs(await runGraph(rewritten, inputs));
  expect(found.shape).toEqual(expected.shape);
  expectClose(found.data, expected.data);
}

describe("a last Resize", () => {
  it("gives ONNX Runtime's values in the kernels, for seeded random sizes, scales and transformations", async () => {
    for (let seed = 1; seed <= 60; seed++) {
      const dice = [...randomFloats(12, 0, 1, seed * 7919)];
      const roll = (sides) => 1 + Math.floor(dice.pop() * sides);
      const attributes = linear(TRANSFORMATIONS[seed % 4]);
      const fixed = {
        nodes: [["Resize", ["small", "", "", "sizes"], "logits", attributes]],
        weights: [{ name: "sizes", type: "int64", data: [1, 3, roll(30), roll(30)] }],
      };
      const end = [byScales([roll(5), roll(5)], attributes), toInputSize(attributes), fixed][seed % 3];
      await expectSameOutput({ classes: 3, stride: roll(8), ...end }, [end === fixed ? 1 : 2, 3, roll(40), roll(40)]);
    }
  });

  it.each([
    ["PyTorch's nearest", byScales([3, 7], { coordinate_transformation_mode: "asymmetric", nearest_mode: "floor" })],
    ["ONNX's default nearest", byScales([2, 3], {})],
    ["a Resize of opset 10", { opset: 10, nodes: [["Resize", ["small", "scales"], "logits"]], ...SCALES }],
    ["an Upsample", { opset: 9, nodes: [["Upsample", ["small", "scales"], "logits", { mode: "linear" }]], ...SCALES }],
    ["one of opset 7", { opset: 7, nodes: [["Upsample", "small", "logits", { scales: { floats: [1, 1, 2, 4] } }]] }],
    [
      "one before an Identity",
      {
        nodes: [
          ["Resize", ["small", "", "scales"], "large", { mode: "linear" }],
          ["Identity", "large", "logits"],
        ],
        ...SCALES,
      },
    ],
    [
      "one after an int8 graph's last DequantizeLinear",
      {
        nodes: [
          ["QuantizeLinear", ["small", "step", "zero"], "bytes"],
          ["DequantizeLinear", ["bytes", "step", "zero"], "floats"],
          ["Resize", ["floats", "", "scales"], "logits", { mode: "linear" }],
        ],
        weights: [
          ...SCALES.weights,
          { name: "step", shape: [], data: [0.1] },
          { name: "zero", type: "uint8", shape: [], data: [128] },
        ],
      },
    ],
  ])("is moved if it is %s", (_, network) => expectSameOutput(network));

  it.each([
    ["is cubic", byScales([2, 2], { mode: "cubic" })],
    ["has scales that are not whole", byScales([1.5, 1.5])],
    [
      "rounds nearest pixels up",
      byScales([2, 2], { coordinate_transformation_mode: "asymmetric", nearest_mode: "ceil" }),
    ],
    ["takes nearest pixels by sizes", toInputSize({ mode: "nearest" })],
    ["crops", byScales([2, 2], linear("tf_crop_and_resize"))],
    ["antialiases", toInputSize({ mode: "linear", antialias: 1 })],
    ["keeps the aspect ratio", toInputSize({ mode: "linear", keep_aspect_ratio_policy: "not_larger" })],
    ["names its axes", toInputSize({ mode: "linear", axes: [0, 1, 3, 2] })],
    ["scales the second axis", { ...byScales([2, 2]), weights: [{ name: "scales", data: [1, 2, 2, 1] }] }],
    [
      "sizes the second axis",
      {
        nodes: [["Resize", ["small", "", "", "sizes"], "logits", { mode: "linear" }]],
        weights: [{ name: "sizes", type: "int64", data: [1, 8, 8, 2] }],
      },
    ],
    ["is of half precision", { ...byScales([2, 2]), output: { type: "float16" } }],
    ["feeds another node", { ...SCALES, nodes: [...byScales([2, 2]).nodes, ["Sigmoid", "logits", "other"]] }],
  ])("stays in the graph if it %s", (_, network) => {
    const graph = decodeAtOpset(makeNetwork(network));
    expect(moveResize.apply(graph, {})).toBe(graph);
  });
});

describe("a run without its last Resize", () => {
  const wave = (x, y, band) => 128 + 127 * Math.sin(x / (5 + band) + band) * Math.cos(y / (7 - band));
  const makeScene = (value = wave) =>
    geotiff({ type: "float32", names: ["red", "green", "blue"], width: 100, height: 70, value });

  async function compare(
    options,
    { value, task, classes = 3, first = "background", end = toInputSize(), stride = 4 } = {},
  ) {
    const model = makeNetwork({ classes, stride, ...end });
    const names = task ? [] : [first, "a", "b"].slice(classes === 1 ? 1 : 0, Math.max(2, classes));
    const item = writeModel(makeFolder(), { model, task, classes: names, output: { result: {} } });
    const scene = makeScene(value);
    const found = await runWhole(nodePlatform, item, scene, { tileSize: 64, ...options });
    const expected = await runWhole(nodePlatform, item, scene, { tileSize: 64, ...options, rewrite: false });
    expect(found.passes).toContain(moveResize.name);
    expect(new Set(found.values).size).toBeGreaterThan(2);
    expect(found.exact).toEqual(expected.exact);
    expectClose(found.values, expected.values);
    return found.exact;
  }

  const half = { end: byScales([2, 2]) };
  it.each([
    ["an argmax", {}],
    ["align_corners", {}, { end: toInputSize(linear("align_corners")) }],
    ["one channel", {}, { classes: 1 }],
    ["--threshold", { threshold: 0.3 }, { classes: 2 }],
    ["many labels", { activation: "sigmoid" }, { first: "z" }],
    ["--channel", { channel: 3 }],
    ["--seed-channel", { seedChannel: 2, seedThreshold: 0.5 }],
    ["--probabilities", { probabilities: true }],
    ["--tta", { tta: true }, { end: toInputSize(linear("asymmetric")) }],
    ["batches", { batchSize: 3 }],
    ["an output smaller than the tile", {}, half],
    ["--upsample", { upsample: true }, half],
    ["--output-crop", { outputCrop: true }, half],
    ["a regression", {}, { task: "regression" }],
    ["an embedding", {}, { task: "embedding" }],
    ["an embedding's map", { pooling: "none" }, { task: "embedding" }],
  ])("has the same plan and results with %s", (_, options, model) => compare(options, model));

  it("masks the same pixels where logits overflow", async () => {
    const { nodes } = toInputSize();
    const overflow = [
      ["Pow", ["small", "three"], "cubes"],
      ...nodes.map(([operator, inputs, ...rest]) => [
        operator,
        operator === "Resize" ? inputs.with(0, "cubes") : inputs,
        ...rest,
      ]),
    ];
    const end = { nodes: overflow, weights: [{ name: "three", data: [3] }] };
    // Infinities of both signs side by side, and no NaN until they are blended.
    const value = (x, y, band) =>
      band === 0 && y === 20 && (x === 20 || x === 24) ? 1e30 * (x - 22) : wave(x, y, band);

    expect((await compare({}, { end, value })).warnings).toContain(NAN_WARNING);
  });
});
