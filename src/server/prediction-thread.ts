// The entry of the threads that do one prediction or job at a time. No model runs here, so one can be stopped at any
// moment.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { ignore } from "../base/ignore.js";
import { sumAll } from "../base/numbers.js";
import { nodePlatform } from "../node/platform.js";
import { wrapPort } from "../node/threads.js";
import { bindRunner } from "../run/runner.js";
import { connect } from "../run/workers/rpc.js";
import type { RunStats, TaskContext } from "./client-run.js";
import { type ClientFailure, createSanitizer, toFailure, toHttpError } from "./http-error.js";
import type { JobListeners, JobOrder } from "./jobs/work.js";
import { exposeMemory, tidyMemory } from "./memory.js";
import type { ServedModel, ServedModels } from "./models.js";
import { type PredictionBody, type RawRequest, respond } from "./prediction.js";
import type { HttpReply } from "./reply.js";
import { type PoolCapacity, relaySessions, type SessionCalls } from "./session-relay.js";
import type { ServiceSettings } from "./settings.js";

export interface PredictionThreadData {
  settings: ServiceSettings;
  served: (Pick<ServedModel, "model" | "source" | "options" | "provider"> & { capacity: PoolCapacity })[];
}

/** `held` is the bytes that the thread still holds afterwards. */
export type ThreadOutcome<T> = { stats: RunStats; held: number } & ({ value: T } | { failure: ClientFailure });

export type ThreadCalls = typeof calls;
export type ServiceCalls = SessionCalls & HttpReply & JobListeners & { log(message: string): void };

const { served, settings }: PredictionThreadData = workerData;
const sanitize = createSanitizer(settings);
let current: AbortController | undefined;

/** `unseen` bytes of the task's may be in Blobs. */
async function perform<T>(task: (context: TaskContext) => Promise<T>, unseen = 0): Promise<ThreadOutcome<T>> {
  current = new AbortController();
  const { signal } = current;
  const stats: RunStats = { tiles: 0, features: 0 };
  const log = (line: string) => void (signal.aborted || remote.log(line).catch(ignore));
  const ended = await task({ models, settings, stats, signal, sanitize, log }).then(
    (value) => ({ value }),
    (error) => {
      const failure = toFailure(toHttpError(error, sanitize, log));
      // Cancels the reads that are still in flight.
      current?.abort();
      return { failure };
    },
  );
  return { ...ended, stats, held: tidyMemory(unseen) };
}

const loadJobs = () => import("./jobs/work.js");

const calls = {
  predict(raw: RawRequest, body: PredictionBody) {
    const uploaded = Array.isArray(body) ? sumAll(body.map(({ length }) => length)) : 0;
    return perform((context) => respond(context, raw, body, remote), uploaded);
  },
  checkJob: (order: JobOrder) => perform(async (context) => (await loadJobs()).checkJob(context, order)),
  doJob: (order: JobOrder) => perform(async (context) => (await loadJobs()).doJob(context, order, remote)),
  cancel: () => current?.abort(),
};

const { remote } = connect<ServiceCalls>(wrapPort(parentPort as MessagePort), calls);
const models: ServedModels = new Map(
  served.map(({ capacity, source, ...loaded }) => {
    const sessionPool = relaySessions(remote, loaded.model.id, capacity);
    return [loaded.model.id, { ...bindRunner({ ...loaded, platform: nodePlatform, sessionPool }), source }];
  }),
);
exposeMemory(settings.maxMemory);
