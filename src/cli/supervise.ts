// Runs a command in a thread, and keeps the main one free to handle signals however long the command computes.
import { rmSync } from "node:fs";
import { type MessagePort, SHARE_ENV, Worker } from "node:worker_threads";
import { attempt } from "../base/attempt.js";
import { ignore } from "../base/ignore.js";
import { sendStdin } from "../node/stdin-relay.js";
import { exitBySignal, INTERRUPTIBLE, onSignals } from "./interrupt.js";

/** How long a command gets after SIGTERM to stop cleanly. */
const GRACE_MS = 500;

export type StdioName = "stdout" | "stderr";

export type StdioInfo = Record<StdioName, { isTTY?: boolean; columns?: number }>;

export type FromCommand =
  | typeof INTERRUPTIBLE
  | { stream: StdioName; bytes: Uint8Array }
  | { temporary: string; exists: boolean }
  | { stdin: MessagePort };
/** `written` acknowledges each write to standard output. */
export type ToCommand = "interrupt" | { written: { failure?: { message: string; code?: string } } };

const describeStream = ({ isTTY, columns }: NodeJS.WriteStream) => ({ isTTY, columns });

export function supervise(entry: URL, args: string[]): void {
  const workerData: StdioInfo = { stdout: describeStream(process.stdout), stderr: describeStream(process.stderr) };
  const command = new Worker(entry, { argv: args, env: SHARE_ENV, execArgv: [], workerData });
  const tell = (message: ToCommand) => command.postMessage(message);
  const temporaries = new Set<string>();
  let isInterruptible = false;

  function onWritten(error?: NodeJS.ErrnoException | null): void {
    tell({ written: { failure: error ? { message: error.message, code: error.code } : undefined } });
  }
  for (const stream of [process.stdout, process.stderr]) stream.on("error", ignore);
  command.on("message", (message: FromCommand) => {
    if (message === INTERRUPTIBLE) isInterruptible = true;
    else if ("stream" in message)
      process[message.stream].write(message.bytes, message.stream === "stdout" ? onWritten : ignore);
    else if ("stdin" in message) sendStdin(message.stdin);
    else if (message.exists) temporaries.add(message.temporary);
    else temporaries.delete(message.temporary);
  });

  function removeTemporaries(): void {
    // What cannot be removed is cleared by the next run to that folder.
    for (const path of temporaries) attempt(() => rmSync(path, { recursive: true, force: true }));
  }
  command.on("error", (error) => console.error(args.includes("--verbose") ? error : `error: ${error.message}`));
  command.on("exit", (status) => {
    removeTemporaries();
    process.exitCode = status;
  });

  function kill(signal: NodeJS.Signals): void {
    removeTemporaries();
    exitBySignal(signal);
  }
  onSignals((signal) => {
    if (!isInterruptible) return kill(signal);
    tell("interrupt");
    if (signal === "SIGTERM") setTimeout(kill, GRACE_MS, signal).unref();
  }, kill);
}
