// The library's near side. It holds no runtime and does no work but to turn typed arrays into GeoJSON.
import { aborted, InferError, throwIfAborted, toInferError } from "../errors.js";
import type { Wants } from "../heads/head.js";
import { parseOptions } from "../options.js";
import { serveFetch } from "../run/relay-fetch.js";
import { connect, type Port, type Remote } from "../run/rpc.js";
import { toGeoJson } from "../vector/geojson.js";
import type { BackendCalls, Call, ClientCalls } from "./backend.js";
import type { Imagery, InferOptions, Item, LoadedModel, MapFeature, MapFeatures } from "./types.js";

/** How a host reaches its backend. */
export interface Link {
  open(onExit: (reason: string) => void): Port & { setBusy?(busy: boolean): void };
  /** Makes an item or imagery fit to be sent. */
  portable(input: Item): Promise<string | object>;
}

/** A call that is under way. */
export interface Ongoing<Calls> {
  call: Call;
  remote: Remote<Calls>;
  /** Settles as `step` does, or sooner if the call is cancelled. */
  until<T>(step: Promise<T>): Promise<T>;
  end(): Promise<void>;
}

/** A loaded model, with what a host needs to give it more methods. */
export interface Handle<Calls> {
  model: LoadedModel;
  /** Plans a run. The caller must end it. */
  plan(
    imagery: Imagery,
    options?: InferOptions,
    wants?: (backend: Remote<Calls>) => Promise<Wants>,
  ): Promise<Ongoing<Calls>>;
}

const ignore = () => {};

export function createClient<Calls extends BackendCalls>(link: Link) {
  const listeners = new Map<string, InferOptions & { cancel(error: unknown): void }>();
  let backend: Remote<Calls & BackendCalls> | undefined;
  let lastId = 0;

  /** A callback that throws fails its own call. */
  function tell(id: string, send: (listener: InferOptions) => void): void {
    const listener = listeners.get(id);
    try {
      if (listener) send(listener);
    } catch (error) {
      listener?.cancel(error);
    }
  }

  const local: ClientCalls = {
    ...serveFetch((id) => listeners.get(id)?.fetch),
    warn: (id, message) => tell(id, ({ onWarning }) => onWarning?.(message)),
    progress: (id, progress) => tell(id, ({ onProgress }) => onProgress?.(progress)),
  };

  function reach(): Remote<Calls & BackendCalls> {
    if (backend) return backend;
    const port = link.open((reason) => {
      backend = undefined;
      fail(new InferError("internal", `The process that ran the model stopped: ${reason}`));
    });
    const { remote, fail } = connect<Calls & BackendCalls>(port, local, port.setBusy);
    backend = remote;
    return remote;
  }

  function begin(
    given: InferOptions,
    inherited: InferOptions = {},
    closed?: AbortSignal,
  ): Ongoing<Calls & BackendCalls> {
    const { signal, fetch = inherited.fetch, onProgress, onWarning = inherited.onWarning, ...rest } = given;
    const options = parseOptions(rest, "owner");
    throwIfAborted(signal);
    if (closed?.aborted) throw new InferError("aborted", "The model was closed.");
    const id = String(++lastId);
    const remote = reach();
    const waiting = new Set<(error: unknown) => void>();
    let failure: InferError | undefined;
    let ending: Promise<void> | undefined;

    function end(): Promise<void> {
      listeners.delete(id);
      for (const each of [signal, closed]) each?.removeEventListener("abort", onAbort);
      ending ??= (remote as Remote<BackendCalls>).end(id).catch(ignore);
      return ending;
    }
    function cancel(error: unknown): void {
      failure ??= toInferError(error);
      for (const reject of waiting) reject(failure);
      void end();
    }
    const onAbort = () => cancel(aborted(signal?.reason));
    for (const each of [signal, closed]) each?.addEventListener("abort", onAbort);
    listeners.set(id, { fetch, onProgress, onWarning, cancel });

    const until = <T>(step: Promise<T>) =>
      new Promise<T>((resolve, reject) => {
        if (failure) reject(failure);
        waiting.add(reject);
        step.then(resolve, (error) => reject(toInferError(error))).finally(() => waiting.delete(reject));
      });
    return { call: { id, options, relayed: fetch !== undefined }, remote, until, end };
  }

  async function open(item: Item, loading: InferOptions = {}): Promise<Handle<Calls>> {
    const portable = await link.portable(item);

    async function load(options: InferOptions) {
      const ongoing = begin(options);
      const remote: Remote<BackendCalls> = ongoing.remote;
      const { id } = ongoing.call;
      const loaded = remote.load(ongoing.call, portable);
      try {
        return { id, remote, info: await ongoing.until(loaded) };
      } catch (error) {
        loaded.then(() => remote.unload(id)).catch(ignore);
        throw error;
      } finally {
        void ongoing.end();
      }
    }

    let held = load(loading);
    const { info } = await held;
    const closing = new AbortController();

    /** After a crash the backend is a new one, and has to load the model again. */
    async function current() {
      const before = held;
      const known = await before.catch(ignore);
      if (known?.remote !== reach() && held === before)
        held = load({ ...loading, signal: closing.signal, onProgress: undefined });
      return held;
    }

    const plan: Handle<Calls>["plan"] = async (imagery, options = {}, wants = undefined) => {
      const inputs = await Promise.all((Array.isArray(imagery) ? imagery : [imagery]).map(link.portable));
      const ongoing = begin(options, loading, closing.signal);
      try {
        const { id, remote } = await ongoing.until(current());
        const wanted = wants && (await ongoing.until(wants(ongoing.remote as Remote<Calls>)));
        await ongoing.until(remote.plan(ongoing.call, id, inputs, wanted));
        return ongoing as Ongoing<Calls>;
      } catch (error) {
        void ongoing.end();
        throw error;
      }
    };

    async function* features(imagery: Imagery, options?: InferOptions): AsyncGenerator<MapFeature, void> {
      const { call, remote, until, end } = (await plan(imagery, options)) as Ongoing<BackendCalls>;
      try {
        for (let message = await until(remote.next(call.id)); message; message = await until(remote.next(call.id))) {
          for (const feature of message) {
            throwIfAborted(options?.signal);
            yield toGeoJson(feature) as MapFeature;
          }
        }
      } finally {
        void end();
      }
    }

    async function infer(imagery: Imagery, options?: InferOptions): Promise<MapFeatures> {
      const all: MapFeature[] = [];
      for await (const feature of features(imagery, options)) all.push(feature);
      return { type: "FeatureCollection", features: all };
    }

    async function close(): Promise<void> {
      closing.abort();
      await held.then(({ id, remote }) => remote.unload(id)).catch(ignore);
    }

    return { model: { ...info, features, infer, close }, plan };
  }

  async function infer(item: Item, imagery: Imagery, options?: InferOptions): Promise<MapFeatures> {
    const { model } = await open(item, options);
    return model.infer(imagery, options).finally(model.close);
  }

  return { open, infer };
}
