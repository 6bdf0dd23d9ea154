// An execution provider that the user did not name must first match the CPU on a synthetic tile, and be faster.
import { ignore } from "../base/ignore.js";
import { hasUnorderedRows } from "../decoders/choose.js";
import { findDisagreement, isInformative } from "../engine/agreement.js";
import { countTileValues, fromOutputs } from "../engine/convert.js";
import type { Accelerator, Hardware, Provider, ProviderTrial, TrialVerdict } from "../engine/providers.js";
import type { RawTensors, Tensors } from "../engine/tensor.js";
import { throwIfAborted } from "../errors.js";
import type { ResolvedModel } from "../model/model.js";
import type { Options } from "../options.js";
import { drawTile, guessRanges, listPatterns, listTileSizes, MAX_BATCH_VALUES } from "./trial-tiles.js";
import { cacheVerdict } from "./verdicts.js";
import type { SessionPool } from "./workers/pool.js";

interface TrialContext {
  model: ResolvedModel;
  options: Options;
  hardware: Hardware;
  signal?: AbortSignal;
  /** With the run's own batch size, unless one is given. */
  start(provider: Provider, batchSize?: number): Promise<SessionPool>;
  batchSize(provider: Provider): number;
}

/** A tile, with the CPU's outputs and time for it. */
interface CpuBaseline {
  inputs: RawTensors;
  outputs: Tensors;
  msPerTile: number;
}

const TIMING = { repeats: 5, budgetMs: 500 };

/** The best of a few batches, on a warm session. */
async function timeTile(sessionPool: SessionPool, inputs: RawTensors, batchSize: number): Promise<number> {
  const end = performance.now() + TIMING.budgetMs;
  let best = Infinity;
  for (let repeat = 0; repeat < TIMING.repeats && (repeat === 0 || performance.now() < end); repeat++) {
    const begun = performance.now();
    await Promise.all(Array.from({ length: batchSize }, () => sessionPool.infer(inputs)));
    best = Math.min(best, performance.now() - begun);
  }
  return best / batchSize;
}

/** Undefined when the graph throws on every tile, or gives nothing to compare. */
async function runOnCpu(context: TrialContext, deviceBatch: number): Promise<CpuBaseline | undefined> {
  const { model, options, signal } = context;
  const sessionPool = await context.start("cpu").catch(ignore);
  if (!sessionPool) return undefined;
  const patterns = listPatterns(guessRanges(model, options));
  try {
    for (const tile of listTileSizes(model.tile)) {
      if (deviceBatch * countTileValues(model.inputs, tile) > MAX_BATCH_VALUES) continue;
      for (const pattern of patterns) {
        throwIfAborted(signal);
        const inputs = drawTile(model, tile, pattern);
        const outputs = await sessionPool.infer(inputs).then(fromOutputs, ignore);
        if (!outputs || !isInformative(outputs)) continue;
        // In a run, each of its sessions has a tile.
        const msPerTile = (await timeTile(sessionPool, inputs, context.batchSize("cpu"))) / sessionPool.capacity(false);
        return { inputs, outputs, msPerTile };
      }
    }
    return undefined;
  } finally {
    await sessionPool.close();
  }
}

const formatMs = (ms: number) => `${Number(ms.toPrecision(2))} ms`;

export function createProviderTrial(context: TrialContext): ProviderTrial {
  const { model, options, hardware, signal } = context;
  const detector = hasUnorderedRows(model);
  let baseline: Promise<CpuBaseline | undefined> | undefined;

  /** `headroom` is how many times slower than the CPU it may be. */
  async function compare(accelerator: Accelerator, batchSize: number, headroom: number): Promise<TrialVerdict> {
    const sessionPool = await context.start(accelerator, batchSize);
    try {
      baseline ??= runOnCpu(context, context.batchSize(accelerator));
      const cpu = await baseline;
      if (!cpu) return { outcome: "untried", reason: "the model gives nothing on a trial tile to check it by" };
      const output = findDisagreement(fromOutputs(await sessionPool.infer(cpu.inputs)), cpu.outputs, detector);
      if (output !== undefined)
        return { outcome: "disagrees", reason: `on a trial tile its "${output}" differed from the CPU's` };
      throwIfAborted(signal);
      const ms = await timeTile(sessionPool, cpu.inputs, batchSize);
      const reason = `a trial tile took ${formatMs(ms)} on it, and ${formatMs(cpu.msPerTile)} on the CPU`;
      return { outcome: ms < headroom * cpu.msPerTile ? "faster" : "slower", reason };
    } finally {
      await sessionPool.close();
    }
  }

  async function runTrial(accelerator: Accelerator): Promise<TrialVerdict> {
    const batchSize = context.batchSize(accelerator);
    if (batchSize > 1 && model.batch.fixed === undefined) {
      // An emulated GPU takes minutes over a batch. No batch is faster than one tile, so that is tried first.
      const alone = await compare(accelerator, 1, batchSize);
      if (alone.outcome !== "faster") return alone;
    }
    return compare(accelerator, batchSize, 1);
  }

  return (accelerator, fingerprint) => {
    if (!hardware.verdicts || fingerprint === undefined) return runTrial(accelerator);
    const { weights, tile, outputs } = model;
    const key = JSON.stringify([
      [weights, ...Object.values(weights.externalData)].map(({ sha256 }) => sha256),
      [tile, guessRanges(model, options), outputs.map(({ name }) => name)],
      [accelerator, fingerprint, options.device],
      [options.threads ?? hardware.cores, context.batchSize(accelerator)],
    ]);
    return cacheVerdict(hardware.verdicts, key, () => runTrial(accelerator));
  };
}
