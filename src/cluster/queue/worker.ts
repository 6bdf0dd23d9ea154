// A queue worker's main loop. It joins the queue only while there is a job, so that idle workers keep nothing in Redis.

import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { hostname } from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import { Worker } from "bullmq";
import type { Redis } from "ioredis";
import { counted } from "../../base/format.js";
import { ignore } from "../../base/ignore.js";
import { InferError } from "../../errors.js";
import { VERSION } from "../../node/package.js";
import type { Options } from "../../options.js";
import type { JobLogger } from "../block-provider.js";
import { createQueueHandler, type QueueHandler } from "./handler.js";
import {
  COORDINATORS,
  deregister,
  HEARTBEAT_MS,
  listMembers,
  PREFIX,
  QUEUE,
  REFUSALS,
  register,
  WORKERS,
} from "./protocol.js";
import { awaitCleanup, connectRedis, formatQueueUrl, queueError } from "./redis.js";

/** How much longer than its idle time a worker waits for a Redis that went away in the middle of a job. */
const OUTAGE_MS = 300_000;

export interface QueueWorkerConfig extends JobLogger {
  url: URL;
  hardware: Options;
  /** How long this worker may be silent before its blocks go to others. */
  leaseMs: number;
  /** How long it stays when there is no job. */
  idleMs: number;
  /** Ends the work, once the blocks in flight are done. */
  signal: AbortSignal;
}

/** Blocks run on other threads, so this one renews their leases on time however long they take. */
function joinQueue(redis: Redis, handler: QueueHandler, { url, leaseMs, warn }: QueueWorkerConfig): Worker {
  const worker = new Worker(QUEUE, handler.take, {
    connection: redis,
    prefix: PREFIX,
    lockDuration: leaseMs,
    lockRenewTime: leaseMs / 4,
    stalledInterval: leaseMs / 4,
    // BullMQ would drop the entry silently. `take` counts too, and tells the coordinator.
    maxStalledCount: Number.MAX_SAFE_INTEGER,
    runRetryDelay: HEARTBEAT_MS,
  });
  // Lost connections and leases recover by themselves, but a Redis that is full needs a person.
  const report = ({ message }: Error) => {
    if (/\b(OOM|MISCONF|NOPERM)\b/.test(message)) warn(queueError(url, message).message);
  };
  return worker.on("error", report).on("failed", (_entry, error) => report(error));
}

export async function runQueueWorker(config: QueueWorkerConfig): Promise<void> {
  const { url, idleMs, signal, say, warn } = config;
  const id = `${hostname().replace(/\s/g, "-")}-${process.pid}-${randomBytes(2).toString("hex")}`;
  const redis = await connectRedis(url, warn);
  const handler = createQueueHandler(redis, id, config.hardware, config);
  let worker: Worker | undefined;
  let stopping = false;
  let lastJob = performance.now();

  async function quit(): Promise<void> {
    const left = Promise.resolve(worker?.close())
      .then(() => deregister(redis, WORKERS, id))
      .catch(ignore);
    // An entry that was on its way as the worker closed starts one more block.
    do {
      while (handler.isBusy()) await delay(50);
      await awaitCleanup(redis, left);
    } while (handler.isBusy());
    worker = undefined;
    await handler.keepOnly([]);
  }

  /** Gives whether there is a job. */
  async function heartbeat(): Promise<boolean> {
    const coordinators = await listMembers(redis, COORDINATORS);
    const jobs = coordinators.filter(({ version }) => version === VERSION).map((coordinator) => coordinator.id);
    if (stopping) return false;
    if (jobs.length > 0) {
      worker ??= joinQueue(redis, handler, config);
      worker.concurrency = handler.tally.slots;
      await register(redis, WORKERS, id, Math.max(config.leaseMs, 5 * HEARTBEAT_MS), handler.tally.slots);
      await handler.keepOnly(jobs);
      return true;
    }
    // A Redis that has just lost its data shows no job, until the coordinator has put it back.
    if (handler.isBusy()) return true;
    if (worker) await quit();
    if (coordinators.length === 0) return false;
    const needed = coordinators[0].version;
    await redis.publish(REFUSALS, `the worker on ${hostname()}, which has version ${VERSION}`);
    throw new InferError("option", `This worker is refused: it has version ${VERSION}, and the job needs ${needed}.`, {
      hint: `Install mlm-infer ${needed} here.`,
    });
  }

  async function serve(): Promise<void> {
    while (!stopping) {
      const asked = performance.now();
      const hasJob = await heartbeat();
      // An answer that was slow to come means that Redis was away, and may have lost the job for a moment.
      if (hasJob || performance.now() - asked > HEARTBEAT_MS) lastJob = performance.now();
      else if (performance.now() - lastJob >= idleMs) return;
      await delay(HEARTBEAT_MS, undefined, { ref: false });
    }
  }

  /** Or a worker that is to exit when idle would outlive its Redis for ever. */
  async function watchOutage(): Promise<void> {
    const isLost = () => redis.status !== "ready" && performance.now() - lastJob > idleMs + (worker ? OUTAGE_MS : 0);
    while (!stopping && !isLost()) await delay(HEARTBEAT_MS, undefined, { ref: false });
    if (worker) throw queueError(url, "it did not come back");
  }

  say(`Worker ${id} is waiting for blocks from ${formatQueueUrl(url)}.`);
  const interrupted = signal.aborted || once(signal, "abort");
  try {
    await Promise.race([serve(), watchOutage(), interrupted]);
    if (handler.isBusy()) say("Finishing the blocks in flight. A second signal stops at once.");
  } catch (error) {
    throw queueError(url, error);
  } finally {
    stopping = true;
    await quit();
    redis.disconnect();
  }
  say(`Stopped after ${counted(handler.tally.blocks, "block")}.`);
}
