// The library's far side. It plans and joins away from the caller's event loop: in a child process or a Web Worker.
import { aborted, InferError } from "../errors.js";
import type { Options } from "../options.js";
import type { Blobs, Hooks, Input, Platform } from "../run/platform.js";
import { type FetchCalls, relayFetch } from "../run/relay-fetch.js";
import { connect, type Port } from "../run/rpc.js";
import { planRun, type Run, type RunRequest, type Progress as Tiles } from "../run/run.js";
import { openRunner, type Runner } from "../run/runner.js";
import type { Feature } from "../vector/feature.js";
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

/** Small enough that turning one message into GeoJSON takes the caller a few milliseconds. */
const MESSAGE_NUMBERS = 20_000;
/** What a feature costs the caller besides its coordinates, in numbers. */
const FEATURE_COST = 60;

const ignore = () => {};

async function* messagesOf(batches: AsyncIterable<{ features: Feature[] }>): AsyncGenerator<Feature[]> {
  for await (const { features } of batches) {
    let message: Feature[] = [];
    let numbers = 0;
    for (const feature of features) {
      message.push(feature);
      const { embedding } = feature.properties;
      numbers += feature.parts
        .flat()
        .reduce((sum, path) => sum + path.length, FEATURE_COST + (Array.isArray(embedding) ? embedding.length : 0));
      if (numbers < MESSAGE_NUMBERS) continue;
      yield message;
      [message, numbers] = [[], 0];
    }
    if (message.length > 0) yield message;
  }
}

/** Answers a client. A host adds calls of its own to `calls`. */
export function createBackend(port: Port, platform: Platform) {
  const runners = new Map<string, Runner>();
  const controllers = new Map<string, AbortController>();
  const runs = new Map<string, { run: Run; messages?: AsyncGenerator<Feature[]> }>();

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

  const progressOf = (id: string) => (tiles: Tiles) =>
    void remote.progress(id, { stage: "run", ...tiles }).catch(ignore);

  const calls = {
    async load(call: Call, item: Input) {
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
      };
    },

    async unload(model: string): Promise<void> {
      const runner = runners.get(model);
      runners.delete(model);
      await runner?.close();
    },

    async plan(call: Call, model: string, imagery: Input[], wants?: RunRequest["wants"]): Promise<void> {
      const { options, blobs } = call;
      runs.set(call.id, { run: await planRun(runnerOf(model), imagery, { ...hooksOf(call), options, blobs, wants }) });
    },

    /** The next features, or undefined after the last. */
    async next(id: string): Promise<Feature[] | undefined> {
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
      await state?.run.close();
    },
  };

  const { remote } = connect<ClientCalls>(port, calls);
  return { calls, runnerOf, runOf: (id: string) => runOf(id).run, progressOf };
}
