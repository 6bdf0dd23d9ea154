// Hands a run's blocks to workers. Redis need not persist anything: the coordinator knows which blocks are in flight,
// and resubmits whatever a restart has lost.
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { onAbort, sleep } from "../../assets/waiting.js";
import { ignore } from "../../base/ignore.js";
import { clamp } from "../../base/numbers.js";
import { counted } from "../../base/words.js";
import { aborted, InferError } from "../../errors.js";
import { VERSION } from "../../node/package.js";
import type { Options } from "../../options.js";
import { type Run, taskOf } from "../../run/run.js";
import { pack, unpack } from "../codec.js";
import { digestOf } from "../fingerprint.js";
import type { Supplier, Voice } from "../supplier.js";
import { orderOf } from "./order.js";
import {
  type Assignment,
  ATTEMPTS,
  BEAT_MS,
  COORDINATORS,
  enlist,
  type Failure,
  fieldsOf,
  jobKey,
  leave,
  membersOf,
  PREFIX,
  QUEUE,
  REFUSALS,
  type Ticket,
  WORKERS,
} from "./protocol.js";
import { connect, farewell, queueError, shown } from "./redis.js";

/** How long workers stay with a silent coordinator, whose thread may be busy stitching. */
const PRESENCE_MS = 60_000;
/** How long a killed coordinator's job is kept for its restart. */
const JOB_MS = 3_600_000;
/** Heartbeats between checks that Redis still has every block in flight. */
const AUDIT_BEATS = 5;
/** Workers look for jobs once a heartbeat, so sooner than this their absence is no news. */
const QUIET_BEATS = 2;
/** Blocks in flight: one running and one waiting for each worker's slot, within these bounds. */
const OUT = { least: 8, most: 8192 };

const TICKET_OPTIONS = {
  attempts: ATTEMPTS,
  backoff: { type: "exponential", delay: 1000 },
  removeOnComplete: true,
  removeOnFail: true,
};

interface Commission extends Voice {
  url: URL;
  run: Run;
  item: string;
  options: Options;
  runId: string;
  /** What tells this job from all others. */
  name: unknown;
  signal: AbortSignal;
}

async function connectTwice(url: URL, warn: Voice["warn"]): Promise<[Redis, Redis]> {
  const first = await connect(url, warn);
  const second = await connect(url).catch((error) => {
    first.disconnect();
    throw error;
  });
  return [first, second];
}

export async function openCoordinator(commission: Commission): Promise<Supplier> {
  const { url, run, signal, say, warn } = commission;
  const job = digestOf([commission.name, VERSION]);
  const key = jobKey(job);
  const order = orderOf(run, commission.item, commission.options, commission.runId);
  const packedOrder = await pack(order);
  const [redis, listener] = await connectTwice(url, warn);
  const queue = new Queue<Ticket>(QUEUE, { connection: redis, prefix: PREFIX, streams: { events: { maxLen: 100 } } });
  queue.on("error", ignore);

  const out = new Map<number, { resolve(bytes: Uint8Array): void; reject(error: unknown): void }>();
  const calls = new Set<Promise<unknown>>();
  const ended = new AbortController();
  const ticketOf = (block: number) => `${job}-${block}`;
  let slots = 0;

  function end(error: unknown): void {
    ended.abort(queueError(url, error));
    for (const { reject } of out.values()) reject(ended.signal.reason);
    out.clear();
  }

  /** Tracks a Redis command: its failure ends the job, and it must settle before the job's keys are removed. */
  function track(talk: () => Promise<unknown>): void {
    if (ended.signal.aborted) return;
    const call = talk().catch(end);
    calls.add(call);
    void call.then(() => calls.delete(call));
  }

  async function submit(block: number): Promise<void> {
    const assignment: Assignment = { session: order.session, task: taskOf(run.plan, run.plan.blocks[block]) };
    const bytes = await pack(assignment);
    if (!out.has(block)) return;
    await Promise.all([redis.hset(key, fieldsOf(block).request, bytes), redis.pexpire(key, JOB_MS)]);
    // BullMQ ignores an entry that it already has.
    await queue.add("block", { job, block }, { ...TICKET_OPTIONS, jobId: ticketOf(block) });
  }

  async function collect(block: number): Promise<void> {
    const fields = fieldsOf(block);
    const [result, failure] = await redis.hmgetBuffer(key, fields.result, fields.failure);
    if (result) {
      const waiter = out.get(block);
      out.delete(block);
      waiter?.resolve(result);
      await redis.hdel(key, ...Object.values(fields));
    } else if (failure) {
      const { session, code, message, hint } = (await unpack(failure)) as Failure;
      if (session === order.session) throw new InferError(code, message, { hint });
      // It failed before this coordinator started, and its cause may have been fixed.
      await redis.hdel(key, fields.failure);
    }
  }

  async function audit(block: number): Promise<void> {
    const [held] = await Promise.all([
      Promise.all([redis.exists(queue.toKey(ticketOf(block))), redis.hexists(key, fieldsOf(block).request)]),
      collect(block),
    ]);
    if (held.includes(0) && out.has(block)) await submit(block);
  }

  async function restore(): Promise<void> {
    await Promise.all([
      redis.hset(key, "spec", packedOrder),
      redis.pexpire(key, JOB_MS),
      enlist(redis, COORDINATORS, job, PRESENCE_MS),
    ]);
    await Promise.all([...out.keys()].map(audit));
  }

  async function watch(): Promise<void> {
    let told: number | undefined;
    for (let beat = 1; !ended.signal.aborted; beat++) {
      if (beat % AUDIT_BEATS === 0) await restore();
      const workers = await membersOf(redis, WORKERS);
      slots = workers.reduce((sum, worker) => sum + worker.slots, 0);
      if (workers.length !== told && out.size > 0 && (workers.length > 0 || beat > QUIET_BEATS)) {
        told = workers.length;
        if (told > 0) say(`queue: ${counted(told, "worker")}`);
        else warn(`No workers: waiting for one. Start each with: mlm-infer worker --queue ${shown(url)}`);
      }
      await sleep(BEAT_MS, ended.signal);
    }
  }

  async function close(): Promise<void> {
    unwatch();
    end(aborted());
    const clearing = Promise.all(calls).then(() => Promise.all([redis.del(key), leave(redis, COORDINATORS, job)]));
    if (signal.aborted && redis.status !== "ready") clearing.catch(ignore);
    else await farewell(redis, clearing);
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
    supply: (block) =>
      new Promise((resolve, reject) => {
        ended.signal.throwIfAborted();
        out.set(block, { resolve, reject });
        track(() => submit(block));
      }),
    room: () => clamp(2 * slots, OUT.least, OUT.most),
    close,
  };
}
