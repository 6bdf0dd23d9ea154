import { parentPort } from "node:worker_threads";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;
const INTERRUPTED = 130;

/** What a supervised command posts once it can stop cleanly. */
export const INTERRUPTIBLE = "interruptible";

const controller = new AbortController();

/** Asks the command of this thread to stop cleanly. */
export const interrupt = (): void => controller.abort();

/** Ends the process without waiting for its threads, which `process.exit` would do. */
export function exitBySignal(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  // PID 1 in a container ignores signals that it does not handle.
  process.exit(INTERRUPTED);
}

/** Only the main thread receives SIGINT and SIGTERM, and only while its event loop is free. */
export function onSignals(first: (signal: NodeJS.Signals) => void, again: (signal: NodeJS.Signals) => void): void {
  let count = 0;
  for (const signal of SIGNALS) process.on(signal, () => (count++ === 0 ? first : again)(signal));
}

/** A signal that Ctrl-C or SIGTERM aborts, so that work can stop cleanly. A second one ends the process at once. */
export function watchInterrupts(): AbortSignal {
  if (parentPort) parentPort.postMessage(INTERRUPTIBLE);
  else onSignals(interrupt, exitBySignal);
  return controller.signal;
}
