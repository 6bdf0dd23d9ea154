import { describe, expect, it } from "vitest";
import { openWithFallback } from "../../src/engine/rewritten-session.js";
import { openNodeSession } from "../../src/node/session.js";
import { replaceNodes } from "../../src/rewrite/edit.js";
import { choosePasses } from "../../src/run/rewrite/choose-passes.js";
import { onnx } from "../support/onnx.js";

const AXES = ["batch", "band", "height", "width"];

/** Two logits from a 3 by 3 convolution, and then `last`. */
function makeModel({ last = ["Identity", "logits", "out"], bias = 0, shape = ["N", 3, "H", "W"], more = [] } = {}) {
  return onnx({
    inputs: [{ name: "image", shape }],
    outputs: [{ name: "out" }],
    nodes: [["Conv", ["image", "kernel", "bias"], "logits", { pads: [1, 1, 1, 1] }], last],
    weights: [
      { name: "kernel", shape: [2, 3, 3, 3], data: Array.from({ length: 54 }, (_, i) => Math.sin(i * i)) },
      { name: "bias", data: [bias, 0] },
      ...more,
    ],
  });
}

/** A pass that puts `change` after the convolution. */
const changing = (name, change) => ({
  name,
  apply: (graph) =>
    replaceNodes(graph, (node, emit) => {
      if (node.opType !== "Conv") return;
      const convolved = emit.freshName();
      emit.keep({ ...node, output: [convolved] });
      emit.node("Identity", [change(convolved, emit)], {}, node.output[0]);
    }),
});
const scaling = (name, gain) =>
  changing(name, (x, emit) => emit.node("Mul", [x, emit.constant(Float32Array.of(gain))]));

const rounding = scaling("rounding", 1 + 2 ** -23);
const inexact = scaling("inexact", 1.001);

async function listKept(passes, { model = makeModel(), provider = "cpu", open = openNodeSession, ...trial } = {}) {
  const spec = { name: "test", model, externalData: {}, outputs: ["out"], provider, threads: 1 };
  const request = {
    context: { provider, runtime: "native", outputs: spec.outputs },
    trial: {
      inputs: [{ name: "image", type: "float32", axes: AXES, times: 1, channels: 3 }],
      auxiliary: [],
      tile: { fixed: false },
      ranges: [1],
      batches: [2, 1].map((size) => ({ size, fixed: false })),
      detector: false,
      ...trial,
    },
  };
  return (await choosePasses(spec, request, open, passes))?.passes;
}

describe("the trial of a rewrite", () => {
  it("keeps one that changes only the rounding", async () => {
    expect(await listKept([rounding])).toEqual(["rounding"]);
  });

  it.each([
    ["is a thousandth off", inexact],
    [
      "mixes up the tiles of a batch",
      changing("", (x, emit) => emit.node("Slice", [x, ...[-1, -9, 0, -1].map((value) => emit.constant([value]))])),
    ],
    [
      "is wrong only in the last column",
      changing("", (x, emit) => {
        const cut = emit.node("Pad", [x, emit.constant([0, 0, 0, 0, 0, 0, 0, -1])]);
        return emit.node("Pad", [cut, emit.constant([0, 0, 0, 0, 0, 0, 0, 1])], { mode: "edge" });
      }),
    ],
    ["cannot be loaded", changing("", (x, emit) => emit.node("Unheard", [x]))],
    ["fails when it runs", changing("", (x, emit) => emit.node("Reshape", [x, emit.constant([7])]))],
    ["throws", changing("", () => JSON.parse(""))],
  ])("refuses one that %s", async (_, pass) => {
    expect(await listKept([pass])).toBeUndefined();
  });

  it("keeps the passes that hold when another does not", async () => {
    expect(await listKept([rounding, inexact, scaling("exact", 1)])).toEqual(["rounding", "exact"]);
  });

  it("keeps nothing when the result is too saturated to show a fault", async () => {
    const last = ["Softmax", "logits", "out", { axis: 1 }];
    expect(await listKept([rounding], { model: makeModel({ last }) })).toEqual(["rounding"]);
    expect(await listKept([rounding], { model: makeModel({ last, bias: 15 }) })).toBeUndefined();
  });

  it("finds a size and a batch that the graph takes, whatever it declares", async () => {
    const more = [{ name: "shape", type: "int64", data: [1, 2, 224, 224] }];
    const model = makeModel({ last: ["Reshape", ["logits", "shape"], "out"], more });
    expect(await listKept([rounding], { model })).toEqual(["rounding"]);
  });

  it("fills the batch of a graph of fixed size", async () => {
    const model = makeModel({ shape: [3, 3, 20, 30] });
    const fixed = { tile: { width: 30, height: 20, fixed: true }, batches: [{ size: 3, fixed: true }] };
    expect(await listKept([rounding, inexact], { model, ...fixed })).toEqual(["rounding"]);
  });

  it("gives no verdict when memory runs out", async () => {
    const model = makeModel();
    const open = (spec) => (spec.model === model ? openNodeSession(spec) : Promise.reject(new Error("std::bad_alloc")));
    await expect(listKept([rounding], { model, open })).rejects.toThrow("bad_alloc");
  });

  it("lets a GPU round coarsely, but holds the graph to the CPU's rounding", async () => {
    const onGpu = (gain) => ({
      provider: "cuda",
      async open(spec) {
        const session = await openNodeSession({ ...spec, provider: "cpu" });
        const distort = ({ out }) => ({ out: { ...out, data: out.data.map((value) => value * gain) } });
        return spec.provider === "cpu" ? session : { ...session, run: (inputs) => session.run(inputs).then(distort) };
      },
    });
    expect(await listKept([rounding, inexact], onGpu(1.002))).toEqual(["rounding"]);
    expect(await listKept([rounding], onGpu(1.1))).toBeUndefined();
  });
});

describe("a session of a rewritten graph", () => {
  /** Each stand-in answers with its model's name. */
  async function openStandIns(rewritten) {
    const open = new Set();
    async function openSession({ model }) {
      if (model === "unloadable") throw new Error("no such operator");
      open.add(model);
      const run = async () => (model === "failing" ? Promise.reject(new Error("no kernel")) : model);
      return { run, close: async () => void open.delete(model) };
    }
    const spec = {
      model: "original",
      batching: { size: 1 },
      rewritten: { model: rewritten, weights: "", step: 32, spatialAxes: { image: [1, 2] } },
    };
    const { run, close } = await openWithFallback(openSession, spec);
    return { open, close, run: (height, width) => run({ image: { dims: [1, height, width, 3] } }) };
  }

  it("opens the original only for a size that is no multiple of its step", async () => {
    const { open, run, close } = await openStandIns("rewritten");
    expect(await run(64, 96)).toBe("rewritten");
    expect([...open]).toEqual(["rewritten"]);
    expect([await run(64, 250), await run(250, 64), await run(32, 32)]).toEqual(["original", "original", "rewritten"]);
    await close();
    expect([...open]).toEqual([]);
  });

  it.each(["unloadable", "failing"])("leaves the work to the original when it is %s", async (model) => {
    expect(await (await openStandIns(model)).run(64, 64)).toBe("original");
  });
});
