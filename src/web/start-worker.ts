import { redact } from "../io/href.js";
import { type RpcPort, toRpcPort } from "../run/workers/rpc.js";

/** A worker's first message. One script plays both roles, so that an application has only one to serve. */
export interface WorkerSetup {
  role: "backend" | "blocks";
  /** Absolute URLs: of that script, of the runtime, and of the page. */
  worker: string;
  wasm: string;
  base: string;
}

export function startWorker(setup: WorkerSetup, onExit: (reason: string) => void): RpcPort {
  const worker = new Worker(setup.worker, { type: "module", name: `mlm-infer ${setup.role}` });
  worker.onerror = (event) => {
    // The calls that wait on it get the error, so it need not reach the page as well.
    event.preventDefault();
    worker.onerror = null;
    worker.terminate();
    onExit(event.message || `${redact(setup.worker)} could not be loaded. Give its URL to setLocations.`);
  };
  worker.postMessage(setup);
  return toRpcPort(worker);
}
