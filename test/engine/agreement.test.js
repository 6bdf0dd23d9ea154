import { describe, expect, it } from "vitest";
import { findDisagreement, isInformative } from "../../src/engine/agreement.js";
import { createRandom } from "../support/fuzz.js";

const random = createRandom(1);
const tensor = (shape, value, Values = Float32Array) => ({
  shape,
  data: Values.from({ length: shape.reduce((a, b) => a * b) }, (_, i) => value(i)),
});
const changed = ({ shape, data }, change) => ({ shape, data: data.map(change) });
const agree = (found, expected, detector = false) => !findDisagreement({ found }, { found: expected }, detector);

const logits = tensor([1, 2, 64, 64], () => 20 * random() - 10);
const labels = tensor([1, 64, 64], (i) => Number(i < 20), Int32Array);
/** Four rows of pixels, and one of scores. */
const yolo = tensor([1, 5, 2000], (i) => (i < 8000 ? 640 : 1) * random());
const table = tensor([1, 100, 6], () => 100 * random());

describe("two providers' answers", () => {
  it.each([
    ["rounding to halves", changed(logits, (value) => value + 0.02 * (random() - 0.5)), logits],
    ["a few labels at ties", changed(labels, (value, i) => (i === 19 ? 0 : value)), labels],
  ])("agree through %s", (_, found, expected) => {
    expect(agree(found, expected)).toBe(true);
  });

  it.each([
    ["another scale", changed(logits, (value) => 1.05 * value), logits],
    ["one row of NaN", changed(logits, (value, i) => (i < 64 ? Number.NaN : value)), logits],
    ["a mask that has lost its only object", changed(labels, () => 0), labels],
    ["another shape", { ...logits, shape: [1, 64, 64, 2] }, logits],
  ])("differ by %s", (_, found, expected) => {
    expect(agree(found, expected)).toBe(false);
  });

  it("differ by scores that are lost among a detector's larger boxes", () => {
    const found = changed(yolo, (value, i) => (i < 8000 ? value : 0));
    expect(agree(found, yolo, true)).toBe(false);
  });

  it("agree on a detector's rows in another order, or with one fewer, but not on other rows", () => {
    const reordered = changed(table, (_, i) => table.data[(i + 6) % 600]);
    const others = changed(table, (value) => value + 5);
    expect(agree(reordered, table, true)).toBe(true);
    expect(agree({ shape: [1, 99, 6], data: table.data.slice(6) }, table, true)).toBe(true);
    expect(agree(reordered, table)).toBe(false);
    expect(agree(others, table, true)).toBe(false);
  });

  it("show nothing when they are empty or all alike", () => {
    const answers = [tensor([0, 4], () => 0), changed(logits, () => 3), logits];
    expect(answers.map((answer) => isInformative({ answer }))).toEqual([false, false, true]);
  });
});
