import type { ResultBatch } from "./results.js";

/** Where encoded bytes go: a file, a pipe, an HTTP response or a download. */
export interface OutputSink {
  /** Settles when the sink is ready for more. `bytes` are reused after that, so a sink that keeps them must copy. */
  write(bytes: Uint8Array): Promise<void>;
}

/** Encodes one run's results. Each call is awaited before the next. */
export interface ResultWriter {
  write(batch: ResultBatch): Promise<void>;
  finish(): Promise<void>;
  /** Releases an unfinished writer's resources. */
  abort?(): void;
}
