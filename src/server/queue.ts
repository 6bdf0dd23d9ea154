// Admission control: bounds the requests accepted, the bytes of their bodies, those that run, and their memory.
import { formatSize } from "../base/format.js";
import { sumAll } from "../base/numbers.js";
import { onAbort } from "../io/waiting.js";
import { busyError, HttpError } from "./http-error.js";
import type { ServiceSettings } from "./settings.js";

/** One request's slot, from before its body is read until its response is sent. */
export interface QueueSlot {
  /** Counts more of its body as held in memory. */
  reserve(bytes: number): void;
  /** Waits until it may run. */
  waitTurn(signal: AbortSignal): Promise<void>;
  /** Reports how much memory its work takes now. */
  reportMemory(bytes: number): void;
  release(): void;
}

export type RequestQueue = ReturnType<typeof createQueue>;

/** All bodies in memory may take this many times --max-body, or `LEAST_HELD` bytes if that is more. */
const HELD_BODIES = 4;
const LEAST_HELD = 256e6;

type QueueLimits = Pick<ServiceSettings, "concurrency" | "maxQueue" | "maxBody" | "maxMemory" | "sharedMemory">;
type Evict = (failure: HttpError) => void;

const overMemory = (limit: number) =>
  new HttpError(
    "limit",
    `The request needs more memory than the limit of ${formatSize(limit)}.`,
    "Ask for a smaller area or simpler shapes, or for features as application/x-ndjson.",
  );

export function createQueue({ concurrency, maxQueue, maxBody, maxMemory, sharedMemory }: QueueLimits) {
  const maxHeld = Math.max(HELD_BODIES * maxBody, LEAST_HELD);
  const starters = new Set<() => void>();
  const using = new Map<Evict, number>();
  let [entered, running, held] = [0, 0, 0];

  function advance(): void {
    for (const start of starters) {
      if (running >= concurrency) return;
      starters.delete(start);
      start();
    }
  }

  /** Stops the largest prediction when together they take too much, so that small ones go on. */
  function shedLoad(): void {
    if (sumAll([...using.values()]) <= sharedMemory) return;
    const [evict] = [...using].reduce((a, b) => (b[1] > a[1] ? b : a));
    evict(busyError("Too many large requests are running."));
  }

  /** `evict` is called to stop work that takes too much memory. Jobs count too, though they take no slot. */
  function trackMemory(evict: Evict): Pick<QueueSlot, "reportMemory" | "release"> {
    return {
      reportMemory(bytes) {
        using.set(evict, bytes);
        if (bytes > maxMemory) evict(overMemory(maxMemory));
        else shedLoad();
      },
      release: () => void using.delete(evict),
    };
  }

  function enter(evict: Evict): QueueSlot {
    if (entered >= concurrency + maxQueue) throw busyError("The queue is full.");
    entered++;
    const memory = trackMemory(evict);
    let [own, started] = [0, false];
    return {
      reserve(bytes) {
        if (held + bytes > maxHeld) throw busyError("Too many large requests are waiting.");
        held += bytes;
        own += bytes;
      },
      waitTurn: (signal) =>
        new Promise((resolve, reject) => {
          signal.throwIfAborted();
          const unwatch = onAbort(signal, () => {
            starters.delete(start);
            reject(signal.reason);
          });
          function start(): void {
            unwatch();
            started = true;
            running++;
            resolve();
          }
          starters.add(start);
          advance();
        }),
      reportMemory: memory.reportMemory,
      release() {
        memory.release();
        entered--;
        held -= own;
        if (started) running--;
        advance();
      },
    };
  }

  return { enter, trackMemory, running: () => running, waiting: () => entered - running };
}
