// The workers that all of a process's runs share. They start when needed, and are replaced when they crash.

import { ignore } from "../base/ignore.js";
import type { SessionSpec } from "../engine/session.js";
import type { Infer } from "../engine/tensor.js";
import { aborted, InferError } from "../errors.js";
import { createCancelFlag, raiseFlag } from "../heads/cancellation.js";
import type { BlockResult, Task } from "./block.js";
import { serveFetch } from "./relay-fetch.js";
import { connect, type Port, type Remote } from "./rpc.js";
import type { Job, WorkerCalls } from "./worker.js";

/** A thread that runs `serveBlocks`. */
export interface Thread extends Port {
  /** Only a busy thread may keep its process alive. */
  setBusy(busy: boolean): void;
}

export type Spawn = (onExit: (reason: string) => void) => Thread;

/** One model's sessions on the worker pool. */
export interface Engine {
  infer: Infer;
  /** How many blocks it runs at once. */
  capacity(remoteImagery: boolean): number;
  begin(job: Omit<Job, "id" | "relayed" | "cancelled">, remoteImagery: boolean, fetch?: typeof globalThis.fetch): Shift;
  close(): Promise<void>;
}

/** One run's handle on the pool. */
export interface Shift {
  run(task: Task): Promise<BlockResult>;
  /** Runs a block for another thread. Its result goes straight to that port, and costs this thread nothing. */
  deliver(task: Task, recipient: MessagePort): Promise<void>;
  /** Drops its queued blocks, and resolves when the running ones have stopped. */
  end(): Promise<void>;
}

export interface Pool {
  /** Starts this many workers ahead of need. */
  warm(count: number): void;
  /** The model may use `workerCount` workers. */
  start(spec: SessionSpec, lanes: number): Promise<Engine>;
}

interface Slot {
  remote: Remote<WorkerCalls>;
  blocks: number;
  sessions: Map<string, Promise<void>>;
}

interface Turn {
  job: Job;
  lanes: number;
  /** How many blocks a worker may have at once. */
  perLane: number;
  take(slot: Slot): void;
  drop(): void;
}

/** The worker that holds GPU sessions. Each one's memory arena grows without bound, so all workers share one. */
const DEVICE = -1;

export function createPool(spawn: Spawn): Pool {
  const slots = new Map<number, Slot>();
  const users = new Map<string, number>();
  const borrowed = new Set<string>();
  const fetches = new Map<string, typeof fetch>();
  let queue: Turn[] = [];
  let lastJob = 0;

  function slotAt(index: number): Slot {
    const existing = slots.get(index);
    if (existing) return existing;
    const thread = spawn((reason) => {
      slots.delete(index);
      fail(new InferError("internal", `A worker stopped unexpectedly: ${reason}`));
      if (index === DEVICE) for (const key of borrowed) void unload(key);
    });
    const { remote, fail } = connect<WorkerCalls>(
      thread,
      serveFetch((id) => fetches.get(id)),
      thread.setBusy,
    );
    thread.setBusy(false);
    const slot = { remote, blocks: 0, sessions: new Map() };
    slots.set(index, slot);
    return slot;
  }

  function once(slot: Slot, key: string, load: () => Promise<void>): Promise<void> {
    const loading =
      slot.sessions.get(key) ??
      load().catch((error) => {
        slot.sessions.delete(key);
        throw error;
      });
    slot.sessions.set(key, loading);
    return loading;
  }

  /** Gives the worker that holds the session itself. */
  async function holder(spec: SessionSpec, cpuWorker = slotAt(0)): Promise<Slot> {
    const slot = spec.provider === "cpu" ? cpuWorker : slotAt(DEVICE);
    await once(slot, spec.key, () => slot.remote.load(spec));
    return slot;
  }

  async function prepare(slot: Slot, spec: SessionSpec): Promise<void> {
    const device = await holder(spec, slot);
    if (device === slot) return;
    borrowed.add(spec.key);
    await once(slot, spec.key, async () => {
      const { port1, port2 } = new MessageChannel();
      await Promise.all([device.remote.shareSession(spec.key, port1), slot.remote.useSession(spec.key, port2)]);
    });
  }

  async function unload(key: string): Promise<void> {
    borrowed.delete(key);
    const unloading = [...slots.values()].map(async ({ sessions, remote }) => {
      const loading = sessions.get(key);
      if (!sessions.delete(key)) return;
      await loading;
      // A later user may have loaded it again meanwhile.
      if (!sessions.has(key)) await remote.unload(key);
    });
    await Promise.allSettled(unloading);
  }

  function dispatch(): void {
    queue = queue.filter((turn) => {
      const loads = Array.from({ length: turn.lanes }, (_, index) => slots.get(index)?.blocks ?? 0);
      const least = Math.min(...loads);
      if (least >= turn.perLane) return true;
      turn.take(slotAt(loads.indexOf(least)));
      return false;
    });
  }

  async function start(spec: SessionSpec, lanes: number): Promise<Engine> {
    const { key, provider, batching } = spec;
    // A second block hides network latency, and keeps a GPU fed between one block and the next.
    const perLaneFor = (remoteImagery: boolean) => (remoteImagery || provider !== "cpu" ? 2 : 1);
    const depth = provider === "cpu" ? batching.size : Math.ceil((2 * batching.size) / lanes) + 1;

    async function close(): Promise<void> {
      const left = (users.get(key) ?? 0) - 1;
      if (left > 0) return void users.set(key, left);
      users.delete(key);
      await unload(key);
    }

    const begin: Engine["begin"] = (work, remoteImagery, fetch) => {
      const job = { ...work, id: String(++lastJob), relayed: fetch !== undefined, cancelled: createCancelFlag() };
      const used = new Set<Slot>();
      let ended = false;
      if (fetch) fetches.set(job.id, fetch);

      async function runOn<T>(slot: Slot, call: (remote: Slot["remote"]) => Promise<T>): Promise<T> {
        slot.blocks++;
        used.add(slot);
        try {
          await prepare(slot, spec);
          if (ended) throw aborted();
          return await call(slot.remote);
        } finally {
          slot.blocks--;
          queueMicrotask(dispatch);
        }
      }

      const enqueue = <T>(call: (remote: Slot["remote"]) => Promise<T>) =>
        new Promise<T>((resolve, reject) => {
          if (ended) throw aborted();
          queue.push({
            job,
            lanes,
            perLane: perLaneFor(remoteImagery),
            take: (slot) => resolve(runOn(slot, call)),
            drop: () => reject(aborted()),
          });
          dispatch();
        });

      return {
        run: (task) => enqueue((remote) => remote.run(key, depth, job, task)),
        deliver: (task, recipient) => enqueue((remote) => remote.deliver(key, depth, job, task, recipient)),
        async end() {
          ended = true;
          raiseFlag(job.cancelled);
          for (const turn of queue) if (turn.job === job) turn.drop();
          queue = queue.filter((turn) => turn.job !== job);
          await Promise.all([...used].map(({ remote }) => remote.end(job.id).catch(ignore)));
          fetches.delete(job.id);
        },
      };
    };

    users.set(key, (users.get(key) ?? 0) + 1);
    // Workers that were started ahead of need load it meanwhile. Their first block reports any failure.
    for (const [index, slot] of slots)
      if (provider === "cpu" && index > 0 && index < lanes) holder(spec, slot).catch(ignore);
    await holder(spec).catch(async (error) => {
      await close();
      throw error;
    });
    return {
      infer: async (inputs) => (await holder(spec)).remote.infer(key, inputs),
      capacity: (remoteImagery) => lanes * perLaneFor(remoteImagery),
      begin,
      close,
    };
  }

  /** By a call, so that the process waits for it: exiting while native code loads would crash. */
  function warm(count: number): void {
    for (let index = 0; index < count; index++) if (!slots.has(index)) slotAt(index).remote.warm().catch(ignore);
  }

  return { warm, start };
}
