// The library's backend. It plans and stitches off the caller's event loop: in a child process or a Web Worker.
//
// A call is `begin`, any number of steps, and `end`. Each step is a function of the call's one record. The call that
// loads a model lasts until that model is closed, and runs borrow its runner.

import { ignore } from "../base/ignore.js";
import { aborted, InferError } from "../errors.js";
import type { Options } from "../options.js";
import type { Blobs, Platform, RunHooks, UserInput } from "../run/platform.js";
import { planRun, type Run, type RunRequest } from "../run/run.js";
import { openRunner, type Runner } from "../run/runner.js";
import { type FetchCalls, relayFetch } from "../run/workers/relay-fetch.js";
import { connect, type RpcPort } from "../run/workers/rpc.js";
import { type FeatureMessage, toMessages } from "./messages.js";
import type { Progress } from "./types.js";

/** All that the backend holds for one call. */
export interface BackendCall {
  options: Options;
  hooks: RunHooks;
  onProgress(tiles: Omit<Progress, "stage">): void;
  /** The item, or the imagery. A host's own step puts them here, as each host carries files in its own way. */
  inputs: UserInput[];
  blobs?: Blobs;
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
  begin(id: string, options: Options, relayed: boolean): void;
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
  const run = await planCall(call);
  warnOfDstCrs(call);
  if (run.schema.features) return toMessages(run.batches(call.onProgress));
  throw new InferError("option", `A ${run.model.task} model gives a raster, and no features.`, {
    hint: "Save it as a .tif file.",
  });
}

function createCoreSteps(platform: Platform, getCall: (id: string) => BackendCall) {
  return {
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

  function begin(id: string, options: Options, relayed: boolean): void {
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
    calls.set(id, { options, hooks, onProgress, inputs: [], cleanups, end });
  }

  const { remote } = connect<ClientCalls>(port, {
    begin,
    step: (id, name, args) => Reflect.apply(steps[name], undefined, [getCall(id), ...args]),
    end: (id) => calls.get(id)?.end(),
  } satisfies BackendCalls);
  return calls;
}
