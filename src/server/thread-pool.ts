// The threads in which predictions and jobs are planned, stitched and written. Each has one at a time, so stopping it
// harms no other, and is kept for the next unless it had to be stopped.
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { SHARE_ENV, Worker, type WorkerOptions } from "node:worker_threads";
import { ignore } from "../base/ignore.js";
import { InferError } from "../errors.js";
import { onAbort } from "../io/waiting.js";
import { PACKAGE_ROOT } from "../node/package.js";
import { watchExit, wrapPort } from "../node/threads.js";
import { connect, type Remote } from "../run/workers/rpc.js";
import { fromFailure } from "./http-error.js";
import { createMemoryProbe } from "./memory.js";
import type { ServiceMetrics } from "./metrics.js";
import type { ServedModels } from "./models.js";
import type { PredictionThreadData, ServiceCalls, ThreadCalls, ThreadOutcome } from "./prediction-thread.js";
import { serveSessions } from "./session-relay.js";
import type { ServiceSettings } from "./settings.js";

/** How long cancelled work gets to stop by itself, which spares a new thread. A job may have a queue to clear. */
const GRACE_MS = { request: 250, job: 2000 };
/** When a thread's memory is first read, which spares small requests, and how often after that. */
const PROBE_MS = { first: 300, next: 100 };
/** A thread that still holds more after a request, in pooled buffers, is not reused. */
const MAX_IDLE_BYTES = 48e6;
/** V8's young generation. More only holds garbage; with less, small requests' buffers are promoted and stay. */
const YOUNG_MB = 12;

export interface ThreadTask<T> {
  kind: keyof typeof GRACE_MS;
  start(thread: Remote<ThreadCalls>): Promise<ThreadOutcome<T>>;
  /** What the thread calls here meanwhile. */
  listeners?: Partial<ServiceCalls>;
  signal: AbortSignal;
  /** Called periodically with the bytes that its thread holds. */
  onMemory(bytes: number): void;
}

export type RunInThread = ReturnType<typeof createThreadPool>;

export function createThreadPool(
  models: ServedModels,
  settings: ServiceSettings,
  metrics: ServiceMetrics,
  log: (message: string) => void,
) {
  const served = [...models.values()].map(({ model, source, options, provider, rewrite, locality, sessionPool }) => {
    const capacity = { local: sessionPool.capacity(false), remote: sessionPool.capacity(true) };
    return { model, source, options, provider, rewrite, locality, capacity };
  });
  const workerData: PredictionThreadData = { served, settings };
  const pools = Object.fromEntries([...models].map(([id, { sessionPool }]) => [id, sessionPool]));
  const probe = createMemoryProbe();
  // Far above `maxMemory`, so that it is never met. Node's flag for the heap would overrule it.
  const resourceLimits = {
    maxOldGenerationSizeMb: Math.ceil((2 * settings.maxMemory) / 1e6) + 1024,
    maxYoungGenerationSizeMb: YOUNG_MB,
  };
  setFlagsFromString("--max-old-space-size=0");
  let started = 0;

  function startThread() {
    const name = `prediction ${++started}`;
    const options: WorkerOptions = { name, workerData, resourceLimits, env: SHARE_ENV, execArgv: [] };
    const worker = new Worker(join(PACKAGE_ROOT, "dist/prediction.js"), options);
    const doing: Partial<Pick<ThreadTask<unknown>, "kind">> = {};
    const { calls, cancelRuns } = serveSessions(pools, () => doing.kind === "job");
    const local: Partial<ServiceCalls> = { ...calls, log };
    const { remote, fail } = connect<ThreadCalls>(wrapPort(worker), local);
    const thread = { name, worker, doing, local, remote, cancelRuns };
    watchExit(worker, (reason) => {
      idle = idle.filter((other) => other !== thread);
      fail(new InferError("internal", `A prediction's thread stopped: ${reason}`));
    });
    worker.unref();
    return thread;
  }

  let idle: ReturnType<typeof startThread>[] = [];
  idle.push(startThread());

  /** Settles only when the work has really stopped, which after an abort takes a moment. */
  return async function runInThread<T>({ kind, start, listeners, signal, onMemory }: ThreadTask<T>): Promise<T> {
    signal.throwIfAborted();
    // The last one used is the warmest.
    const thread = idle.pop() ?? startThread();
    const { name, worker, doing, local, remote, cancelRuns } = thread;
    Object.assign(local, listeners);
    doing.kind = kind;
    let [isRunning, isReusable] = [true, true];

    function retire(): void {
      isReusable = false;
      void worker.terminate();
    }
    async function watchMemory(): Promise<void> {
      for (await delay(PROBE_MS.first); isRunning; await delay(PROBE_MS.next)) {
        const bytes = await probe(name);
        if (!isRunning) return;
        onMemory(bytes);
        if (bytes > settings.maxMemory) retire();
      }
    }
    let grace: NodeJS.Timeout | undefined;
    const unwatch = onAbort(signal, () => {
      remote.cancel().catch(ignore);
      void cancelRuns();
      grace = setTimeout(retire, GRACE_MS[kind]);
    });
    void watchMemory();

    try {
      const outcome = await start(remote).catch((error) => {
        retire();
        throw error;
      });
      const { stats, held } = outcome;
      if (held > MAX_IDLE_BYTES) retire();
      if (stats.model !== undefined) metrics.recordWork(stats.model, stats.tiles, stats.features);
      if ("failure" in outcome) throw fromFailure(outcome.failure);
      return outcome.value;
    } finally {
      isRunning = false;
      unwatch();
      clearTimeout(grace);
      await cancelRuns();
      if (isReusable) idle.push(thread);
    }
  };
}
