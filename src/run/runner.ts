import { fromOutputs, lengthOf, toInputs } from "../engine/convert.js";
import { chooseProvider, type Provider } from "../engine/providers.js";
import type { SessionSpec } from "../engine/session.js";
import type { Tensors } from "../engine/tensor.js";
import { InferError, throwIfAborted } from "../errors.js";
import type { Size } from "../geo/grid.js";
import { readModel } from "../model/load.js";
import type { Feed, Model } from "../model/model.js";
import type { Options } from "../options.js";
import { createTrial } from "./accelerator-trial.js";
import { mayMixTiles } from "./batchable.js";
import { type Blobs, type Hooks, hrefOf, type Input, ioFor, type Platform } from "./platform.js";
import type { Engine } from "./pool.js";

/** A model that is checked and started, and can run any number of times. */
export interface Runner {
  platform: Platform;
  model: Model;
  /** What it was loaded with, which every run inherits. */
  options: Options;
  fetch?: typeof fetch;
  provider: Provider;
  engine: Engine;
  /** Its outputs for a blank tile. */
  sample(tile: Size, feeds?: Feed[]): Promise<Tensors>;
  close(): Promise<void>;
}

/** A GPU's batch size, when the item suggests none. Suggestions are made for training hardware, and so are capped. */
const DEVICE_BATCH = { usual: 8, most: 32 };
/** Values in one call of the model: sixteen bands of 4096 px. */
const MAX_BATCH_VALUES = 2 ** 28;

function batchSizeOf(model: Model, options: Options, provider: Provider): number {
  const { batch, feeds } = model;
  if (!feeds.every(({ axes }) => axes[0] === "batch")) return 1;
  const usual = provider === "cpu" ? 1 : Math.min(batch.suggested || DEVICE_BATCH.usual, DEVICE_BATCH.most);
  return batch.fixed ?? (mayMixTiles(model) ? 1 : (options.batchSize ?? usual));
}

function specOf(model: Model, options: Options, provider: Provider, threads: number): SessionSpec {
  const { weights, outputs, batch, name } = model;
  const batching = {
    size: batchSizeOf(model, options, provider),
    fixed: batch.fixed !== undefined,
    padded: provider !== "cpu",
  };
  const sides = Object.entries(weights.externalData);
  const settings = {
    outputs: outputs.map((output) => output.name),
    provider,
    device: options.device,
    threads,
    batching,
  };
  return {
    ...settings,
    key: JSON.stringify([weights.sha256, sides.map(([, { sha256 }]) => sha256), settings]),
    name,
    model: weights.content,
    externalData: Object.fromEntries(sides.map(([path, { content }]) => [path, content])),
  };
}

/** Starts a model that has been read, on the execution provider that it and the options call for. */
export async function startRunner(
  platform: Platform,
  model: Model,
  options: Options,
  hooks: Hooks = {},
): Promise<Runner> {
  const { hardware, pool } = platform;
  const cores = options.threads ?? hardware.cores;
  const bytes = Object.values(model.weights.externalData).reduce((sum, { size }) => sum + size, model.weights.size);

  async function start(provider: Provider, batchSize = options.batchSize): Promise<Engine> {
    // A session on each core beats one session on all of them, for as long as there is memory for it.
    const lanes = Math.min(cores, hardware.sessionsFor(provider === "cpu" ? bytes : 0));
    return pool.start(specOf(model, { ...options, batchSize }, provider, Math.floor(cores / lanes)), lanes);
  }
  const batchSize = (provider: Provider) => batchSizeOf(model, options, provider);
  const { provider, started: engine } = await chooseProvider(
    model.accelerator,
    options.provider,
    hardware,
    start,
    hooks.warn ?? (() => {}),
    createTrial({ model, options, hardware, signal: hooks.signal, start, batchSize }),
  );
  const runner = bindRunner({ platform, model, options, fetch: hooks.fetch, provider, engine });
  if (hooks.signal?.aborted) await runner.close();
  throwIfAborted(hooks.signal);
  return runner;
}

/** Makes a runner of sessions that have been started, perhaps by another thread. */
export function bindRunner(started: Omit<Runner, "sample" | "close">): Runner {
  const { model, options, provider, engine } = started;
  let last: { tile: string; length: number; outputs: Tensors } | undefined;
  async function sample(size: Size, feeds = model.feeds): Promise<Tensors> {
    const tile = `${size.width} by ${size.height}`;
    const length = lengthOf(feeds, size);
    const batch = batchSizeOf(model, options, provider);
    if (batch * length > MAX_BATCH_VALUES) {
      const found = `A batch of ${batch} by a tile of ${tile} px holds ${batch * length} values`;
      throw new InferError("limit", `${found}, and the limit is ${MAX_BATCH_VALUES}.`, {
        hint: "Use a smaller --tile-size or --batch-size.",
      });
    }
    if (last?.tile === tile && last.length === length) return last.outputs;
    last = { tile, length, outputs: fromOutputs(await engine.infer(toInputs(feeds, size, new Float32Array(length)))) };
    return last.outputs;
  }

  let closing: Promise<void> | undefined;
  const close = () => {
    closing ??= engine.close();
    return closing;
  };
  return { ...started, sample, close };
}

/** What reading an item takes: where it is, the options with their paths made absolute, and the I/O to use. */
export function modelRequest(platform: Platform, item: Input, given: Options, hooks: Hooks, blobs: Blobs = {}) {
  const options = given.model === undefined ? given : { ...given, model: platform.locate(given.model) };
  const parsed = typeof item === "object" && !(item instanceof Uint8Array || item instanceof Blob);
  const href =
    typeof item === "string" ? platform.locateItem(item) : parsed ? undefined : hrefOf(platform, item, "model", blobs);
  const io = ioFor(platform, options, [href ?? "", options.model ?? ""], hooks, blobs);
  const { warn = () => {}, onDownload } = hooks;
  const context = {
    io,
    store: platform.store,
    files: platform.host.files,
    base: platform.locate("item.json"),
    warn,
    onDownload,
  };
  return [href ?? (item as Record<string, unknown>), options, context] as const;
}

export async function openRunner(
  platform: Platform,
  item: Input,
  options: Options,
  hooks: Hooks = {},
  blobs?: Blobs,
): Promise<Runner> {
  platform.pool.warm(1);
  const model = await readModel(...modelRequest(platform, item, options, hooks, blobs));
  return startRunner(platform, model, options, hooks);
}
