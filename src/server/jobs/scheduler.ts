// The life of every job: it waits, runs, is kept, and is removed. Each change of status is stored before it is shown.
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { ignore } from "../../base/ignore.js";
import { getMessage } from "../../errors.js";
import { HttpError, toFailure } from "../http-error.js";
import type { ServiceMetrics } from "../metrics.js";
import type { JobSettings, ServiceHooks } from "../settings.js";
import { type DiskSpace, listSizes, type ServiceStorage } from "../storage.js";
import { locateUpload } from "../upload.js";
import { type AttemptTools, attemptJob, locateResults } from "./attempt.js";
import { createJobId, toJobKey } from "./ids.js";
import { type JobRecord, RECORD_FILE, writeRecord } from "./record.js";
import type { FoundJob } from "./recover.js";

/** A job that has seen the process die this often, with no block finished in between, is taken to be the cause. */
const MAX_ATTEMPTS = 5;
/** From this many on it runs alone, so that it takes no other job down with it. */
const SUSPECT_ATTEMPTS = 2;
const SWEEP_MS = 1000;

interface LiveJob extends FoundJob {
  /** Set while it runs. `ended` never rejects. */
  attempt?: { controller: AbortController; isAlone: boolean; ended: Promise<void> };
  removal?: Promise<void>;
}

interface SchedulerTools extends Omit<AttemptTools, "timeout">, Pick<ServiceHooks, "say" | "warn"> {
  metrics: ServiceMetrics;
  storage: ServiceStorage;
  toClientError(error: unknown): HttpError;
}

const now = () => new Date().toISOString();

async function countCheckpoints(space: DiskSpace): Promise<number> {
  return (await listSizes(locateResults(space))).filter(({ path }) => path.endsWith(".block")).length;
}

export function createScheduler(settings: JobSettings, found: FoundJob[], tools: SchedulerTools) {
  const { metrics, say, warn } = tools;
  const jobs = new Map<string, LiveJob>(found.map((job) => [job.key, job]));
  let isStopping = false;

  const findExpiry = ({ ended }: JobRecord) => (ended ? Date.parse(ended) + settings.expiry * 1000 : undefined);
  const hasExpired = ({ record }: LiveJob) => (findExpiry(record) ?? Infinity) <= Date.now();

  async function update(job: LiveJob, changes: Partial<JobRecord>): Promise<void> {
    await writeRecord(job.space.folder, { ...job.record, ...changes });
    if (!job.removal) Object.assign(job.record, changes);
  }

  function announceEnd({ key, record: { status, model, started } }: LiveJob): void {
    metrics.recordJob(model, status, started ? (Date.now() - Date.parse(started)) / 1000 : undefined);
    say(`${key} ${status}`);
  }

  async function end(job: LiveJob, outcome: Partial<JobRecord>): Promise<void> {
    if (tools.storage.isLost()) return;
    const { record, space } = job;
    const discard = (folder: string) => rm(folder, { recursive: true, force: true }).catch(ignore);
    // First, as the disk may be too full for the record.
    if (outcome.status === "failed") await discard(locateResults(space));
    const changes = { ...outcome, request: undefined, ended: now() };
    const wasStored = await update(job, changes).then(
      () => true,
      (error) => warn(`A job's state could not be stored: ${getMessage(error)}`),
    );
    if (job.removal) return;
    Object.assign(record, changes);
    announceEnd(job);
    // Otherwise the next process takes it for unfinished.
    if (wasStored) await discard(locateUpload(space));
    await space.measure();
  }

  async function run(job: LiveJob, controller: AbortController): Promise<void> {
    const { record, space } = job;
    try {
      const checkpoints = await countCheckpoints(space);
      const attempts = checkpoints > record.checkpoints ? 0 : record.attempts;
      if (attempts >= MAX_ATTEMPTS) {
        const message = `The job was interrupted ${MAX_ATTEMPTS} times with no progress, and may be what stops the service.`;
        throw new HttpError("internal", message, "Try a smaller area or tile size. The server's log may say more.");
      }
      if (checkpoints > 0) say(`${job.key} resumes, with ${checkpoints} of its blocks finished`);
      await update(job, { status: "running", started: record.started ?? now(), attempts: attempts + 1, checkpoints });
      const results = await attemptJob({ ...tools, timeout: settings.timeout }, record, space, controller);
      await end(job, { ...results, status: "done" });
    } catch (error) {
      const failure = tools.toClientError(error);
      if (job.removal || tools.storage.isLost()) return;
      // It gave way to other requests' memory, or the service is stopping, for which it is not to blame.
      if (failure.code === "busy" || isStopping) {
        const changes = { status: "queued" as const, attempts: Math.max(0, record.attempts - Number(isStopping)) };
        await update(job, changes).catch(() => Object.assign(record, changes));
      } else await end(job, { status: "failed", failure: toFailure(failure) });
    }
  }

  /** In the order in which they came. */
  function advance(): void {
    const running = [...jobs.values()].flatMap(({ attempt }) => attempt ?? []);
    for (const job of jobs.values()) {
      if (job.attempt || job.record.status !== "queued") continue;
      const isAlone = job.record.attempts >= SUSPECT_ATTEMPTS;
      const room = isAlone || running.some((other) => other.isAlone) ? 1 : settings.concurrency;
      if (isStopping || running.length >= room || tools.storage.isLost()) return;
      const controller = new AbortController();
      const ended = run(job, controller).finally(() => {
        job.attempt = undefined;
        advance();
      });
      job.attempt = { controller, isAlone, ended };
      running.push(job.attempt);
    }
  }

  /** Resolves when its work has stopped and its files are gone. */
  function remove(job: LiveJob): Promise<void> {
    const { record, space, attempt } = job;
    if (!record.ended) {
      Object.assign(record, { status: "cancelled", ended: now() });
      announceEnd(job);
    }
    job.removal ??= (async () => {
      attempt?.controller.abort(new HttpError("aborted", "The job was cancelled."));
      await attempt?.ended;
      // A folder with no record is one that the next process removes, if this one is killed before it has.
      await rm(join(space.folder, RECORD_FILE), { force: true }).catch(ignore);
      await space.remove();
      jobs.delete(job.key);
      advance();
    })();
    return job.removal;
  }

  function checkRoom(): void {
    if (jobs.size < settings.maxCount) return;
    const message = `The service holds ${jobs.size} jobs, which is its limit.`;
    throw new HttpError("busy", message, "DELETE finished jobs, or try again later.", { "retry-after": "10" });
  }

  const sweeper = setInterval(() => [...jobs.values()].filter(hasExpired).forEach(remove), SWEEP_MS).unref();
  advance();

  return {
    findExpiry,
    checkRoom,
    /** Takes over an upload's space. The job is on disk when this resolves. */
    async add(space: DiskSpace, given: Pick<JobRecord, "model" | "modelDigest" | "request" | "formats">) {
      checkRoom();
      const id = createJobId();
      const key = toJobKey(id);
      const blank = { progress: { done: 0, total: 0 }, warnings: [], attempts: 0, checkpoints: 0 };
      const record: JobRecord = { status: "queued", created: now(), ...given, ...blank };
      await writeRecord(space.folder, record);
      await space.keepAs(key);
      jobs.set(key, { key, record, space });
      advance();
      return { id, record };
    },
    find(id: string): FoundJob & { remove(): Promise<void> } {
      const job = jobs.get(toJobKey(id));
      if (job && !hasExpired(job)) return { ...job, remove: () => remove(job) };
      throw new HttpError("not_found", "There is no such job.", "It may have expired, or have been deleted.");
    },
    listStatuses: () => [...jobs.values()].map(({ record }) => record.status),
    /** Leaves the running jobs to the next process. */
    async stop(): Promise<void> {
      isStopping = true;
      clearInterval(sweeper);
      for (const { attempt } of jobs.values()) attempt?.controller.abort(new HttpError("aborted", "It was stopped."));
      await Promise.all([...jobs.values()].flatMap(({ attempt, removal }) => [attempt?.ended, removal]));
    },
  };
}
