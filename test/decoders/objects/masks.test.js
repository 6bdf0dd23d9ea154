import { describe, expect, it } from "vitest";
import { ringContains } from "../../../src/geometry/edges.js";
import { isValid } from "../../../src/geometry/valid.js";
import { createRandom } from "../../support/fuzz.js";
import { areaOf, CELLS, floats, integers, planFor, runTile, summarise, table, transposed } from "./support.js";

const covers = ({ parts }, x, y) =>
  parts.flat().filter((ring) => ringContains(ring, x + 0.5, y + 0.5)).length % 2 === 1;
const plane = (side, valueAt) =>
  Array.from({ length: side * side }, (_, at) => valueAt(at % side, Math.floor(at / side)));

/** Linear sampling with half-pixel centres, as PyTorch's interpolate does it. */
function sample(values, side, x, y) {
  const [u, v] = [x, y].map((at) => Math.min(Math.max(at - 0.5, 0), side - 1));
  const at = (column, row) => values[Math.min(row, side - 1) * side + Math.min(column, side - 1)];
  const [column, row] = [Math.floor(u), Math.floor(v)];
  const line = (which) => at(column, which) * (1 - (u % 1)) + at(column + 1, which) * (u % 1);
  return line(row) * (1 - (v % 1)) + line(row + 1) * (v % 1);
}

const maskRcnn = (box, masks, label = 1) => ({
  boxes: floats([1, 4], box),
  labels: integers([1], [label]),
  scores: floats([1], [0.75]),
  masks,
});
const blank = (side) => ({
  boxes: floats([0, 4]),
  labels: integers([0], []),
  scores: floats([0]),
  masks: floats([0, 1, side, side]),
});

describe("prototype masks", () => {
  const random = createRandom(5);
  const planes = [0, 1, 2].map(() => plane(16, () => random() - 0.5));
  const weights = [1.5, -0.7, 0.4];
  const logits = plane(16, (x, y) => planes.reduce((sum, values, at) => sum + weights[at] * values[y * 16 + x], 0));
  const prototypes = floats([1, 3, 16, 16], planes);
  const channelsLast = floats(
    [1, 16, 16, 3],
    planes[0].map((_, at) => planes.map((values) => values[at])),
  );
  const [left, top, right, bottom] = [-3, 10.4, 41.6, 63.7];
  const centred = [(left + right) / 2, (top + bottom) / 2, right - left, bottom - top];
  const v8 = transposed(table(CELLS, 10, [...centred, 0, 0.8, 0, ...weights]));

  it.each([
    ["YOLOv8", { output0: v8, output1: prototypes }],
    ["YOLOv8 with channels last", { output0: v8, output1: channelsLast }],
    ["YOLOv5", { output1: prototypes, output0: table(3 * CELLS, 11, [...centred, 0.8, 0, 1, 0, ...weights]) }],
    ["end-to-end", { output0: table(300, 9, [left, top, right, bottom, 0.8, 1, ...weights]), output1: prototypes }],
  ])("are enlarged, cut at zero and cropped to the box, as one valid feature: %s", (_, outputs) => {
    const [shape, ...others] = runTile(outputs);
    const inBox = (x, y) => x >= left && x < right && y >= top && y < bottom;
    const expected = plane(
      64,
      (x, y) => inBox(x + 0.5, y + 0.5) && sample(logits, 16, (x + 0.5) / 4, (y + 0.5) / 4) > 0,
    );
    expect(plane(64, (x, y) => covers(shape, x, y))).toEqual(expected);
    expect(others).toEqual([]);
    expect(shape.parts.length).toBeGreaterThan(1);
    expect(isValid(shape.parts)).toBe(true);
  });

  it("give way to boxes when the task is object detection", () => {
    const shapes = runTile({ output0: v8, output1: prototypes }, { task: "object-detection" });
    expect(summarise(shapes)).toEqual([[0, top, right, bottom, 0.8, 1]]);
  });

  it("give nothing when no pixel is above zero", () => {
    expect(runTile({ output0: v8, output1: floats([1, 3, 16, 16]) })).toEqual([]);
  });
});

describe("Mask R-CNN masks", () => {
  it("cuts a whole tile's probabilities at a half, within the box", () => {
    const masks = floats(
      [1, 1, 64, 64],
      plane(64, (x) => (x < 20 ? 0.6 : 0.4)),
    );
    expect(summarise(runTile(maskRcnn([8, 16, 40, 32], masks), { sample: blank(64) }))).toEqual([
      [8, 16, 20, 32, 0.75, 1],
    ]);
  });

  it("keeps the rim that torchvision pastes around the box", () => {
    const masks = floats(
      [1, 1, 64, 64],
      plane(64, (x, y) => Number(x >= 7 && x < 42 && y >= 15 && y < 33)),
    );
    const given = { sample: blank(64), model: { hasNms: true } };
    expect(summarise(runTile(maskRcnn([8, 16, 40, 32], masks), given))).toEqual([[7, 15, 42, 33, 0.75, 1]]);
  });

  it.each([
    ["probabilities", 0.6, 0.4],
    ["logits", 0.3, -0.3],
  ])("stretches 28 x 28 %s over the box, even one that leaves the tile", (_, inside, outside) => {
    const masks = floats(
      [1, 1, 28, 28],
      plane(28, (x, y) => (x < 14 && y < 7 ? inside : outside)),
    );
    expect(summarise(runTile(maskRcnn([-8, 16, 48, 32], masks), { sample: blank(28) }))).toEqual([
      [0, 16, 20, 20, 0.75, 1],
    ]);
  });

  it("takes the label's plane when there is one for each class", () => {
    const masks = floats(
      [1, 3, 28, 28],
      [0, 0, 1].map((value) => plane(28, () => value)),
    );
    expect(runTile(maskRcnn([8, 16, 40, 32], masks, 2)).map(areaOf)).toEqual([32 * 16]);
  });

  it("covers no missing pixel", () => {
    const outputs = maskRcnn(
      [8, 16, 40, 32],
      floats(
        [1, 1, 28, 28],
        plane(28, () => 1),
      ),
    );
    expect(runTile(outputs, { present: (x, y) => x !== 20 || y !== 20 }).map(areaOf)).toEqual([32 * 16 - 1]);
  });

  it("says that it gives masks, from a sample with no rows", () => {
    expect(planFor(blank(28)).summary).toMatch(/^instance masks/);
  });
});
