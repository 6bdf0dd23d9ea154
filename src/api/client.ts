// The library's client, in the caller's thread. It loads no runtime, and only turns typed arrays into GeoJSON.

import { ignore } from "../base/ignore.js";
import { InferError, refuse, toInferError } from "../errors.js";
import { percentDecode } from "../io/href.js";
import {
  type CallOptions,
  holdOptionBlobs,
  parseCallOptions,
  parseRunCallOptions,
  splitOptions,
} from "./call-options.js";
import { type ActiveCall, createChannel, type OpenPort } from "./channel.js";
import { type CheckedImagery, checkImagery } from "./imagery.js";
import { noteOwnTexts, type Reword } from "./library-wording.js";
import { createReceiver } from "./messages.js";
import { parseRasterSettings, receiveRaster } from "./receive-raster.js";
import { sendRaster } from "./send-raster.js";
import type {
  Imagery,
  InferOptions,
  Item,
  LoadedModel,
  MapFeature,
  MapFeatures,
  RasterOptions,
  RasterResult,
} from "./types.js";

/** How a host reaches its backend. */
export interface BackendTransport<HostSteps> {
  open: OpenPort;
  /** Puts an item or imagery into the call's record. */
  send(call: ActiveCall<HostSteps>, inputs: Item[]): Promise<void>;
  /** Without it, messages name options by their flags. */
  reword?: Reword;
}

/** A loaded model, with what a host needs to run steps of its own. */
export interface ModelHandle<HostSteps> {
  model: LoadedModel;
  /** The call that first loaded it. */
  loadCall: ActiveCall<HostSteps>;
  /** Begins a call that has the model and this imagery. The caller must end it. */
  beginRun(imagery: unknown, options?: InferOptions): Promise<ActiveCall<HostSteps>>;
}

const RASTER_OPTIONS = ["probabilities", "maxBytes", "tags"] as const;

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

/** The features of the call that `begin` gives, which is not begun until the first is asked for. */
export function streamFeatures<HostSteps>(
  begin: () => Promise<ActiveCall<HostSteps>>,
): AsyncGenerator<MapFeature, void> {
  const run: { end?(): void } = {};
  const iterator = streamCall(begin, run);
  abandoned.register(iterator, run);
  return iterator;
}

async function* streamCall<HostSteps>(begin: () => Promise<ActiveCall<HostSteps>>, run: { end?(): void }) {
  const call = await begin();
  run.end = call.end;
  try {
    yield* receiveFeatures(call);
  } finally {
    void call.end();
  }
}

export async function collectFeatures(features: AsyncIterable<MapFeature>): Promise<MapFeatures> {
  const all: MapFeature[] = [];
  for await (const feature of features) all.push(feature);
  return { type: "FeatureCollection", features: all };
}

/** Loads a model for one run. */
export async function inferOnce(load: () => Promise<LoadedModel>, imagery: unknown, options?: InferOptions) {
  // Before a model is downloaded for nothing.
  checkImagery(imagery);
  const model = await load();
  return model.infer(imagery as Imagery, options).finally(model.close);
}

export function createClient<HostSteps>({ open: openPort, send, reword }: BackendTransport<HostSteps>) {
  const begin = createChannel<HostSteps>(openPort, reword);

  /** Puts any item, and then the imagery, into the call's record. */
  async function sendInputs(call: ActiveCall<HostSteps>, item: [] | [Item], imagery: CheckedImagery[]): Promise<void> {
    const { steps, terms } = call;
    const inputs: Item[] = [...item];
    for (const entry of imagery) {
      if ("input" in entry) {
        inputs.push(entry.input);
        continue;
      }
      const upload = `pixels ${inputs.length}`;
      const header = await call.until(sendRaster(entry.raster, (part) => steps.upload(upload, part)));
      noteOwnTexts(terms, [header.name, header.layout.bands]);
      inputs.push({ upload, header });
    }
    const toName = (input: Item) =>
      input instanceof URL ? percentDecode(input.pathname) : (Object(input).name ?? input);
    noteOwnTexts(terms, inputs.map(toName));
    const isHeld = (input: Item) => typeof input !== "string" && !(input instanceof URL);
    terms.hasMemory ||= inputs.some(isHeld);
    await call.until(send(call, inputs));
    if (!inputs.some(isHeld)) return;
    for (const [href, label] of await steps.settleInputs(item.length > 0)) terms.held.set(href, label);
  }

  async function load(item: Item, options: CallOptions, closed?: AbortSignal) {
    const call = begin(options, closed);
    try {
      await sendInputs(call, [item], []);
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

    async function beginRun(imagery: unknown, options?: InferOptions): Promise<ActiveCall<HostSteps>> {
      let call: ActiveCall<HostSteps> | undefined;
      try {
        const checked = checkImagery(imagery);
        call = begin(await holdOptionBlobs(parseRunCallOptions(options, loading)), closing.signal);
        for (const text of first.call.terms.own) call.terms.own.add(text);
        for (const [href, label] of first.call.terms.held) call.terms.held.set(href, label);
        await call.steps.useModel(await call.until(ensureLoaded(call.backend)));
        await sendInputs(call, [], checked);
        return call;
      } catch (error) {
        void call?.end();
        throw toInferError(error);
      }
    }

    const features = (imagery: unknown, options?: InferOptions) => streamFeatures(() => beginRun(imagery, options));
    const infer = (imagery: unknown, options?: InferOptions) => collectFeatures(features(imagery, options));

    async function raster(imagery: unknown, options?: RasterOptions & InferOptions): Promise<RasterResult> {
      const [{ probabilities, maxBytes, tags }, rest] = splitOptions(options, RASTER_OPTIONS);
      if (tags) refuse("tags sets the properties of features, and a raster has none.", "Leave it out.");
      const settings = parseRasterSettings(probabilities, maxBytes);
      const { steps, end } = await beginRun(imagery, rest);
      try {
        return await receiveRaster(await steps.makeRaster(settings), steps.readRaster);
      } finally {
        void end();
      }
    }

    async function close(): Promise<void> {
      closing.abort(new InferError("aborted", "The model was closed."));
      await current.then(({ call }) => call.end(), ignore);
    }

    // Where an engine lacks the symbol, this is the one that compilers and polyfills agree on.
    const dispose = Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose");
    const model = { ...first.info, features, infer, raster, close, [dispose]: close };
    return { model: model as LoadedModel, loadCall: first.call, beginRun };
  }

  const open = (item: Item, options?: InferOptions) =>
    openModel(item, options).catch((error) => Promise.reject(toInferError(error)));

  return { begin, sendInputs, open };
}
