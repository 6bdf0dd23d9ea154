import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { standIn } from "../../bench/device.mjs";
import { generateScene } from "../../src/bench/scene.js";
import { countTiles } from "../../src/plan/plan.js";
import { makeSharedFolder } from "../support/folders.js";
import { writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";

const folder = makeSharedFolder();

const item = writeModel(folder);
let scene;
let onCpu;
beforeAll(async () => {
  scene = await generateScene(join(folder, "scene.tif"), { across: 2 });
  onCpu = await runModel(item, scene, { provider: "cpu" });
});

describe("a stand-in for a GPU, behind the real pool", () => {
  it("has one session, which all workers feed with full batches of one shape", async () => {
    // Slow enough that the workers keep ahead of it on a busy machine too.
    const { platform, feeders, seen } = await standIn(folder, { latencyMs: 100 });
    const { features, plan } = await runModel(
      item,
      scene,
      { provider: "cuda", threads: 3, batchSize: 8 },
      { platform },
    );

    expect(seen("session")).toHaveLength(1);
    expect(feeders.size).toBe(3);
    const batches = seen("batch");
    expect(new Set(batches.map(({ dims }) => dims.join()))).toEqual(new Set(["8,3,64,64"]));
    // The plan's trial tile, and the run's start and end, leave a few short.
    expect(countTiles(plan.blocks.flat()) / (8 * batches.length)).toBeGreaterThan(0.7);
    expect(features.length).toBeGreaterThan(10);
    expect(features).toEqual(onCpu.features);
  });

  it("halves the batch until it fits the memory, and keeps to that", async () => {
    const { platform, seen } = await standIn(folder, { latencyMs: 1, largestBatch: 5 });
    const { features } = await runModel(item, scene, { provider: "cuda", threads: 2, batchSize: 16 }, { platform });

    expect(seen("refusal").map(({ dims }) => dims[0])).toEqual([16, 8]);
    expect(new Set(seen("batch").map(({ dims }) => dims[0]))).toEqual(new Set([4]));
    expect(features).toEqual(onCpu.features);
  });
});
