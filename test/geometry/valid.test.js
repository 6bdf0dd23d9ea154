import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isValid } from "../../src/geometry/valid.js";
import { findInvalidity, toTurf } from "../support/turf.js";
import { anyNoise, noise, shapesOf } from "../vector/rasters.js";

const ring = (...numbers) => Float64Array.from(numbers);
const square = (from, to) => ring(from, from, to, from, to, to, from, to);

describe.each([
  ["isValid", isValid],
  ["Turf", (parts) => findInvalidity(toTurf({ parts })) === undefined],
])("%s", (_, judge) => {
  it.each([
    ["a triangle", [[ring(0, 0, 4, 0, 0, 4)]]],
    ["a hole that touches its outer ring at one vertex", [[square(0, 9), ring(0, 0, 4, 2, 2, 4)]]],
    ["parts that touch at a vertex", [[square(0, 2)], [square(2, 4)]]],
    ["an island in a hole", [[square(0, 9), square(1, 8)], [square(2, 7)]]],
  ])("accepts %s", (_, parts) => expect(judge(parts)).toBe(true));

  it.each([
    ["a ring with no area", [[ring(0, 0, 2, 0, 4, 0)]]],
    ["a bow tie", [[ring(0, 0, 4, 4, 4, 0, 0, 4)]]],
    ["a spike", [[ring(0, 0, 4, 0, 8, 0, 4, 0, 4, 4)]]],
    ["a ring that touches itself", [[ring(0, 0, 2, 2, 4, 0, 4, 4, 2, 2, 0, 4)]]],
    ["a hole outside", [[square(0, 2), square(4, 6)]]],
    ["a hole in a hole", [[square(0, 9), square(1, 8), square(2, 7)]]],
    ["a hole that cuts the polygon in two", [[square(0, 9), ring(0, 0, 6, 3, 9, 9, 3, 6)]]],
    ["holes that overlap", [[square(0, 9), square(1, 5), square(4, 8)]]],
    ["parts that share an edge", [[square(0, 2)], [ring(2, 0, 4, 0, 4, 2, 2, 2)]]],
    ["a part within a part", [[square(0, 9)], [square(2, 7)]]],
    ["parts that cross at their vertices", [[square(0, 4)], [ring(9, -9, 4, 4, 0, 0, -1, -9)]]],
  ])("refuses %s", (_, parts) => expect(judge(parts)).toBe(false));
});

describe("isValid", () => {
  it.each([
    ["nothing", []],
    ["a coordinate that is no number", [[ring(0, 0, 4, 0, Number.NaN, 4)]]],
    ["a hole that rounding could push outside", [[square(0, 9), ring(0.001, 4, 4, 2, 4, 6)]]],
  ])("also refuses %s", (_, parts) => expect(isValid(parts)).toBe(false));

  it("accepts no more than Turf does, and among single rings no less", () => {
    const anyRing = fc
      .array(fc.tuple(fc.nat(7), fc.nat(7)), { minLength: 3, maxLength: 5 })
      .map((points) => ring(...points.flat()));
    const anyParts = fc.oneof(
      anyRing.map((shell) => [[shell]]),
      anyRing.map((hole) => [[square(0, 7), hole]]),
      anyRing.map((shell) => [[square(2, 4)], [shell]]),
    );
    const samples = fc.sample(anyParts, { numRuns: 1500, seed: 1 });
    const passesTurf = (parts) => findInvalidity(toTurf({ parts })) === undefined;
    const accepted = samples.filter(isValid);
    expect(accepted.length).toBeGreaterThan(200);
    expect(accepted.filter((parts) => !passesTurf(parts))).toEqual([]);
    expect(samples.filter((parts) => parts.flat().length === 1 && !isValid(parts)).filter(passesTurf)).toEqual([]);
  });

  it("accepts whatever is polygonized", () => {
    const property = fc.property(anyNoise(30), (pattern) =>
      shapesOf(noise(pattern), [7, 5]).every(({ parts }) => isValid(parts)),
    );
    fc.assert(property);
  });
});
