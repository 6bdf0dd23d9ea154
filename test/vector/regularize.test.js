import { describe, expect, it } from "vitest";
import { polygonizeLabels } from "../../src/vector/polygonize/polygonize.js";
import { createPostprocessor } from "../../src/vector/postprocess/postprocess.js";
import { createRandom } from "../support/fuzz.js";

const box = (left, top, right, bottom) => [left, top, right, top, right, bottom, left, bottom];
const round = (sides) =>
  Array.from({ length: sides }, (_, at) =>
    [Math.cos, Math.sin].map((f) => 0.5 + f((2 * Math.PI * at) / sides) / 2),
  ).flat();

const SQUARE_CORNERED = {
  rectangle: [box(0, 0, 1, 1)],
  L: [[0, 0, 1, 0, 1, 0.45, 0.45, 0.45, 0.45, 1, 0, 1]],
  T: [[0, 0, 1, 0, 1, 0.4, 0.7, 0.4, 0.7, 1, 0.3, 1, 0.3, 0.4, 0, 0.4]],
  U: [[0, 0, 0.3, 0, 0.3, 0.6, 0.7, 0.6, 0.7, 0, 1, 0, 1, 1, 0, 1]],
  notched: [[0, 0, 0.75, 0, 0.75, 0.25, 1, 0.25, 1, 1, 0, 1]],
  courtyard: [box(0, 0, 1, 1), box(0.3, 0.3, 0.7, 0.7)],
};
const OTHER = {
  tank: [round(64)],
  hexagon: [round(6)],
  octagon: [round(8)],
  triangle: [round(3)],
  "right triangle": [[0, 0, 1, 0, 0, 1]],
  rhombus: [[0, 0, 0.7, 0, 1.4, 1, 0.7, 1]],
};

function contains(ring, x, y) {
  let inside = false;
  for (let to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
    const [x0, y0, x1, y1] = [ring[from], ring[from + 1], ring[to], ring[to + 1]];
    if (y0 > y !== y1 > y && x < x0 + ((y - y0) / (y1 - y0)) * (x1 - x0)) inside = !inside;
  }
  return inside;
}

/** A shape of this size in metres, turned, in pixels: as it truly is, and as a mask shows it. */
function rasterize(rings, width, height, angle, metres = [1, 1], shift = 0) {
  const middle = Math.hypot(width, height) + shift;
  const truth = rings.map((ring) =>
    ring.map((_, at) => {
      const [u, v] = [(ring[at - (at % 2)] - 0.5) * width, (ring[at - (at % 2) + 1] - 0.5) * height];
      const turned = at % 2 ? u * Math.sin(angle) + v * Math.cos(angle) : u * Math.cos(angle) - v * Math.sin(angle);
      return (middle + turned) / metres[at % 2];
    }),
  );
  const [across, down] = metres.map((size) => Math.ceil((2 * middle) / size));
  const mask = new Uint8Array(across * down).map((_, at) =>
    truth.reduce((sum, ring) => sum ^ contains(ring, (at % across) + 0.5, Math.floor(at / across) + 0.5), 0),
  );
  const parts = polygonizeLabels(mask, { x: 0, y: 0, width: across, height: down });
  return { truth, traced: parts.sort((a, b) => b[0].length - a[0].length)[0] };
}

function worstCorner(truth, ring) {
  const corners = (points) => Array.from({ length: points.length / 2 }, (_, at) => points.slice(2 * at, 2 * at + 2));
  return Math.max(
    ...corners(truth).map(([x, y]) => Math.min(...corners(ring).map(([a, b]) => Math.hypot(a - x, b - y)))),
  );
}

/** A lone polygon after regularization, or undefined if it stays as it was. */
function regularize(polygon, metres) {
  const postprocessor = createPostprocessor({ regularize: true }, { width: 999, height: 999, metres }, "shared");
  const [{ parts }] = postprocessor.add([{ kind: "polygon", parts: [polygon] }], Infinity);
  return parts[0] === polygon ? undefined : parts[0];
}

const TRIALS = Number(process.env.FUZZ_RUNS ?? 25);

describe("regularize", () => {
  it.each(Object.keys(SQUARE_CORNERED))("finds the true corners of a %s at any rotation and size", (name) => {
    const random = createRandom(7);
    for (let trial = 0; trial < TRIALS; trial++) {
      const metres = trial % 3 ? [1, 1] : [0.7 + 0.3 * random(), 1];
      const given = [20 + 70 * random() ** 2, 20 + 70 * random() ** 2, 7 * random(), metres, random()];
      const { truth, traced } = rasterize(SQUARE_CORNERED[name], ...given);
      const squared = regularize(traced, metres);
      expect
        .soft(
          squared?.map((ring) => ring.length),
          `${given}`,
        )
        .toEqual(truth.map((ring) => ring.length));
      if (squared)
        expect
          .soft(
            worstCorner(
              truth.flat(),
              squared.flatMap((ring) => [...ring]),
            ),
            `${given}`,
          )
          .toBeLessThan(1.2);
    }
  });

  it.each(Object.keys(OTHER))("leaves a %s alone", (name) => {
    const random = createRandom(8);
    for (let trial = 0; trial < TRIALS; trial++) {
      const size = 14 + 70 * random() ** 2;
      const given = [size, size * (1 + 0.2 * random()), 7 * random(), [1, 1], random()];
      expect.soft(regularize(rasterize(OTHER[name], ...given).traced, [1, 1])?.[0].length, `${given}`).toBeUndefined();
    }
  });

  it.each([
    ["a ragged tank", 0.15, 20, 200],
    ["a wood", 0.5, 150, 220],
  ])("leaves %s alone at 30 cm", (_, raggedness, least, most) => {
    const random = createRandom(10);
    for (let trial = 0; trial < TRIALS / 3; trial++) {
      const waves = Array.from({ length: 14 }, (_, at) => [at + 3, 7 * random(), (raggedness * random()) / (at + 3)]);
      const radius = (angle) => waves.reduce((sum, [n, phase, size]) => sum + size * Math.sin(n * angle + phase), 1);
      const ring = round(120).map((value, at) => 0.5 + (value - 0.5) * radius((Math.PI * (at >> 1)) / 60));
      const size = least + (most - least) * random() ** 2;
      expect.soft(regularize(rasterize([ring], size, size, 0).traced, [0.3, 0.3]), `${size}`).toBeUndefined();
    }
  });

  it("squares sheds and long halls", () => {
    const random = createRandom(9);
    for (let trial = 0; trial < TRIALS; trial++) {
      const given = [6 + 4 * random(), trial % 5 ? 6 + 8 * random() : 150, 7 * random(), [1, 1], random()];
      expect
        .soft(regularize(rasterize(SQUARE_CORNERED.rectangle, ...given).traced, [1, 1])?.[0].length, `${given}`)
        .toBe(8);
    }
  });

  it("keeps a small porch on a large crisp building", () => {
    const porch = [[0, 0, 1, 0, 1, 1, 0.55, 1, 0.55, 1.05, 0.47, 1.05, 0.47, 1, 0, 1]];
    expect(regularize(rasterize(porch, 110, 100, 0.4).traced, [1, 1])[0]).toHaveLength(16);
  });

  it("makes corners square on the ground, where pixels are not", () => {
    const metres = [0.5, 1];
    const [[x0, y0, x1, y1, x2, y2]] = regularize(rasterize(SQUARE_CORNERED.L, 40, 30, 0.6, metres).traced, metres);
    expect((x1 - x0) * (x2 - x1) * metres[0] ** 2 + (y1 - y0) * (y2 - y1)).toBeCloseTo(0, 6);
  });

  it("leaves an upright rectangle where it is, however it is wound", () => {
    for (const ring of [box(10, 20, 54, 48), box(54, 20, 10, 48)]) {
      expect(worstCorner(ring, regularize([Float64Array.from(ring)], [1, 1])[0])).toBeLessThan(1e-6);
    }
  });

  it("keeps a round hole as it is", () => {
    const { traced } = rasterize([box(-0.4, -0.4, 1.4, 1.4), round(64)], 30, 30, 0.3);
    const [outer, hole] = regularize(traced, [1, 1]);
    expect(outer).toHaveLength(8);
    expect(hole).toEqual(traced[1]);
  });

  it("gives up where squaring would cut through a hole", () => {
    const bay = [0, 0, 30, 0, 30, -2, 33, -2, 33, 0, 60, 0, 60, 60, 0, 60];
    const rings = [bay, box(30.5, -1, 32.5, 5)].map((ring) => Float64Array.from(ring));
    expect(regularize(rings.slice(0, 1), [1, 1])[0]).toHaveLength(8);
    expect(regularize(rings, [1, 1])).toBeUndefined();
  });

  it("closes a pinhole in a ragged outline, and keeps it in a crisp one", () => {
    const hole = box(20, 20, 22, 22);
    const countRings = (shell) => regularize([Float64Array.from(shell), Float64Array.from(hole)], [1, 1]).length;
    expect(countRings([0, 0, 30, 0, 30, -3, 31, -3, 31, 0, 60, 0, 60, 60, 0, 60])).toBe(1);
    expect(countRings(box(0, 0, 60, 60))).toBe(2);
  });

  it("leaves a speck alone", () => {
    expect(regularize([Float64Array.from(box(0, 0, 1, 1))], [1, 1])).toBeUndefined();
  });
});
