// How well the real pool feeds a GPU, shown with a stand-in of fixed latency. No real GPU is measured here.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { setEnvironmentData } from "node:worker_threads";
import { timePass } from "../src/bench/pass.js";
import { generateScene } from "../src/bench/scene.js";
import { percent } from "../src/bench/table.js";
import { PACKAGE_ROOT } from "../src/node/package.js";
import { nodePlatform } from "../src/node/platform.js";
import { createSpawner } from "../src/node/threads.js";
import { planRun } from "../src/run/run.js";
import { openRunner } from "../src/run/runner.js";
import { createWorkerPool } from "../src/run/workers/pool.js";
import { writeModel } from "../test/support/onnx.js";
import { bundle } from "./bundle.mjs";

/** Each batch size, and the milliseconds that the device takes for it. */
const DEVICES = [
  [8, 80],
  [8, 40],
  [16, 80],
];

/** A platform on which cuda is ready. A batch of more than `largestBatch` runs out of memory there. */
export async function standIn(folder, { latencyMs, largestBatch = Infinity }) {
  const log = join(folder, "device.jsonl");
  writeFileSync(log, "");
  const spawnThread = createSpawner(await bundle(pathToFileURL(join(PACKAGE_ROOT, "bench/device-worker.mjs"))));
  const feeders = new Set();

  function spawn(onExit) {
    setEnvironmentData("stand-in", { latencyMs, largestBatch, log });
    const thread = spawnThread(onExit);
    function post(message, transfer) {
      if (message.call === "run") feeders.add(thread);
      thread.post(message, transfer);
    }
    return { ...thread, post };
  }
  const detect = async (name) => (name === "cuda" ? { state: "ready" } : { state: "absent", reason: "there is none" });
  const events = () =>
    readFileSync(log, "utf8")
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  return {
    platform: { ...nodePlatform, hardware: { ...nodePlatform.hardware, detect }, pool: createWorkerPool(spawn) },
    /** The workers that were given blocks. */
    feeders,
    /** What the device has seen so far: each `session`, `batch` or `refusal`. */
    seen: (kind) => events().filter((event) => event.kind === kind),
  };
}

async function feed(item, scene, folder, [batchSize, latencyMs]) {
  const { platform, feeders, seen } = await standIn(folder, { latencyMs });
  const runner = await openRunner(platform, item, { provider: "cuda", batchSize });
  async function pass() {
    const run = await planRun(runner, [scene]);
    const before = seen("batch").length;
    const { tiles, seconds } = await timePass(run, folder).finally(run.close);
    return { tiles, seconds, batches: seen("batch").slice(before) };
  }
  await pass();
  const { tiles, seconds, batches } = await pass();
  await runner.close();
  const busy = batches.length * latencyMs;
  return [
    `${latencyMs} ms for ${batchSize} tiles`,
    ...[seen("session").length, feeders.size, batches.length].map(String),
    percent(tiles / (batches.length * batchSize)),
    percent(busy / (batches.at(-1).start + latencyMs - batches[0].start)),
    percent(busy / (1000 * seconds)),
  ];
}

export async function benchDevice({ folder, quick }) {
  // One convolution, so that the stand-in leaves the cores to the workers, as a device does.
  const item = writeModel(join(folder, "device"), { size: 256 });
  const scene = await generateScene(join(folder, "device.tif"), { across: quick ? 6 : 16 });
  const rows = [];
  for (const device of quick ? DEVICES.slice(0, 1) : DEVICES) rows.push(await feed(item, scene, folder, device));
  return {
    title: "A stand-in for a GPU, fed by the real pool",
    rows: [["device", "sessions", "workers", "batches", "full", "busy", "of the whole run"], ...rows],
    notes: ["busy is from the first batch to the last. No real GPU was measured."],
  };
}
