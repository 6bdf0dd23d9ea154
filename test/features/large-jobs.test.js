import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ANSWER_KINDS } from "../cluster/kinds.js";
import { expectSuccess, makeJob, startRedis } from "../cluster/support.js";
import { program } from "../support/needs.js";

describe.each(Object.keys(ANSWER_KINDS))("answers from %s", (kind) => {
  it("are the same from two shards, of which one is lost, and from more threads", async () => {
    const job = await makeJob(kind);
    await expectSuccess(job.run("--shard", "2/2"));
    expect(job.kept().length).toBeGreaterThan(2);
    await expectSuccess(job.run("--resume", "--threads", 2, "--batch-size", 4));
    await job.expectPlainResult();
  });

  it.skipIf(!program("redis-server"))("are the same from the queue", async () => {
    const [job, redis] = await Promise.all([makeJob(kind), startRedis()]);
    redis.worker();
    await expectSuccess(job.run("--queue", redis.url));
    await job.expectPlainResult();
  });
});

it("a run is not resumed once its features have changed", async () => {
  const job = await makeJob("means");
  await expectSuccess(job.run("--shard", "1/2"));
  const path = join(job.cwd, "houses.geojson");
  const collection = JSON.parse(readFileSync(path, "utf8"));
  writeFileSync(path, JSON.stringify({ ...collection, features: collection.features.toReversed() }));
  expect(await job.run("--resume")).toMatchObject({ status: 2, stderr: expect.stringContaining("--features") });
});
