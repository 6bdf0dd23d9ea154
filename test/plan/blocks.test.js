import { expect, it } from "vitest";
import { planBlocks } from "../../src/plan/blocks.js";
import { planTileAxis } from "../../src/plan/tiling.js";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";

async function blocksFor(width, height) {
  const item = writeModel(makeFolder(), { size: 32 });
  const { plan } = await runModel(item, geotiff({ width, height, value: 9 }), { overlap: 0 });
  return plan.blocks.map((block) => block.map(({ tiles }) => [tiles.width, tiles.height]));
}

it.each([
  [2, 2],
  [4, 1],
  [1, 3],
])("keeps a chip of %i by %i tiles in one piece", async (across, down) => {
  expect(await blocksFor(32 * across, 32 * down)).toEqual([[[across, down]]]);
});

it("shares a larger scene among workers", async () => {
  expect((await blocksFor(96, 96)).length).toBeGreaterThan(4);
});

it("gives wide strips of many bands blocks of one row of tiles", () => {
  const size = { width: 20000, height: 20000 };
  const grid = { ...size, transform: [1, 0, 0, 0, -1, 0] };
  const axis = planTileAxis(size.width, 512, 512, 512, 64);
  const pipeline = {
    decoder: { outputSize: { width: 512, height: 512 } },
    requested: {},
    scaling: { channels: Array(12) },
  };
  const tallest = (chunk) => {
    const source = { driver: "files", files: [{ window: { x: 0, y: 0, ...size } }] };
    const layers = [{ grid, levels: [{ ...size, chunk }], source }];
    const blocks = planBlocks(pipeline, [{ scene: { grid, layers }, grid, columns: axis, rows: axis }], []);
    return Math.max(...blocks.flat().map(({ tiles }) => tiles.height));
  };
  expect(tallest({ width: size.width, height: 1 })).toBe(1);
  expect(tallest({ width: 256, height: 256 })).toBeGreaterThan(1);
});
