import { describe, expect, it } from "vitest";
import { createMemorySource } from "../../src/io/bytes.js";
import { readGraph } from "../../src/model/onnx/graph.js";
import { onnx, thresholdModel } from "../support/onnx.js";

const read = (bytes) => readGraph(createMemorySource("m", Buffer.from(bytes)), "m.onnx");
const ends = { inputs: [{ name: "x", shape: [1, 3, 8, 8] }], outputs: [{ name: "y" }] };

describe("reading a graph", () => {
  it("gives its ends and metadata, and takes no weight for an input", async () => {
    const bytes = onnx({
      inputs: [
        { name: "x", type: "uint8", shape: ["N", 3, -1, 300] },
        { name: "w", shape: [1] },
      ],
      outputs: [{ name: "y", type: "float16" }],
      nodes: [["Mul", ["x", "w"], "y"]],
      weights: [{ name: "w", data: [2] }],
      metadata: { names: "{0: 'bâti'}" },
    });
    expect(await read(bytes)).toEqual({
      inputs: [{ name: "x", type: "uint8", shape: [-1, 3, -1, 300] }],
      outputs: [{ name: "y", type: "float16", lastOperator: "Mul" }],
      metadata: { names: "{0: 'bâti'}" },
      externalData: [],
      hasNms: false,
    });
  });

  it.each([
    ["a slice of the rows that NMS kept", ["Slice", ["order", "zero", "most"], "kept"]],
    ["the best rows", ["TopK", ["order", "most"], ["best", "kept"]]],
    ["as many of the best rows as there are", ["TopK", ["order", "lesser"], ["best", "kept"]]],
    ["NMS itself", ["NonMaxSuppression", ["x", "order", "most"], "kept"]],
  ])("finds the limit of a table in %s", async (_, limiter) => {
    const bytes = onnx({
      ...ends,
      nodes: [
        ["Slice", ["x", "zero", "crop"], "cropped"],
        ["Conv", ["cropped", "w"], "order"],
        ["Shape", "order", "count"],
        ["Min", ["count", "most"], "lesser"],
        limiter,
        ["Slice", ["order", "zero", "columns"], "boxes"],
        ["Gather", ["boxes", "kept"], "y"],
      ],
      weights: Object.entries({ zero: 0, columns: 4, most: 25, crop: 64 }).map(([name, value]) => ({
        name,
        type: "int64",
        data: [value],
      })),
    });
    expect((await read(bytes)).outputs[0].rowLimits).toEqual([25]);
  });

  it("finds a NonMaxSuppression node inside a subgraph, and not a tensor of that name", async () => {
    const withBranch = (node) =>
      onnx({
        inputs: [{ name: "x", shape: [1] }],
        outputs: [{ name: "y" }],
        nodes: [["If", "x", "y", { then_branch: { nodes: [node] } }]],
      });
    expect((await read(withBranch(["NonMaxSuppression", ["boxes", "scores"], "kept"]))).hasNms).toBe(true);
    expect((await read(withBranch(["Identity", "x", "NonMaxSuppression"]))).hasNms).toBe(false);
  });

  it("steps over weights without reading them", async () => {
    const source = createMemorySource(
      "m",
      onnx({ ...ends, weights: [{ name: "w", data: new Float32Array(2 ** 20) }] }),
    );
    let bytes = 0;
    const counting = (offset, length) => {
      bytes += length;
      return source.read(offset, length);
    };
    expect((await readGraph({ size: source.size, read: counting }, "m")).inputs).toHaveLength(1);
    expect(bytes).toBeLessThan(source.size / 2);
  });

  it.each([
    ["Conv Sigmoid Cast Resize Transpose Squeeze", "Sigmoid"],
    ["Softmax Slice Reshape", "Softmax"],
    ["Softmax Log", "Log"],
    ["Softmax Log Exp", "Softmax"],
    ["Sigmoid Round Cast", "Sigmoid"],
    ["Greater Cast", "Sigmoid"],
    ["Sigmoid Clip GlobalAveragePool Flatten", "Sigmoid"],
    ["Conv GlobalAveragePool Flatten", "GlobalAveragePool"],
    ["Sigmoid Conv", "Conv"],
    ["Identity", "Identity"],
  ])("finds that %s ends in %s", async (chain, last) => {
    const operators = chain.split(" ");
    const name = (index) => (index === 0 ? "x" : index === operators.length ? "y" : `t${index}`);
    const nodes = operators.map((operator, index) => [operator, name(index), name(index + 1)]);
    expect((await read(onnx({ ...ends, nodes }))).outputs[0].lastOperator).toBe(last);
  });

  /** Nodes as "y=Add(a,b)". `p` and `q` are sigmoids, `s` a softmax, `f` features, and a number is a weight. */
  async function endOf(text) {
    const nodes = `p=Sigmoid(x) q=Sigmoid(x) s=Softmax(x) f=Conv(x) ${text}`.split(" ").map((node) => {
      const [output, operator, ...inputs] = node.split(/[=(,)]/).slice(0, -1);
      return [operator, inputs, output];
    });
    const numbers = new Set(nodes.flatMap(([, inputs]) => inputs).filter((name) => /\d/.test(name)));
    const weights = [...numbers].map((name) => ({ name, data: name.split(";").map(Number) }));
    return (await read(onnx({ ...ends, nodes, weights }))).outputs[0].lastOperator;
  }

  it.each([
    ["Sigmoid", "a=Add(p,q) y=Div(a,2)"],
    ["Sigmoid", "a=Mul(0.3,p) b=Mul(q,0.7) y=Sum(a,b)"],
    ["Sigmoid", "a=Concat(p,q) b=Mul(a,0.25;0.75) y=ReduceSum(b,1)"],
    ["Sigmoid", "a=Concat(p,q) b=ReduceSum(a) n=Shape(a) y=Div(b,n)"],
    ["Sigmoid", "a=Mul(p,255) b=Round(a) y=Div(b,255)"],
    ["Sigmoid", "a=Mul(p,q) y=Pow(a,0.5)"],
    ["Sigmoid", "a=Add(p,q) b=Mul(a,0.5) y=Sub(1,b)"],
    ["Sigmoid", "a=Greater(f,0) y=Where(a,p,0)"],
    ["Softmax", "a=Slice(s) b=Add(s,a) c=Mul(b,0.5) y=Resize(c)"],
    ["Softmax", "a=Sub(1,p) b=Unsqueeze(a) c=Unsqueeze(p) y=Concat(b,c)"],
    ["Softmax", "e=Exp(f) t=ReduceSum(e) y=Div(e,t)"],
    ["Softmax", "t=ReduceSum(p) u=Add(t,1e-6) y=Div(p,u)"],
    ["Softmax", "y=Clip(f,0,1)"],
    ["Softmax", "a=Tanh(f) b=Add(a,1) y=Mul(b,0.5)"],
    ["Add", "a=Mul(p,20) y=Add(a,-10)"],
    ["Sub", "y=Sub(p,q)"],
    ["Mul", "y=Mul(p,f)"],
    ["Mul", "a=Relu(f) y=Mul(p,a)"],
    ["Mul", "a=Greater(f,0) y=Mul(a,10)"],
    ["Log", "a=Sub(1,p) b=Div(p,a) y=Log(b)"],
    ["Clip", "y=Clip(f,-1,1)"],
    ["Mean", "y=Mean(p,f)"],
    ["Concat", "y=Concat(f,p)"],
    ["Concat", "y=Concat(y,y,x)"],
  ])("finds %s at the end of %s", async (last, nodes) => {
    expect(await endOf(nodes)).toBe(last);
  });

  it.each([
    ["a float", { value_float: { float: 10 } }],
    ["an integer", { value_int: 10 }],
    ["a float32 tensor", { value: { data: [10] } }],
    ["a float16 tensor", { value: { type: "float16", data: [0x4900] } }],
    ["an int64 tensor", { value: { type: "int64", data: [10] } }],
  ])("reads a Constant that holds %s", async (_form, attributes) => {
    const endAfter = async (operator) => {
      const nodes = [
        ["Constant", [], "ten", attributes],
        ["Sigmoid", "x", "p"],
        [operator, ["p", "ten"], "y"],
      ];
      return (await read(onnx({ ...ends, nodes }))).outputs[0].lastOperator;
    };
    expect([await endAfter("Div"), await endAfter("Sub")]).toEqual(["Sigmoid", "Sub"]);
  });

  it("finds external data in weights, constants and subgraphs", async () => {
    const side = (location) => ({ name: location, shape: [1], location });
    const nodes = [
      ["Constant", [], "c", { value: side("b") }],
      ["If", "c", "y", { then_branch: { nodes: [], weights: [side("c")] } }],
    ];
    expect((await read(onnx({ ...ends, nodes, weights: [side("a")] }))).externalData.sort()).toEqual(["a", "b", "c"]);
  });

  it.each([
    ["", "empty"],
    ["PK\x03\x04archive/data.pkl", "PyTorch"],
    [thresholdModel().subarray(0, 100), "truncated"],
    [Uint8Array.of(8, 8, 0x3a, 0xff, 0xff, 0xff, 0xff, 0x7f), "truncated"],
    [Uint8Array.of(8, 8), "0 graphs"],
  ])("says what a file is when it is no model (%#)", async (bytes, what) => {
    await expect(read(bytes)).rejects.toThrow(what);
  });
});
