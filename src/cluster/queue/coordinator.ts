// Hands a run's blocks to workers. Redis need not persist anything: the coordinator knows which blocks are in flight,
// and resubmits whatever a restart has lost.
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { counted } from "../../base/format.js";
import { ignore } from "../../base/ignore.js";
import { clamp } from "../../base/numbers.js";
import { aborted, InferError } from "../../errors.js";
import { onAbort, sleep } from "../../io/waiting.js";
import { VERSION } from "../../node/package.js";
import type { Options } from "../../options.js";
import { toBlockSpec } from "../../plan/blocks.js";
import type { Run } from "../../run/run.js";
import { type BlockProvider, type JobLogger, WorkerFailure } from "../block-provider.js";
import { pack, unpack } from "../codec.js";
import { computeDigest } from "../fingerprint.js";
import { toJobSpec } from "./job-spec.js";
import {
  ATTEMPTS,
  type BlockFailure,
  type BlockRequest,
  COORDINATORS,
  deregister,
  HEARTBEAT_MS,
  jobKey,
  listMembers,
  nameFields,
  PREFIX,
  QUEUE,
  type QueueEntry,
  REFUSALS,
  register,
  WORKERS,
} from "./protocol.js";
import { awaitCleanup, connectRedis, formatQueueUrl, queueError } from "./redis.js";

/** How long workers stay with a silent coordinator, whose thread may be busy stitching. */
const PRESENCE_MS = 60_000;
/** How long a killed coordinator's job is kept for its restart. */
const JOB_MS = 3_600_000;
/** Heartbeats between checks that Redis still has every block in flight. */
const AUDIT_BEATS = 5;
/** Workers look for jobs once a heartbeat, so sooner than this their absence is no news. */
const QUIET_BEATS = 2;
/** Blocks in flight: one running and one waiting for each worker's slot, within these bounds. */
const IN_FLIGHT = { least: 8, most: 8192 };

const ENTRY_OPTIONS = {
  attempts: ATTEMPTS,
  backoff: { type: "exponential", delay: 1000 },
  removeOnComplete: true,
  removeOnFail: true,
};

interface CoordinatorConfig extends JobLogger {
  url: URL;
  run: Run;
  item: string;
  options: Options;
  runId: string;
  /** What tells this job from all others. */
  name: unknown;
  signal: AbortSignal;
}

async function connectTwice(url: URL, warn: JobLogger["warn"]): Promise<[Redis, Redis]> {
  const first = await connectRedis(url, warn);
  const second = await connectRedis(url).catch((error) => {
    first.disconnect();
    throw error;
  });
  return [first, second];
}

export async function openCoordinator(config: CoordinatorConfig): Promise<BlockProvider> {
  const { url, run, signal, say, warn } = config;
  const job = computeDigest([config.name, VERSION]);
  const key = jobKey(job);
  const jobSpec = toJobSpec(run, config.item, config.options, config.runId);
  const packedSpec = await pack(jobSpec);
  const [redis, listener] = await connectTwice(url, warn);
  const streams = { events: { maxLen: 100 } };
  const queue = new Queue<QueueEntry>(QUEUE, { connection: redis, prefix: PREFIX, streams });
  queue.on("error", ignore);

  const inFlight = new Map<number, { resolve(bytes: Uint8Array): void; reject(error: unknown): void }>();
  const calls = new Set<Promise<unknown>>();
  const ended = new AbortController();
  const toEntryId = (block: number) => `${job}-${block}`;
  let slots = 0;

  function end(error: unknown): void {
    ended.abort(queueError(url, error));
    for (const { reject } of inFlight.values()) reject(ended.signal.reason);
    inFlight.clear();
  }

  /** Tracks a Redis command: its failure ends the job, and it must settle before the job's keys are removed. */
  function track(command: () => Promise<unknown>): void {
    if (ended.signal.aborted) return;
    const call = command().catch(end);
    calls.add(call);
    void call.then(() => calls.delete(call));
  }

  async function submit(block: number): Promise<void> {
    const blockSpec = toBlockSpec(run.plan, run.blocks[block]);
    const bytes = await pack({ launchId: jobSpec.launchId, blockSpec } satisfies BlockRequest);
    if (!inFlight.has(block)) return;
    await Promise.all([redis.hset(key, nameFields(block).request, bytes), redis.pexpire(key, JOB_MS)]);
    // BullMQ ignores an entry that it already has.
    await queue.add("block", { job, block }, { ...ENTRY_OPTIONS, jobId: toEntryId(block) });
  }

  async function collect(block: number): Promise<void> {
    const fields = nameFields(block);
    const [result, failure] = await redis.hmgetBuffer(key, fields.result, fields.failure);
    if (result) {
      const waiter = inFlight.get(block);
      inFlight.delete(block);
      waiter?.resolve(result);
      await redis.hdel(key, ...Object.values(fields));
    } else if (failure) {
      const { launchId, code, message, reason, hint } = (await unpack(failure)) as BlockFailure;
      if (launchId === jobSpec.launchId) throw new WorkerFailure(new InferError(code, reason, { hint }), message);
      // It failed before this coordinator started, and its cause may have been fixed.
      await redis.hdel(key, fields.failure);
    }
  }

  async function audit(block: number): Promise<void> {
    const [held] = await Promise.all([
      Promise.all([redis.exists(queue.toKey(toEntryId(block))), redis.hexists(key, nameFields(block).request)]),
      collect(block),
    ]);
    if (held.includes(0) && inFlight.has(block)) await submit(block);
  }

  async function restore(): Promise<void> {
    await Promise.all([
      redis.hset(key, "spec", packedSpec),
      redis.pexpire(key, JOB_MS),
      register(redis, COORDINATORS, job, PRESENCE_MS),
    ]);
    await Promise.all([...inFlight.keys()].map(audit));
  }

  async function watch(): Promise<void> {
    let reported: number | undefined;
    for (let beat = 1; !ended.signal.aborted; beat++) {
      if (beat % AUDIT_BEATS === 0) await restore();
      const workers = await listMembers(redis, WORKERS);
      slots = workers.reduce((sum, worker) => sum + worker.slots, 0);
      if (workers.length !== reported && inFlight.size > 0 && (workers.length > 0 || beat > QUIET_BEATS)) {
        reported = workers.length;
        if (reported > 0) say(`queue: ${counted(reported, "worker")}`);
        else warn(`No workers: waiting for one. Start each with: mlm-infer worker --queue ${formatQueueUrl(url)}`);
      }
      await sleep(HEARTBEAT_MS, ended.signal);
    }
  }

  async function close(): Promise<void> {
    unwatch();
    end(aborted());
    const clearing = Promise.all(calls).then(() => Promise.all([redis.del(key), deregister(redis, COORDINATORS, job)]));
    if (signal.aborted && redis.status !== "ready") clearing.catch(ignore);
    else await awaitCleanup(redis, clearing);
    void queue.close().catch(ignore);
    redis.disconnect();
    listener.disconnect();
  }

  const refused = new Set<string>();
  listener.on("message", (channel, message) => {
    if (channel === key) return track(() => collect(Number(message)));
    if (!refused.has(message)) warn(`Refused ${message}: this job needs mlm-infer ${VERSION}.`);
    refused.add(message);
  });
  redis.on("ready", () => track(restore));
  const unwatch = onAbort(signal, () => end(aborted()));
  if (signal.aborted) end(aborted());
  try {
    await Promise.all([listener.subscribe(key, REFUSALS), queue.waitUntilReady()]);
    await restore();
  } catch (error) {
    await close();
    throw queueError(url, error);
  }
  track(watch);

  return {
    compute: (block) =>
      new Promise((resolve, reject) => {
        ended.signal.throwIfAborted();
        inFlight.set(block, { resolve, reject });
        track(() => submit(block));
      }),
    capacity: () => clamp(2 * slots, IN_FLIGHT.least, IN_FLIGHT.most),
    close,
  };
}
