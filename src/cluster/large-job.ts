// A run under --resume, --shard or --queue.
import { randomUUID } from "node:crypto";
import { resolve } from "node:path";
import { ignore } from "../base/ignore.js";
import { counted } from "../base/words.js";
import { messageOf } from "../errors.js";
import type { Options } from "../options.js";
import { countTiles } from "../plan/plan.js";
import type { BlockSource, Progress, Run } from "../run/run.js";
import { type Folder, openFolder } from "./folder.js";
import { createKeeper, type Keeper } from "./keeper.js";
import type { LargeRequest, Shard } from "./request.js";
import { localSupplier, type Supplier, unpackBlock, type Voice } from "./supplier.js";

/** With no folder, results wait in memory for their turn, and so at most this many are in flight. */
const AHEAD_IN_MEMORY = 64;

export interface LargeJob extends LargeRequest, Voice {
  run: Run;
  /** The item and the options as the user gave them, from which workers load the model. */
  item: string;
  options: Options;
  signal: AbortSignal;
}

async function supplierFor(job: LargeJob, runId: string): Promise<Supplier> {
  if (!job.queue) return localSupplier(job.run, runId);
  const { openCoordinator } = await import("./queue/coordinator.js");
  // The same command has the same name after a restart, and so finds what it left in the queue.
  return openCoordinator({
    ...job,
    url: job.queue,
    runId,
    name: [runId, job.folder && resolve(job.folder), job.shard],
  });
}

async function withKeeper<T>(job: LargeJob, path: string, work: (keeper: Keeper, folder: Folder) => Promise<T>) {
  const folder = await openFolder(path, job.run);
  job.say(`blocks: ${await folder.count()} of ${counted(folder.blocks.length, "block")} already in ${path}`);
  const supplier = await supplierFor(job, folder.runId);
  const keeper = createKeeper(folder, supplier, job.warn);
  try {
    return await work(keeper, folder);
  } finally {
    await keeper.stop();
    await supplier.close();
  }
}

/** Checkpoints every Nth block, which balances the load between shards. Gives their number. */
export function runShard(job: LargeJob, folder: string, shard: Shard, onProgress: (progress: Progress) => void) {
  return withKeeper(job, folder, async (keeper, { blocks }) => {
    const own = [...blocks.keys()].filter((block) => block % shard.count === shard.index - 1);
    const progress = { done: 0, total: own.reduce((sum, block) => sum + countTiles(blocks[block]), 0) };
    await keeper.fill(own, (block) => {
      progress.done += countTiles(blocks[block]);
      onProgress(progress);
    });
    return own.length;
  });
}

/** Calls `save` with all of the run's blocks, and removes the checkpoints once it has succeeded. */
export async function runWhole<T>(job: LargeJob, save: (source: BlockSource) => Promise<T>): Promise<T> {
  if (job.folder === undefined) {
    const runId = randomUUID();
    const supplier = await supplierFor(job, runId);
    const compute = async (block: number) => unpackBlock({ runId, block }, await supplier.supply(block));
    return save({ compute, ahead: AHEAD_IN_MEMORY }).finally(supplier.close);
  }
  return withKeeper(job, job.folder, async (keeper, folder) => {
    // Its failure reaches `save` through the next block that is read.
    keeper.fill(folder.blocks.keys()).catch(ignore);
    const saved = await save({ compute: keeper.read, ahead: job.run.ahead });
    await keeper.stop();
    await folder.remove().catch((error) => job.warn(`${folder.path} could not be removed: ${messageOf(error)}`));
    return saved;
  });
}
