import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadRuntime } from "../../src/node/session.js";
import { decodeGraph, encodeGraph } from "../../src/rewrite/graph.js";
import { foldUpsampling } from "../../src/rewrite/passes/fold-upsampling.js";
import { freezeWeights } from "../../src/rewrite/passes/freeze-weights.js";
import { mixBeforeResize } from "../../src/rewrite/passes/mix-before-resize.js";
import { useWinograd } from "../../src/rewrite/passes/winograd.js";
import { inferShapes } from "../../src/rewrite/shapes/infer.js";
import { onnx } from "../support/onnx.js";
import { buildGraph, drawValues, randomGraphs } from "./random-graphs.js";

const { InferenceSession, Tensor } = loadRuntime();
const CONTEXT = { provider: "cpu", avx512: false };

async function run(model, dims) {
  const session = await InferenceSession.create(model, { intraOpNumThreads: 1, logSeverityLevel: 4 });
  const count = dims.reduce((a, b) => a * b);
  return session.run({ image: new Tensor(drawValues(count, 1), dims) }).finally(() => session.release());
}

async function expectSameOutputs(rewritten, original, dims) {
  const [found, expected] = [await run(encodeGraph(rewritten), dims), await run(original, dims)];
  for (const [name, { data, dims }] of Object.entries(expected)) {
    expect(found[name].dims).toEqual(dims);
    const largest = data.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const error = data.reduce((most, value, i) => Math.max(most, Math.abs(value - found[name].data[i])), 0);
    expect(error).toBeLessThanOrEqual(1e-4 * largest);
  }
}

const chooseDims = ({ batch, cells, levels }) => [batch, 3, ...cells.map((count) => count * 2 ** levels.length)];
const countNodes = ({ body }, operator) => body.node.filter(({ opType }) => opType === operator).length;

describe("on random graphs", () => {
  const ALL = [freezeWeights, mixBeforeResize, foldUpsampling, useWinograd];

  it.each([...ALL.map((pass) => [pass.name, [pass]]), ["all in turn", ALL]])(
    "%s gives the original's outputs",
    async (_, passes) => {
      let rewrites = 0;
      const property = fc.asyncProperty(randomGraphs, async (recipe) => {
        const model = buildGraph(recipe);
        const original = decodeGraph(model);
        const rewritten = passes.reduce((graph, pass) => pass.apply(graph, CONTEXT), original);
        if (rewritten === original) return;
        rewrites++;
        await expectSameOutputs(rewritten, model, chooseDims(recipe));
      });
      await fc.assert(property, { seed: 16, numRuns: 120 });
      expect(rewrites).toBeGreaterThan(15);
    },
  );

  it("infers the shape of every image", async () => {
    const property = fc.asyncProperty(randomGraphs, async (recipe) => {
      const model = buildGraph(recipe, true);
      const shapes = inferShapes(decodeGraph(model));
      expect(shapes.step).toBe(recipe.fixed ? 1 : 2 ** recipe.levels.length);
      const dims = chooseDims(recipe);
      const given = { batch: dims[0], height: dims[2], width: dims[3] };
      const evaluate = (length) => (length.axis ? length.scale * given[length.axis] + length.offset : length);
      for (const [name, tensor] of Object.entries(await run(model, dims)))
        expect(shapes.get(name).dims.map(evaluate)).toEqual(tensor.dims);
    });
    await fc.assert(property, { seed: 16, numRuns: 60 });
  });
});

/** A graph from an image of `channels` to "out". A weight is given by its shape, unless it has data. */
function makeModel(channels, nodes, weights, size = ["H", "W"]) {
  const toWeight = ([name, shape]) =>
    shape.data
      ? { name, ...shape }
      : {
          name,
          shape,
          data: drawValues(
            shape.reduce((a, b) => a * b),
            7,
          ),
        };
  const inputs = [{ name: "image", shape: ["N", channels, ...size] }];
  return onnx({ inputs, outputs: [{ name: "out" }], nodes, weights: Object.entries(weights).map(toWeight) });
}

const PADDED = { pads: [1, 1, 1, 1] };
const scaleBy = (scale) => ({ data: [1, 1, scale, scale] });

describe("folding upsampling", () => {
  const upsampleAndConvolve = (scale, size) =>
    makeModel(
      16,
      [
        ["Resize", ["image", "", "scales"], "large"],
        ["Conv", ["large", "w"], "out", PADDED],
      ],
      { scales: scaleBy(scale), w: [8, 16, 3, 3] },
      size,
    );

  it("leaves no Resize, and none of the old weights", () => {
    const folded = foldUpsampling.apply(decodeGraph(upsampleAndConvolve(2)), CONTEXT);
    expect([countNodes(folded, "Resize"), folded.initializers.has("w")]).toEqual([0, false]);
  });

  it.each([3, 2.0625])("leaves a scale of %d alone, even where it doubles the size", (scale) => {
    const graph = decodeGraph(upsampleAndConvolve(scale, [15, 15]));
    expect(foldUpsampling.apply(graph, CONTEXT)).toBe(graph);
  });

  it("holds only for even sizes when the Resize goes back to the input's size", () => {
    const nodes = [
      ["MaxPool", "image", "small", { kernel_shape: [2, 2], strides: [2, 2] }],
      ["Shape", "image", "size"],
      ["Resize", ["small", "", "", "size"], "large"],
      ["Conv", ["large", "w"], "out", PADDED],
    ];
    expect(foldUpsampling.apply(decodeGraph(makeModel(16, nodes, { w: [8, 16, 3, 3] })), CONTEXT).step).toBe(2);
  });

  it.each([
    ["an activation and a head", [["Conv", ["active", "head"], "out"]], { Relu: 4, Conv: 8 }],
    ["no head that widens", [["Conv", ["active", "wide"], "out"]], { Relu: 4, Conv: 5 }],
    ["nothing that mixes pixels", [["MaxPool", "active", "out", { kernel_shape: [2, 2] }]], { Relu: 4, MaxPool: 1 }],
    ["nothing past a tensor that two nodes read", [["Mul", ["mixed", "active"], "out"]], { Relu: 1 }],
  ])("applies %s to each phase", async (_, last, counts) => {
    const nodes = [
      ["Resize", ["image", "", "scales"], "large"],
      ["Conv", ["large", "w"], "mixed", PADDED],
      ["Relu", "mixed", "active"],
      ...last,
    ];
    const model = makeModel(16, nodes, {
      scales: scaleBy(2),
      w: [8, 16, 3, 3],
      head: [2, 8, 1, 1],
      wide: [9, 8, 1, 1],
    });
    const folded = foldUpsampling.apply(decodeGraph(model), CONTEXT);
    for (const [operator, count] of Object.entries(counts)) expect(countNodes(folded, operator)).toBe(count);
    await expectSameOutputs(folded, model, [2, 16, 5, 3]);
  });

  it("keeps a Resize that only a branch of an If still reads", async () => {
    const branch = (operator) => ({ nodes: [[operator, ["large", "mixed"], "inner"]], outputs: [{ name: "inner" }] });
    const nodes = [
      ["Resize", ["image", "", "scales"], "large"],
      ["Conv", ["large", "w"], "mixed", PADDED],
      ["If", "yes", "out", { then_branch: branch("Add"), else_branch: branch("Sub") }],
    ];
    const model = makeModel(16, nodes, { scales: scaleBy(2), w: [16, 16, 3, 3], yes: { type: "bool", data: [1] } });
    const folded = foldUpsampling.apply(decodeGraph(model), CONTEXT);
    expect(countNodes(folded, "Conv")).toBe(4);
    await expectSameOutputs(folded, model, [1, 16, 5, 3]);
  });
});

describe("convolving before a Resize", () => {
  // Nothing is known of what an Einsum gives, as nothing is of a transformer's blocks.
  const makeHead = (first, second) =>
    makeModel(
      3,
      [
        ["Einsum", ["image", "a"], "one", { equation: "nchw,kc->nkhw" }],
        ["Einsum", ["image", "b"], "two", { equation: "nchw,kc->nkhw" }],
        ["Resize", ["one", "", "scales"], "large one", { mode: "linear" }],
        ["Resize", ["two", "", "scales"], "large two", { mode: "linear" }],
        ["Concat", ["large one", "large two"], "joined", { axis: 1 }],
        ["Conv", ["joined", "w"], "out"],
      ],
      { a: [first, 3], b: [second, 3], scales: scaleBy(4), w: [5, first + second, 1, 1] },
    );

  it("shares the channels equally among parts of unknown shape", async () => {
    const swapped = mixBeforeResize.apply(decodeGraph(makeHead(64, 64)), CONTEXT);
    expect(countNodes(swapped, "Conv")).toBe(2);
    await expectSameOutputs(swapped, makeHead(64, 64), [2, 3, 3, 5]);
  });

  it("gives a graph that fails, and no wrong answer, when they are not equal", async () => {
    const swapped = mixBeforeResize.apply(decodeGraph(makeHead(96, 32)), CONTEXT);
    await expect(run(encodeGraph(swapped), [1, 3, 3, 5])).rejects.toThrow(/channels/);
  });
});

describe("Winograd's convolution", () => {
  const makeLayer = (channels, size) =>
    makeModel(channels, [["Conv", ["image", "w"], "out", PADDED]], { w: [channels, channels, 3, 3] }, size);

  it("holds where the last patches overhang", async () => {
    const rewritten = useWinograd.apply(decodeGraph(makeLayer(64, [21, 18])), CONTEXT);
    expect(countNodes(rewritten, "Conv")).toBe(0);
    await expectSameOutputs(rewritten, makeLayer(64, [21, 18]), [2, 64, 21, 18]);
  });

  it.each([
    ["few channels", 32, [64, 64], {}],
    ["few pixels", 128, [8, 8], {}],
    ["an image too large for the cache", 64, [256, 256], {}],
    ["a GPU", 64, [64, 64], { provider: "cuda" }],
    ["AVX-512", 64, [64, 64], { avx512: true }],
  ])("is not used with %s", (_, channels, size, context) => {
    const graph = decodeGraph(makeLayer(channels, size));
    expect(useWinograd.apply(graph, { ...CONTEXT, ...context })).toBe(graph);
  });
});
