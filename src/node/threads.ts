import { join } from "node:path";
import { SHARE_ENV, type TransferListItem, Worker } from "node:worker_threads";
import { messageOf } from "../errors.js";
import { createPool, type Spawn } from "../run/pool.js";
import { PACKAGE_ROOT } from "./package.js";

/** Threads are never terminated: to stop one while it is inside the model would abort the whole process. */
export function threadsOf(entry: string | URL): Spawn {
  return (onExit) => {
    // Native code sees only what the main thread sets.
    process.env.ORT_DISABLE_TELEMETRY ??= "1";
    const worker = new Worker(entry, { env: SHARE_ENV, execArgv: [] });
    let reason: string | undefined;
    worker.on("error", (error) => {
      reason = messageOf(error);
    });
    worker.on("exit", (status) => onExit(reason ?? `exit status ${status}`));
    return {
      post: (message, transfer) => worker.postMessage(message, transfer as unknown as TransferListItem[]),
      listen: (receive) => worker.on("message", receive),
      setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
    };
  };
}

export const nodePool = createPool(threadsOf(join(PACKAGE_ROOT, "dist/worker.js")));
