import { describe, expect, it, vi } from "vitest";
import { stringify } from "yaml";
import { InferError } from "../../src/errors.js";
import { createMemorySource } from "../../src/io/bytes.js";
import { parseArithmetic } from "../../src/model/arithmetic.js";
import { compileExpression } from "../../src/model/expression.js";
import { readGraph } from "../../src/model/onnx/graph.js";
import { ProblemReport } from "../../src/model/report.js";
import { checkModel } from "../../src/plan/load.js";
import { makeContext } from "../model/support.js";
import { fuzz, isRefusal } from "../support/fuzz.js";
import { makeItem, onnx, thresholdModel } from "../support/onnx.js";

const model = thresholdModel();
const unchecked = { "file:checksum": null };
const rich = makeItem(model, {
  bands: ["red", { name: "nir" }, { name: "ndvi", format: "rio-calc", expression: "(nir - red) / (nir + red)" }],
  input: {
    value_scaling: [
      { type: "z-score", mean: 1, stddev: 2 },
      { type: "clip", minimum: 0, maximum: 1 },
      { type: "processing", format: "gdal-calc", expression: "A*A" },
    ],
    resize_type: "interpolation-area",
    pre_processing_function: [{ format: "gdal-calc", expression: "A + B, B, C" }],
  },
  properties: {
    bands: [{ name: "red", scale: 2, spatial_resolution: 10 }],
    deprecated: true,
    "mlm:hyperparameters": {
      "inference.halo": 4,
      "inference.tile_scaling": "stretch",
      "inference.tile_scaling_percentiles": [1, 99],
    },
  },
  asset: unchecked,
});
const dlm = {
  properties: {
    "dlm:inputs": {
      input_tensors: { batch: 1, dim: 3 },
      scaling_factor: 2,
      "normalization:mean": [1, 2, 3],
      selected_bands: [2, 0, 1],
    },
    "dlm:outputs": {
      task: "semantic segmentation",
      dont_care_index: 0,
      number_of_classes: 2,
      class_name_mapping: [{ 0: "a" }],
    },
  },
  assets: [{ model: { href: "model.onnx" } }],
};
const draft = {
  "mlm:input": [
    {
      bands: ["a", "b", "c"],
      input_array: { shape: [-1, 3, 64, 64], dim_order: "bchw" },
      norm_type: "z_score",
      statistics: { mean: [1, 2, 3], stddev: [1] },
    },
  ],
  "mlm:output": [{ task: "regression", result_array: [{ shape: [-1, 2] }] }],
  "mlm:runtime": [{ asset: { href: "model.onnx" } }],
};

/** A problem keeps no cause, and so the errors are looked at as they become problems. */
const caught = vi.spyOn(ProblemReport.prototype, "caught");

/** Inspection never throws. It gives an error, or else a model that fills its inputs with finite numbers. */
async function inspect(source, files) {
  caught.mockClear();
  const context = makeContext(files, { offline: true, allowDirs: [] });
  const { model, resolved, problems } = await checkModel(source, {}, context).catch((cause) => {
    throw new Error("Inspection threw.", { cause });
  });
  for (const [, error] of caught.mock.calls) if (!isRefusal(error)) throw error;
  const fault = problems.find(({ level }) => level === "error");
  expect(model === undefined).toBe(fault !== undefined);
  if (fault) throw new InferError("item", fault.message);
  const { bands, derive, mix, scaling } = resolved.preprocessing;
  const taken = resolved.inputs.reduce((sum, { times, channels }) => sum + times * channels, 0);
  expect((mix ?? derive ?? bands).length * resolved.dates).toBe(taken);
  expect(scaling).toHaveLength((derive ?? bands).length * resolved.dates);
  expect(JSON.stringify(resolved.preprocessing)).not.toMatch(/[:,[]null/);
}

const ODD = [
  null,
  true,
  -1,
  0,
  0.5,
  1e308,
  1e-320,
  2 ** 31,
  "",
  "x",
  "-1",
  "__proto__",
  [],
  [[]],
  [null],
  {},
  [{}],
  [1, "a"],
];

/** A copy with a few values replaced, repeated or removed. */
function damaged(item, random) {
  const copy = structuredClone(item);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const places = (node) =>
    typeof node === "object" && node ? Object.keys(node).flatMap((key) => [[node, key], ...places(node[key])]) : [];
  for (let edits = pick([1, 1, 2, 4]); edits > 0; edits--) {
    const [holder, key] = pick(places(copy)) ?? [copy, "x"];
    holder[key] = structuredClone(
      pick([...ODD, undefined, [holder[key], holder[key]], [holder[key]].flat().flatMap((entry) => [entry, entry])]),
    );
  }
  return copy;
}

describe("damaged input", () => {
  it("in an item's text is told as a problem", async () => {
    const samples = [JSON.stringify(rich), stringify(rich)].map((text) => Buffer.from(text));
    await fuzz(samples, (bytes) => inspect("/m/item", { item: bytes, "model.onnx": model }), { runs: 100 });
  });

  it("in an item's values is told as a problem", () =>
    fuzz([rich, dlm, draft], (item) => inspect(item, { "model.onnx": model }), { runs: 300, damage: damaged }));

  it("in an ONNX file or its metadata is told as a problem", async () => {
    const samples = [
      thresholdModel({
        metadata: { author: "Ultralytics", task: "detect", imgsz: "[64, 64]", names: "{0: 'a', 1: \"b\"}" },
      }),
      thresholdModel({ metadata: { model_type: '"Segmentor"', standardization_std: "[1, 2, 3]", tiles_overlap: "5" } }),
    ];
    await fuzz(samples, (bytes) => inspect("/m/model.onnx", { "model.onnx": bytes }));
    await fuzz([model], (bytes) => inspect(rich, { "model.onnx": bytes }));
  });

  it("in a nested graph gives our own error", async () => {
    const branch = { nodes: [["Constant", [], "c", { value: { shape: [1], location: "w" } }]] };
    const nested = onnx({
      inputs: [{ name: "x" }],
      outputs: [{ name: "y" }],
      nodes: [["If", "x", "y", { then_branch: branch }]],
    });
    await fuzz([nested], (bytes) => readGraph(createMemorySource("m", bytes), "m"));
  });

  it("in an expression gives our own error", async () => {
    const samples = [
      "where((A > 1) & ~(B <= 2.5e1), -A ** 2 // 3, np.clip(B % A, 0, 1))",
      "log(A), B | 4",
      "(asarray (where (> (read 1 2) 0) (- A) -1.5) (+ (read 1) 2 B))",
    ];
    const values = [Float32Array.of(1, 2)];
    await fuzz(
      samples.map((text) => Buffer.from(text)),
      (bytes) => {
        const expressions = parseArithmetic(Buffer.from(bytes).toString(), () => ({ input: 0 }));
        for (const expression of expressions) expect(compileExpression(expression)(values, 2)).toHaveLength(2);
      },
      { runs: 1000 },
    );
  });
});
