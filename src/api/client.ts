// The library's client, in the caller's thread. It loads no runtime, and only turns typed arrays into GeoJSON.

import { ignore } from "../base/ignore.js";
import { InferError, toInferError } from "../errors.js";
import type { Wants } from "../heads/head.js";
import type { Input } from "../run/platform.js";
import type { Remote } from "../run/rpc.js";
import type { BackendCalls } from "./backend.js";
import { createChannel, type Ongoing, type OpenPort } from "./channel.js";
import { createReceiver } from "./messages.js";
import { type Parcel, sendAhead } from "./parcels.js";
import { readRunSettings, readSettings, type Settings } from "./settings.js";
import type { Imagery, InferOptions, Item, LoadedModel, MapFeature, MapFeatures } from "./types.js";

/** How a host reaches its backend. */
export interface Link {
  open: OpenPort;
  /** Converts an item or imagery to what the channel can clone. */
  portable(input: Item): Promise<Input>;
  /** Whether the channel copies bytes and cannot carry a Blob, so that files must cross it in parts. */
  copies?: boolean;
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

/** Ends the run of an iterator that its caller dropped half-way. */
const abandoned = new FinalizationRegistry<{ end?(): void }>(({ end }) => end?.());

export function createClient<Calls extends BackendCalls>(link: Link) {
  const { begin } = createChannel(link.open);

  async function pack(given: Item[], { call, remote, until }: Ongoing<BackendCalls>): Promise<Parcel[]> {
    const send = (ahead: number, part: Uint8Array) => until(remote.append(call.id, ahead, part));
    const parcels: Parcel[] = [];
    for (const [index, each] of given.entries()) {
      const whole = await link.portable(each);
      parcels.push(link.copies ? await sendAhead(whole, index, send) : { whole });
    }
    return parcels;
  }

  async function load(item: Item, settings: Settings, closed?: AbortSignal) {
    const ongoing = begin(settings, closed);
    const { call, remote, until, end } = ongoing;
    try {
      const loaded = remote.load(call, (await until(pack([item], ongoing)))[0]);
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

  async function open(item: Item, given?: InferOptions): Promise<Handle<Calls>> {
    const loading = readSettings(given);
    let held = load(item, loading);
    const first = await held;
    const closing = new AbortController();

    /** After a crash the backend is a new one, and has to load the model again. */
    async function heldBy(backend: Remote<BackendCalls>): Promise<string> {
      const before = held;
      if ((await before.catch(ignore))?.remote !== backend && held === before) {
        held = load(item, { options: loading.options, fetch: loading.fetch }, closing.signal);
      }
      const { id, digest } = await held;
      if (digest === first.digest) return id;
      throw new InferError("model", `The file of ${first.info.name} has changed since it was loaded.`, {
        hint: "Load it again.",
      });
    }

    const startRun: Handle<Calls>["plan"] = async (imagery, options, wants) => {
      const ongoing = begin(readRunSettings(options, loading), closing.signal);
      const { call, remote, until, end } = ongoing;
      try {
        const model = await until(heldBy(remote));
        const wanted = wants && (await until(wants(remote as Remote<Calls>)));
        const parcels = await until(pack(Array.isArray(imagery) ? imagery : [imagery], ongoing));
        await until(remote.plan(call, model, parcels, wanted));
        return ongoing as Ongoing<Calls>;
      } catch (error) {
        void end();
        throw error;
      }
    };

    const plan: typeof startRun = (...given) => startRun(...given).catch(rethrow);

    async function* stream(imagery: Imagery, options: InferOptions | undefined, run: { end?(): void }) {
      try {
        const { call, remote, until, throwIfCancelled, end } = (await plan(imagery, options)) as Ongoing<BackendCalls>;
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
      await held.then(({ id, remote }) => remote.unload(id)).catch(ignore);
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
