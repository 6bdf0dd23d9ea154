import { expect, it } from "vitest";
import { folderWith } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";

async function blocksFor(width, height) {
  const item = writeModel(folderWith(), { size: 32 });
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
