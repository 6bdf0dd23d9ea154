// The library's client, in the caller's thread. It loads no runtime, and only turns typed arrays into GeoJSON.

import { ignore } from "../base/ignore.js";
import { InferError, toInferError } from "../errors.js";
import { type CallOptions, holdOptionBlobs, parseCallOptions, parseRunCallOptions } from "./call-options.js";
import { type ActiveCall, createChannel, type OpenPort } from "./channel.js";
import { createReceiver } from "./messages.js";
import type { Imagery, InferOptions, Item, LoadedModel, MapFeature, MapFeatures } from "./types.js";

/** How a host reaches its backend. */
export interface BackendTransport<HostSteps> {
  open: OpenPort;
  /** Puts an item or imagery into the call's record. */
  send(call: ActiveCall<HostSteps>, inputs: Item[]): Promise<void>;
}

/** A loaded model, with what a host needs to run steps of its own. */
export interface ModelHandle<HostSteps> {
  model: LoadedModel;
  /** The call that first loaded it. */
  loadCall: ActiveCall<HostSteps>;
  /** Begins a call that has the model and this imagery. The caller must end it. */
  beginRun(imagery: Imagery, options?: InferOptions): Promise<ActiveCall<HostSteps>>;
}

/** Ends the run of an iterator that its caller dropped half-way. */
const abandoned = new FinalizationRegistry<{ end?(): void }>(({ end }) => end?.());

/** Asks for each message only once the features of the last are taken. */
export async function* receiveFeatures<HostSteps>({ steps, throwIfCancelled }: ActiveCall<HostSteps>) {
  const receive = createReceiver();
  for (let message = await steps.next(); message; message = await steps.next()) {
    for (const feature of receive(message)) {
      throwIfCancelled();
      yield feature;
    }
  }
}

export function createClient<HostSteps>({ open: openPort, send }: BackendTransport<HostSteps>) {
  const begin = createChannel<HostSteps>(openPort);

  async function load(item: Item, options: CallOptions, closed?: AbortSignal) {
    const call = begin(options, closed);
    try {
      await call.until(send(call, [item]));
      const loaded = await call.steps.load();
      call.throwIfCancelled();
      call.detach();
      return { call, ...loaded };
    } catch (error) {
      void call.end();
      throw error;
    }
  }

  async function openModel(item: Item, given?: InferOptions): Promise<ModelHandle<HostSteps>> {
    const loading = await holdOptionBlobs(parseCallOptions(given));
    let current = load(item, loading);
    const first = await current;
    const closing = new AbortController();

    /** After a crash the backend is a new one, and has to load the model again. Returns the id of the load. */
    async function ensureLoaded(backend: object): Promise<string> {
      const before = current;
      if ((await before.catch(ignore))?.call.backend !== backend && current === before) {
        current = load(item, { options: loading.options, fetch: loading.fetch }, closing.signal);
      }
      const { call, digest } = await current;
      if (digest === first.digest) return call.id;
      throw new InferError("model", `The file of ${first.info.name} has changed since it was loaded.`, {
        hint: "Load it again.",
      });
    }

    async function beginRun(imagery: Imagery, options?: InferOptions): Promise<ActiveCall<HostSteps>> {
      let call: ActiveCall<HostSteps> | undefined;
      try {
        call = begin(await holdOptionBlobs(parseRunCallOptions(options, loading)), closing.signal);
        await call.steps.useModel(await call.until(ensureLoaded(call.backend)));
        await call.until(send(call, Array.isArray(imagery) ? imagery : [imagery]));
        return call;
      } catch (error) {
        void call?.end();
        throw toInferError(error);
      }
    }

    async function* stream(imagery: Imagery, options: InferOptions | undefined, run: { end?(): void }) {
      const call = await beginRun(imagery, options);
      run.end = call.end;
      try {
        yield* receiveFeatures(call);
      } finally {
        void call.end();
      }
    }

    function features(imagery: Imagery, options?: InferOptions): AsyncGenerator<MapFeature, void> {
      const run = {};
      const iterator = stream(imagery, options, run);
      abandoned.register(iterator, run);
      return iterator;
    }

    async function infer(imagery: Imagery, options?: InferOptions): Promise<MapFeatures> {
      const all: MapFeature[] = [];
      for await (const feature of features(imagery, options)) all.push(feature);
      return { type: "FeatureCollection", features: all };
    }

    async function close(): Promise<void> {
      closing.abort(new InferError("aborted", "The model was closed."));
      await current.then(({ call }) => call.end(), ignore);
    }

    return { model: { ...first.info, features, infer, close }, loadCall: first.call, beginRun };
  }

  const open = (item: Item, options?: InferOptions) =>
    openModel(item, options).catch((error) => Promise.reject(toInferError(error)));

  async function infer(item: Item, imagery: Imagery, options?: InferOptions): Promise<MapFeatures> {
    const { model } = await open(item, options);
    return model.infer(imagery, options).finally(model.close);
  }

  return { begin, open, infer };
}
