import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadRuntime } from "../../src/node/session.js";
import { findConstant, readValues } from "../../src/rewrite/constants.js";
import { decodeGraph, encodeGraph } from "../../src/rewrite/graph.js";
import { proveLocality } from "../../src/rewrite/locality/prove.js";
import { movePixels } from "../../src/rewrite/passes/move-pixels.js";
import { convertToFloat16, findObstacle, quantizeToInt8 } from "../../src/rewrite/quantize/index.js";
import { onnx } from "../support/onnx.js";
import { buildGraph, drawValues, randomGraphs } from "./random-graphs.js";

const { InferenceSession, Tensor } = loadRuntime();
const DIMS = [1, 3, 16, 16];
const PADDED = { pads: [1, 1, 1, 1] };

const count = (dims) => dims.reduce((a, b) => a * b, 1);
const makeTile = (dims, seed) => ({ image: { type: "float32", dims, data: drawValues(count(dims), seed) } });

async function open(model, outputs, options) {
  const session = await InferenceSession.create(model, { intraOpNumThreads: 1, logSeverityLevel: 4, ...options });
  return {
    run: ({ image }) => session.run({ image: new Tensor(image.data, image.dims) }, outputs ?? session.outputNames),
    close: () => session.release(),
  };
}

async function run(model, dims = DIMS, options = {}) {
  const session = await open(model, undefined, options);
  return Object.values(await session.run(makeTile(dims, 1)).finally(session.close))[0];
}

const toFile = (bytes, externalData = {}) => ({ bytes, externalData });
const calibrateOn = (dims) => ({ tiles: [1, 2, 3].map((seed) => makeTile(dims, seed)), open });
const quantize = async (model, dims = DIMS) => (await quantizeToInt8(toFile(model), calibrateOn(dims)).next()).value;
const countNodes = (model, operator) => decodeGraph(model).body.node.filter(({ opType }) => opType === operator).length;

/** The root of the squared error, as a share of the original's. */
function compare(found, expected) {
  const error = expected.reduce((sum, value, i) => sum + (value - found[i]) ** 2, 0);
  return Math.sqrt(error / expected.reduce((sum, value) => sum + value ** 2, 0));
}

async function measureError(model, original, dims) {
  const [found, expected] = [await run(model, dims), await run(original, dims)];
  expect([found.type, found.dims]).toEqual([expected.type, expected.dims]);
  return compare(found.data, expected.data);
}

/** A graph from "image" to "out". A weight is given by its shape, or whole. */
function makeModel(nodes, weights, settings) {
  const toWeight = ([name, shape], i) =>
    Array.isArray(shape)
      ? { name, shape, data: drawValues(count(shape), i + 5, 2 / Math.sqrt(count(shape.slice(1)))) }
      : { name, ...shape };
  const [inputs, outputs] = [[{ name: "image", shape: ["N", 3, "H", "W"] }], [{ name: "out" }]];
  return onnx({ inputs, outputs, nodes, weights: Object.entries(weights).map(toWeight), ...settings });
}

/** `nodes` go from "a" to "b", between two convolutions. Both have 8 channels. */
const sandwich = (nodes, weights, settings) =>
  makeModel(
    [["Conv", ["image", "first"], "a", PADDED], ...nodes, ["Conv", ["b", "last"], "out"]],
    { first: [8, 3, 3, 3], last: [2, 8, 1, 1], ...weights },
    settings,
  );

const scalar = (value) => ({ shape: [], data: [value] });
const integers = (...data) => ({ type: "int64", data });
const NORMALIZATION = { gain: [8], shift: [8], mean: [8], variance: { data: [1, 2, 3, 4, 1, 2, 3, 4] } };
const normalize = (from) => ["BatchNormalization", [from, ...Object.keys(NORMALIZATION)], "b"];
const transposed = (side, attributes) => [
  [["ConvTranspose", ["a", "w", "bias"], "b", { strides: [2, 2], ...attributes }]],
  { w: [8, 8, side, side], bias: [8] },
];

/** Each with how many int8 convolutions it becomes, its nodes, its weights and its opset. */
const MIDDLES = {
  "a Relu": [2, [["Relu", "a", "b"]]],
  "a Clip": [2, [["Clip", ["a", "low", "high"], "b"]], { low: scalar(-0.5), high: scalar(0.75) }],
  "a Relu that shares a signed tensor's scale": [
    3,
    [
      ["Relu", "a", "positive"],
      ["Concat", ["positive", "a"], "both", { axis: 1 }],
      ["Conv", ["both", "w"], "b"],
    ],
    { w: [8, 16, 1, 1] },
  ],
  "a SiLU": [
    2,
    [
      ["Sigmoid", "a", "gate"],
      ["Mul", ["a", "gate"], "b"],
    ],
  ],
  "a HardSwish": [2, [["HardSwish", "a", "b"]]],
  "a depthwise convolution": [3, [["Conv", ["a", "w"], "b", { group: 8, ...PADDED }]], { w: [8, 1, 3, 3] }],
  "a grouped and dilated one": [3, [["Conv", ["a", "w"], "b", { group: 2, dilations: [2, 2] }]], { w: [8, 4, 3, 3] }],
  "a channel with a bias and no weights": [
    3,
    [["Conv", ["a", "w", "bias"], "b"]],
    { w: { shape: [8, 8, 1, 1], data: drawValues(64, 3).fill(1e-30, 0, 8) }, bias: { data: Array(8).fill(2) } },
  ],
  "a 2x2 transposed convolution": [3, ...transposed(2)],
  "a 3x3 one": [3, ...transposed(3, { ...PADDED, output_padding: [1, 1] })],
  "a 4x4 one": [3, ...transposed(4, PADDED)],
  "one that stays in float": [2, ...transposed(3, { dilations: [2, 2] })],
  "a normalization of a convolution": [2, [normalize("a")], NORMALIZATION],
  "one of an activation": [3, [["Relu", "a", "positive"], normalize("positive")], NORMALIZATION],
  "a frozen one": [
    2,
    [
      ["Mul", ["a", "gain"], "scaled"],
      ["Add", ["scaled", "shift"], "b"],
    ],
    { gain: [1, 8, 1, 1], shift: [8, 1, 1] },
  ],
  "squeezing and excitation": [
    2,
    [
      ["GlobalAveragePool", "a", "mean"],
      ["Sigmoid", "mean", "gate"],
      ["Mul", ["a", "gate"], "b"],
    ],
  ],
  "a bilinear Resize": [2, [["Resize", ["a", "", "s"], "b", { mode: "linear" }]], { s: { data: [1, 1, 2, 2] } }],
  "the operators of opset 7": [
    3,
    [
      ["Clip", "a", "clipped", { min: { float: 0 }, max: { float: 1 } }],
      ["Pad", "clipped", "padded", { pads: [0, 0, 1, 1, 0, 0, 1, 1], mode: "reflect" }],
      ["Slice", "padded", "cut", { starts: [2], ends: [99], axes: [2] }],
      ["MaxPool", "cut", "small", { kernel_shape: [2, 2], strides: [2, 2] }],
      ["Upsample", "small", "large", { scales: { floats: [1, 1, 2, 2] } }],
      ["Conv", ["large", "w"], "mixed", PADDED],
      ["Dropout", "mixed", "b", { ratio: 0.5 }],
    ],
    { w: [8, 8, 3, 3] },
    7,
  ],
  "opset 21": [2, [["Relu", "a", "b"]], {}, 21],
};

/** As segmentation_models_pytorch exports one: the Resize takes the size of the skip connection. */
const UNET = sandwich(
  [
    ["Conv", ["a", "down"], "small", { strides: [2, 2], ...PADDED }],
    ["Shape", "a", "size"],
    ["Resize", ["small", "", "", "size"], "large"],
    ["Conv", ["large", "up"], "b", PADDED],
  ],
  { down: [8, 8, 3, 3], up: [8, 8, 3, 3] },
  { metadata: { names: "roofs" } },
);

/** Boxes of hundreds of pixels and scores below 1, in one tensor. */
const DETECTOR = makeModel(
  [
    ["Conv", ["image", "boxes"], "offsets"],
    ["Conv", ["image", "scores"], "logits"],
    ["Mul", ["offsets", "offsets"], "squares"],
    ["Sigmoid", "logits", "probabilities"],
    ["Concat", ["probabilities", "squares"], "out", { axis: 1 }],
  ],
  { boxes: { shape: [4, 3, 1, 1], data: drawValues(12, 2, 30) }, scores: [1, 3, 1, 1] },
);

const CLASSIFIER = makeModel(
  [
    ["Reshape", ["image", "rows"], "patches"],
    ["MatMul", ["patches", "embed"], "tokens"],
    ["Relu", "tokens", "positive"],
    ["Flatten", "positive", "features"],
    ["Gemm", ["features", "w", "bias"], "out", { transB: 1 }],
  ],
  { rows: integers(0, 16, 48), embed: [48, 10], w: [7, 160], bias: [7] },
);

describe("int8", () => {
  it.each(Object.entries(MIDDLES))("keeps the answer through %s", async (_, [layers, nodes, weights, opset]) => {
    const original = sandwich(nodes, weights, { opset });
    const { bytes } = await quantize(original);
    expect(countNodes(bytes, "QLinearConv")).toBe(layers);
    expect(await measureError(bytes, original)).toBeLessThan(0.035);
  });

  it("keeps the answer of random graphs, and moving whole pixels changes no bit of it", async () => {
    let moves = 0;
    const property = fc.asyncProperty(randomGraphs, async (recipe) => {
      const dims = [recipe.batch, 3, ...recipe.cells.map((cells) => cells * 2 ** recipe.levels.length)];
      const original = buildGraph(recipe);
      const { bytes } = await quantize(original, dims);
      expect(await measureError(bytes, original, dims)).toBeLessThan(0.1);
      const graph = decodeGraph(bytes);
      const moved = movePixels.apply(graph, { provider: "cpu" });
      if (moved !== graph) moves++;
      expect(await measureError(encodeGraph(moved), bytes, dims)).toBe(0);
    });
    await fc.assert(property, { seed: 16, numRuns: 25 });
    expect(moves).toBeGreaterThan(5);
  });

  it("takes matrix products", async () => {
    const { bytes } = await quantize(CLASSIFIER);
    expect(countNodes(bytes, "MatMulInteger")).toBe(2);
    expect(await measureError(bytes, CLASSIFIER)).toBeLessThan(0.03);
  });

  it("has no weight that saturates without VNNI", async () => {
    const graph = decodeGraph((await quantize(UNET)).bytes);
    const layers = graph.body.node.filter(({ opType }) => opType === "QLinearConv");
    const weights = layers.flatMap(({ input }) => [...readValues(graph, findConstant(graph, input[3]))]);
    expect(Math.max(...weights.map(Math.abs))).toBe(64);
  });

  it("leaves a detector's decoding in float", async () => {
    const [found, expected] = [await run((await quantize(DETECTOR)).bytes), await run(DETECTOR)];
    expect(compare(found.data, expected.data.subarray(0, 256))).toBeLessThan(0.01);
  });

  it("keeps a U-Net's inputs, outputs, metadata, free size and locality", async () => {
    const { bytes } = await quantize(UNET);
    const describeGraph = (graph) => {
      const { stride, reach } = proveLocality(graph, [{ name: "image", axes: ["batch", "bands", "height", "width"] }]);
      return [graph.body.input, graph.body.output, graph.model.metadataProps, stride, reach];
    };
    expect(describeGraph(decodeGraph(bytes))).toEqual(describeGraph(decodeGraph(UNET)));
    expect(countNodes(bytes, "Resize")).toBe(0);
    expect(await measureError(bytes, UNET, [2, 3, 6, 22])).toBeLessThan(0.05);
  });

  it("fails, and says why, on a size for which its folded upsampling would be wrong", async () => {
    await expect(run((await quantize(UNET)).bytes, [1, 3, 15, 16])).rejects.toThrow("multiples of 2");
  });

  it("does not fold when the tiles have such a size", async () => {
    const odd = [1, 3, 15, 15];
    expect(await measureError((await quantize(UNET, odd)).bytes, UNET, odd)).toBeLessThan(0.04);
  });

  it("takes external weights in", async () => {
    const data = drawValues(6, 4);
    const makeLayer = (weight) =>
      makeModel([["Conv", ["image", "w"], "out"]], { w: { shape: [2, 3, 1, 1], ...weight } });
    const file = toFile(makeLayer({ location: "weights.bin" }), { "weights.bin": new Uint8Array(data.buffer) });
    const { value } = await quantizeToInt8(file, calibrateOn(DIMS)).next();
    expect(await measureError(value.bytes, makeLayer({ data }))).toBeLessThan(0.02);
  });

  it("next leaves the layer in float that loses most, and ONNX Runtime does not quantize it itself", async () => {
    // The last layer takes the small difference of two large channels that this one makes.
    const twins = drawValues(64, 9).map((value, i, all) => (i < 16 ? 30 * all[i % 8] + value : value));
    const original = makeModel(
      [
        ["Conv", ["image", "first"], "a", PADDED],
        ["Conv", ["a", "twins"], "fragile"],
        ["Conv", ["fragile", "difference"], "b"],
        ["Conv", ["b", "last"], "out", PADDED],
      ],
      {
        first: [8, 3, 3, 3],
        twins: { shape: [8, 8, 1, 1], data: twins },
        difference: { shape: [1, 8, 1, 1], data: [1, -1, 0, 0, 0, 0, 0, 0] },
        last: [128, 1, 3, 3],
      },
    );
    const ladder = [];
    for await (const { bytes, floatLayers } of quantizeToInt8(toFile(original), calibrateOn(DIMS)))
      ladder.push({ bytes, floatLayers, error: await measureError(bytes, original) });
    const best = ladder.find(({ floatLayers }) => floatLayers.toSorted().join() === "b,fragile");
    expect(ladder[0].error).toBeGreaterThan(0.1);
    expect(best.error).toBeLessThan(0.03);
  });
});

describe("a layer in float between two in int8", () => {
  it("is not quantized by ONNX Runtime", async () => {
    const original = makeModel(
      [
        ["Conv", ["image", "first"], "a"],
        ["ConvTranspose", ["a", "w"], "b", { dilations: [2, 2] }],
        ["Conv", ["b", "last"], "out"],
      ],
      { first: [8, 3, 1, 1], w: [8, 8, 3, 3], last: [2, 8, 1, 1] },
    );
    const { bytes } = await quantize(original);
    const [optimized, plain] = [await run(bytes), await run(bytes, DIMS, { graphOptimizationLevel: "disabled" })];
    expect(compare(optimized.data, plain.data)).toBeLessThan(1e-3);
  });
});

describe("float16", () => {
  const convert = (model) => convertToFloat16(toFile(model), calibrateOn(DIMS));

  it.each(Object.entries(MIDDLES))("keeps the answer through %s", async (_, [, nodes, weights, opset]) => {
    const original = sandwich(nodes, weights, { opset });
    const { bytes } = await convert(original);
    expect(await measureError(bytes, original)).toBeLessThan(2e-3);
  });

  it("halves the weights, and casts only at the two ends", async () => {
    const graph = decodeGraph((await convert(UNET)).bytes);
    expect(graph.body.initializer.map(({ dataType }) => dataType)).toEqual([10, 10, 10, 10]);
    expect(countNodes(encodeGraph(graph), "Cast")).toBe(2);
  });

  it("leaves a detector's decoding in float32", async () => {
    const graph = decodeGraph((await convert(DETECTOR)).bytes);
    expect(["offsets", "logits", "out"].map((name) => graph.producers.get(name).opType)).toEqual([
      "Cast",
      "Cast",
      "Concat",
    ]);
  });

  it("leaves the layers in float32 whose values would overflow", async () => {
    const scaled = (size) => ({ shape: [8, 8, 1, 1], data: drawValues(64, 3, size) });
    const nodes = [
      ["Conv", ["a", "up"], "huge"],
      ["Conv", ["huge", "down"], "b"],
    ];
    const original = sandwich(nodes, { up: scaled(1e5), down: scaled(1e-5) });
    const { bytes, floatLayers } = await convert(original);
    expect(floatLayers).toEqual(["huge", "b"]);
    expect(await measureError(bytes, original)).toBeLessThan(2e-3);
  });
});

it("says why a model has nothing to convert", async () => {
  const halved = await convertToFloat16(toFile(UNET), calibrateOn(DIMS));
  const models = [UNET, (await quantize(UNET)).bytes, halved.bytes, makeModel([["Relu", "image", "out"]], {})];
  expect(models.map((model) => findObstacle(toFile(model)))).toEqual([undefined, "quantized", "float16", "no-layers"]);
});
