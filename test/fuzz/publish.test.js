import { expect, it } from "vitest";
import { createMemorySource } from "../../src/io/bytes.js";
import { readGraph } from "../../src/model/onnx/graph.js";
import { readNetwork } from "../../src/model/onnx/network.js";
import { fromBioimageio } from "../../src/publish/init/bioimageio.js";
import { findGraphTraits } from "../../src/publish/init/graph-traits.js";
import { readNpy } from "../../src/publish/npy.js";
import { classifierModel, detectorModel } from "../publish/graphs.js";
import { encodeNpy } from "../support/bytes.js";
import { fuzz } from "../support/fuzz.js";

it("reads a damaged .npy file to an array of its shape, or our own error", async () => {
  const samples = ["<f4", ">i8", "<f2", "|b1"].map((descr, i) =>
    encodeNpy(new Uint8Array(192), [2, 3, 4], descr, i % 2 === 1),
  );
  const read = (bytes) => {
    const { shape, data } = readNpy(bytes, "x.npy");
    expect(data.length).toBe(shape.reduce((a, b) => a * b, 1));
  };
  await fuzz(samples, read, { runs: 1000 });
});

it("finds the traits of a damaged graph, or gives our own error", () => {
  const samples = [
    ...["Softmax", "Sigmoid"].map((activation) => detectorModel({ activation, classCount: 3 })),
    classifierModel([10, 40, -1]),
    classifierModel(["a", "b", "c"], { lookup: true }),
  ];
  return fuzz(samples, async (bytes) => {
    const file = createMemorySource("m", bytes);
    await findGraphTraits(await readNetwork(file), await readGraph(file, "m"));
  });
});

const space = { type: "space", size: { min: 64, step: 16 }, halo: 8 };
const axes = [{ type: "batch" }, { type: "channel", channel_names: ["a", "b"] }, { ...space, id: "y" }, space];
const steps = (key) => [
  { [key]: "scale_range", kwargs: { axes: "xy", min_percentile: 1, eps: 0.1 } },
  { [key]: "scale_linear", kwargs: { gain: [1, 2], offset: 3 } },
  { [key]: "clip", kwargs: { min: 0, max: 1 } },
];
const common = {
  name: "n",
  timestamp: "2020-01-01T00:00:00",
  cite: [{ doi: "1/2" }],
  authors: [{ name: "a" }],
  tags: ["t"],
};
const DESCRIPTIONS = [
  {
    format_version: "0.5.0",
    inputs: [{ id: "x", axes, preprocessing: steps("id"), test_tensor: { source: "x.npy", sha256: "00" } }],
    outputs: [{ id: "y", axes, postprocessing: [{ id: "sigmoid" }, { id: "binarize", kwargs: { threshold: 0.5 } }] }],
  },
  {
    format_version: "0.4.9",
    inputs: [
      { name: "x", axes: "bcyx", shape: { min: [1, 2, 8, 8], step: [0, 0, 8, 8] }, preprocessing: steps("name") },
    ],
    outputs: [
      {
        axes: "byx",
        halo: [0, 4, 4],
        shape: { scale: [1, 1, 1], offset: [0, -2, -2] },
        postprocessing: steps("name").slice(2),
      },
    ],
    test_outputs: ["y.npy"],
  },
].map((description) => ({ ...common, ...description, weights: { onnx: { source: "m.onnx" } } }));

const ODDITIES = [null, "", "x", -1, 0, 1e308, Number.NaN, Infinity, true, [], [[]], [1, 2, 3], {}, "__proto__"];

/** Changed bytes would seldom get past the YAML parser, and so it is the values that change. */
function spoil(node, random) {
  if (random() < 0.025) return ODDITIES[Math.floor(random() * ODDITIES.length)];
  if (Array.isArray(node)) return node.map((entry) => spoil(entry, random));
  return typeof node === "object"
    ? Object.fromEntries(Object.entries(node).map(([key, value]) => [key, spoil(value, random)]))
    : node;
}

it("translates a bioimage.io description with values of the wrong kind to an item, or our own error", async () => {
  const request = { overrides: {}, options: {}, guess() {}, warn() {} };
  const translate = (description) => fromBioimageio({ ...description }, "rdf.yaml", request);
  for (const description of DESCRIPTIONS) expect(translate(description).assets.model.href).toBe("m.onnx");
  await fuzz(DESCRIPTIONS, translate, { runs: 1000, damage: spoil });
});
