import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  findCheapestTile,
  findTilesOver,
  inputWindow,
  measureHalo,
  measureOutput,
  outputWindow,
  ownWindow,
  planTileAxis,
} from "../../src/plan/tiling.js";

const one = (x) => ({ x, y: 0, width: 1, height: 1 });
const tilingOf = (columns) => ({ columns, rows: planTileAxis(1, 1, 1, 1, 0) });
const origins = (...args) => {
  const tiling = tilingOf(planTileAxis(...args));
  return Array.from({ length: tiling.columns.count }, (_, i) => inputWindow(tiling, one(i)).x);
};

describe("tiling", () => {
  it("rounds the stride down to 32, and slides the last tile back to a multiple of it", () => {
    expect(origins(600, 256, 256, 256, 25)).toEqual([0, 224, 352]);
  });

  it("keeps a stride that would round to nothing", () => {
    expect(origins(50, 24, 24, 24, 3)).toEqual([0, 21, 26]);
  });

  it("starts a cropped output at the scene's corner", () => {
    expect(origins(100, 64, 48, 48, 0)).toEqual([-8, 24, 56]);
  });

  it("lays cells side by side", () => {
    expect(origins(250, 100, 100, 1, 0)).toEqual([0, 100, 200]);
  });

  it("refuses an overlap of the whole tile", () => {
    expect(() => planTileAxis(500, 64, 64, 64, 64)).toThrow(/overlap of 64/);
  });

  it("gives every output pixel to exactly one tile, which covers it", () => {
    const sizes = {
      size: fc.integer({ min: 1, max: 900 }),
      half: fc.integer({ min: 2, max: 150 }),
      share: fc.nat(90),
      ratio: fc.constantFrom(0.5, 1, 3),
    };
    const property = fc.property(fc.record(sizes), ({ size, half, share, ratio }) => {
      const tile = 2 * half;
      const tiling = tilingOf(planTileAxis(size, tile, tile, tile * ratio, Math.floor((tile * share) / 100)));
      const total = measureOutput(tiling.columns);
      let next = 0;
      for (let i = 0; i < tiling.columns.count; i++) {
        const [own, given] = [ownWindow(tiling, one(i)), outputWindow(tiling, one(i))];
        expect([own.x, own.width > 0, Number.isInteger(given.x)]).toEqual([next, true, true]);
        next = own.x + own.width;
        const past = [own.x - given.x, Math.min(total, given.x + given.width) - next];
        expect(past.every((length) => length >= 0 && length <= measureHalo(tiling))).toBe(true);
        expect(findTilesOver(tiling, own)).toEqual(one(i));
      }
      expect(next).toBe(total);
    });
    fc.assert(property);
  });
});

describe("a free tile size", () => {
  it("is one tile for a small scene", () => {
    expect(findCheapestTile([{ width: 300, height: 90 }], () => 32)).toEqual({ width: 320, height: 96 });
  });

  it("is the one with the least work", () => {
    // Two tiles of 320 px see 640 px, where two of 512 px would see 1,024.
    expect(findCheapestTile([{ width: 600, height: 20_000 }], () => 32)).toEqual({ width: 320, height: 512 });
  });
});
