// The library's backend. It plans and stitches off the caller's event loop: in a child process or a Web Worker.
//
// A call is `begin`, any number of steps, and `end`. Each step is a function of the call's one record. The call that
// loads a model lasts until that model is closed, and runs borrow its runner.

import { ignore } from "../base/ignore.js";
import { asObject } from "../base/json.js";
import { aborted, InferError } from "../errors.js";
import { isHeldPixels } from "../imagery/held-pixels.js";
import { IN_MEMORY } from "../io/href.js";
import type { Options } from "../options.js";
import { parseTags } from "../output/tags.js";
import { type Blobs, locateHeld, nameImagery, type Platform, type RunHooks, type UserInput } from "../run/platform.js";
import { planRun, type Run, type RunRequest } from "../run/run.js";
import { openRunner, type Runner } from "../run/runner.js";
import { type FetchCalls, relayFetch } from "../run/workers/relay-fetch.js";
import { connect, PART_BYTES, type RpcPort } from "../run/workers/rpc.js";
import { type FeatureMessage, toMessages } from "./messages.js";
import type { RasterSettings } from "./raster-result.js";
import type { RasterOutline } from "./receive-raster.js";
import type { Progress } from "./types.js";

/** All that the backend holds for one call. */
export interface BackendCall {
  options: Options;
  tags?: string;
  hooks: RunHooks;
  onProgress(tiles: Omit<Progress, "stage">): void;
  /** The item, or the imagery. A host's own step puts them here, as each host carries files in its own way. */
  inputs: UserInput[];
  blobs?: Blobs;
  /** What has come in parts, by the client's key for each. */
  uploads: Map<string, Blob[]>;
  /** The bytes of a raster result, until the caller has them. */
  raster?: Uint8Array;
  runner?: Runner;
  run?: Promise<Run>;
  /** What `next` gives: a run's features, unless a host's own step has put others here. */
  messages?: AsyncGenerator<FeatureMessage>;
  /** What `end` runs and waits for. */
  cleanups: (() => unknown)[];
  end(): Promise<void>;
}

export interface ClientCalls extends FetchCalls {
  warn(id: string, message: string): void;
  progress(id: string, progress: Progress): void;
}

export interface BackendCalls {
  /** `relayed` is whether the caller has a `fetch` of its own. */
  begin(id: string, options: Options, relayed: boolean, tags?: string): void;
  step(id: string, name: string, args: unknown[]): unknown;
  end(id: string): Promise<void> | undefined;
}

export type CoreSteps = ReturnType<typeof createCoreSteps>;
type StepTable = Record<string, (call: BackendCall, ...args: never[]) => unknown>;

export function getRunner({ runner }: BackendCall): Runner {
  if (!runner) throw new InferError("internal", "The call has no model.");
  return runner;
}

/** Plans the call's run, the first time that a step needs it. */
export function planCall(call: BackendCall, request?: RunRequest): Promise<Run> {
  const { inputs, hooks, options, blobs } = call;
  call.run ??= planRun(getRunner(call), inputs, { ...hooks, options, blobs, ...request }).then((run) => {
    call.cleanups.push(run.close);
    return run;
  });
  return call.run;
}

/** For a call that gives GeoJSON. What a model was loaded with may be meant for `save`, and gets no warning. */
export function warnOfDstCrs({ options, hooks }: BackendCall): void {
  if (options.dstCrs === undefined) return;
  hooks.warn?.("dstCrs has no effect, as GeoJSON is always in WGS 84. Write a .gpkg, .fgb, .parquet or .csv file.");
}

async function streamRun(call: BackendCall): Promise<AsyncGenerator<FeatureMessage>> {
  const tags = call.tags === undefined ? undefined : parseTags(call.tags);
  const run = await planCall(call);
  warnOfDstCrs(call);
  if (run.schema.features) return toMessages(run.batches(call.onProgress), tags);
  throw new InferError("option", `A ${run.model.task} model gives a raster, and no features.`, {
    hint: "Call the model's raster, or in Node save it as a .tif file.",
  });
}

/** Undefined if nothing came under that key. */
export function takeUpload({ uploads }: BackendCall, key: string): Blob | undefined {
  const parts = uploads.get(key);
  uploads.delete(key);
  return parts && new Blob(parts);
}

/** The hrefs that will stand for the inputs in memory, each with what a message should call it. */
function labelHeld(platform: Platform, inputs: UserInput[], hasItem: boolean): [href: string, label: string][] {
  const labels: Record<string, string> = {};
  const first = hasItem ? 1 : 0;
  for (const [i, input] of inputs.entries()) {
    const isParsedItem = i < first && !(input instanceof Blob || input instanceof Uint8Array);
    // Pixels are called so already, and a parsed item has no href.
    if (typeof input === "string" || isHeldPixels(input) || isParsedItem) continue;
    const name = i < first ? "model" : nameImagery(i - first, inputs.length - first);
    const own = input instanceof Blob && "name" in input && input.name;
    labels[locateHeld(platform, input, name, labels)] = own ? String(own) : name + IN_MEMORY;
  }
  return Object.entries(labels);
}

function createCoreSteps(platform: Platform, getCall: (id: string) => BackendCall) {
  return {
    upload(call: BackendCall, key: string, part: Uint8Array): void {
      const parts = call.uploads.get(key) ?? [];
      parts.push(new Blob([part as BlobPart]));
      call.uploads.set(key, parts);
    },

    /** Follows a host's own step. In place of pixels that were uploaded stands `{ upload, header }`. */
    settleInputs(call: BackendCall, hasItem: boolean) {
      call.inputs = call.inputs.map((input) => {
        const { upload, header } = asObject(input);
        const pixels = takeUpload(call, upload as string);
        return pixels ? Object.assign(pixels, { header }) : input;
      });
      return labelHeld(platform, call.inputs, hasItem);
    },

    async load(call: BackendCall) {
      // The record lasts as long as the model, and the item's bytes need not.
      const [item] = call.inputs.splice(0);
      call.runner = await openRunner(platform, item, call.options, call.hooks, call.blobs);
      call.cleanups.push(call.runner.close);
      const { model, provider } = call.runner;
      const { name, task, notice, weights } = model;
      const classes = model.classes.map(({ value, name }) => ({ value, name }));
      return { info: { name, task, notice, classes, provider, verified: weights.verified }, digest: weights.sha256 };
    },

    useModel(call: BackendCall, loadId: string): void {
      call.runner = getCall(loadId).runner;
    },

    /** The next features, or undefined after the last. */
    async next(call: BackendCall): Promise<FeatureMessage | undefined> {
      call.messages ??= await streamRun(call);
      return (await call.messages.next()).value;
    },

    async makeRaster(call: BackendCall, settings: RasterSettings): Promise<RasterOutline> {
      const { probabilities } = settings;
      const run = await planCall(call, { requested: { shapes: false, raster: !probabilities, probabilities } });
      if (call.options.dstCrs !== undefined) run.warn("dstCrs has no effect, as a raster stays in the imagery's CRS.");
      const { bytes, ...outline } = await (await import("./raster-result.js")).joinRaster(
        run,
        settings,
        call.onProgress,
      );
      call.raster = bytes;
      return outline;
    },

    readRaster: (call: BackendCall, offset: number) => (call.raster as Uint8Array).slice(offset, offset + PART_BYTES),
  };
}

/** Answers a client, with a host's own steps beside the core ones. Returns the calls in flight. */
export function serveCalls(port: RpcPort, platform: Platform, hostSteps: StepTable): ReadonlyMap<string, BackendCall> {
  const calls = new Map<string, BackendCall>();
  const steps: StepTable = { ...createCoreSteps(platform, getCall), ...hostSteps };

  function getCall(id: string): BackendCall {
    const call = calls.get(id);
    if (!call || call.hooks.signal?.aborted) throw aborted();
    return call;
  }

  function begin(id: string, options: Options, relayed: boolean, tags?: string): void {
    const controller = new AbortController();
    const report = (progress: Progress) => void remote.progress(id, progress).catch(ignore);
    const hooks: RunHooks = {
      signal: controller.signal,
      fetch: relayed ? relayFetch(remote, id) : undefined,
      warn: (message) => void remote.warn(id, message).catch(ignore),
      onDownload: ({ done, total }) => report({ stage: "download", done, total }),
    };
    const cleanups: BackendCall["cleanups"] = [];
    async function end(): Promise<void> {
      controller.abort();
      await Promise.allSettled(cleanups.map(async (cleanup) => cleanup()));
      calls.delete(id);
    }
    const onProgress: BackendCall["onProgress"] = (tiles) => report({ stage: "run", ...tiles });
    calls.set(id, { options, tags, hooks, onProgress, inputs: [], uploads: new Map(), cleanups, end });
  }

  const { remote } = connect<ClientCalls>(port, {
    begin,
    step: (id, name, args) => Reflect.apply(steps[name], undefined, [getCall(id), ...args]),
    end: (id) => calls.get(id)?.end(),
  } satisfies BackendCalls);
  return calls;
}
