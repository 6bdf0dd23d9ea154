import { describe, expect, it } from "vitest";
import { canSaturate } from "../../src/node/exact-int8.js";
import { nodePlatform } from "../../src/node/platform.js";
import { decodeGraph } from "../../src/rewrite/graph.js";
import { unsignWeights } from "../../src/rewrite/unsign-weights.js";
import { openRunner } from "../../src/run/runner.js";
import { makeFolder } from "../support/folders.js";
import { onnx, writeModel } from "../support/onnx.js";

const SIDE = 8;
const SHAPE = [1, SIDE, SIDE, SIDE];
const BRIGHT = 0.8;
const scalar = (name, type, value) => ({ name, type, shape: [], data: [value] });

/** Each layer averages eight values, by weights that are all `top`. Only saturation makes a bright tile darker. */
function averagingModel(nodes, { top = 127, signed = false, opset } = {}) {
  const data = Array(SIDE * SIDE).fill(top);
  const weights = [
    scalar("scale", "float32", 1 / 255),
    signed ? scalar("zero", "int8", -128) : scalar("zero", "uint8", 0),
    scalar("weightScale", "float32", 1 / top / SIDE),
    scalar("weightZero", "int8", 0),
    { name: "kernel", type: "int8", shape: [SIDE, SIDE, 1, 1], data },
    { name: "matrix", type: "int8", shape: [SIDE, SIDE], data },
  ];
  return onnx({
    inputs: [{ name: "image", shape: SHAPE }],
    outputs: [{ name: "out", shape: SHAPE }],
    nodes,
    weights,
    opset,
  });
}

const quantize = (from, to) => ["QuantizeLinear", [from, "scale", "zero"], to];
const dequantize = (from, to) => ["DequantizeLinear", [from, "scale", "zero"], to];

function inQdq(layers) {
  const convolutions = Array.from({ length: layers }, (_, i) => [
    dequantize(`q${i}`, `x${i}`),
    ["DequantizeLinear", ["kernel", "weightScale", "weightZero"], `w${i}`],
    ["Conv", [`x${i}`, `w${i}`], `y${i}`],
    quantize(`y${i}`, `q${i + 1}`),
  ]);
  return [quantize("image", "q0"), ...convolutions.flat(), dequantize(`q${layers}`, "out")];
}

function inOperators(...operators) {
  const layers = operators.map((operator, i) => {
    const weights = operator === "QLinearConv" ? "kernel" : "matrix";
    return [operator, [`q${i}`, "scale", "zero", weights, "weightScale", "weightZero", "scale", "zero"], `q${i + 1}`];
  });
  return [quantize("image", "q0"), ...layers, dequantize(`q${layers.length}`, "out")];
}

const dynamically = (operator, weights) => [
  ["DynamicQuantizeLinear", "image", ["q", "ownScale", "ownZero"]],
  [operator, ["q", weights, "ownZero", "weightZero"], "sums"],
  ["Cast", "sums", "floats", { to: 1 }],
  ["Mul", ["ownScale", "weightScale"], "gain"],
  ["Mul", ["floats", "gain"], "out"],
];

describe("a model with 8-bit weights", () => {
  it.each([
    ["QDQ", inQdq(1)],
    ["QDQ with int8 activations", inQdq(1), { signed: true }],
    ["QDQ with shared weights", inQdq(2)],
    ["QLinearConv", inOperators("QLinearConv")],
    ["QLinearConv with int8 activations", inOperators("QLinearConv"), { signed: true }],
    ["QLinearConv with shared weights", inOperators("QLinearConv", "QLinearConv")],
    ["QLinearMatMul of opset 21", inOperators("QLinearMatMul"), { opset: 21 }],
    ["QLinearMatMul with int8 activations", inOperators("QLinearMatMul"), { signed: true }],
    ["MatMulInteger", dynamically("MatMulInteger", "matrix")],
    ["ConvInteger", dynamically("ConvInteger", "kernel")],
  ])("does not saturate as %s", async (_, nodes, settings) => {
    const bands = Array.from({ length: SIDE }, (_, i) => `B0${i + 1}`);
    const item = writeModel(makeFolder(), {
      model: averagingModel(nodes, settings),
      task: "regression",
      bands,
      size: SIDE,
    });
    const runner = await openRunner(nodePlatform, item, { provider: "cpu", threads: 1, rewrite: false });
    const image = { type: "float32", dims: SHAPE, data: new Float32Array(SIDE ** 3).fill(BRIGHT) };
    const { out } = await runner.sessionPool.infer({ image }).finally(runner.close);
    for (const value of new Set(out.data)) expect(value).toBeCloseTo(BRIGHT, 2);
  });
});

it("leaves weights of 7 bits signed, which is faster", () => {
  const findType = (top) => {
    const graph = decodeGraph(unsignWeights(averagingModel(inOperators("QLinearMatMul"), { top }), {}));
    return graph.initializers.get(graph.producers.get("q1").input[3]).dataType;
  };
  const [UINT8, INT8] = [2, 3];
  expect([64, 65].map(findType)).toEqual([INT8, UINT8]);
});

it.each([
  ["x64", "avx2", true],
  ["x64", "", true],
  ["x64", "avx2 avx512bw", true],
  ["x64", "avx2 avx_vnni", false],
  ["x64", "avx2 avx512bw avx512_vnni", false],
  ["arm64", "", false],
])("tells whether %s with [%s] can saturate", (arch, features, expected) => {
  expect(canSaturate(arch, features.split(" "))).toBe(expected);
});
