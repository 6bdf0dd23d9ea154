import { isBatchable } from "../decoders/choose.js";
import { toAuxiliaryInputs } from "../engine/auxiliary.js";
import { countTileValues, fromOutputs, toInputs } from "../engine/convert.js";
import { chooseProvider, type Provider } from "../engine/providers.js";
import type { SessionSpec } from "../engine/session.js";
import type { Tensors } from "../engine/tensor.js";
import { InferError, throwIfAborted } from "../errors.js";
import type { Size } from "../geo/grid.js";
import type { AuxiliaryBinding, InputBinding, Model, PromptDecoder, Weights } from "../model/model.js";
import { countModelBytes, listWeightFiles } from "../model/weights.js";
import type { Options } from "../options.js";
import { readModel } from "../plan/load.js";
import type { RewriteSummary } from "../plan/plan.js";
import { resolveModel } from "../plan/resolve.js";
import { type Blobs, bindIo, locateInput, type Platform, type RunHooks, type UserInput } from "./platform.js";
import { createProviderTrial } from "./provider-trial.js";
import type { StudiedRewrite } from "./rewrite/request.js";
import { startRewritten } from "./rewrite/start.js";
import { MAX_BATCH_VALUES } from "./trial-tiles.js";
import type { SessionPool } from "./workers/pool.js";

/** A model that is checked and started, and can run any number of times. */
export interface Runner {
  platform: Platform;
  /** Each run resolves it with its own options. */
  model: Model;
  /** What it was loaded with, which every run inherits. */
  options: Options;
  fetch?: typeof fetch;
  provider: Provider;
  /** Set when its sessions run a rewritten graph. */
  rewrite?: RewriteSummary;
  /** Set when that is known already. */
  locality?: StudiedRewrite["locality"];
  sessionPool: SessionPool;
  /** Its outputs for a blank tile. */
  sample(tile: Size, bindings: InputBinding[], auxiliary: AuxiliaryBinding[]): Promise<Tensors>;
  close(): Promise<void>;
}

/** A GPU's batch size, when the item suggests none. Suggestions are made for training hardware, and so are capped. */
const DEVICE_BATCH = { usual: 8, most: 32 };

function chooseBatchSize(model: Model, options: Options, provider: Provider): number {
  const { batch, inputs } = model;
  if (!inputs.every(({ axes }) => axes[0] === "batch")) return 1;
  const usual = provider === "cpu" ? 1 : Math.min(batch.suggested || DEVICE_BATCH.usual, DEVICE_BATCH.most);
  return batch.fixed ?? (isBatchable(model) ? (options.batchSize ?? usual) : 1);
}

function toSessionFiles({ content, externalData }: Weights): Pick<SessionSpec, "model" | "externalData"> {
  const files = Object.entries(externalData).map(([path, file]) => [path, file.content]);
  return { model: content, externalData: Object.fromEntries(files) };
}

function toSessionSpec(model: Model, options: Options, provider: Provider, threads: number): SessionSpec {
  const { weights, outputs, batch, name, promptDecoder } = model;
  const size = chooseBatchSize(model, options, provider);
  const batching = { size, fixed: batch.fixed !== undefined, padded: provider !== "cpu" };
  const [{ text, zipped }] = outputs;
  const conversion = text || zipped ? { text, zipped } : undefined;
  const settings = {
    outputs: outputs.map(({ name }) => name),
    conversion,
    provider,
    device: options.device,
    threads,
    batching,
  };
  const key = JSON.stringify([listWeightFiles(model).map(({ sha256 }) => sha256), settings]);
  const spec = { ...settings, key, name, hasQLinearMatMul: model.hasQLinearMatMul, ...toSessionFiles(weights) };
  return promptDecoder ? { ...spec, decoder: toDecoderSpec(spec, promptDecoder) } : spec;
}

function toDecoderSpec(encoder: SessionSpec, decoder: PromptDecoder): SessionSpec["decoder"] {
  const { weights, inputs, masks, scores, hasQLinearMatMul } = decoder;
  const name = `The decoder of ${encoder.name}`;
  const [prompt] = inputs.filter(({ role }) => role === "points" || role === "boxes");
  const spec = { ...encoder, ...toSessionFiles(weights), name, outputs: [masks, scores], hasQLinearMatMul };
  return { spec, prompt: prompt.name };
}

/** Starts a model that has been read, on the execution provider that it and the options call for. */
export async function startRunner(
  platform: Platform,
  model: Model,
  options: Options,
  { signal, fetch, warn = () => {} }: RunHooks = {},
): Promise<Runner> {
  const { hardware, pool } = platform;
  const cores = options.threads ?? hardware.cores;
  const resolved = resolveModel({ model, options }).model;

  function planSessions(provider: Provider, batchSize = options.batchSize) {
    // A session on each core beats one session on all of them, for as long as there is memory for it.
    const workerCount = Math.min(cores, hardware.countSessions(provider === "cpu" ? countModelBytes(model) : 0));
    const threads = Math.floor(cores / workerCount);
    return [toSessionSpec(model, { ...options, batchSize }, provider, threads), workerCount] as const;
  }

  const start = (provider: Provider) => startRewritten(platform, resolved, options, ...planSessions(provider));
  // Providers are compared on the original, so that no graph is rewritten for one that is then passed over.
  const startOriginal = (provider: Provider, batchSize?: number) => pool.start(...planSessions(provider, batchSize));
  const batchSize = (provider: Provider) => chooseBatchSize(model, options, provider);
  const trial = createProviderTrial({ model: resolved, options, hardware, signal, start: startOriginal, batchSize });
  const { provider, started } = await chooseProvider(model.accelerator, options.provider, hardware, start, warn, trial);
  const runner = bindRunner({ platform, model, options, fetch, provider, ...started });
  if (signal?.aborted) await runner.close();
  throwIfAborted(signal);
  return runner;
}

/** Makes a runner of sessions that have been started, perhaps by another thread. */
export function bindRunner(started: Omit<Runner, "sample" | "close">): Runner {
  const { model, options, provider, sessionPool } = started;
  let last: { key: string; outputs: Tensors } | undefined;
  async function sample(size: Size, bindings: InputBinding[], auxiliary: AuxiliaryBinding[]): Promise<Tensors> {
    const tile = `${size.width} by ${size.height}`;
    const length = countTileValues(bindings, size);
    const batch = chooseBatchSize(model, options, provider);
    if (batch * length > MAX_BATCH_VALUES) {
      const found = `A batch of ${batch} by a tile of ${tile} px holds ${batch * length} values`;
      throw new InferError("limit", `${found}, and the limit is ${MAX_BATCH_VALUES}.`, {
        hint: "Use a smaller --tile-size or --batch-size.",
      });
    }
    const key = JSON.stringify([tile, length, auxiliary]);
    if (last?.key === key) return last.outputs;
    const images = toInputs(bindings, size, new Float32Array(length));
    const outputs = await sessionPool.infer({ ...images, ...toAuxiliaryInputs(auxiliary, size) });
    last = { key, outputs: fromOutputs(outputs) };
    return last.outputs;
  }

  let closing: Promise<void> | undefined;
  const close = () => {
    closing ??= sessionPool.close();
    return closing;
  };
  return { ...started, sample, close };
}

/** What reading an item takes: where it is, the options with their paths made absolute, and the I/O to use. */
export function toModelRequest(
  platform: Platform,
  item: UserInput,
  given: Options,
  hooks: RunHooks,
  blobs: Blobs = {},
) {
  const options = given.model === undefined ? given : { ...given, model: platform.locate(given.model) };
  let href: string | undefined;
  if (typeof item === "string") href = platform.locateItem(item);
  else if (item instanceof Uint8Array || item instanceof Blob) href = locateInput(platform, item, "model", blobs);
  const io = bindIo(platform, options, [href ?? "", options.model ?? ""], hooks, blobs);
  const { say, warn = () => {}, onDownload } = hooks;
  const { store, host, listNames } = platform;
  const name = typeof item === "string" && href !== platform.locate(item) ? item : undefined;
  const base = platform.locate("item.json");
  const context = { io, store, files: host.files, base, name, listNames, say, warn, onDownload };
  return [href ?? (item as Record<string, unknown>), options, context] as const;
}

export async function openRunner(
  platform: Platform,
  item: UserInput,
  options: Options,
  hooks: RunHooks = {},
  blobs?: Blobs,
): Promise<Runner> {
  platform.pool.warm(1);
  const model = await readModel(...toModelRequest(platform, item, options, hooks, blobs));
  // Bytes have no address that a result could link to, or a queue's worker open.
  return startRunner(platform, typeof item === "string" ? model : { ...model, href: undefined }, options, hooks);
}
