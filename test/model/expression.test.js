import { describe, expect, it } from "vitest";
import { parseArithmetic, toScalingStep } from "../../src/model/arithmetic.js";
import { compileExpression } from "../../src/model/expression.js";

const BANDS = { A: { input: 0 }, B: { input: 1 }, "#1": { input: 0 }, "#2": { input: 1 } };
const parse = (text) => parseArithmetic(text, (name) => BANDS[name.slice(0, 2)])[0];
const A = Float32Array.of(-3, 0, 2.5, 7);
const B = Float32Array.of(2, 0, 2, -2);

describe("arithmetic", () => {
  // The answers are numpy's.
  it.each([
    ["(B - A) / (B + A)", [-5, Number.NaN, -1 / 9, -1.8]],
    ["-A ** 2", [-9, -0, -6.25, -49]],
    ["2 ** -1 + 2 ** 3 ** 2 + 0 * A", [512.5, 512.5, 512.5, 512.5]],
    ["A - B - 1", [-6, -1, -0.5, 8]],
    ["A % 2", [1, 0, 0.5, 1]],
    ["A // 2", [-2, 0, 1, 3]],
    ["(A > 0) & (B > 0)", [0, 0, 1, 0]],
    ["B > 3 & 1", [1, 0, 1, 0]],
    ["~(A >= 0)", [1, 0, 0, 0]],
    ["~B", [-3, -1, -3, 1]],
    ["np.where(A < B, 1e1, .5)", [10, 0.5, 0.5, 0.5]],
    ["numpy.clip(A, -1, 3)", [-1, 0, 2.5, 3]],
    ["maximum(A, B) - minimum(A, B)", [5, 0, 0.5, 9]],
    ["sqrt(absolute(A.astype(np.float32) * A))", [3, 0, 2.5, 7]],
    ["A * logical_or(A <= -3, A == 7)", [-3, 0, 0, 7]],
    ["round(A)", [-3, 0, 2, 7]],
    ["nan_to_num(A / B)", [-1.5, 0, 1.25, -3.5]],
    ["where(A != 0, A, nan)", [-3, Number.NaN, 2.5, 7]],
    ["7", [7, 7, 7, 7]],
    ["(-A + B) * 2", [10, 0, -1, -18]],
    ["(/ (- (read 1 2) (read 1 1)) (+ (read 1 2) (read 1 1)))", [-5, Number.NaN, -1 / 9, -1.8]],
    ["(+ (* -2 (read 1)) B 0.5)", [8.5, 0.5, -2.5, -15.5]],
    ["(where (& (> A 0) (>= B 2)) (- A) 1)", [1, 1, -2.5, 1]],
  ])("works out %s as numpy does", (text, expected) => {
    const travelled = JSON.parse(JSON.stringify(parse(text)));
    expect(compileExpression(travelled)([A, B], 4)).toEqual(Float32Array.from(expected));
  });

  it("works on arrays of any length, leaves them alone, and reuses its result", () => {
    const run = compileExpression(parse("A * A + A"));
    const long = Float32Array.from({ length: 5000 }, (_, index) => index % 100);
    const first = run([long], 5000);
    expect(first).toEqual(long.map((value) => value * value + value));
    const second = run([A], 3);
    expect([...second]).toEqual([6, 0, 8.75]);
    expect(second.buffer).toBe(first.buffer);
  });

  it.each([
    ["process.exit(0)", "process.exit"],
    ["constructor(A)", "constructor"],
    ["__import__('os')", "__import__"],
    ["A.constructor", "A.constructor"],
    ["A[0]", '"["'],
    ["A and B", '"and"'],
    ["C + 1", '"C"'],
    ["(A + 1", "ends"],
    ["", "ends"],
    ["1e999", "1e999"],
    ["0 < A < 1", "chains"],
    ["clip(A, 1)", "expected 3"],
    [`${"(".repeat(100)}A${")".repeat(100)}`, "limit of 64"],
    ["A+".repeat(3000), "limit is 4096"],
  ])("refuses what is not arithmetic (%#)", (text, reason) => {
    expect(() => parse(text)).toThrow(reason);
  });

  it("makes a linear step of a linear expression, and of no other", () => {
    expect(toScalingStep(parse("(A - 1000) / 4 * 2"))).toEqual({ kind: "linear", gain: 0.5, bias: -500 });
    for (const text of ["A * A", "1 / A", "A / 0", "log(A)"])
      expect(toScalingStep(parse(text)).kind).toBe("expression");
  });
});
