import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { program } from "../support/needs.js";
import { thresholdModel, writeModel } from "../support/onnx.js";
import { ROOT, runCli } from "../support/run.js";
import { expectSuccess, makeJob, startRedis, startTestCli, waitUntil } from "./support.js";

/** Starts a job and a worker, and stops the worker in the middle of a block with others finished. */
async function halfway(kind, redis) {
  const job = await makeJob(kind, { gated: true });
  job.gate.allow(0);
  const [coordinator, worker] = [job.start(["--queue", redis.url]), redis.worker()];
  await waitUntil(() => {
    if (job.kept().length > 1) return job.gate.held.length > 0;
    job.gate.held.shift()?.();
  });
  return { job, coordinator, worker };
}

describe.skipIf(!program("redis-server"))("the queue", () => {
  it.each([
    ["polygons", "without its data"],
    ["boxes", "with its data"],
    ["rasters", "with older data"],
  ])("gives the same %s from three workers, with one killed in mid-block and Redis restarted %s", async (kind, how) => {
    const redis = await startRedis();
    const { job, coordinator, worker } = await halfway(kind, redis);
    if (how === "with older data") await redis.client.save();
    const others = [redis.worker(), redis.worker()];
    await Promise.all(others.map(({ waitForStderr }) => waitForStderr("on cpu")));
    await worker.kill();
    if (how === "with older data") {
      const before = job.kept().length;
      await waitUntil(() => job.kept().length > before || job.gate.held.shift()?.());
    }
    if (how === "with its data") await redis.client.save();
    await redis.stop();
    await coordinator.waitForStderr("Lost the queue");
    job.gate.allow();
    await redis.launch();

    const { stderr } = await expectSuccess(coordinator.done);
    await job.expectPlainResult();
    await redis.waitUntilEmpty();
    const logs = await Promise.all(others.map(({ kill }) => expectSuccess(kill("SIGTERM"))));
    expect(stderr + logs.map((log) => log.stderr)).not.toMatch(/hunter2|^\s+at /m);
  });

  it("says that it waits for workers, carries on when restarted, and lets idle workers go", async () => {
    const redis = await startRedis();
    const { job, coordinator, worker } = await halfway("polygons", redis);
    await Promise.all([coordinator.kill(), worker.kill()]);
    const kept = job.kept().length;
    job.gate.allow();
    const again = job.start(["--queue", redis.url]);
    await again.waitForStderr("No workers: waiting");
    const { stderr } = await expectSuccess(redis.worker(["--exit-when-idle", 0]).done);
    const total = Number(new RegExp(`blocks: ${kept} of (\\d+)`).exec((await expectSuccess(again.done)).stderr)[1]);
    expect(Number(/Stopped after (\d+)/.exec(stderr)[1])).toBeLessThanOrEqual(total - kept);
    await job.expectPlainResult();
    expect(await redis.client.keys("*")).toEqual([]);
  });

  it("finishes the blocks in flight on SIGTERM, however many leases they last, and clears up after Ctrl-C", async () => {
    const redis = await startRedis();
    const job = await makeJob("boxes", { gated: true });
    job.gate.allow(0);
    const [coordinator, worker] = [job.start(["--queue", redis.url]), redis.worker()];
    await waitUntil(() => job.gate.held.length > 0);
    const [lock] = await redis.client.keys("*:lock");
    const first = await redis.client.pexpiretime(lock);
    worker.child.kill("SIGTERM");
    await worker.waitForStderr("Finishing the blocks in flight");
    await waitUntil(async () => (await redis.client.pexpiretime(lock)) > first + 4000);
    job.gate.allow();
    const done = Number(/Stopped after (\d+) block/.exec((await expectSuccess(worker.done)).stderr)[1]);
    expect(done).toBeGreaterThan(0);
    await waitUntil(() => job.kept().length === done);
    expect(await redis.client.keys("*:lock")).toEqual([]);

    expect((await coordinator.kill("SIGINT")).status).toBe(130);
    expect([await redis.client.keys("*"), job.kept().length]).toEqual([[], done]);
  });

  it("shares workers between two jobs, one of them to standard output", async () => {
    const redis = await startRedis();
    const [polygons, boxes] = [await makeJob("polygons"), await makeJob("boxes")];
    const env = { MLM_INFER_QUEUE_PASSWORD: "hunter2" };
    const toFile = polygons.start(["--queue", redis.url, "--resume"]);
    const toPipe = startTestCli(["item.json", "scene.tif", "--queue", `redis://127.0.0.1:${redis.port}`], {
      ...boxes,
      env,
    });
    await Promise.all([toFile, toPipe].map(({ waitForStderr }) => waitForStderr("No workers")));
    expect((await redis.client.keys("mlm-infer:job:*")).length).toBe(2);
    const worker = redis.worker(["--exit-when-idle", 0]);
    const [, { stdout }, { stderr }] = await Promise.all(
      [toFile, toPipe, worker].map(({ done }) => expectSuccess(done)),
    );
    expect(stderr.match(/^job /gm)).toHaveLength(2);
    fs.writeFileSync(join(boxes.cwd, "out.geojson"), stdout);
    await polygons.expectPlainResult();
    await boxes.expectPlainResult();
    expect(await redis.client.keys("*")).toEqual([]);
  });

  it("ends a job whose block keeps failing, with the cause and without its secrets", async () => {
    const redis = await startRedis();
    const job = await makeJob("boxes", { gated: true });
    job.gate.refusal = 403;
    job.imagery += "?token=secret1";
    const worker = redis.worker(["--verbose"]);
    const { status, stderr } = await job.run("--queue", redis.url, "--header", "X-Key: secret2", "--verbose");
    expect([status > 0, stderr]).toEqual([true, expect.stringMatching(/error: Block \d+ failed 3 times.*403/)]);
    expect(job.gate.lastHeaders["x-key"]).toBe("secret2");
    await redis.waitUntilEmpty();
    expect(stderr + (await expectSuccess(worker.kill("SIGTERM"))).stderr).not.toMatch(/secret\d|hunter2/);
  });

  it("ends a job whose block keeps killing its workers", async () => {
    const redis = await startRedis();
    const job = await makeJob("boxes");
    const coordinator = job.start(["--queue", redis.url]);
    await coordinator.waitForStderr("No workers");
    // BullMQ's count of the workers that fell silent with this ticket.
    const [ticket] = await redis.client.keys("mlm-infer:blocks-*-3");
    await redis.client.hset(ticket, "stc", 5);
    redis.worker();
    expect(await coordinator.done).toMatchObject({ status: 1, stderr: expect.stringContaining("5 workers died") });
  });

  it("holds a few blocks at a time, and has workers check the model against the coordinator's", async () => {
    const redis = await startRedis();
    const job = await makeJob("polygons");
    const coordinator = job.start(["--queue", redis.url]);
    await coordinator.waitForStderr("No workers");
    const [key] = await redis.client.keys("mlm-infer:job:*");
    expect((await redis.client.hkeys(key)).filter((field) => field.startsWith("request"))).toHaveLength(8);
    expect(await redis.client.ttl(key)).toBeGreaterThan(0);
    // The new item and model agree with each other.
    writeModel(job.cwd, { model: thresholdModel({ metadata: { retrained: "yes" } }) });
    redis.worker();
    expect(await coordinator.done).toMatchObject({ status: 3, stderr: expect.stringContaining("on the coordinator") });
    expect(job.kept()).toEqual([]);
  });

  it("puts out more blocks when a larger worker joins, without waiting for one to finish", async () => {
    const redis = await startRedis();
    const job = await makeJob("polygons", { gated: true });
    job.gate.allow(0);
    job.start(["--queue", redis.url]);
    redis.worker(["--threads", 3]);
    await waitUntil(async () => (await redis.client.keys("mlm-infer:blocks-*-11")).length > 0);
    expect(job.kept()).toEqual([]);
  });

  it("is not ended by one broken worker among sound ones", async () => {
    const redis = await startRedis();
    const job = await makeJob("boxes", { gated: true });
    job.gate.allow(0);
    const coordinator = job.start(["--queue", redis.url]);
    await redis.worker().waitForStderr("on cpu");
    const broken = redis.worker(["--provider", "coreml"]);
    await waitUntil(() => broken.printed.stderr.match(/failed/g)?.length >= 6);
    job.gate.allow();
    await expectSuccess(coordinator.done);
    await job.expectPlainResult();
  });

  it("refuses a worker of another version", async () => {
    const redis = await startRedis();
    const job = await makeJob("boxes");
    const other = makeFolder({ "package.json": JSON.stringify({ type: "module", version: "99.0.0" }) });
    fs.cpSync(join(ROOT, "dist"), join(other, "dist"), { recursive: true });
    fs.symlinkSync(join(ROOT, "node_modules"), join(other, "node_modules"));
    const coordinator = job.start(["--queue", redis.url]);
    const worker = spawnSync(process.execPath, [join(other, "dist/cli.js"), "worker", "--queue", redis.url], {
      timeout: 100_000,
    });
    expect([worker.status, `${worker.stderr}`]).toEqual([2, expect.stringContaining("refused: it has version 99.0.0")]);
    await coordinator.waitForStderr("which has version 99.0.0");
    expect(job.kept()).toEqual([]);
  });

  it("says at once that the password is wrong or Redis is not there", async () => {
    const redis = await startRedis();
    const args = ["worker", "--queue", redis.url.replace("hunter2", "hunter3"), "--verbose"];
    const wrong = await runCli(args);
    await redis.stop();
    const absent = await runCli(args);
    expect([wrong.status, wrong.stderr]).toEqual([1, expect.stringContaining("WRONGPASS")]);
    expect([absent.status, absent.stderr]).toEqual([1, expect.stringContaining("ECONNREFUSED")]);
    expect(wrong.stderr + absent.stderr).not.toContain("hunter3");
  });

  it("stops on SIGTERM while Redis is away", async () => {
    const redis = await startRedis();
    const { job, coordinator, worker } = await halfway("boxes", redis);
    await redis.stop();
    await Promise.all([coordinator, worker].map(({ waitForStderr }) => waitForStderr("Lost the queue")));
    const ended = [coordinator, worker].map(({ kill }) => kill("SIGTERM"));
    job.gate.allow();
    expect((await Promise.all(ended)).map(({ status }) => status)).toEqual([130, 0]);
  });
});
