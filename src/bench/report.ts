// What `bench --json` prints. The table and the page are drawn from this alone.
import type { Provider } from "../engine/providers.js";
import type { StageSeconds } from "../run/stopwatch.js";

export interface BenchSetting {
  provider: Provider;
  threads: number;
  batchSize: number;
}

/** The workers' stages, and the main thread's: stitching blocks into features, and writing them. */
export type BenchStage = keyof StageSeconds | "join" | "write";

/** Each stage's key in the JSON, and its label. */
export const STAGES: Record<BenchStage, string> = {
  read: "read",
  prepare: "preprocess",
  model: "inference",
  head: "decode",
  join: "stitch",
  write: "write",
};

/** One pass over the imagery, from its files to a written result. */
export interface BenchPass {
  tiles: number;
  megapixels: number;
  seconds: number;
  /** Of all threads together. */
  cpuSeconds: number;
  /** Summed over the threads, and so more than `seconds`. */
  stageSeconds: Record<BenchStage, number>;
}

/** A setting's figures, with its median pass. */
export interface Measurement extends BenchSetting, BenchPass {
  loadSeconds: number;
  /** One call of the bare model, on a whole batch. */
  latencyMs: { median: number; p95: number; calls: number };
  /** The passes that were timed. */
  repeats: number;
  tilesPerSecond: number;
  megapixelsPerSecond: number;
  bareTilesPerSecond: number;
  shareOfBare: number;
  peakMemoryBytes: number;
  /** The largest absolute difference from the CPU's raw output. Null when the two are not comparable. */
  maxDifference: number | null;
}

/** `software` is set for an adapter that is emulated on the CPU. */
export type BenchResult = Measurement & { software: boolean };

export const SOFTWARE_NOTE = "* A software adapter: it runs on the CPU, and says nothing of a real GPU.";

/** Without `threads` and `batchSize`, the whole execution provider was skipped. */
export type SkippedSetting = Pick<BenchSetting, "provider"> & Partial<BenchSetting> & { reason: string };

export interface BenchReport {
  model: { name: string; task: string; tile: [width: number, height: number] };
  imagery: { name: string; tiles: number };
  hardware: { cpu: string; cores: number; memoryBytes: number; system: string };
  versions: Record<string, string>;
  results: BenchResult[];
  skipped: SkippedSetting[];
  fastest: BenchSetting & { flags: string };
}

/** By the nearest-rank method. `share` is from 0 to 1. */
export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)];
}
