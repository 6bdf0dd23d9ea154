// What a worker does with one queue entry: it starts the job if that is new to it, runs the block, and answers.
import { DelayedError, type Job } from "bullmq";
import type { Redis } from "ioredis";
import { type InferError, toInferError } from "../../errors.js";
import type { Options } from "../../options.js";
import { type JobLogger, packBlock } from "../block-provider.js";
import { pack, unpack } from "../codec.js";
import { type StartedJob, startJob } from "./job-spec.js";
import type { BlockFailure, BlockRequest, QueueEntry, QueueJobSpec } from "./protocol.js";
import { ATTEMPTS, jobKey, listMembers, nameFields, publishOutcome, WORKERS } from "./protocol.js";

/** A block that has seen this many workers die is taken to be what kills them. */
const MAX_DEATHS = 5;
/** How long a block that failed here is left for another worker. */
const PASS_MS = 500;

export type QueueHandler = ReturnType<typeof createQueueHandler>;

interface Launch {
  job: string;
  /** Undefined when Redis has lost the job's spec. */
  started: Promise<StartedJob | undefined>;
  running: number;
}

export function createQueueHandler(redis: Redis, id: string, hardware: Options, { say, warn }: JobLogger) {
  const launches = new Map<string, Launch>();
  const tally = { slots: 1, blocks: 0 };

  async function start(job: string): Promise<StartedJob | undefined> {
    const bytes = await redis.hgetBuffer(jobKey(job), "spec");
    if (!bytes) return undefined;
    const started = await startJob((await unpack(bytes)) as QueueJobSpec, hardware, warn);
    say(`job ${job.slice(0, 8)}: ${started.summary}`);
    tally.slots = started.slots;
    return started;
  }

  async function run({ job, block }: QueueEntry, { launchId, blockSpec }: BlockRequest): Promise<Buffer | undefined> {
    const launch = launches.get(launchId) ?? { job, started: start(job), running: 0 };
    launches.set(launchId, launch);
    let started: StartedJob | undefined;
    launch.running++;
    try {
      started = await launch.started;
      return started && (await packBlock({ runId: started.runId, block }, await started.runBlock(blockSpec)));
    } finally {
      launch.running--;
      // The next block tries afresh.
      if (!started && launches.get(launchId) === launch) launches.delete(launchId);
    }
  }

  /** One worker with a broken disk or driver must not use up a block's attempts while others could run it. */
  async function isForAnother({ failedOn = [] }: QueueEntry): Promise<boolean> {
    return failedOn.includes(id) && (await listMembers(redis, WORKERS)).some((worker) => !failedOn.includes(worker.id));
  }

  const giveUp = async (entry: QueueEntry, failure: BlockFailure) =>
    publishOutcome(redis, entry, "failure", await pack(failure));

  async function fail(bullJob: Job<QueueEntry>, launchId: string, error: InferError): Promise<void> {
    const { job, block, failedOn = [] } = bullJob.data;
    warn(`Block ${block} of job ${job.slice(0, 8)} failed: ${error.message}`);
    if (bullJob.attemptsMade + 1 < ATTEMPTS) {
      await bullJob.updateData({ job, block, failedOn: [...failedOn, id] });
      throw error;
    }
    const message = `Block ${block} failed ${ATTEMPTS} times, last on worker ${id}: ${error.message}`;
    await giveUp(bullJob.data, { launchId, code: error.code, message, reason: error.message, hint: error.hint });
  }

  async function take(bullJob: Job<QueueEntry>, token?: string): Promise<void> {
    const entry = bullJob.data;
    const [key, fields] = [jobKey(entry.job), nameFields(entry.block)];
    const [packed, done] = await Promise.all([
      redis.hgetBuffer(key, fields.request),
      redis.hexists(key, fields.result),
    ]);
    if (done) return void (await redis.publish(key, String(entry.block)));
    // Its job has ended, or will ask again.
    if (!packed) return;
    const request = (await unpack(packed)) as BlockRequest;
    if (bullJob.stalledCounter >= MAX_DEATHS) {
      const message = `${MAX_DEATHS} workers died or fell silent while they had block ${entry.block}.`;
      return giveUp(entry, {
        launchId: request.launchId,
        code: "internal",
        message,
        reason: message,
        hint: "Look at their logs. If memory ran out, give them more, or fewer --threads.",
      });
    }
    if (await isForAnother(entry)) {
      await bullJob.moveToDelayed(Date.now() + PASS_MS, token);
      throw new DelayedError();
    }
    const result = await run(entry, request).catch((error) => fail(bullJob, request.launchId, toInferError(error)));
    if (!result) return;
    await publishOutcome(redis, entry, "result", result);
    tally.blocks++;
  }

  /** Frees the models of all jobs but these, unless a block is running. */
  async function keepOnly(jobs: string[]): Promise<void> {
    for (const [name, { job, started, running }] of launches) {
      if (running > 0 || jobs.includes(job)) continue;
      launches.delete(name);
      await (await started)?.end();
    }
  }

  return { take, keepOnly, tally, isBusy: () => [...launches.values()].some(({ running }) => running > 0) };
}
