// A decoder can block its thread for minutes on a tile crowded with boxes, and so receives no message. Cancellation
// reaches it through shared memory instead.
import { aborted } from "../errors.js";

/** Can be sent to any thread. */
export type CancelFlag = Int32Array;

let watched: CancelFlag | undefined;

/** Undefined in a page that is not cross-origin isolated, and so has no shared memory. */
export function createCancelFlag(): CancelFlag | undefined {
  return typeof SharedArrayBuffer === "undefined" ? undefined : new Int32Array(new SharedArrayBuffer(4));
}

export function setCancelFlag(flag: CancelFlag | undefined): void {
  if (flag) Atomics.store(flag, 0, 1);
}

/** Runs synchronous work, during which `throwIfCancelled` checks this flag. */
export function withCancelFlag<T>(flag: CancelFlag | undefined, work: () => T): T {
  watched = flag;
  try {
    return work();
  } finally {
    watched = undefined;
  }
}

export function throwIfCancelled(): void {
  if (watched && Atomics.load(watched, 0) !== 0) throw aborted();
}
