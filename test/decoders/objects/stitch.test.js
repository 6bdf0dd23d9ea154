import { describe, expect, it, vi } from "vitest";
import { boxIou } from "../../../src/geometry/pixel-box.js";
import { createRandom } from "../../support/fuzz.js";
import {
  areaOf,
  CELLS,
  floats,
  inOrder,
  integers,
  planFor,
  runScene,
  runTile,
  summarise,
  table,
  transposed,
} from "./support.js";

const work = vi.hoisted(() => ({ pairs: 0 }));
vi.mock("../../../src/decoders/objects/boxes.js", async (original) => {
  const boxes = await original();
  const searchBoxes = (all) => {
    const search = boxes.searchBoxes(all);
    return (near, visit) =>
      search(near, (position) => {
        work.pairs++;
        visit(position);
      });
  };
  return { ...boxes, searchBoxes };
});

const rowsOf = (rows) => ({ output: floats([rows.length, 6], rows) });
const boxPlan = (given) => planFor(rowsOf([]), given);
const tileOf = (rows, given) => summarise(runTile(rowsOf(rows), { ...given, sample: rowsOf([]) }));
const WITH_NMS = { options: { iou: 0.45 } };
const RANGES = [
  [1, 1],
  [2, 3],
  [99, 1],
  [1, 99],
  [99, 99],
];

/** A detector that reports the part of each object that its tile shows. */
const seeing =
  (objects) =>
  ({ x, y, width, height }) =>
    rowsOf(
      objects
        .map(([left, top, right, bottom, ...rest]) => [
          Math.max(left - x, 0),
          Math.max(top - y, 0),
          Math.min(right - x, width),
          Math.min(bottom - y, height),
          ...rest,
        ])
        .filter(([left, top, right, bottom]) => right > left + 1 && bottom > top + 1),
    );

describe("one tile", () => {
  it("keeps what reaches the threshold, and suppresses within a class only", () => {
    const rows = [
      [0, 0, 20, 20, 0.7, 0],
      [2, 0, 22, 20, 0.9, 0],
      [0, 0, 20, 20, 0.25, 1],
      [40, 40, 50, 50, 0.24, 0],
    ];
    expect(tileOf(rows, WITH_NMS)).toEqual([rows[2], rows[1]]);
    expect(tileOf(rows, { options: { iou: 0.9, threshold: 0.7 } })).toEqual([rows[0], rows[1]]);
  });

  it("lets a suppressed box suppress no other", () => {
    const rows = [
      [0, 0, 20, 20, 0.9, 0],
      [6, 0, 26, 20, 0.8, 0],
      [12, 0, 32, 20, 0.7, 0],
    ];
    expect(tileOf(rows, WITH_NMS)).toEqual([rows[0], rows[2]]);
  });

  it("ends upright boxes at the scene's edge, and drops those in the padding", () => {
    const rows = [
      [-5, 20, 50, 60, 0.9, 0],
      [45, 0, 60, 10, 0.9, 1],
    ];
    expect(tileOf(rows, { scene: { width: 40, height: 30 } })).toEqual([[0, 20, 40, 30, 0.9, 0]]);
  });

  it("ends them inside the last pixel when the imagery does", () => {
    expect(tileOf([[50, 50, 70, 70, 0.9, 0]], { extent: { width: 63.5, height: 64 } })).toEqual([
      [50, 50, 63.5, 64, 0.9, 0],
    ]);
  });

  it("drops boxes on missing pixels, ends them where imagery does, and overlooks a pinhole", () => {
    const present = (x, y) => x < 32 && (x !== 10 || y !== 10);
    const rows = [
      [5, 5, 15, 15, 0.9, 0],
      [20, 20, 36, 30, 0.9, 0],
      [30, 40, 50, 50, 0.9, 0],
    ];
    expect(tileOf(rows, { present })).toEqual([rows[0], [20, 20, 32, 30, 0.9, 0]]);
  });

  it("compares oriented boxes as they lie, and never clips them", () => {
    const crossing = [1, -1, 1.02].map((turns, at) => [10, 32, 60, 6, 0.9 - at / 10, 0, 0, (turns * Math.PI) / 4]);
    const areas = runTile({ output: transposed(table(CELLS, 8, crossing)) }).map(areaOf);
    expect(areas).toEqual([expect.closeTo(360, 3), expect.closeTo(360, 3)]);
  });

  it("measures a square against itself turned by an eighth", () => {
    const root = Math.SQRT2;
    const figures = [
      [-1, -1, 1, -1, 1, 1, -1, 1],
      [0, -root, root, 0, 0, root, -root, 0],
    ].map((corners) => ({ corners }));
    expect(boxIou(...figures)).toBeCloseTo(1 / root, 9);
  });
});

describe("across tiles and ranges", () => {
  const scene = { width: 400, height: 300 };
  const random = createRandom(11);
  const between = (low, high) => low + Math.floor(random() * (high - low));
  const objects = [
    [30, 40, 190, 230, 0.5, 1],
    [0, 270, 400, 280, 0.5, 2],
  ];
  for (let y = 0; y < 300; y += 30) {
    for (let x = 0; x < 400; x += 40)
      objects.push([x + between(0, 15), y + between(0, 10), x + between(20, 41), y + between(15, 31), 0.75, 0]);
  }

  it.each(RANGES)("gives each box once and whole, in ranges of %i x %i tiles", (...range) => {
    expect(summarise(runScene(boxPlan(), scene, seeing(objects), { range }))).toEqual(objects.toSorted(inOrder));
  });

  it("gives the same for a noisy detector whatever the ranges", () => {
    const noisy = (window) => {
      const jitter = createRandom(window.x * 1000 + window.y);
      const { output } = seeing(objects)(window);
      return {
        output: {
          ...output,
          data: output.data.map(
            (value, at) => value + [6, 6, 6, 6, 0.4, 0][at % 6] * (jitter() - 0.5) * (at % 6 < 2 ? 1 : 0.3),
          ),
        },
      };
    };
    const [first, ...others] = RANGES.map((range) => summarise(runScene(boxPlan(), scene, noisy, { range })));
    expect(first.length).toBeGreaterThan(90);
    for (const other of others) expect(other).toEqual(first);
  });

  it("takes the best score, and drops what only a tile's margin saw", () => {
    const model = ({ x }) =>
      rowsOf(
        x === 0
          ? [
              [50, 10, 62, 20, 0.9, 0],
              [58, 40, 64, 50, 0.9, 0],
            ]
          : [[2, 10, 14, 20, 0.5, 0]],
      );
    expect(summarise(runScene(boxPlan(), { width: 112, height: 64 }, model))).toEqual([[50, 10, 62, 20, 0.9, 0]]);
  });

  it("lets shapes go as rows finish, and none above a row that it called settled", () => {
    const small = objects.slice(2);
    let [settled, last] = [-Infinity, 0];
    const onShapes = (shapes, row) => {
      for (const [, top] of summarise(shapes)) expect(top).toBeGreaterThanOrEqual(settled);
      [settled, last] = [row, shapes.length];
    };
    runScene(boxPlan(), scene, seeing(small), { range: [2, 1], onShapes });
    expect(last).toBeLessThan(small.length / 4);
  });

  it.each(RANGES)("stitches a ring far larger than a tile, in ranges of %i x %i tiles", (...range) => {
    const inRing = (x, y) => Math.abs(Math.hypot(x - 200, y - 150) - 125) < 12;
    const model = (window) => ({
      boxes: floats([1, 4], [0, 0, 64, 64]),
      scores: floats([1], [0.5]),
      labels: integers([1], [0]),
      masks: {
        shape: [1, 1, 64, 64],
        data: new Float32Array(4096).map((_, at) => inRing(window.x + (at % 64), window.y + (at >> 6))),
      },
    });
    const shapes = runScene(planFor(model({ x: 0, y: 0 })), scene, model, { range });
    const pixels = new Uint8Array(400 * 300).filter((_, at) => inRing(at % 400, Math.floor(at / 400))).length;
    expect(shapes.map(areaOf)).toEqual([pixels]);
    expect(shapes[0].parts.map((rings) => rings.length)).toEqual([2]);
  });

  describe("oriented boxes", () => {
    const run = (rowsFor, width) => {
      const model = (window) => ({ output: transposed(table(CELLS, 8, rowsFor(window))) });
      return runScene(planFor(model({ x: 0 })), { width, height: 64 }, model, { range: [1, 1] });
    };

    it("keeps the one that a tile saw whole", () => {
      const shapes = run(({ x }) => [[56 - x, 30, 10, 6, x ? 0.9 : 0.6, 0, 0, x ? 0.3 : 0.4]], 112);
      expect(shapes.map(areaOf)).toEqual([expect.closeTo(60, 3)]);
    });

    it("joins the pieces of a long one along its own axis", () => {
      const angle = 0.2;
      const piece = ({ x }) => {
        const [from, to] = [Math.max(10, x), Math.min(150, x + 64)];
        return [
          [
            (from + to) / 2 - x,
            15 + ((from + to) / 2) * Math.tan(angle),
            (to - from) / Math.cos(angle),
            8,
            0.9,
            0,
            0,
            angle,
          ],
        ];
      };
      expect(run(piece, 160).map(areaOf)).toEqual([expect.closeTo((8 * 140) / Math.cos(angle), 2)]);
    });
  });
});

describe("100,000 crowded boxes", () => {
  /** Boxes of 5 pixels every 4, each with a weaker twin, so that all touch their neighbours. */
  function crowd({ width, height }) {
    const rows = [];
    for (let y = 0; y < height; y += 4) {
      for (let x = 0; x < width; x += 4) rows.push([x, y, x + 5, y + 5, 0.9, 0], [x + 0.5, y, x + 5, y + 5, 0.5, 0]);
    }
    return rowsOf(rows);
  }

  it.each([
    ["in one tile", 1280, 1280],
    ["over many ranges", 128, 1280],
  ])(
    "meet only their neighbours %s",
    (_, side, extent) => {
      const tile = { width: side, height: side };
      const outputs = crowd(tile);
      work.pairs = 0;
      const shapes = runScene(boxPlan({ tile, ...WITH_NMS }), { width: extent, height: extent }, () => outputs, {
        range: [2, 2],
      });
      expect(shapes.length).toBe(102_400);
      expect(work.pairs).toBeGreaterThan(shapes.length);
      expect(work.pairs).toBeLessThan(150 * shapes.length);
    },
    120_000,
  );
});
