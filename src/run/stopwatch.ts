import type { LayerReader } from "../imagery/scene.js";

/** A worker's seconds in reading, preprocessing, inference and decoding. The keys are stored, and in bench reports. */
export type StageSeconds = Record<"read" | "prepare" | "model" | "head", number>;

export type Stopwatch = ReturnType<typeof createStopwatch>;

/** Time that is not spent in another stage counts as preprocessing. */
export function createStopwatch() {
  const seconds: StageSeconds = { read: 0, prepare: 0, model: 0, head: 0 };
  let since = performance.now();

  function lap(stage: keyof StageSeconds): void {
    const now = performance.now();
    seconds[stage] += (now - since) / 1000;
    since = now;
  }

  return {
    time<T>(stage: keyof StageSeconds, work: () => T): T {
      lap("prepare");
      const result = work();
      lap(stage);
      return result;
    },
    wait<T>(stage: keyof StageSeconds, work: Promise<T>): Promise<T> {
      lap("prepare");
      return work.finally(() => lap(stage));
    },
    stop(): StageSeconds {
      lap("prepare");
      return seconds;
    },
  };
}

export function timedReader(reader: LayerReader, watch: Stopwatch): LayerReader {
  return {
    ...reader,
    read: (...request) => watch.wait("read", reader.read(...request)),
    prefetch: (requests) => watch.wait("read", reader.prefetch(requests)),
  };
}
