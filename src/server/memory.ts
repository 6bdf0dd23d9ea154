// Measures a prediction thread's memory, even while it computes. A thread's own heap limit will not do as a bound: it
// leaves out typed arrays, and a large allocation that meets it aborts the whole process. Node has a call for this from
// 22.16 on. Before that only its inspector can interrupt a thread; used from within, that opens no port.
import { Session } from "node:inspector";
import { getHeapSpaceStatistics, getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** The global function by which a thread reports its memory. */
const GAUGE = "mlmInferMemory";
/** Garbage is collected once memory is this far over the limit, or a run just under it would do nothing else. */
const SLACK = 1.25;
/** An idle thread never frees its garbage. To collect less than this costs more, in compiled code that is lost. */
const MAX_GARBAGE = 5e6;

let gc: (() => void) | undefined;
/** What was in use after the last collection. */
let live = 0;
let isMetered = true;

/** The bytes of this thread's heap and buffers, with its garbage. */
function measureMemory(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

/** Returns the bytes still in use. */
function collectGarbage(): number {
  if (!gc) setFlagsFromString("--expose-gc");
  gc ??= runInNewContext("gc") as () => void;
  // Buffers are counted until the collection after the one that finds them dead.
  gc();
  gc();
  live = measureMemory();
  return live;
}

/** Frees what earlier requests have left, once that is worth it. `unseen` bytes are in Blobs. Returns bytes held. */
export function tidyMemory(unseen: number): number {
  // The young generation is soon collected anyway.
  const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space");
  const bytes = measureMemory() - (young?.space_used_size ?? 0);
  live = Math.min(live || bytes, bytes);
  return bytes + unseen > live + MAX_GARBAGE ? collectGarbage() : bytes;
}

/** Does synchronous work during which this thread reports no memory in use. */
export function unmetered<T>(work: () => T): T {
  isMetered = false;
  try {
    return work();
  } finally {
    isMetered = true;
  }
}

/** Lets `createMemoryProbe` read this thread. A reading is over the limit only if that much survives a collection. */
export function exposeMemory(limit: number): void {
  function gauge(): number {
    const bytes = isMetered ? measureMemory() : 0;
    return bytes <= SLACK * limit ? Math.min(bytes, limit) : collectGarbage();
  }
  Object.assign(globalThis, { [GAUGE]: gauge });
}

/** Returns a function that reads a thread's memory, by its name. One that is starting or has ended reads as 0. */
export function createMemoryProbe(): (name: string) => Promise<number> {
  const session = new Session();
  const threads = new Map<string, { title: string; answer?(bytes: number): void }>();
  const params = { expression: `${GAUGE}()`, returnByValue: true };
  const message = JSON.stringify({ id: 1, method: "Runtime.evaluate", params });

  session.connect();
  session.on("NodeWorker.attachedToWorker", ({ params: { sessionId, workerInfo } }) => {
    threads.set(sessionId, { title: workerInfo.title });
  });
  session.on("NodeWorker.receivedMessageFromWorker", ({ params: { sessionId, message } }) => {
    threads.get(sessionId)?.answer?.(JSON.parse(message).result?.result.value ?? 0);
  });
  session.on("NodeWorker.detachedFromWorker", ({ params: { sessionId } }) => {
    threads.get(sessionId)?.answer?.(0);
    threads.delete(sessionId);
  });
  session.post("NodeWorker.enable", { waitForDebuggerOnStart: false });

  return (name) =>
    new Promise((resolve) => {
      const [sessionId, thread] = [...threads].find(([, { title }]) => title.endsWith(name)) ?? [];
      if (!sessionId || !thread) return resolve(0);
      thread.answer = resolve;
      session.post("NodeWorker.sendMessageToWorker", { sessionId, message }, (error) => error && resolve(0));
    });
}
