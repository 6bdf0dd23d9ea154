// RPC between threads, processes and Web Workers. birpc could do the calls, but has no transfer lists and does not say
// when calls are in flight: adding those through its hooks would take about as many lines as this.
import { type ErrorCode, InferError, toInferError } from "../../errors.js";

/** The most bytes to put in a message from a thread that must not stall: copying them takes about a millisecond. */
export const PART_BYTES = 1 << 20;

type Transferred = MessagePort | ArrayBuffer;

/** One end of any channel that clones its messages. */
export interface RpcPort {
  post(message: unknown, transfers: Transferred[]): void;
  listen(receive: (message: unknown) => void): void;
}

/** The far end's functions, as they are called from here. */
export type Remote<Calls> = {
  [Name in keyof Calls]: Calls[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

export interface RpcConnection<Calls> {
  remote: Remote<Calls>;
  /** Rejects every waiting and later call, for when the far end is gone. */
  fail(error: InferError): void;
}

interface SerializedError {
  code: ErrorCode;
  message: string;
  hint?: string;
  stack?: string;
}

type RpcMessage =
  { id: number; call: string; args: unknown[] } | { id: number; value?: unknown; failure?: SerializedError };

function toFailure(error: unknown): SerializedError {
  const { code, message, hint, stack, cause } = toInferError(error);
  return { code, message, hint, stack: cause instanceof Error ? cause.stack : stack };
}

function fromFailure({ code, message, hint, stack }: SerializedError): InferError {
  return new InferError(code, message, { hint, cause: stack });
}

const transferLists = new WeakMap<object, ArrayBuffer[]>();

/** Marks an argument or a result whose `buffers` are transferred, not copied: they are detached here afterwards. */
export function withTransfer<T extends object>(value: T, buffers: ArrayBuffer[]): T {
  transferLists.set(value, [...new Set(buffers)]);
  return value;
}

const listTransfers = (value: unknown): Transferred[] =>
  value instanceof MessagePort ? [value] : (transferLists.get(value as object) ?? []);

export function toRpcPort(port: Pick<MessagePort, "postMessage" | "onmessage"> | Worker): RpcPort {
  return {
    post: (message, transfers) => port.postMessage(message, transfers),
    listen(receive) {
      port.onmessage = ({ data }: MessageEvent) => receive(data);
    },
  };
}

/** Answers the far end's calls with `local`. `onBusy` is told when the first call leaves and the last returns. */
export function connect<Calls>(port: RpcPort, local: object, onBusy?: (busy: boolean) => void): RpcConnection<Calls> {
  const waiting = new Map<number, { resolve(value: unknown): void; reject(error: unknown): void }>();
  let lastId = 0;
  let ended: InferError | undefined;

  function take(id: number) {
    const caller = waiting.get(id);
    if (waiting.delete(id) && waiting.size === 0) onBusy?.(false);
    return caller;
  }

  port.listen(async (received) => {
    const message = received as RpcMessage;
    const { id } = message;
    if (!("call" in message)) {
      if (message.failure) take(id)?.reject(fromFailure(message.failure));
      else take(id)?.resolve(message.value);
      return;
    }
    try {
      const value = await Reflect.apply(Reflect.get(local, message.call), local, message.args);
      port.post({ id, value }, listTransfers(value));
    } catch (error) {
      port.post({ id, failure: toFailure(error) }, []);
    }
  });

  function send(call: string, args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (ended) throw ended;
      const id = ++lastId;
      port.post({ id, call, args }, args.flatMap(listTransfers));
      if (waiting.set(id, { resolve, reject }).size === 1) onBusy?.(true);
    });
  }

  return {
    remote: new Proxy(
      {},
      { get: (_, call: string) => (call === "then" ? undefined : (...args: unknown[]) => send(call, args)) },
    ) as Remote<Calls>,
    fail(error) {
      ended = error;
      for (const id of [...waiting.keys()]) take(id)?.reject(error);
    },
  };
}
