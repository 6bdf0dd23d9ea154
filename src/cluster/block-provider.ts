// Finished blocks are sent and stored in one packed form, so that what a worker sends goes to disk as it is.
import { InferError } from "../errors.js";
import type { BlockResult } from "../run/block.js";
import type { BlockSource } from "../run/run.js";
import { pack, unpack } from "./codec.js";
import { fromStoredBlock, toStoredBlock } from "./stored.js";

/** Where packed blocks come from: this machine, or a queue. */
export interface BlockProvider {
  compute(block: number): Promise<Uint8Array>;
  /** How many blocks may be in flight, just now. */
  capacity(): number;
  close(): Promise<void>;
}

/** A block that the queue's workers have given up on. Its `message` names the last of them, and its `reason` none. */
export class WorkerFailure extends InferError {
  constructor(
    readonly reason: InferError,
    message: string,
  ) {
    super(reason.code, message, { hint: reason.hint });
  }
}

export interface JobLogger {
  say(line: string): void;
  warn(message: string): void;
}

/** Says whose result this is, so that an intact block in the wrong place is never taken. */
interface BlockLabel {
  /** A digest of the model, options, imagery and blocks of a run. */
  runId: string;
  block: number;
}

export function packBlock({ runId, block }: BlockLabel, result: BlockResult): Promise<Buffer> {
  return pack(toStoredBlock(runId, block, result));
}

export async function unpackBlock({ runId, block }: BlockLabel, bytes: Uint8Array): Promise<BlockResult> {
  const result = fromStoredBlock(runId, block, await unpack(bytes));
  if (result) return result;
  throw new InferError("checksum", "The stored data belongs to another block or run.");
}

export function provideLocally({ compute, ahead }: BlockSource, runId: string): BlockProvider {
  return {
    compute: async (block) => packBlock({ runId, block }, await compute(block)),
    capacity: () => ahead,
    close: async () => {},
  };
}
