// The library's backend. It plans and stitches off the caller's event loop: in a child process or a Web Worker.

import { ignore } from "../base/ignore.js";
import { aborted, InferError } from "../errors.js";
import type { Options } from "../options.js";
import type { Blobs, Platform, RunHooks } from "../run/platform.js";
import { planRun, type Run, type RunRequest, type RunProgress as Tiles } from "../run/run.js";
import { openRunner, type Runner } from "../run/runner.js";
import { type FetchCalls, relayFetch } from "../run/workers/relay-fetch.js";
import { connect, type RpcPort } from "../run/workers/rpc.js";
import { type FeatureMessage, toMessages } from "./messages.js";
import type { Progress } from "./types.js";
import { createUploadBuffer, type SentInput } from "./uploads.js";

/** One call of the library. */
export interface CallSpec {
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
export function createBackend(port: RpcPort, platform: Platform) {
  const runners = new Map<string, Runner>();
  const controllers = new Map<string, AbortController>();
  const runs = new Map<string, { run: Run; messages?: AsyncGenerator<FeatureMessage> }>();
  const uploads = new Map<string, ReturnType<typeof createUploadBuffer>>();

  function createHooks({ id, relayed }: CallSpec): RunHooks {
    const controller = new AbortController();
    controllers.set(id, controller);
    return {
      signal: controller.signal,
      fetch: relayed ? relayFetch(remote, id) : undefined,
      warn: (message) => void remote.warn(id, message).catch(ignore),
      onDownload: ({ done, total }) => void remote.progress(id, { stage: "download", done, total }).catch(ignore),
    };
  }

  function getRunner(model: string): Runner {
    const runner = runners.get(model);
    if (!runner) throw new InferError("aborted", "The model was closed.");
    return runner;
  }

  function getRun(id: string) {
    const state = runs.get(id);
    if (!state) throw aborted();
    return state;
  }

  function getUploads(id: string) {
    const buffer = uploads.get(id) ?? createUploadBuffer();
    uploads.set(id, buffer);
    return buffer;
  }

  const relayProgress = (id: string) => (tiles: Tiles) =>
    void remote.progress(id, { stage: "run", ...tiles }).catch(ignore);

  const calls = {
    append: (id: string, upload: number, part: Uint8Array) => getUploads(id).add(upload, part),

    async load(call: CallSpec, sent: SentInput) {
      const item = getUploads(call.id).unpack(sent);
      const runner = await openRunner(platform, item, call.options, createHooks(call), call.blobs).finally(() =>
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

    async plan(call: CallSpec, model: string, sent: SentInput[], requested?: RunRequest["requested"]): Promise<void> {
      const { options, blobs } = call;
      const imagery = sent.map(getUploads(call.id).unpack);
      runs.set(call.id, {
        run: await planRun(getRunner(model), imagery, { ...createHooks(call), options, blobs, requested }),
      });
    },

    /** The next features, or undefined after the last. */
    async next(id: string): Promise<FeatureMessage | undefined> {
      const state = getRun(id);
      if (!state.run.schema.features) {
        throw new InferError("option", `A ${state.run.model.task} model gives a raster, and no features.`, {
          hint: "Save it as a .tif file.",
        });
      }
      state.messages ??= toMessages(state.run.batches(relayProgress(id)));
      return (await state.messages.next()).value;
    },

    /** Ends a call, whether it is done or not. */
    async end(id: string): Promise<void> {
      const state = runs.get(id);
      controllers.get(id)?.abort();
      controllers.delete(id);
      runs.delete(id);
      uploads.delete(id);
      await state?.run.close();
    },
  };

  const { remote } = connect<ClientCalls>(port, calls);
  return { calls, runnerOf: getRunner, runOf: (id: string) => getRun(id).run, progressOf: relayProgress };
}
