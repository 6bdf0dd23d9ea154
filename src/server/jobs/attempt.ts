// One attempt at a job, as the main thread sees it: it follows the job's thread, and holds it to the limits.
import { join } from "node:path";
import { ignore } from "../../base/ignore.js";
import { sleep } from "../../io/waiting.js";
import { HttpError } from "../http-error.js";
import type { ServedModels } from "../models.js";
import type { RequestQueue } from "../queue.js";
import type { DiskSpace } from "../storage.js";
import type { RunInThread } from "../thread-pool.js";
import { locateUpload } from "../upload.js";
import { digestModel, type JobRecord, type JobResults, type StoredRequest } from "./record.js";
import type { JobListeners, JobOrder } from "./work.js";

const MAX_WARNINGS = 100;
const MAX_WARNING_LENGTH = 1000;
/** The pause between two measurements of a job's folder, which is longer where they take over a tenth of the time. */
const MEASURE = { leastMs: 100, pauseRatio: 9 };

export interface AttemptTools {
  models: ServedModels;
  queue: RequestQueue;
  runInThread: RunInThread;
  /** In seconds. */
  timeout: number;
}

export const locateResults = ({ folder }: DiskSpace): string => join(folder, "results");

export function toOrder(model: string, request: StoredRequest, space: DiskSpace): JobOrder {
  return { model, request, folders: { input: locateUpload(space), results: locateResults(space) } };
}

/** A job may have been accepted by an earlier process. */
function checkModel({ model, modelDigest }: JobRecord, models: ServedModels): void {
  const runner = models.get(model);
  if (!runner) {
    const hint = "GET /v1/models lists those that are. Send the job to one of them.";
    throw new HttpError("model", `The model ${model} is no longer served.`, hint);
  }
  if (digestModel(runner) !== modelDigest) {
    const message = `The model ${model}, or the options that it is served with, changed after the job was accepted.`;
    throw new HttpError("model", message, "Send the job again.");
  }
}

function follow(record: JobRecord): JobListeners {
  return {
    onPlan: (plan) => void Object.assign(record, { plan }),
    onProgress: (progress) => void Object.assign(record, { progress }),
    onWarning(whole) {
      const { warnings } = record;
      const message = warnings.length < MAX_WARNINGS ? whole.slice(0, MAX_WARNING_LENGTH) : "There were more warnings.";
      if (!warnings.includes(message)) warnings.push(message);
    },
  };
}

/** Its last measurement is of the whole result. */
async function watchDisk(space: DiskSpace, onExcess: (error: HttpError) => void, ended: AbortSignal): Promise<void> {
  for (let [took, isLast] = [0, false]; !isLast; ) {
    await sleep(Math.max(MEASURE.leastMs, MEASURE.pauseRatio * took), ended).catch(ignore);
    isLast = ended.aborted;
    const since = performance.now();
    const excess = await space.measure();
    took = performance.now() - since;
    if (excess) onExcess(excess);
  }
}

/** Rejects with the reason of `controller`, if that was aborted, and only once the work has stopped. */
export async function attemptJob(
  { models, queue, runInThread, timeout }: AttemptTools,
  record: JobRecord,
  space: DiskSpace,
  controller: AbortController,
): Promise<JobResults> {
  checkModel(record, models);
  const { signal } = controller;
  const stop = (failure: HttpError) => controller.abort(failure);
  const timedOut = () =>
    stop(new HttpError("timeout", `The job ran for longer than ${timeout} s.`, "Ask for a smaller area."));
  const timer = setTimeout(timedOut, timeout * 1000);
  const memory = queue.trackMemory(stop);
  const ended = new AbortController();
  const watching = watchDisk(space, stop, ended.signal);
  const order = toOrder(record.model, record.request as StoredRequest, space);
  const task = { listeners: follow(record), signal, onMemory: memory.reportMemory };
  return runInThread({ ...task, kind: "job", start: (thread) => thread.doJob(order) }).finally(async () => {
    clearTimeout(timer);
    memory.release();
    ended.abort();
    await watching;
    signal.throwIfAborted();
  });
}
