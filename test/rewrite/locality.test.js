import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadRuntime } from "../../src/node/session.js";
import { findLocality } from "../../src/rewrite/locality/find.js";
import { onnx, typeCode } from "../support/onnx.js";

const CHANNELS = 4;
const FREE = ["N", CHANNELS, "H", "W"];
const IMAGES = [{ name: "image", axes: ["batch", "band", "height", "width"] }];

const wave = (length, phase) => Array.from({ length }, (_, i) => Math.sin(phase + 1.7 * i * i));

/** `layer(g, x)` adds nodes after the tensor `x`, and gives the name of its result. All keep the number of channels. */
function build(layer, parts) {
  const [nodes, weights] = [[], []];
  const constant = (weight) => `w${weights.push({ name: `w${weights.length + 1}`, ...weight })}`;
  const g = (operator, inputs, attributes) => `t${nodes.push([operator, inputs, `t${nodes.length + 1}`, attributes])}`;
  g.floats = (data, shape) => constant({ data, shape });
  g.integers = (...data) => constant({ type: "int64", data });
  g.byte = (value) => constant({ type: "uint8", shape: [], data: [value] });
  g.weights = (...shape) =>
    g.floats(
      wave(
        shape.reduce((a, b) => a * b),
        weights.length,
      ),
      shape,
    );
  nodes.push(["Identity", layer(g, "image"), "result"]);
  return onnx({ inputs: [{ name: "image", shape: FREE }], outputs: [{ name: "result" }], nodes, weights, ...parts });
}

const prove = (content, context = {}) => findLocality({ weights: { content }, inputs: IMAGES }, context);

const inTurn =
  (...layers) =>
  (g, x) =>
    layers.reduce((tensor, layer) => layer(g, tensor), x);
const plain = (operator, attributes) => (g, x) => g(operator, x, attributes);
const conv =
  (side = 3, attributes = { pads: Array(4).fill(side >> 1) }) =>
  (g, x) =>
    g("Conv", [x, g.weights(CHANNELS, CHANNELS, side, side)], attributes);
const transposed = (side, attributes) => (g, x) =>
  g("ConvTranspose", [x, g.weights(CHANNELS, CHANNELS, side, side)], { strides: [2, 2], ...attributes });
const halve = plain("MaxPool", { kernel_shape: [2, 2], strides: [2, 2] });
const resize = (scale, attributes) => (g, x) => g("Resize", [x, "", g.floats([1, 1, scale, scale])], attributes);
const repeat = resize(2, { coordinate_transformation_mode: "asymmetric", nearest_mode: "floor" });
const skip = (layer) => (g, x) => g("Add", [x, layer(g, x)]);
const gate = (layer) => (g, x) => g("Mul", [x, layer(g, x)]);
const pad =
  ([top, left, bottom, right], mode = "constant") =>
  (g, x) =>
    g("Pad", [x, g.integers(0, 0, top, left, 0, 0, bottom, right)], { mode });
const crop = (start, end) => (g, x) =>
  g("Slice", [x, g.integers(start, start), g.integers(end, end), g.integers(2, -1)]);
const channelsLast = (layer) =>
  inTurn(plain("Transpose", { perm: [0, 2, 3, 1] }), layer, plain("Transpose", { perm: [0, 3, 1, 2] }));
const readSize = (g, x) => g("Slice", [g("Shape", x), g.integers(2), g.integers(4)]);
const resizeBack = (layer, attributes) => (g, x) =>
  g("Resize", [layer(g, x), "", "", g("Shape", x)], { mode: "linear", ...attributes });
const normalizeLayer =
  (axis, ...shape) =>
  (g, x) =>
    g("LayerNormalization", [x, g.weights(...shape)], { axis });

function quantized(layer) {
  return (g, x) => {
    const range = [g.floats([0.5], []), g.byte(128)];
    return g("DequantizeLinear", [layer(g, g("QuantizeLinear", [x, ...range]), range), ...range]);
  };
}

/** Each with its stride and its reach, worked out by hand. */
const LOCAL = {
  "a convolution": [conv(5), 1, 2],
  "a dilated convolution": [conv(3, { dilations: [3, 1], pads: [3, 1, 3, 1] }), 1, 3],
  "an even kernel that pads itself": [conv(4, { auto_pad: "SAME_LOWER" }), 1, 2],
  "a strided kernel that pads itself": [inTurn(conv(3, { auto_pad: "SAME_UPPER", strides: [2, 2] }), repeat), 2, 2],
  "mirrored padding": [inTurn(pad([2, 0, 0, 2], "reflect"), conv(3, {})), 1, 2],
  "a border that is cut off and padded": [inTurn(crop(1, -3), pad([1, 1, 3, 3])), 1, 3],
  "a level of a U-Net": [skip(inTurn(halve, conv(), repeat)), 2, 2],
  "a pool that rounds up": [
    inTurn(plain("MaxPool", { kernel_shape: [3, 3], strides: [2, 2], ceil_mode: 1 }), repeat),
    2,
    2,
  ],
  "a linear Resize to a skip's size": [resizeBack(inTurn(halve, halve)), 4, 2],
  "a cubic Resize": [inTurn(halve, resize(2, { mode: "cubic" })), 2, 3],
  "a nearest Resize that rounds": [inTurn(halve, resize(2, { coordinate_transformation_mode: "asymmetric" })), 2, 1],
  "a Resize that shrinks": [inTurn(resize(0.5, { mode: "linear" }), resize(2)), 2, 0],
  "a transposed convolution": [inTurn(halve, transposed(4, { pads: [1, 1, 1, 1] })), 2, 1],
  "blocks of pixels": [
    inTurn(
      plain("SpaceToDepth", { blocksize: 2 }),
      plain("Softmax", { axis: 1 }),
      plain("DepthToSpace", { blocksize: 2 }),
    ),
    2,
    0,
  ],
  "a gate by the channels' mean": [gate(plain("ReduceMean", { axes: [1] })), 1, 0],
  "a gain for each channel": [gate((g) => g.weights(CHANNELS, 1, 1)), 1, 0],
  "a block with its channels last": [
    channelsLast(inTurn(normalizeLayer(-1, CHANNELS), (g, x) => g("MatMul", [x, g.weights(CHANNELS, CHANNELS)]))),
    1,
    0,
  ],
  "a shuffle of channels": [
    (g, x) => {
      const groups = g("Reshape", [x, g("Concat", [g.integers(0, 2, 2), readSize(g, x)], { axis: 0 })]);
      return g("Reshape", [g("Transpose", groups, { perm: [0, 2, 1, 3, 4] }), g("Shape", x)]);
    },
    1,
    0,
  ],
  "int8, as pairs of nodes": [
    inTurn(
      quantized((_, x) => x),
      conv(),
    ),
    1,
    1,
  ],
  "int8 operators": [
    quantized((g, x, range) => {
      const weights = g("QuantizeLinear", [g.weights(CHANNELS, CHANNELS, 3, 3), ...range]);
      return g("QLinearConv", [x, ...range, weights, ...range, ...range], { pads: [1, 1, 1, 1] });
    }),
    1,
    1,
  ],
  float16: [inTurn(plain("Cast", { to: typeCode("float16") }), plain("Cast", { to: typeCode("float32") })), 1, 0],
};

const NOT_LOCAL = {
  "squeeze and excitation": gate(plain("GlobalAveragePool")),
  "a mean over the width": gate(plain("ReduceMean", { axes: [-1] })),
  "a maximum of everything": gate(plain("ReduceMax")),
  "instance normalization": (g, x) => g("InstanceNormalization", [x, g.weights(CHANNELS), g.weights(CHANNELS)]),
  "layer normalization over space": (g, x) => normalizeLayer(1, 1)(g, x),
  "a softmax over the width": plain("Softmax"),
  "a softmax over the height, with the channels last": channelsLast(plain("Softmax", { axis: 1 })),
  attention: (g, x) => g("MatMul", [g("MatMul", [x, g("Transpose", x, { perm: [0, 1, 3, 2] })]), x]),
  "a Resize that aligns corners": resizeBack(halve, { coordinate_transformation_mode: "align_corners" }),
  "a Resize through a fixed size": resizeBack((g, x) => g("Resize", [x, "", "", g.integers(1, CHANNELS, 8, 8)])),
  "a Resize over a border": resizeBack(conv(3, {})),
  "its size as a value": gate((g, x) => g("Cast", g("Gather", [g("Shape", x), g.integers(2)]), { to: 1 })),
  "a flip": (g, x) => g("Slice", [x, g.integers(-1), g.integers(-(2 ** 40)), g.integers(3), g.integers(-1)]),
  "two copies side by side": resizeBack((g, x) => g("Concat", [x, x], { axis: 3 })),
  "a Reshape that moves pixels": (g, x) => g("Reshape", [g("Transpose", x, { perm: [0, 2, 3, 1] }), g("Shape", x)]),
  "a running sum": (g, x) => g("CumSum", [x, g.integers(3)]),
};

describe("the proof that a graph is local", () => {
  it.each(Object.keys(LOCAL))("finds the stride and the reach of %s", async (name) => {
    const [layer, stride, reach] = LOCAL[name];
    expect(await prove(build(layer))).toMatchObject({ stride, reach });
  });

  it.each(Object.keys(NOT_LOCAL))("fails for %s", async (name) => {
    expect(await prove(build(NOT_LOCAL[name]))).toBeUndefined();
  });

  const branch = { nodes: [["GlobalMaxPool", "image", "peak"]], outputs: [{ name: "peak" }] };
  const dynamic = [["DynamicQuantizeLinear", "image", ["result", "scale", "zero"]]];
  it.each([
    ["a weight for each pixel", build(gate((g) => g.weights(8, 8)))],
    ["a slope for each column", build((g, x) => g("PRelu", [x, g.weights(8)]))],
    ["padding that wraps", build(inTurn(pad([1, 1, 1, 1], "wrap"), conv(3, {})))],
    ["an output that lacks a border", build(conv(3, {}))],
    ["noise", build(gate((g) => g("Squeeze", g("RandomNormal", [], { shape: [1] }))))],
    ["a range that is measured on each tile", build(conv(), { nodes: dynamic })],
    ["a subgraph", build(gate((g) => g("If", g.byte(1), { then_branch: branch, else_branch: branch })))],
    ["an operator that is not known", build(plain("Mystery"))],
    ["an output that declares a size", build(conv(), { outputs: [{ name: "result", shape: ["N", CHANNELS, 8, 8] }] })],
    [
      "a second output that is pooled",
      build(inTurn(gate(plain("Relu"))), { outputs: [{ name: "result" }, { name: "w0" }] }),
    ],
    ["a file that is cut short", build(conv()).subarray(0, 200)],
  ])("fails for %s", async (_, bytes) => {
    expect(await prove(bytes)).toBeUndefined();
  });

  it("measures the largest tensor, and the outputs' sizes", async () => {
    const widen = (g, x) => g("Concat", Array(12).fill(x), { axis: 1 });
    const { valuesPerPixel, outputs } = await prove(
      build(inTurn(halve, widen, plain("ArgMax", { axis: 1, keepdims: 0 }))),
    );
    expect(valuesPerPixel).toBe(3 * CHANNELS);
    expect(outputs.result).toEqual([1, 2].map((index) => ({ index, scale: 0.5 })));
  });

  it("steps over weights, in Constant nodes too", async () => {
    const value = { shape: [CHANNELS, 2 ** 16, 3, 3], data: new Float32Array(CHANNELS * 9 * 2 ** 16) };
    const widen = (g, x) => g("Conv", [x, g.floats(value.data, [2 ** 16, CHANNELS, 3, 3])], { pads: [1, 1, 1, 1] });
    const narrow = (g, x) => g("Conv", [x, g("Constant", [], { value })], { pads: [1, 1, 1, 1] });
    const bytes = build(inTurn(widen, narrow));
    let bytesRead = 0;
    async function read(at, length) {
      bytesRead += length;
      return bytes.subarray(at, at + length);
    }
    const files = { open: async () => ({ size: bytes.length, read, close() {} }) };
    expect(await prove("model.onnx", { files })).toMatchObject({ reach: 2 });
    expect(bytesRead).toBeLessThan(bytes.length / 4);
  });
});

describe("a random graph that is proven to be local", () => {
  const { InferenceSession, Tensor } = loadRuntime();
  const pick = (layers) => fc.constantFrom(...layers);
  const { layer } = fc.letrec((tie) => {
    const local = pick(Object.values(LOCAL).map(([each]) => each));
    const shallow = fc.oneof({ arbitrary: local, weight: 12 }, pick(Object.values(NOT_LOCAL)));
    const pair = fc.tuple(tie("layer"), tie("layer")).map((layers) => inTurn(...layers));
    const level = tie("layer").map((inner) => skip(inTurn(halve, inner, repeat)));
    return { layer: fc.oneof({ maxDepth: 3, depthSize: "large" }, shallow, pair, pair, level) };
  });

  /** Runs it on a window of an endless image, and gives a function that reads the result at a place in that image. */
  async function runOn(session, left, top, width, height) {
    const pixels = Float32Array.from({ length: CHANNELS * height * width }, (_, i) => {
      const [x, y] = [left + (i % width), top + (Math.floor(i / width) % height)];
      return Math.sin(1.3 * x * x + 2.9 * y * y + x * y + Math.floor(i / width / height));
    });
    const { result } = await session.run({ image: new Tensor(pixels, [1, CHANNELS, height, width]) });
    expect(result.dims).toEqual([1, CHANNELS, height, width]);
    return (channel, x, y) => result.data[(channel * height + y - top) * width + x - left];
  }

  it("gives the same in any tile, but within its reach of the edges", async () => {
    let proven = 0;
    const agrees = fc.asyncProperty(layer, async (each) => {
      const bytes = build(each);
      const { stride, reach } = (await prove(bytes)) ?? {};
      if (!stride) return;
      proven++;
      const session = await InferenceSession.create(bytes, {
        intraOpNumThreads: 1,
        graphOptimizationLevel: "disabled",
      });
      const side = stride * Math.ceil((2 * reach + 3) / stride + 2);
      const border = stride * Math.ceil(reach / stride + 1);
      const [width, height] = [side, side + stride];
      const tile = await runOn(session, 0, 0, width, height);
      const whole = await runOn(session, -border, -border - stride, width + 3 * border, height + 3 * border);
      await session.release();
      let [largest, difference] = [1, 0];
      for (let y = reach; y < height - reach; y++) {
        for (let x = reach; x < width - reach; x++) {
          for (let channel = 0; channel < CHANNELS; channel++) {
            largest = Math.max(largest, Math.abs(whole(channel, x, y)));
            difference = Math.max(difference, Math.abs(tile(channel, x, y) - whole(channel, x, y)));
          }
        }
      }
      expect(difference / largest).toBeLessThan(1e-4);
    });
    await fc.assert(agrees, { seed: 1, numRuns: 150 });
    expect(proven).toBeGreaterThan(75);
  });
});
