// The calls in flight on a backend: their callbacks and cancellation, and the restart of a backend that has died.

import { ignore } from "../base/ignore.js";
import { aborted, InferError, throwIfAborted, toInferError } from "../errors.js";
import { onAbort } from "../io/waiting.js";
import { serveFetch } from "../run/workers/relay-fetch.js";
import { connect, type Remote, type RpcPort } from "../run/workers/rpc.js";
import type { BackendCalls, CallSpec, ClientCalls } from "./backend.js";
import type { CallOptions } from "./call-options.js";

/** Starts a backend. Only a busy one may keep its host alive. */
export type OpenPort = (onExit: (reason: string) => void) => RpcPort & { setBusy?(busy: boolean): void };

/** A call in flight. */
export interface ActiveCall<Calls> {
  call: CallSpec;
  remote: Remote<Calls>;
  /** Settles as `step` does, or sooner if the call is cancelled. */
  until<T>(step: Promise<T>): Promise<T>;
  throwIfCancelled(): void;
  end(): Promise<void>;
}

export function createChannel(open: OpenPort) {
  const listeners = new Map<string, CallOptions & { cancel(error: unknown): void }>();
  let backend: Remote<BackendCalls> | undefined;
  let lastId = 0;

  /** A callback that throws or rejects fails its own call. */
  async function notify(id: string, send: (listener: CallOptions) => unknown): Promise<void> {
    const listener = listeners.get(id);
    try {
      if (listener) await send(listener);
    } catch (error) {
      listener?.cancel(error);
    }
  }

  const local: ClientCalls = {
    ...serveFetch((id) => listeners.get(id)?.fetch),
    warn: (id, message) => void notify(id, ({ onWarning }) => onWarning?.(message)),
    progress: (id, progress) => void notify(id, ({ onProgress }) => onProgress?.(progress)),
  };

  function connectBackend(): Remote<BackendCalls> {
    if (backend) return backend;
    const port = open((reason) => {
      backend = undefined;
      fail(new InferError("internal", `The process that ran the model stopped: ${reason}`));
    });
    const { remote, fail } = connect<BackendCalls>(port, local, port.setBusy);
    backend = remote;
    return remote;
  }

  /** `closed` is aborted when the call's model is closed. */
  function begin(settings: CallOptions, closed?: AbortSignal): ActiveCall<BackendCalls> {
    const { options, signal, fetch } = settings;
    throwIfAborted(signal);
    if (closed?.aborted) throw closed.reason;
    const id = String(++lastId);
    const remote = connectBackend();
    const waiting = new Set<(error: unknown) => void>();
    let failure: InferError | undefined;

    // The backend is told each time, as a step may have been sent since the call was cancelled.
    function end(): Promise<void> {
      listeners.delete(id);
      for (const unwatch of watches) unwatch();
      return remote.end(id).catch(ignore);
    }
    function cancel(error: unknown): void {
      failure ??= toInferError(error);
      for (const reject of waiting) reject(failure);
      void end();
    }
    const watches = [
      onAbort(signal, () => cancel(aborted(signal?.reason))),
      onAbort(closed, () => cancel(closed?.reason)),
    ];
    listeners.set(id, { ...settings, cancel });

    function throwIfCancelled(): void {
      if (failure) throw failure;
    }
    const until = <T>(step: Promise<T>) =>
      new Promise<T>((resolve, reject) => {
        waiting.add(reject);
        step.then(resolve, (error) => reject(toInferError(error))).finally(() => waiting.delete(reject));
        throwIfCancelled();
      });
    return { call: { id, options, relayed: Boolean(fetch) }, remote, until, throwIfCancelled, end };
  }

  return { begin };
}
