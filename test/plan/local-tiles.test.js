import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { expectSuccess } from "../cluster/support.js";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { onnx, writeModel } from "../support/onnx.js";
import { runCli, runModel } from "../support/run.js";

const blur = (from, to, dilation = 1) => [
  "Conv",
  [from, "kernel"],
  to,
  { dilations: [dilation, dilation], pads: Array(4).fill(dilation) },
];

/** A U-Net of one level, with a stride of 4. It reaches 5 px, and 4 more for each of its `dilation`. */
function makeUnet({
  dilation = 6,
  ending = ["Identity", "joined", "logits"],
  batch = "N",
  inputs = [],
  size = ["H", "W"],
} = {}) {
  return onnx({
    inputs: [{ name: "image", shape: [batch, 1, ...size] }, ...inputs],
    outputs: [{ name: "logits", shape: [batch, 1, "h", "w"] }],
    nodes: [
      blur("image", "fine"),
      ["MaxPool", "fine", "pooled", { kernel_shape: [4, 4], strides: [4, 4] }],
      blur("pooled", "coarse", dilation),
      ["Resize", ["coarse", "", "scales"], "enlarged"],
      ["Sub", ["enlarged", "fine"], "joined"],
      ending,
    ],
    weights: [
      { name: "kernel", shape: [1, 1, 3, 3], data: [1, 2, 3, -4, 5, -6, -1, 2, -2] },
      { name: "scales", data: [1, 1, 4, 4] },
    ],
  });
}

const noise = (x, y) => (Math.imul(x + 1, 0x9e3779b1) ^ Math.imul(y + 1, 0x85ebca6b)) >>> 24;
const makeScene = (width, height) => geotiff({ width, height, bands: 1, value: noise });
const SCENE = makeScene(1216, 704);
const withSettings = (settings) => ({ properties: { "mlm:hyperparameters": settings } });

/** Its item names tiles of 128 px. */
function writeUnet(folder, graph, settings) {
  return writeModel(folder, { model: makeUnet(graph), task: "regression", bands: ["grey"], size: 128, ...settings });
}

async function run({ options, graph, settings, scene = SCENE } = {}) {
  const result = await runModel(writeUnet(makeFolder(), graph, settings), scene, options, { raster: true });
  const [{ columns }] = result.plan.scenes;
  return { ...result, tile: result.plan.pipeline.tile, overlap: columns.tile - columns.stride };
}

const countDifferences = (a, b) => a.raster.filter((value, at) => !(Math.abs(value - b.raster[at]) < 1e-3)).length;

describe("a local graph", () => {
  it("gives what one pass over the scene gives, which the item's own tiles do not", async () => {
    const scene = makeScene(768, 768);
    const [whole, small] = [
      await run({ scene, options: { tileSize: 768 } }),
      await run({ scene, options: { tileSize: 128 } }),
    ];
    const tiled = await run({ scene });
    expect(tiled.schema.decisions).toContain(
      "tiling: 4 tiles of 416 px, overlap 64 px; larger than 128 px, as the graph is local",
    );
    expect(countDifferences(tiled, whole)).toBe(0);
    expect(countDifferences(small, whole)).toBeGreaterThan(1000);
  });

  it("has tiles that overlap by twice its reach, within reason", async () => {
    const overlaps = [];
    for (const dilation of [1, 6, 100]) overlaps.push((await run({ graph: { dilation } })).overlap);
    expect(overlaps).toEqual([32, 64, 96]);
  });

  it("keeps the user's overlap, or the item's", async () => {
    const given = await run({ options: { overlap: 0 } });
    expect([given.overlap, given.tile.width > 128]).toEqual([0, true]);
    expect((await run({ settings: withSettings({ "inference.overlap": 32 }) })).overlap).toBe(32);
  });

  it("keeps the resolution at which a chip is the item's tile", async () => {
    const chips = [0, 1, 2].map((i) => geotiff({ size: 256, bands: 1, value: noise, x: 256 * i }));
    const { grid, tile } = await run({ scene: chips, settings: { input: { resize_type: "interpolation-linear" } } });
    expect([grid.width, grid.height, tile]).toEqual([384, 128, { width: 384, height: 128 }]);
  });

  it("has square tiles if they are rotated, or if it declares them so", async () => {
    const isSquare = async (request) => run(request).then(({ tile }) => tile.width === tile.height && tile.width > 128);
    expect(await isSquare()).toBe(false);
    expect(await isSquare({ options: { tta: true } })).toBe(true);
    expect(await isSquare({ graph: { size: ["side", "side"] } })).toBe(true);
  });

  it("shares the memory for a tile among those of a fixed batch", async () => {
    const { tile } = await run({ graph: { batch: 16 } });
    expect(tile.width * tile.height).toBeGreaterThan(128 ** 2);
    expect(tile.width * tile.height).toBeLessThanOrEqual(256 ** 2);
  });

  it("cuts regions at a zone's edge once they are larger than the item's tile", async () => {
    const item = writeUnet(makeFolder(), {}, { task: "semantic-segmentation" });
    const { plan } = await runModel(item, makeScene(300, 300));
    expect([plan.pipeline.tile.width, plan.postprocess.clipAbove.pixels]).toEqual([320, { width: 128, height: 128 }]);
  });

  const mask = { inputs: [{ name: "pixel_mask", shape: ["N", "H", "W"] }] };
  const standardized = withSettings({ "inference.tile_scaling": "standardize" });
  it.each([
    ["with --tile-size", { options: { tileSize: 128 } }],
    ["with --per-chip", { options: { perChip: true } }],
    ["with --output-crop", { options: { outputCrop: true } }],
    ["when each tile is scaled by its own statistics", { settings: standardized }],
    ["when an input is filled from the tile", { graph: mask }],
    ["when its size is fixed", { graph: { size: [128, 128] } }],
    ["when it is not local after all", { graph: { ending: ["Softmax", "joined", "logits"] } }],
  ])("keeps the item's tiles %s", async (_, request) => {
    const { tile, plan } = await run({ scene: makeScene(300, 300), ...request });
    expect([tile, plan.pipeline.enlarged]).toEqual([{ width: 128, height: 128 }, undefined]);
  });
});

describe("a resume folder of a local graph", () => {
  function prepare() {
    const cwd = makeFolder({ "scene.tif": SCENE });
    writeUnet(cwd, {}, withSettings({ "inference.tile_size": 128 }));
    return async (output, ...flags) => {
      const { stderr } = await expectSuccess(runCli(["item.json", "scene.tif", "-o", output, ...flags], { cwd }));
      return { stderr, read: () => readFileSync(join(cwd, output), "latin1") };
    };
  }

  // With this flag, the folder is the one that a version without larger tiles wrote with none.
  it.each([
    ["the item's tiles", ["--tile-size", 128], /tiles of 128 px/],
    ["larger tiles", [], /as the graph is local/],
  ])("is finished on %s, if it was begun on them", async (_, flags, tiling) => {
    const start = prepare();
    await start("out.tif", "--shard", "1/2", ...flags);
    const [resumed, plain] = [await start("out.tif", "--resume"), await start("plain.tif", ...flags)];
    expect(resumed.stderr).toMatch(tiling);
    expect(resumed.read() === plain.read()).toBe(true);
  });
});
