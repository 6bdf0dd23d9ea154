// Admission control: bounds the requests accepted, the bytes of their bodies, those that run, and their memory.
import { onAbort } from "../assets/waiting.js";
import { sumOf } from "../base/numbers.js";
import { formatSize } from "../base/words.js";
import { busy, Refusal } from "./refusal.js";
import type { Settings } from "./settings.js";

/** One request's slot, from before its body is read until its response is sent. */
export interface Place {
  /** Counts more of its body as held in memory. */
  hold(bytes: number): void;
  /** Waits until it may run. */
  turn(signal: AbortSignal): Promise<void>;
  /** Reports how much memory its work takes now. */
  use(bytes: number): void;
  leave(): void;
}

export type Queue = ReturnType<typeof createQueue>;

/** All bodies in memory may take this many times --max-body, or `LEAST_HELD` bytes if that is more. */
const HELD_BODIES = 4;
const LEAST_HELD = 256e6;

type Limits = Pick<Settings, "concurrency" | "maxQueue" | "maxBody" | "maxMemory" | "sharedMemory">;
type Evict = (refusal: Refusal) => void;

const overMemory = (limit: number) =>
  new Refusal(
    "limit",
    `The request needs more memory than the limit of ${formatSize(limit)}.`,
    "Ask for a smaller area or simpler shapes, or for features as application/x-ndjson.",
  );

export function createQueue({ concurrency, maxQueue, maxBody, maxMemory, sharedMemory }: Limits) {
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
  function relieve(): void {
    if (sumOf([...using.values()]) <= sharedMemory) return;
    const [evict] = [...using].reduce((a, b) => (b[1] > a[1] ? b : a));
    evict(busy("Too many large requests are running."));
  }

  /** `evict` is called to stop a prediction that takes too much memory. */
  function enter(evict: Evict): Place {
    if (entered >= concurrency + maxQueue) throw busy("The queue is full.");
    entered++;
    let [own, started] = [0, false];
    return {
      hold(bytes) {
        if (held + bytes > maxHeld) throw busy("Too many large requests are waiting.");
        held += bytes;
        own += bytes;
      },
      turn: (signal) =>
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
      use(bytes) {
        using.set(evict, bytes);
        if (bytes > maxMemory) evict(overMemory(maxMemory));
        else relieve();
      },
      leave() {
        using.delete(evict);
        entered--;
        held -= own;
        if (started) running--;
        advance();
      },
    };
  }

  return { enter, running: () => running, waiting: () => entered - running };
}
