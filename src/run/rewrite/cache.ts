import type { RewrittenFiles } from "../../engine/session.js";

/** Keeps rewritten graphs, and refusals, from one run to the next. No call fails. */
export interface RewriteCache {
  /** The runtime's version and the kind of processor, on which a trial's outcome may depend. */
  describeMachine(): string;
  /** An entry whose record or graph is damaged counts as none. */
  read(key: string): Promise<RewriteEntry | undefined>;
  /** Gives the files' paths, if they are now on a disk. */
  write(key: string, record: string, files?: RewrittenFiles<Uint8Array>): Promise<RewrittenFiles<string> | undefined>;
}

export interface RewriteEntry {
  record: string;
  /** A refusal has none. */
  files?: RewrittenFiles;
  /** Whether the weights are undamaged. They may be loaded while that is checked, but not used. */
  intact: Promise<boolean>;
}
