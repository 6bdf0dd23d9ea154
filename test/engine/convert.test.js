import { describe, expect, it } from "vitest";
import { fromOutputs, toInputs } from "../../src/engine/convert.js";
import { toHalf, widenHalves } from "../../src/engine/half.js";

const TWO_PIXELS = { width: 2, height: 1 };
const feed = (more) => ({
  name: "x",
  type: "float32",
  axes: ["batch", "band", "height", "width"],
  times: 1,
  channels: 2,
  ...more,
});
const convertValues = (feeds, values) =>
  Object.values(toInputs(feeds, TWO_PIXELS, Float32Array.from(values))).map(({ dims, data }) => [dims, [...data]]);

describe("a graph's inputs", () => {
  it("have channels last where the graph does", () => {
    expect(convertValues([feed({ axes: ["batch", "height", "width", "band"] })], [1, 2, 3, 4])).toEqual([
      [
        [1, 1, 2, 2],
        [1, 3, 2, 4],
      ],
    ]);
  });

  it("put a time axis after the bands where the graph does", () => {
    const axes = ["batch", "band", "time", "height", "width"];
    expect(convertValues([feed({ axes, times: 2 })], [1, 2, 3, 4, 5, 6, 7, 8])).toEqual([
      [
        [1, 2, 2, 1, 2],
        [1, 2, 5, 6, 3, 4, 7, 8],
      ],
    ]);
  });

  it("take the dates in order", () => {
    const feeds = [feed({ channels: 1 }), feed({ name: "y", channels: 1 })];
    expect(convertValues(feeds, [1, 2, 3, 4]).map(([, data]) => data)).toEqual([
      [1, 2],
      [3, 4],
    ]);
  });

  it.each([
    ["uint8", [0, 1, 2, 255]],
    ["int8", [-128, 1, 2, 127]],
    ["int64", [-300n, 1n, 2n, 300n]],
  ])("round and saturate as %s", (type, expected) => {
    expect(convertValues([feed({ type })], [-300, 1.4, 1.6, 300])[0][1]).toEqual(expected);
  });
});

describe("half floats", () => {
  it("all survive a round trip", () => {
    const halves = Uint16Array.from({ length: 0x10000 }, (_, half) => half).filter((half) => (half & 0x7fff) <= 0x7c00);
    expect(Uint16Array.from(widenHalves(halves), toHalf)).toEqual(halves);
  });

  it("round as NumPy does", () => {
    expect([0.1, 2049, 2051, 65519, 65520, 3e-8, -1 / 3].map(toHalf)).toEqual([
      0x2e66, 0x6800, 0x6802, 0x7bff, 0x7c00, 1, 0xb555,
    ]);
  });
});

it("narrows 64-bit labels", () => {
  const { y } = fromOutputs({ y: { type: "int64", dims: [3], data: BigInt64Array.of(-1n, 0n, 70000n) } });
  expect(y.data).toEqual(Int32Array.of(-1, 0, 70000));
});
