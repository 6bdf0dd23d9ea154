import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { nodePlatform } from "../../src/node/platform.js";
import { createSpawner } from "../../src/node/threads.js";
import { createWorkerPool } from "../../src/run/workers/pool.js";
import { makeSharedFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { ROOT, runModel } from "../support/run.js";

/** The real worker, which dies when it is given a block of one scene. */
const MORTAL = `
import { parentPort } from "node:worker_threads";
import "${pathToFileURL(join(ROOT, "dist/worker.js"))}";
parentPort.on("message", ({ call, args }) => {
  if (call === "run" && args.at(-1)[0].scenePlan.scene.name === "fatal") throw new Error("out of luck");
});
`;
const folder = makeSharedFolder({
  "fatal.tif": squares(),
  "tall.tif": squares(64, { height: 20_480 }),
  "mortal.mjs": Buffer.from(MORTAL),
});

it("fails only the call whose worker crashed, and replaces the worker", async () => {
  const spawn = createSpawner(join(folder, "mortal.mjs"));
  let started = 0;
  const pool = createWorkerPool((onExit) => {
    started++;
    return spawn(onExit);
  });
  const item = writeModel(folder);
  const run = (name) => runModel(item, join(folder, name), { threads: 1 }, { platform: { ...nodePlatform, pool } });

  const [spared, crashed] = await Promise.allSettled([run("tall.tif"), run("fatal.tif")]);
  expect(crashed.reason).toMatchObject({ code: "internal", message: expect.stringContaining("out of luck") });
  expect(spared.value.features).toHaveLength(1280);
  expect((await run("tall.tif")).features).toHaveLength(1280);
  expect(started).toBe(2);
});
