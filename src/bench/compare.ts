// Decides which settings to try, and tries them one at a time.
import { ACCELERATORS, type AcceleratorStatus, type Hardware, type Provider } from "../engine/providers.js";
import { getMessage, InferError, throwIfAborted } from "../errors.js";
import type { BenchBudget } from "./measure.js";
import type { BenchResult, BenchSetting, Measurement, SkippedSetting } from "./report.js";

/** What the user narrowed the search to. */
export interface BenchChoices {
  providers?: Provider[];
  threads?: number[];
  batchSizes?: number[];
}

export interface BenchSearch extends BenchChoices, Pick<BenchBudget, "seconds" | "signal"> {
  hardware: Pick<Hardware, "cores" | "detect">;
  measure(setting: BenchSetting, timeout: number): Promise<Measurement>;
}

const CPU_BATCHES = [1, 4];
const DEVICE_BATCHES = [1, 8, 32];
/** A setting runs about this many batches however slow they are, and is skipped if those would overrun its time. */
const MIN_BATCHES = 4;

/** The larger of `least` seconds and `times` --seconds. A software adapter gets less, unless it was asked for. */
const TIMEOUTS = { usual: { least: 300, times: 75 }, emulated: { least: 20, times: 5 } };

const ascending = (values: number[]) => [...new Set(values)].sort((a, b) => a - b);

function listSettings(provider: Provider, software: boolean, search: BenchSearch): BenchSetting[] {
  const { threads, batchSizes } = search;
  const { cores } = search.hardware;
  // A device's threads only feed it, and an emulated one takes every core whatever it is told.
  const usual = software ? [cores] : [provider === "cpu" ? 1 : cores, Math.ceil(cores / 2), cores];
  return ascending(batchSizes ?? (provider === "cpu" ? CPU_BATCHES : DEVICE_BATCHES)).flatMap((batchSize) =>
    ascending(threads ?? usual).map((count) => ({ provider, threads: count, batchSize })),
  );
}

async function tryProvider(provider: Provider, search: BenchSearch) {
  const { hardware, measure, seconds, signal, batchSizes } = search;
  const status: AcceleratorStatus = provider === "cpu" ? { state: "ready" } : await hardware.detect(provider);
  if (status.state === "absent") return { results: [], skipped: [{ provider, reason: status.reason }] };
  const software = status.state === "software";
  const { least, times } = software && !search.providers ? TIMEOUTS.emulated : TIMEOUTS.usual;
  const timeout = Math.max(least, times * seconds);
  const results: BenchResult[] = [];
  const skipped: SkippedSetting[] = [];

  for (const setting of listSettings(provider, software, search)) {
    const smaller = results.findLast(({ batchSize }) => batchSize < setting.batchSize);
    const batchSeconds = smaller ? (smaller.latencyMs.median / 1000) * (setting.batchSize / smaller.batchSize) : 0;
    if (!batchSizes && MIN_BATCHES * batchSeconds > seconds) {
      skipped.push({ ...setting, reason: `a batch would take about ${batchSeconds.toFixed(1)} s (raise --seconds)` });
      continue;
    }
    try {
      results.push({ ...(await measure(setting, timeout)), software });
    } catch (error) {
      throwIfAborted(signal);
      // A failure on the CPU is the model's fault, and its error has the hint.
      if (provider === "cpu" && results.length === 0 && error instanceof InferError && error.code === "model")
        throw error;
      const failure = getMessage(error).split("\n")[0].replace(/\.$/, "");
      const reason = software ? `on a software adapter, ${failure}` : failure;
      // What fails at its lightest setting would fail at the others too.
      if (results.length === 0) return { results, skipped: [{ provider, reason }] };
      skipped.push({ ...setting, reason });
    }
  }
  return { results, skipped };
}

export async function compareSettings(search: BenchSearch) {
  const results: BenchResult[] = [];
  const skipped: SkippedSetting[] = [];
  for (const provider of new Set(search.providers ?? ["cpu" as const, ...ACCELERATORS])) {
    const tried = await tryProvider(provider, search);
    results.push(...tried.results);
    skipped.push(...tried.skipped);
  }
  if (results.length === 0) {
    const reasons = skipped.map(({ provider, reason }) => `${provider}: ${reason}.`);
    throw new InferError("provider", ["No execution provider could be measured.", ...reasons].join("\n"), {
      hint: search.providers && "Leave --provider out to try them all.",
    });
  }
  const { provider, threads, batchSize } = results.reduce((a, b) => (b.tilesPerSecond > a.tilesPerSecond ? b : a));
  const flags = `--provider ${provider} --threads ${threads} --batch-size ${batchSize}`;
  return { results, skipped, fastest: { provider, threads, batchSize, flags } };
}
