// For the passes that change a graph's inputs and outputs.
import { expect } from "vitest";
import { randomFloats } from "../../bench/random.mjs";
import { openNodeSession } from "../../src/node/session.js";
import { decodeGraph, encodeGraph } from "../../src/rewrite/graph.js";
import { planRun } from "../../src/run/run.js";
import { openRunner } from "../../src/run/runner.js";
import { onnx } from "../support/onnx.js";

/** From `image` by a strided convolution to `small`, and by `nodes` from there to `logits`. */
export function makeNetwork({ classes = 2, stride = 2, nodes, weights = [], output, ...more }) {
  return onnx({
    inputs: [{ name: "image", shape: ["N", 3, "H", "W"] }],
    outputs: [{ name: "logits", shape: ["N", classes, "h", "w"], ...output }],
    nodes: [["Conv", ["image", "mix", "biases"], "small", { strides: [stride, stride] }], ...nodes],
    weights: [
      { name: "mix", shape: [classes, 3, 1, 1], data: randomFloats(3 * classes, -6, 6, 7) },
      { name: "biases", data: randomFloats(classes, -1, 1, 3) },
      ...weights,
    ],
    ...more,
  });
}

export const byScales = (scales, attributes = { mode: "linear" }) => ({
  nodes: [["Resize", ["small", "", "scales"], "logits", attributes]],
  weights: [{ name: "scales", data: [1, 1, ...scales] }],
});

/** As PyTorch exports `interpolate(small, size=image.shape[-2:])`. */
export const toInputSize = (attributes = { mode: "linear" }) => ({
  nodes: [
    ["Shape", "small", "leading", { end: 2 }],
    ["Shape", "image", "sides", { start: 2 }],
    ["Concat", ["leading", "sides"], "sizes", { axis: 0 }],
    ["Resize", ["small", "", "", "sizes"], "logits", attributes],
  ],
});

export function decodeAtOpset(bytes, opset = 17) {
  const graph = decodeGraph(bytes);
  graph.model.opsetImport[0].version = BigInt(opset);
  return decodeGraph(encodeGraph(graph));
}

/** A graph's raw outputs, on the CPU. */
export async function runGraph(graph, inputs, outputs = ["logits"]) {
  const spec = { model: encodeGraph(graph), ends: graph.ends, externalData: {}, outputs, provider: "cpu", threads: 1 };
  const session = await openNodeSession(spec);
  return session.run(inputs).finally(session.close);
}

export function expectClose(found, expected, error = 1e-4) {
  expect(found.length).toBe(expected.length);
  const isOff = (value, i) => !Object.is(value, expected[i]) && !(Math.abs(value - expected[i]) <= error);
  expect(found.findIndex(isOff)).toBe(-1);
}

/** All that a run gives, with its plan. Scores are apart from the rest, as they may differ by rounding. */
export async function runWhole(platform, item, scene, { probabilities, ...options }) {
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const runner = await openRunner(platform, item, { threads: 1, overlap: 8, ...options });
  const shapes = !["regression", "embedding"].includes(runner.model.task);
  const run = await planRun(runner, [scene], { warn, requested: { shapes, raster: true, probabilities } });
  const [features, values] = [[], []];
  try {
    for await (const batch of run.batches()) {
      for (const { properties, geometry } of batch.features) {
        features.push([properties.class, geometry]);
        values.push(properties.score);
      }
      for (const { data } of [...batch.rasters, ...(batch.probabilities ?? [])])
        for (const one of data) values.push(one);
    }
  } finally {
    await run.close();
    await runner.close();
  }
  const { pipeline, scenes, blocks } = run.plan;
  return { passes: runner.rewrite?.passes ?? [], values, exact: { features, warnings, pipeline, scenes, blocks } };
}
