// The threads in which predictions are planned, stitched and written. Each has one request at a time, so stopping it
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
import { connect, withTransfer } from "../run/workers/rpc.js";
import { createMemoryProbe } from "./memory.js";
import type { ServedModels } from "./models.js";
import type { PredictionThreadData, RawRequest, ServiceCalls, ThreadCalls } from "./prediction-thread.js";
import type { HttpReply } from "./reply.js";
import { serveSessions } from "./session-relay.js";
import type { ServiceSettings } from "./settings.js";

/** How long a cancelled prediction gets to stop by itself, which spares a new thread. */
const GRACE_MS = 250;
/** When a thread's memory is first read, which spares small requests, and how often after that. */
const PROBE_MS = { first: 300, next: 100 };
/** A thread that still holds more after a request, in pooled buffers, is not reused. */
const MAX_IDLE_BYTES = 48e6;
/** V8's young generation. More only holds garbage; with less, small requests' buffers are promoted and stay. */
const YOUNG_MB = 12;

export interface PredictionCall {
  raw: RawRequest;
  /** These are transferred to the thread. */
  body: Uint8Array<ArrayBuffer>[];
  reply: HttpReply;
  signal: AbortSignal;
  /** Called periodically with the bytes that its thread holds. */
  onMemory(bytes: number): void;
}

export type PredictInThread = ReturnType<typeof createPredictionPool>;

export function createPredictionPool(models: ServedModels, settings: ServiceSettings, log: (message: string) => void) {
  const served = [...models.values()].map(({ model, options, provider, rewrite, locality, sessionPool }) => {
    const capacity = { local: sessionPool.capacity(false), remote: sessionPool.capacity(true) };
    return { model, options, provider, rewrite, locality, capacity };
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
    const { calls, cancelRuns } = serveSessions(pools);
    const local: Partial<ServiceCalls> = { ...calls, log };
    const { remote, fail } = connect<ThreadCalls>(wrapPort(worker), local);
    const thread = { name, worker, local, remote, cancelRuns };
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
  async function predict({ raw, body, reply, signal, onMemory }: PredictionCall) {
    signal.throwIfAborted();
    // The last one used is the warmest.
    const thread = idle.pop() ?? startThread();
    const { name, worker, local, remote, cancelRuns } = thread;
    Object.assign(local, reply);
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
    const unwatch = onAbort(signal, async () => {
      remote.cancel().catch(ignore);
      void cancelRuns();
      await delay(GRACE_MS);
      if (isRunning) retire();
    });
    void watchMemory();

    try {
      const buffers = body.map(({ buffer }) => buffer);
      const outcome = await remote.predict(raw, withTransfer(body, buffers));
      if (outcome.held > MAX_IDLE_BYTES) retire();
      return outcome;
    } catch (error) {
      retire();
      throw error;
    } finally {
      isRunning = false;
      unwatch();
      await cancelRuns();
      if (isReusable) idle.push(thread);
    }
  }

  return predict;
}
