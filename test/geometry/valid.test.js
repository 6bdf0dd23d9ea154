import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isValid } from "../../src/geometry/valid.js";
import { anyNoise, noise, shapesOf } from "../vector/rasters.js";

const ring = (...numbers) => Float64Array.from(numbers);
const square = (from, to) => ring(from, from, to, from, to, to, from, to);

describe("isValid", () => {
  it.each([
    ["a triangle", [[ring(0, 0, 4, 0, 0, 4)]]],
    ["a hole that touches its outer ring at one vertex", [[square(0, 9), ring(0, 0, 4, 2, 2, 4)]]],
    ["parts that touch at a vertex", [[square(0, 2)], [square(2, 4)]]],
    ["an island in a hole", [[square(0, 9), square(1, 8)], [square(2, 7)]]],
  ])("accepts %s", (_, parts) => expect(isValid(parts)).toBe(true));

  it.each([
    ["nothing", []],
    ["a ring with no area", [[ring(0, 0, 2, 0, 4, 0)]]],
    ["a coordinate that is no number", [[ring(0, 0, 4, 0, Number.NaN, 4)]]],
    ["a bow tie", [[ring(0, 0, 4, 4, 4, 0, 0, 4)]]],
    ["a spike", [[ring(0, 0, 4, 0, 8, 0, 4, 0, 4, 4)]]],
    ["a ring that touches itself", [[ring(0, 0, 2, 2, 4, 0, 4, 4, 2, 2, 0, 4)]]],
    ["a hole outside", [[square(0, 2), square(4, 6)]]],
    ["a hole in a hole", [[square(0, 9), square(1, 8), square(2, 7)]]],
    ["a hole that cuts the polygon in two", [[square(0, 9), ring(0, 0, 6, 3, 9, 9, 3, 6)]]],
    ["a hole that rounding could push outside", [[square(0, 9), ring(0.001, 4, 4, 2, 4, 6)]]],
    ["a part within a part", [[square(0, 9)], [square(2, 7)]]],
    ["parts that cross at their vertices", [[square(0, 4)], [ring(9, -9, 4, 4, 0, 0, -1, -9)]]],
  ])("refuses %s", (_, parts) => expect(isValid(parts)).toBe(false));

  it("accepts whatever is traced", () => {
    const property = fc.property(anyNoise(30), (preprocessing) =>
      shapesOf(noise(preprocessing), [7, 5]).every(({ parts }) => isValid(parts)),
    );
    fc.assert(property);
  });
});
