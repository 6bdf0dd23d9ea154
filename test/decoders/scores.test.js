import { describe, expect, it } from "vitest";
import { decoder as classification } from "../../src/decoders/classification.js";
import { onnx } from "../support/onnx.js";
import { AS_IS, logit, makeModel, makeRow, makeScene, run, runToRaster, SIGMOID, SOFTMAX } from "./support.js";

const scoresOf = ({ features }) => features.map(({ properties }) => [properties.class, properties.score]);
const classifier = { task: "classification" };

describe("a graph that gives probabilities", () => {
  const p = ["Sigmoid", "x", "p"];
  const ENDS = {
    "a mean": [p, ["Add", ["p", "p"], "sum"], ["Div", ["sum", "2"], "y"]],
    "a weighted sum": [p, ["Mul", ["p", "0.25"], "a"], ["Mul", ["0.75", "p"], "b"], ["Add", ["a", "b"], "y"]],
    "a rounding": [p, ["Mul", ["p", "10"], "a"], ["Round", "a", "b"], ["Div", ["b", "10"], "y"]],
  };
  const imagery = makeRow([[logit(0.1)], [logit(0.8)]]);

  it.each(Object.keys(ENDS))("is not activated again after %s", async (end) => {
    const regions = await run(makeModel(1, ENDS[end]), imagery);
    expect([scoresOf(regions), regions.warnings]).toEqual([[["bright", 0.8]], []]);
    const cells = await run(makeModel(1, ENDS[end], classifier), makeScene(1, logit(0.1)));
    expect(scoresOf(cells)).toEqual([["background", 0.9]]);
  });

  it("is not activated again when its item names the activation", async () => {
    const properties = { "mlm:hyperparameters": { "inference.activation": "sigmoid" } };
    expect(await runToRaster(makeModel(1, SIGMOID, { properties }), imagery)).toEqual([0, 1]);
  });

  it("gets a warning when they are percentages", async () => {
    const { warnings } = await run(makeModel(1, [p, ["Mul", ["p", "100"], "y"]]), imagery);
    expect(warnings).toEqual([expect.stringContaining("scores reach 80")]);
  });

  it("gets a warning when they are bytes", async () => {
    const model = onnx({
      inputs: [{ name: "x", shape: ["N", 2, 64, 64] }],
      outputs: [{ name: "logits", type: "uint8" }],
      nodes: [p, ["QuantizeLinear", ["p", "step"], "logits"]],
      weights: [{ name: "step", shape: [], data: [1 / 255] }],
    });
    const bytes = { ...makeModel(2, AS_IS, { classes: ["roof", "road"] }), model };
    expect((await run(bytes, makeScene(2, 20))).warnings).toEqual([expect.stringContaining("scores reach 255")]);
  });

  it("gets a warning when only its values show it", async () => {
    const hidden = makeModel(1, [p, ["Einsum", "p", "y", { equation: "nchw->nchw" }]]);
    expect((await run(hidden, imagery)).warnings).toEqual([expect.stringContaining("--activation none")]);
    expect((await run(hidden, imagery, { activation: "none" })).warnings).toEqual([]);
    expect((await run(makeModel(1, AS_IS), imagery)).warnings).toEqual([]);
  });
});

describe("a threshold on a class beside the background", () => {
  const chances = [0.1, 0.3, 0.6, 0.95];
  const pairs = chances.map((chance) => [logit(1 - chance), logit(chance)]);
  const halved = pairs.map((pair) => pair.map((value) => value / 2));

  it.each([
    ["logits", AS_IS, halved, {}],
    ["a softmax", SOFTMAX, halved, {}],
    ["sigmoids", SIGMOID, pairs, {}],
    ["logits for sigmoids", AS_IS, pairs, { activation: "sigmoid" }],
  ])("cuts that class's probability, from %s", async (_form, nodes, pixels, options) => {
    const cutAt = (threshold) => runToRaster(makeModel(2, nodes), makeRow(pixels), { ...options, threshold });
    expect(await cutAt(0.2)).toEqual([0, 1, 1, 1]);
    expect(await cutAt(undefined)).toEqual([0, 0, 1, 1]);
    expect(await cutAt(0.9)).toEqual([0, 0, 0, 1]);
  });

  it("does so when the background comes last, and when the classes have no names", async () => {
    const last = makeModel(2, AS_IS, { classes: ["roof", "background"] });
    expect(await runToRaster(last, makeRow(halved), { threshold: 0.2 })).toEqual([0, 0, 0, 1]);
    expect(await runToRaster(makeModel(2, AS_IS, { classes: [] }), makeRow(halved), { threshold: 0.2 })).toEqual([
      0, 1, 1, 1,
    ]);
  });

  it("leaves the rest to the background, and each its own score", async () => {
    const options = { threshold: 0.2, classes: ["background", "bright"] };
    expect(scoresOf(await run(makeModel(2, AS_IS), makeRow(halved.slice(0, 2)), options))).toEqual([
      ["background", 0.9],
      ["bright", 0.3],
    ]);
  });

  it("decides a classifier's cell", async () => {
    const cutAt = async (threshold, pixel) =>
      scoresOf(await run(makeModel(2, AS_IS, classifier), makeScene(2, pixel), { threshold }));
    expect(await cutAt(0.2, halved[1])).toEqual([["bright", 0.3]]);
    expect(await cutAt(0.9, halved[2])).toEqual([["background", 0.4]]);
  });

  it("is said to be idle when neither class is the background", async () => {
    const { warnings } = await run(makeModel(2, AS_IS, { classes: ["clear", "cloud"] }), makeRow(halved), {
      threshold: 0.2,
    });
    expect(warnings).toEqual([expect.stringContaining("--threshold 0.2 changes nothing")]);
  });
});

describe("NaN from a model", () => {
  /** NaN where a value is negative. */
  const ROOT = [["Sqrt", "x", "y"]];
  const imagery = makeRow([
    [9, 4],
    [4, 9],
    [-1, 9],
    [9, -1],
  ]);
  const nanWarning = [expect.stringContaining("NaN")];

  it.each([
    ["two classes", { classes: ["land", "water"] }, {}, [0, 1, 255, 255]],
    ["a cut", {}, { threshold: 0.3 }, [0, 1, 255, 255]],
    ["turned views", {}, { tta: true }, [0, 1, 255, 255]],
    ["multi-label", { classes: ["a", "b"] }, { activation: "sigmoid" }, [1, 1, 1, 1, 255, 255, 255, 255]],
    ["regression", { task: "regression" }, {}, [3, 2, 2, 3, Number.NaN, 3, 3, Number.NaN]],
  ])("is nodata, with a warning, for %s", async (_head, settings, options, expected) => {
    const { raster, warnings } = await run(makeModel(2, ROOT, settings), imagery, options, { raster: true });
    expect([[...raster], warnings]).toEqual([expected, nanWarning]);
  });

  it.each(["classification", "embedding"])("leaves a cell out of a %s, and warns once", async (task) => {
    const scene = makeScene(2, (x) => (x < 64 ? 4 : -1), { width: 192 });
    const nodes = [
      ["GlobalAveragePool", "x", "mean"],
      ["Sqrt", "mean", "y"],
    ];
    const { features, warnings } = await run(makeModel(2, nodes, { task }), scene);
    expect([features.length, warnings]).toEqual([1, nanWarning]);
  });

  it("gets a warning from a detector", async () => {
    const model = onnx({
      inputs: [{ name: "x", shape: [1, 1, 64, 64] }],
      outputs: [{ name: "logits", shape: [1, 5, 16] }],
      nodes: [
        ["Sqrt", "x", "root"],
        ["Conv", ["root", "gains", "box"], "cells", { strides: [16, 16] }],
        ["Reshape", ["cells", "table"], "logits"],
      ],
      weights: [
        { name: "gains", shape: [5, 1, 1, 1], data: [0, 0, 0, 0, 0.1] },
        { name: "box", data: [32, 32, 20, 20, 0] },
        { name: "table", type: "int64", data: [1, 5, 16] },
      ],
    });
    const detector = { ...makeModel(1, AS_IS, { task: "object-detection", classes: ["tank"] }), model };
    const [sound, spoilt] = [
      await run(
        detector,
        makeScene(1, (x) => (x < 8 ? 81 : 0)),
      ),
      await run(detector, makeScene(1, -1)),
    ];
    expect([sound.features.length, sound.warnings]).toEqual([1, []]);
    expect([spoilt.features.length, spoilt.warnings]).toEqual([0, nanWarning]);
  });

  it("is normal where the imagery is missing", async () => {
    const ratio = makeModel(1, [["Div", ["x", "x"], "y"]], { task: "regression" });
    const { raster, warnings } = await run(ratio, makeRow([[5], [7]], { nodata: 7 }), {}, { raster: true });
    expect([[...raster], warnings]).toEqual([[1, Number.NaN], []]);
  });
});

it("gives a logit that overflowed its class", async () => {
  const nodes = [["Exp", "x", "y"]];
  const classes = ["background", "roof", "road"];
  for (const task of ["semantic-segmentation", "classification"]) {
    expect(scoresOf(await run(makeModel(3, nodes, { task, classes }), makeScene(3, [1, 100, 1])))).toEqual([
      ["roof", 1],
    ]);
  }
});

it("names a cell's scores, whatever the classes are called", () => {
  const classes = ["__proto__", "twin", "twin"].map((name, value) => ({ name, value }));
  const scores = [0, 2, 1, 7].map((value, rank) => [value, [0.612345, 0.2, 0.1, 0.05][rank]]);
  const [{ properties }] = classification.stitch({ classes }).add([{ scores }], { y: 0 });
  expect(JSON.stringify(properties)).toBe('{"scores":{"__proto__":0.6123,"twin":0.2,"class_7":0.05}}');
});
