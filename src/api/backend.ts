// The library's backend. It plans and stitches off the caller's event loop: in a child process or a Web Worker.

import { ignore } from "../base/ignore.js";
import { aborted, InferError } from "../errors.js";
import type { Options } from "../options.js";
import type { Blobs, Hooks, Platform } from "../run/platform.js";
import { type FetchCalls, relayFetch } from "../run/relay-fetch.js";
import { connect, type Port } from "../run/rpc.js";
import { planRun, type Run, type RunRequest, type Progress as Tiles } from "../run/run.js";
import { openRunner, type Runner } from "../run/runner.js";
import { type Message, messagesOf } from "./messages.js";
import { createDepot, type Parcel } from "./parcels.js";
import type { Progress } from "./types.js";

/** One call of the library. */
export interface Call {
  id: string;
  options: Options;
  /** Whether the caller has a `fetch` of its own. */
  relayed: boolean;
  blobs?: Blobs;
}

export interface ClientCalls extends FetchCalls {
  warn(id: string, message: string): void;
  progress(id: string, progress: Progress): void;
}

export type Backend = ReturnType<typeof createBackend>;
export type BackendCalls = Backend["calls"];

/** Answers a client. A host adds calls of its own to `calls`. */
export function createBackend(port: Port, platform: Platform) {
  const runners = new Map<string, Runner>();
  const controllers = new Map<string, AbortController>();
  const runs = new Map<string, { run: Run; messages?: AsyncGenerator<Message> }>();
  const depots = new Map<string, ReturnType<typeof createDepot>>();

  function hooksOf({ id, relayed }: Call): Hooks {
    const controller = new AbortController();
    controllers.set(id, controller);
    return {
      signal: controller.signal,
      fetch: relayed ? relayFetch(remote, id) : undefined,
      warn: (message) => void remote.warn(id, message).catch(ignore),
      onDownload: ({ done, total }) => void remote.progress(id, { stage: "download", done, total }).catch(ignore),
    };
  }

  function runnerOf(model: string): Runner {
    const runner = runners.get(model);
    if (!runner) throw new InferError("aborted", "The model was closed.");
    return runner;
  }

  function runOf(id: string) {
    const state = runs.get(id);
    if (!state) throw aborted();
    return state;
  }

  function depotOf(id: string) {
    const depot = depots.get(id) ?? createDepot();
    depots.set(id, depot);
    return depot;
  }

  const progressOf = (id: string) => (tiles: Tiles) =>
    void remote.progress(id, { stage: "run", ...tiles }).catch(ignore);

  const calls = {
    append: (id: string, ahead: number, part: Uint8Array) => depotOf(id).add(ahead, part),

    async load(call: Call, parcel: Parcel) {
      const item = depotOf(call.id).unpack(parcel);
      const runner = await openRunner(platform, item, call.options, hooksOf(call), call.blobs).finally(() =>
        controllers.delete(call.id),
      );
      runners.set(call.id, runner);
      const { name, task, classes, weights } = runner.model;
      return {
        name,
        task,
        classes: classes.map(({ value, name }) => ({ value, name })),
        provider: runner.provider,
        verified: weights.verified,
        digest: weights.sha256,
      };
    },

    async unload(model: string): Promise<void> {
      const runner = runners.get(model);
      runners.delete(model);
      await runner?.close();
    },

    async plan(call: Call, model: string, parcels: Parcel[], wants?: RunRequest["wants"]): Promise<void> {
      const { options, blobs } = call;
      const imagery = parcels.map(depotOf(call.id).unpack);
      runs.set(call.id, { run: await planRun(runnerOf(model), imagery, { ...hooksOf(call), options, blobs, wants }) });
    },

    /** The next features, or undefined after the last. */
    async next(id: string): Promise<Message | undefined> {
      const state = runOf(id);
      if (!state.run.outline.features) {
        throw new InferError("option", `A ${state.run.model.task} model gives a raster, and no features.`, {
          hint: "Save it as a .tif file.",
        });
      }
      state.messages ??= messagesOf(state.run.batches(progressOf(id)));
      return (await state.messages.next()).value;
    },

    /** Ends a call, whether it is done or not. */
    async end(id: string): Promise<void> {
      const state = runs.get(id);
      controllers.get(id)?.abort();
      controllers.delete(id);
      runs.delete(id);
      depots.delete(id);
      await state?.run.close();
    },
  };

  const { remote } = connect<ClientCalls>(port, calls);
  return { calls, runnerOf, runOf: (id: string) => runOf(id).run, progressOf };
}
