import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { squaredDistance } from "../../src/geometry/edges.js";
import { findCenterlines } from "../../src/vector/centerline/centerline.js";
import { anyNoise, boxed, inOrder, noise, painted, postprocessed } from "./rasters.js";

const linesOf = (raster, options) =>
  postprocessed(raster, { geometry: "line", ...options }, { patch: [32, 32] }).map(({ parts }) => [...parts[0][0]]);
const endsOf = (line) => [line.slice(0, 2), line.slice(-2)];
const roads = (width, ...segments) =>
  painted(160, 160, (x, y) =>
    Number(segments.some((road) => squaredDistance(x + 0.5, y + 0.5, ...road) < (width / 2) ** 2)),
  );

/** How many lines meet at each end, most first. */
function degreesOf(lines) {
  const ends = lines.flatMap(endsOf).map(String);
  return [...new Set(ends)].map((end) => ends.filter((other) => other === end).length).sort((a, b) => b - a);
}

describe("centerlines", () => {
  it("run straight from a crossroads to the scene's edges", () => {
    const lines = linesOf(boxed(90, 70, [0, 28, 90, 33], [48, 0, 53, 70]));
    const rounded = lines.map((line) =>
      endsOf(line.map((value) => value.toFixed(2)))
        .sort()
        .join(" "),
    );
    expect(rounded.sort()).toEqual([
      "0.00,30.50 50.50,30.50",
      "50.50,0.00 50.50,30.50",
      "50.50,30.50 50.50,70.00",
      "50.50,30.50 90.00,30.50",
    ]);
    expect(lines.map((line) => line.length)).toEqual([4, 4, 4, 4]);
  });

  it.each([3, 6, 11].flatMap((width) => [45, 60, 90].map((angle) => [width, angle])))(
    "meet at one point, and keep to the middle, where roads %i px wide cross at %i°",
    (width, angle) => {
      const through = (degrees) => {
        const [dx, dy] = [Math.cos, Math.sin].map((part) => 200 * part((degrees * Math.PI) / 180));
        return [80 - dx, 80 - dy, 80 + dx, 80 + dy];
      };
      const both = [through(13), through(13 + angle)];
      const lines = linesOf(roads(width, ...both));
      expect(degreesOf(lines)).toEqual([4, 1, 1, 1, 1]);
      for (const line of lines) {
        expect(
          endsOf(line)
            .flat()
            .some((value) => value === 0 || value === 160),
        ).toBe(true);
        expect(line.length / 2).toBeLessThanOrEqual(4);
        for (let at = 0; at < line.length; at += 2) {
          expect(Math.min(...both.map((road) => squaredDistance(line[at], line[at + 1], ...road)))).toBeLessThan(1);
        }
      }
    },
  );

  it("pass a side road without bending", () => {
    const lines = linesOf(boxed(100, 80, [0, 10, 100, 22], [44, 10, 56, 70]));
    expect(degreesOf(lines)).toEqual([3, 1, 1, 1]);
    const rows = lines.flatMap((line) => line.filter((_, at) => at % 2).map(Math.round));
    expect(rows.sort()).toEqual([16, 16, 16, 16, 16, 70]);
  });

  it("have no spurs for bumps, and no loop round a pinhole", () => {
    const lines = linesOf(boxed(100, 30, [5, 10, 95, 17], [30, 7, 34, 10], [60, 17, 62, 20], [45, 13, 47, 14, 0]));
    expect(
      lines.map((line) =>
        endsOf(line)
          .map(([x]) => x)
          .sort((a, b) => a - b),
      ),
    ).toEqual([[5, 95]]);
  });

  it("close round a ring road, however much they are simplified", () => {
    const ring = painted(60, 60, (x, y) => Number(Math.abs(Math.hypot(x - 29.5, y - 29.5) - 20) < 3));
    for (const simplify of [0, 100]) {
      const lines = linesOf(ring, { simplify });
      expect(degreesOf(lines)).toEqual([2]);
      expect(lines[0].length / 2).toBeGreaterThanOrEqual(5);
      for (let at = 0; at < lines[0].length; at += 2) {
        expect(Math.abs(Math.hypot(lines[0][at] - 30, lines[0][at + 1] - 30) - 20)).toBeLessThan(0.6);
      }
    }
  });

  it("follow a road one pixel wide, and leave out a blob", () => {
    expect(
      linesOf(boxed(60, 40, [5, 3, 55, 4], [10, 10, 30, 30])).map((line) => line.toSorted((a, b) => a - b)),
    ).toEqual([[3.5, 3.5, 5, 55]]);
  });

  it("need no raster for a road round a huge scene's corner", () => {
    const [line, ...others] = findCenterlines(
      [Float64Array.of(0, 0, 30000, 0, 30000, 6, 6, 6, 6, 30000, 0, 30000)],
      0,
      [1, 1],
    );
    expect(
      endsOf([...line])
        .map(String)
        .sort(),
    ).toEqual(["3,30000", "30000,3"]);
    expect(others).toEqual([]);
  });

  it("have length, and do not depend on how the scene was cut, whatever the mask", () => {
    const property = fc.property(anyNoise(40), (pattern) => {
      const shapes = postprocessed(noise(pattern), { geometry: "line" }, { patch: [9, 7] });
      for (const { kind, parts } of shapes) {
        const [[line]] = parts;
        expect(kind === "line" && line.every(Number.isFinite)).toBe(true);
        expect(line.some((value, at) => Math.abs(value - line[at % 2]) > 0.02)).toBe(true);
      }
      expect(inOrder(shapes)).toEqual(inOrder(postprocessed(noise(pattern), { geometry: "line" })));
    });
    fc.assert(property, { numRuns: 60 });
  });
});
