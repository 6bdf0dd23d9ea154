/** Keeps rewritten graphs, and refusals, from one run to the next. No call fails. */
export interface RewriteCache {
  /** The runtime's version and the kind of processor, on which a trial's outcome may depend. */
  describeMachine(): string;
  /** An entry that is damaged in any part counts as none. */
  read(key: string): Promise<RewriteEntry | undefined>;
  /** Gives the path of the graph, if it is now on a disk. */
  write(key: string, record: string, model?: Uint8Array): Promise<string | undefined>;
}

export interface RewriteEntry {
  record: string;
  /** A path, or bytes. A refusal has none. */
  model?: string | Uint8Array;
}
