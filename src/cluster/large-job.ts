// A run under --resume, --shard or --queue.
import { randomUUID } from "node:crypto";
import { resolve } from "node:path";
import { counted } from "../base/format.js";
import { ignore } from "../base/ignore.js";
import { getMessage } from "../errors.js";
import type { Options } from "../options.js";
import { countTiles, sumTiles } from "../plan/plan.js";
import type { BlockSource, Run, RunProgress } from "../run/run.js";
import { type BlockProvider, type JobLogger, provideLocally, unpackBlock } from "./block-provider.js";
import { type Checkpointer, createCheckpointer } from "./checkpointer.js";
import { openResumeFolder } from "./folder.js";
import type { ResumeFolder } from "./manifest.js";
import type { LargeRequest, Shard } from "./request.js";

/** With no folder, results wait in memory for their turn, and so at most this many are in flight. */
const AHEAD_IN_MEMORY = 64;

export interface LargeJob extends LargeRequest, JobLogger {
  run: Run;
  /** The item and the options as the user gave them, from which workers load the model. */
  item: string;
  options: Options;
  signal: AbortSignal;
}

async function openBlockProvider(job: LargeJob, runId: string): Promise<BlockProvider> {
  if (!job.queue) return provideLocally(job.run, runId);
  const { openCoordinator } = await import("./queue/coordinator.js");
  // The same command has the same name after a restart, and so finds what it left in the queue.
  const name = [runId, job.folder && resolve(job.folder), job.shard];
  return openCoordinator({ ...job, url: job.queue, runId, name });
}

async function withCheckpointer<T>(
  job: LargeJob,
  path: string,
  work: (checkpointer: Checkpointer, folder: ResumeFolder) => Promise<T>,
) {
  const { folder, run } = await openResumeFolder(path, job.run);
  job.say(`blocks: ${await folder.count()} of ${counted(folder.blocks.length, "block")} already in ${path}`);
  const provider = await openBlockProvider({ ...job, run }, folder.runId);
  const checkpointer = createCheckpointer(folder, provider, job.warn);
  try {
    return await work(checkpointer, folder);
  } finally {
    await checkpointer.stop();
    await provider.close();
  }
}

/** Checkpoints every Nth block, which balances the load between shards. Gives their number. */
export function runShard(job: LargeJob, folder: string, shard: Shard, onProgress: (progress: RunProgress) => void) {
  return withCheckpointer(job, folder, async (checkpointer, { blocks }) => {
    const own = [...blocks.keys()].filter((block) => block % shard.count === shard.index - 1);
    const progress = { done: 0, total: sumTiles(own.map((block) => blocks[block])) };
    await checkpointer.fill(own, (block) => {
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
    const provider = await openBlockProvider(job, runId);
    const compute = async (block: number) => unpackBlock({ runId, block }, await provider.compute(block));
    return save({ blocks: job.run.blocks, compute, ahead: AHEAD_IN_MEMORY }).finally(provider.close);
  }
  return withCheckpointer(job, job.folder, async (checkpointer, folder) => {
    // Its failure reaches `save` through the next block that is read.
    checkpointer.fill(folder.blocks.keys()).catch(ignore);
    const saved = await save({ blocks: folder.blocks, compute: checkpointer.read, ahead: job.run.ahead });
    await checkpointer.stop();
    await folder.remove().catch((error) => job.warn(`${folder.path} could not be removed: ${getMessage(error)}`));
    return saved;
  });
}
