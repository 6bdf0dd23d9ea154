// Bounds what the service has taken on: requests, the bytes of their bodies, and those that run.
import { onAbort } from "../assets/waiting.js";
import { busy } from "./refusal.js";
import type { Settings } from "./settings.js";

/** One request's place, from before its body is read until its answer is sent. */
export interface Place {
  /** Counts more of its body as held in memory. */
  hold(bytes: number): void;
  /** Waits until it may run. */
  turn(signal: AbortSignal): Promise<void>;
  leave(): void;
}

export type Queue = ReturnType<typeof createQueue>;

/** Bodies in memory come to at most this many of the largest, and may always come to `LEAST_HELD`. */
const HELD_BODIES = 4;
const LEAST_HELD = 256e6;

export function createQueue({
  concurrency,
  maxQueue,
  maxBody,
}: Pick<Settings, "concurrency" | "maxQueue" | "maxBody">) {
  const maxHeld = Math.max(HELD_BODIES * maxBody, LEAST_HELD);
  const starters = new Set<() => void>();
  let [entered, running, held] = [0, 0, 0];

  function advance(): void {
    for (const start of starters) {
      if (running >= concurrency) return;
      starters.delete(start);
      start();
    }
  }

  function enter(): Place {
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
      leave() {
        entered--;
        held -= own;
        if (started) running--;
        advance();
      },
    };
  }

  return { enter, running: () => running, waiting: () => entered - running };
}
