// What a worker does with one queue entry: it starts the job if that is new to it, runs the block, and answers.
import { DelayedError, type Job } from "bullmq";
import type { Redis } from "ioredis";
import { type InferError, toInferError } from "../../errors.js";
import type { Options } from "../../options.js";
import { pack, unpack } from "../codec.js";
import { packBlock, type Voice } from "../supplier.js";
import { type Started, startOrder } from "./order.js";
import {
  type Assignment,
  ATTEMPTS,
  answer,
  type Failure,
  fieldsOf,
  jobKey,
  membersOf,
  type Order,
  type Ticket,
  WORKERS,
} from "./protocol.js";

/** A block that has seen this many workers die is taken to be what kills them. */
const MAX_DEATHS = 5;
/** How long a block that failed here is left for another worker. */
const PASS_MS = 500;

export type Handler = ReturnType<typeof createHandler>;

interface Session {
  job: string;
  /** Undefined when Redis has lost the job's spec. */
  started: Promise<Started | undefined>;
  running: number;
}

export function createHandler(redis: Redis, id: string, hardware: Options, { say, warn }: Voice) {
  const sessions = new Map<string, Session>();
  const tally = { slots: 1, blocks: 0 };

  async function start(job: string): Promise<Started | undefined> {
    const bytes = await redis.hgetBuffer(jobKey(job), "spec");
    if (!bytes) return undefined;
    const started = await startOrder((await unpack(bytes)) as Order, hardware, warn);
    say(`job ${job.slice(0, 8)}: ${started.summary}`);
    tally.slots = started.slots;
    return started;
  }

  async function run({ job, block }: Ticket, assignment: Assignment): Promise<Buffer | undefined> {
    const launch = sessions.get(assignment.session) ?? { job, started: start(job), running: 0 };
    sessions.set(assignment.session, launch);
    let started: Started | undefined;
    launch.running++;
    try {
      started = await launch.started;
      return started && (await packBlock({ runId: started.runId, block }, await started.run(assignment.task)));
    } finally {
      launch.running--;
      // The next block tries afresh.
      if (!started && sessions.get(assignment.session) === launch) sessions.delete(assignment.session);
    }
  }

  /** One worker with a broken disk or driver must not use up a block's attempts while others could run it. */
  async function isForAnother({ failedOn = [] }: Ticket): Promise<boolean> {
    return failedOn.includes(id) && (await membersOf(redis, WORKERS)).some((worker) => !failedOn.includes(worker.id));
  }

  const giveUp = async (ticket: Ticket, failure: Failure) => answer(redis, ticket, "failure", await pack(failure));

  async function fail(turn: Job<Ticket>, session: string, error: InferError): Promise<void> {
    const { job, block, failedOn = [] } = turn.data;
    warn(`Block ${block} of job ${job.slice(0, 8)} failed: ${error.message}`);
    if (turn.attemptsMade + 1 < ATTEMPTS) {
      await turn.updateData({ job, block, failedOn: [...failedOn, id] });
      throw error;
    }
    const message = `Block ${block} failed ${ATTEMPTS} times, last on worker ${id}: ${error.message}`;
    await giveUp(turn.data, { session, code: error.code, message, hint: error.hint });
  }

  async function take(turn: Job<Ticket>, token?: string): Promise<void> {
    const ticket = turn.data;
    const [key, fields] = [jobKey(ticket.job), fieldsOf(ticket.block)];
    const [request, done] = await Promise.all([
      redis.hgetBuffer(key, fields.request),
      redis.hexists(key, fields.result),
    ]);
    if (done) return void (await redis.publish(key, String(ticket.block)));
    // Its job has ended, or will ask again.
    if (!request) return;
    const assignment = (await unpack(request)) as Assignment;
    if (turn.stalledCounter >= MAX_DEATHS) {
      return giveUp(ticket, {
        session: assignment.session,
        code: "internal",
        message: `${MAX_DEATHS} workers died or fell silent while they had block ${ticket.block}.`,
        hint: "Look at their logs. If memory ran out, give them more, or fewer --threads.",
      });
    }
    if (await isForAnother(ticket)) {
      await turn.moveToDelayed(Date.now() + PASS_MS, token);
      throw new DelayedError();
    }
    const result = await run(ticket, assignment).catch((error) => fail(turn, assignment.session, toInferError(error)));
    if (!result) return;
    await answer(redis, ticket, "result", result);
    tally.blocks++;
  }

  /** Frees the models of all jobs but these, unless a block is running. */
  async function keepOnly(jobs: string[]): Promise<void> {
    for (const [name, { job, started, running }] of sessions) {
      if (running > 0 || jobs.includes(job)) continue;
      sessions.delete(name);
      await (await started)?.end();
    }
  }

  return { take, keepOnly, tally, isBusy: () => [...sessions.values()].some(({ running }) => running > 0) };
}
