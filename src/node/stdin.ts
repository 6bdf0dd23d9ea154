// Standard input, for a command that runs in a thread. The main thread reads it and passes it on, since a thread that
// waits for a pipe by itself cannot be stopped.
import { isatty } from "node:tty";
import { MessageChannel, type MessagePort } from "node:worker_threads";
import { aborted, refuse, throwIfAborted } from "../errors.js";
import { concatBytes } from "../io/bytes.js";
import { onAbort } from "../io/waiting.js";
import { getStdinRelay } from "./stdin-relay.js";

let whole: Promise<Uint8Array | undefined> | undefined;

/** It is kept, since a run that may be resumed also takes its digest. */
export function readStdin(limit: number, signal?: AbortSignal): Promise<Uint8Array | undefined> {
  const relay = getStdinRelay();
  if (!relay) refuse('"-" is standard input, which only a command that runs once can read.', "Name a file.");
  if (isatty(0)) refuse('"-" is standard input, and that is a terminal.', "Pipe the features in, or name a file.");
  throwIfAborted(signal);
  whole ??= receive(relay, limit, signal);
  return whole;
}

function receive(relay: (port: MessagePort) => void, limit: number, signal?: AbortSignal) {
  const { port1, port2 } = new MessageChannel();
  const chunks: Uint8Array[] = [];
  let size = 0;
  relay(port2);
  return new Promise<Uint8Array | undefined>((resolve, reject) => {
    port1.once(
      "close",
      onAbort(signal, () => reject(aborted(signal?.reason))),
    );
    port1.on("message", (chunk: Uint8Array | Error | null) => {
      if (chunk instanceof Error) return reject(chunk);
      if (!chunk) return resolve(concatBytes(chunks.splice(0)));
      chunks.push(chunk);
      size += chunk.length;
      if (size > limit) resolve(undefined);
    });
  }).finally(() => port1.close());
}
