// The client's side of each call in flight: its callbacks and cancellation, and the restart of a backend that has died.

import { ignore } from "../base/ignore.js";
import { aborted, InferError, throwIfAborted, toInferError } from "../errors.js";
import { onAbort } from "../io/waiting.js";
import { serveFetch } from "../run/workers/relay-fetch.js";
import { connect, type Remote, type RpcPort } from "../run/workers/rpc.js";
import type { BackendCalls, ClientCalls, CoreSteps } from "./backend.js";
import type { CallOptions } from "./call-options.js";
import { type CallTerms, createTerms, type Reword } from "./library-wording.js";

/** Starts a backend. Only a busy one may keep its host alive. */
export type OpenPort = (onExit: (reason: string) => void) => RpcPort & { setBusy?(busy: boolean): void };

/** Steps as a client sees them: the backend supplies the first argument. */
type RemoteSteps<Steps> = {
  [Name in keyof Steps]: Steps[Name] extends (call: never, ...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

export interface ActiveCall<HostSteps> {
  id: string;
  /** Stands for the backend that has the call. After a crash, new calls have another. */
  backend: object;
  /** Each rejects at once when the call is cancelled. */
  steps: RemoteSteps<CoreSteps> & RemoteSteps<HostSteps>;
  /** Makes any other wait do the same. */
  until<T>(promise: Promise<T>): Promise<T>;
  throwIfCancelled(): void;
  terms: CallTerms;
  /** A text of the backend's in the caller's words. Errors and warnings are so already. */
  reword(text: string): string;
  /** Stops the caller's callbacks and signal from reaching the call, which goes on. */
  detach(): void;
  end(): Promise<void>;
}

/** Returns the function that begins a call. Its `closed` is aborted when the call's model is closed. */
export function createChannel<HostSteps>(open: OpenPort, rewordText: Reword = (text) => text) {
  const listeners = new Map<string, CallOptions & { cancel(error: unknown): void }>();
  let current: Remote<BackendCalls> | undefined;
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

  function startBackend(): Remote<BackendCalls> {
    const local: ClientCalls = {
      ...serveFetch((id) => listeners.get(id)?.fetch),
      warn: (id, message) => void notify(id, ({ onWarning }) => onWarning?.(message)),
      progress: (id, progress) => void notify(id, ({ onProgress }) => onProgress?.(progress)),
    };
    const port = open((reason) => {
      current = undefined;
      fail(new InferError("internal", `The process that ran the model stopped: ${reason}`));
    });
    const { remote, fail } = connect<BackendCalls>(port, local, port.setBusy);
    return remote;
  }

  return function begin(given: CallOptions, closed?: AbortSignal): ActiveCall<HostSteps> {
    const { options, tags, signal, fetch } = given;
    throwIfAborted(signal);
    if (closed?.aborted) throw closed.reason;
    current ??= startBackend();
    const [id, backend] = [String(++lastId), current];
    const waiting = new Set<(error: unknown) => void>();
    let failure: InferError | undefined;
    let ended = false;
    const terms = createTerms(options);
    const reword = (text: string) => rewordText(text, terms);

    function detach(): void {
      listeners.delete(id);
      for (const unwatch of watches) unwatch();
    }
    async function end(): Promise<void> {
      if (ended) return;
      ended = true;
      detach();
      await backend.end(id).catch(ignore);
    }
    function cancel(error: unknown): void {
      failure ??= toInferError(error);
      for (const reject of waiting) reject(failure);
      void end();
    }
    function throwIfCancelled(): void {
      if (failure) throw failure;
    }
    const until = <T>(promise: Promise<T>) =>
      new Promise<T>((resolve, reject) => {
        waiting.add(reject);
        promise.then(resolve, (error) => reject(toInferError(error))).finally(() => waiting.delete(reject));
        throwIfCancelled();
      });
    function bindStep(_: object, name: string) {
      return (...args: unknown[]) => until(backend.step(id, name, args).catch(rewordError));
    }
    function rewordError(error: unknown): never {
      const { code, message, hint, cause } = toInferError(error);
      const reworded = reword(message);
      // The cause is the backend's stack, which starts with the message.
      const stack = typeof cause === "string" ? cause.replace(message, () => reworded) : cause;
      throw new InferError(code, reworded, { hint: hint && reword(hint), cause: stack });
    }

    const watches = [
      onAbort(signal, () => cancel(aborted(signal?.reason))),
      onAbort(closed, () => cancel(closed?.reason)),
    ];
    listeners.set(id, { ...given, cancel, onWarning: (message) => given.onWarning?.(reword(message)) });
    // Messages keep their order, so no step has to wait for this.
    backend.begin(id, options, Boolean(fetch), tags).catch(cancel);
    const steps = new Proxy({}, { get: bindStep }) as ActiveCall<HostSteps>["steps"];
    return { id, backend, steps, until, throwIfCancelled, terms, reword, detach, end };
  };
}
