// The workers that all of a process's runs share. They start when needed, and are replaced when they crash.

import { ignore } from "../../base/ignore.js";
import { minBy } from "../../base/lists.js";
import { createCancelFlag, setCancelFlag } from "../../decoders/cancellation.js";
import type { SessionSpec } from "../../engine/session.js";
import type { Infer } from "../../engine/tensor.js";
import { aborted, InferError } from "../../errors.js";
import type { Host } from "../../io/io.js";
import { announceWaits } from "../../io/rate-limit.js";
import type { ResultBatch } from "../../output/results.js";
import type { BlockResult, BlockSpec } from "../block.js";
import type { RewriteOutcome, RewriteRequest } from "../rewrite/request.js";
import type { EncodingSetup, ShapeTask } from "./encode-shapes.js";
import { serveFetch } from "./relay-fetch.js";
import { connect, type Remote, type RpcPort } from "./rpc.js";
import { type Overflow, TileStore } from "./shared-tiles.js";
import type { PoolCalls, RunSpec, WorkerCalls } from "./worker.js";

/** A thread that runs `serveBlocks`. */
export interface WorkerThread extends RpcPort {
  /** Only a busy thread may keep its process alive. */
  setBusy(busy: boolean): void;
}

export type SpawnWorker = (onExit: (reason: string) => void) => WorkerThread;

interface PoolRunSettings {
  fetch?: typeof fetch;
  warn?(message: string): void;
  /** Other runs' blocks do not wait for this one's. They join them in a worker, and take turns tile by tile. */
  background?: boolean;
}

/** One model's sessions on the worker pool. */
export interface SessionPool {
  infer: Infer;
  /** How many blocks it runs at once. */
  capacity(remoteImagery: boolean): number;
  startRun(work: Pick<RunSpec, "pipeline" | "access">, remoteImagery: boolean, settings?: PoolRunSettings): RunHandle;
  close(): Promise<void>;
}

/** Georeferences and encodes a run's shapes, in the workers that run its blocks. */
export interface WorkerEncoders {
  workerCount: number;
  encode(setup: EncodingSetup, task: ShapeTask): Promise<ResultBatch>;
}

/** One run's handle on the pool. */
export interface RunHandle {
  runBlock(blockSpec: BlockSpec): Promise<BlockResult>;
  /** Runs a block for another thread. Its result goes straight to that port, and costs this thread nothing. */
  deliver(blockSpec: BlockSpec, recipient: MessagePort): Promise<void>;
  /** Absent where a run must keep that work to its own thread. */
  encoders?: WorkerEncoders;
  /** Drops its queued blocks, and resolves when the running ones have stopped. */
  end(): Promise<void>;
}

export interface WorkerPool {
  /** Starts this many workers ahead of need. */
  warm(count: number): void;
  /** Rewrites a graph and tries it, in the worker that would hold its session. */
  rewrite(spec: SessionSpec, request: RewriteRequest): Promise<RewriteOutcome>;
  /** The model may use `workerCount` workers. */
  start(spec: SessionSpec, workerCount: number): Promise<SessionPool>;
}

interface PooledWorker {
  remote: Remote<WorkerCalls>;
  blocks: number;
  /** How many of those belong to runs in the background. */
  background: number;
  /** The batches of shapes that it has yet to encode. */
  batches: number;
  sessions: Map<string, Promise<void>>;
}

interface QueuedBlock {
  run: string;
  workerCount: number;
  /** How many blocks a worker may have at once. */
  perWorker: number;
  background: boolean;
  take(worker: PooledWorker): void;
  drop(): void;
}

/** The worker that holds GPU sessions. Each one's memory arena grows without bound, so all workers share one. */
const DEVICE = -1;

export function createWorkerPool(spawn: SpawnWorker, createOverflow?: () => Overflow): WorkerPool {
  const workers = new Map<number, PooledWorker>();
  const users = new Map<string, number>();
  const sharedSessions = new Set<string>();
  /** By the run's id. */
  const runHosts = new Map<string, Partial<Pick<Host, "fetch" | "onRateLimit">>>();
  const tileStores = new Map<string, TileStore>();
  let queue: QueuedBlock[] = [];
  let lastId = 0;

  function getWorker(index: number): PooledWorker {
    const existing = workers.get(index);
    if (existing) return existing;
    const thread = spawn((reason) => {
      workers.delete(index);
      for (const store of tileStores.values()) store.dropClaims();
      fail(new InferError("internal", `A worker stopped unexpectedly: ${reason}`));
      if (index === DEVICE) for (const key of sharedSessions) void unload(key);
    });
    const relay: PoolCalls = {
      ...serveFetch((id) => runHosts.get(id)?.fetch),
      announceWait: (id, wait) => runHosts.get(id)?.onRateLimit?.(wait),
      claimTile: (id, key) => tileStores.get(id)?.claim(key),
      peekTile: (id, key) => tileStores.get(id)?.peek(key),
      offerTile: (id, key, bytes) => tileStores.get(id)?.offer(key, bytes),
    };
    const { remote, fail } = connect<WorkerCalls>(thread, relay, thread.setBusy);
    thread.setBusy(false);
    const worker = { remote, blocks: 0, background: 0, batches: 0, sessions: new Map() };
    workers.set(index, worker);
    return worker;
  }

  function once(worker: PooledWorker, key: string, load: () => Promise<void>): Promise<void> {
    const loading =
      worker.sessions.get(key) ??
      load().catch((error) => {
        worker.sessions.delete(key);
        throw error;
      });
    worker.sessions.set(key, loading);
    return loading;
  }

  /** Gives the worker that holds the session itself. */
  async function loadSession(spec: SessionSpec, cpuWorker = getWorker(0)): Promise<PooledWorker> {
    const worker = spec.provider === "cpu" ? cpuWorker : getWorker(DEVICE);
    await once(worker, spec.key, () => worker.remote.load(spec));
    return worker;
  }

  async function attachSession(worker: PooledWorker, spec: SessionSpec): Promise<void> {
    const device = await loadSession(spec, worker);
    if (device === worker) return;
    sharedSessions.add(spec.key);
    await once(worker, spec.key, async () => {
      const { port1, port2 } = new MessageChannel();
      await Promise.all([device.remote.shareSession(spec.key, port1), worker.remote.useSession(spec.key, port2)]);
    });
  }

  async function unload(key: string): Promise<void> {
    sharedSessions.delete(key);
    const unloading = [...workers.values()].map(async ({ sessions, remote }) => {
      const loading = sessions.get(key);
      if (!sessions.delete(key)) return;
      await loading;
      // A later user may have loaded it again meanwhile.
      if (!sessions.has(key)) await remote.unload(key);
    });
    await Promise.allSettled(unloading);
  }

  /** To a block that need not wait for them, those in the background count only to break a tie. */
  function weigh({ blocks = 0, background = 0 }: Partial<PooledWorker> = {}, queued: QueuedBlock): number {
    return queued.background ? blocks : blocks - background + background / (background + 1);
  }

  function dispatch(): void {
    queue = queue.filter((queued) => {
      const loads = Array.from({ length: queued.workerCount }, (_, index) => weigh(workers.get(index), queued));
      const least = Math.min(...loads);
      if (least >= queued.perWorker) return true;
      queued.take(getWorker(loads.indexOf(least)));
      return false;
    });
  }

  /** One that is free of blocks answers soonest. Another is started only when each has a batch waiting. */
  function chooseEncoder(workerCount: number): PooledWorker {
    const indexes = Array.from({ length: workerCount }, (_, index) => index);
    const measureLoad = (worker?: PooledWorker) => (worker ? worker.batches + (worker.blocks > 0 ? 0.5 : 0) : 2);
    return getWorker(minBy(indexes, (index) => measureLoad(workers.get(index))));
  }

  async function start(spec: SessionSpec, workerCount: number): Promise<SessionPool> {
    const { key, provider, batching } = spec;
    // A second block hides network latency, and keeps a GPU fed between one block and the next.
    const countPerWorker = (remoteImagery: boolean) => (remoteImagery || provider !== "cpu" ? 2 : 1);
    const maxInFlight = provider === "cpu" ? batching.size : Math.ceil((2 * batching.size) / workerCount) + 1;

    async function close(): Promise<void> {
      const left = (users.get(key) ?? 0) - 1;
      if (left > 0) return void users.set(key, left);
      users.delete(key);
      await unload(key);
    }

    const startRun: SessionPool["startRun"] = (work, remoteImagery, { fetch, warn, background = false } = {}) => {
      const [id, cancelled] = [String(++lastId), createCancelFlag()];
      const runSpec = {
        ...work,
        id,
        sessionKey: key,
        ends: spec.rewritten?.ends,
        maxInFlight,
        relayed: fetch !== undefined,
        cancelled,
      };
      const used = new Set<PooledWorker>();
      let ended = false;
      runHosts.set(id, { fetch, onRateLimit: warn && announceWaits(warn) });
      tileStores.set(id, new TileStore(createOverflow?.()));

      async function runOn<T>(worker: PooledWorker, call: (remote: PooledWorker["remote"]) => Promise<T>): Promise<T> {
        worker.blocks++;
        if (background) worker.background++;
        used.add(worker);
        try {
          await attachSession(worker, spec);
          if (ended) throw aborted();
          return await call(worker.remote);
        } finally {
          worker.blocks--;
          if (background) worker.background--;
          queueMicrotask(dispatch);
        }
      }

      const enqueue = <T>(call: (remote: PooledWorker["remote"]) => Promise<T>) =>
        new Promise<T>((resolve, reject) => {
          if (ended) throw aborted();
          queue.push({
            run: id,
            workerCount,
            perWorker: countPerWorker(remoteImagery),
            background,
            take: (worker) => resolve(runOn(worker, call)),
            drop: () => reject(aborted()),
          });
          dispatch();
        });

      const setups = new Map<PooledWorker, EncodingSetup>();
      async function encode(setup: EncodingSetup, task: ShapeTask): Promise<ResultBatch> {
        if (ended) throw aborted();
        const worker = chooseEncoder(workerCount);
        const unsent = setups.get(worker) === setup ? undefined : setup;
        setups.set(worker, setup);
        used.add(worker);
        worker.batches++;
        return worker.remote.encode(id, task, unsent).finally(() => worker.batches--);
      }

      return {
        encoders: { workerCount, encode },
        runBlock: (blockSpec) => enqueue((remote) => remote.run(runSpec, blockSpec)),
        deliver: (blockSpec, recipient) => enqueue((remote) => remote.deliver(runSpec, blockSpec, recipient)),
        async end() {
          ended = true;
          setCancelFlag(cancelled);
          for (const queued of queue) if (queued.run === id) queued.drop();
          queue = queue.filter((queued) => queued.run !== id);
          await Promise.all([...used].map(({ remote }) => remote.end(id).catch(ignore)));
          runHosts.delete(id);
          const tiles = tileStores.get(id);
          tileStores.delete(id);
          await tiles?.close();
        },
      };
    };

    users.set(key, (users.get(key) ?? 0) + 1);
    // Workers that were started ahead of need load it meanwhile. Their first block reports any failure.
    for (const [index, worker] of workers)
      if (provider === "cpu" && index > 0 && index < workerCount) loadSession(spec, worker).catch(ignore);
    await loadSession(spec).catch(async (error) => {
      await close();
      throw error;
    });
    return {
      infer: async (inputs) => (await loadSession(spec)).remote.infer(key, inputs),
      capacity: (remoteImagery) => workerCount * countPerWorker(remoteImagery),
      startRun,
      close,
    };
  }

  /** By a call, so that the process waits for it: exiting while native code loads would crash. */
  function warm(count: number): void {
    for (let index = 0; index < count; index++) if (!workers.has(index)) getWorker(index).remote.warm().catch(ignore);
  }

  const rewrite: WorkerPool["rewrite"] = (spec, request) =>
    getWorker(spec.provider === "cpu" ? 0 : DEVICE).remote.rewrite(spec, request);

  return { warm, rewrite, start };
}
