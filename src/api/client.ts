// The library's client, in the caller's thread. It loads no runtime, and only turns typed arrays into GeoJSON.

import { ignore } from "../base/ignore.js";
import type { RequestedOutputs } from "../decoders/decoder.js";
import { InferError, toInferError } from "../errors.js";
import type { UserInput } from "../run/platform.js";
import type { Remote } from "../run/workers/rpc.js";
import type { BackendCalls } from "./backend.js";
import { type CallOptions, parseCallOptions, parseRunCallOptions } from "./call-options.js";
import { type ActiveCall, createChannel, type OpenPort } from "./channel.js";
import { createReceiver } from "./messages.js";
import type { Imagery, InferOptions, Item, LoadedModel, MapFeature, MapFeatures } from "./types.js";
import { type SentInput, uploadInParts } from "./uploads.js";

/** How a host reaches its backend. */
export interface BackendTransport {
  open: OpenPort;
  /** Converts an item or imagery to what the channel can clone. */
  toSendable(input: Item): Promise<UserInput>;
  /** Whether the channel copies bytes and cannot carry a Blob, so that files must cross it in parts. */
  copies?: boolean;
}

/** A loaded model, with what a host needs to give it more methods. */
export interface ModelHandle<Calls> {
  model: LoadedModel;
  /** Plans a run. The caller must end it. */
  plan(
    imagery: Imagery,
    options?: InferOptions,
    requested?: (backend: Remote<Calls>) => Promise<RequestedOutputs>,
  ): Promise<ActiveCall<Calls>>;
}

/** Ends the run of an iterator that its caller dropped half-way. */
const abandoned = new FinalizationRegistry<{ end?(): void }>(({ end }) => end?.());

export function createClient<Calls extends BackendCalls>(transport: BackendTransport) {
  const { begin } = createChannel(transport.open);

  async function pack(given: Item[], { call, remote, until }: ActiveCall<BackendCalls>): Promise<SentInput[]> {
    const send = (upload: number, part: Uint8Array) => until(remote.append(call.id, upload, part));
    const sent: SentInput[] = [];
    for (const [index, each] of given.entries()) {
      const whole = await transport.toSendable(each);
      sent.push(transport.copies ? await uploadInParts(whole, index, send) : { whole });
    }
    return sent;
  }

  async function load(item: Item, options: CallOptions, closed?: AbortSignal) {
    const activeCall = begin(options, closed);
    const { call, remote, until, end } = activeCall;
    try {
      const loaded = remote.load(call, (await until(pack([item], activeCall)))[0]);
      const { digest, ...info } = await until(loaded).catch((error) => {
        // A load that was cancelled too late still finishes.
        loaded.then(() => remote.unload(call.id)).catch(ignore);
        throw error;
      });
      return { id: call.id, remote, digest, info };
    } finally {
      void end();
    }
  }

  async function open(item: Item, given?: InferOptions): Promise<ModelHandle<Calls>> {
    const loading = parseCallOptions(given);
    let current = load(item, loading);
    const first = await current;
    const closing = new AbortController();

    /** After a crash the backend is a new one, and has to load the model again. */
    async function ensureLoaded(backend: Remote<BackendCalls>): Promise<string> {
      const before = current;
      if ((await before.catch(ignore))?.remote !== backend && current === before) {
        current = load(item, { options: loading.options, fetch: loading.fetch }, closing.signal);
      }
      const { id, digest } = await current;
      if (digest === first.digest) return id;
      throw new InferError("model", `The file of ${first.info.name} has changed since it was loaded.`, {
        hint: "Load it again.",
      });
    }

    const startRun: ModelHandle<Calls>["plan"] = async (imagery, options, requested) => {
      const activeCall = begin(parseRunCallOptions(options, loading), closing.signal);
      const { call, remote, until, end } = activeCall;
      try {
        const model = await until(ensureLoaded(remote));
        const wanted = requested && (await until(requested(remote as Remote<Calls>)));
        const sent = await until(pack(Array.isArray(imagery) ? imagery : [imagery], activeCall));
        await until(remote.plan(call, model, sent, wanted));
        return activeCall as ActiveCall<Calls>;
      } catch (error) {
        void end();
        throw error;
      }
    };

    const plan: typeof startRun = (...given) => startRun(...given).catch(rethrow);

    async function* stream(imagery: Imagery, options: InferOptions | undefined, run: { end?(): void }) {
      try {
        const { call, remote, until, throwIfCancelled, end } = (await plan(
          imagery,
          options,
        )) as ActiveCall<BackendCalls>;
        run.end = end;
        const receive = createReceiver();
        for (let message = await until(remote.next(call.id)); message; message = await until(remote.next(call.id))) {
          for (const feature of receive(message)) {
            throwIfCancelled();
            yield feature;
          }
        }
      } finally {
        run.end?.();
        run.end = undefined;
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
      await current.then(({ id, remote }) => remote.unload(id)).catch(ignore);
    }

    return { model: { ...first.info, features, infer, close }, plan };
  }

  async function infer(item: Item, imagery: Imagery, options?: InferOptions): Promise<MapFeatures> {
    const { model } = await open(item, options).catch(rethrow);
    return model.infer(imagery, options).finally(model.close);
  }

  return { open: (item: Item, options?: InferOptions) => open(item, options).catch(rethrow), infer };
}

function rethrow(error: unknown): never {
  throw toInferError(error);
}
