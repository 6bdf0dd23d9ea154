// Checkpoints blocks to the resume folder, and reads them back in order. The disk decouples the two, so that neither
// a slow block nor slow stitching makes workers wait or memory grow.
import { getMessage } from "../errors.js";
import type { BlockResult } from "../run/block.js";
import { type BlockProvider, unpackBlock } from "./block-provider.js";
import type { ResumeFolder } from "./manifest.js";

/** Workers that have just joined should not have to wait until another finishes a block. */
const POLL_CAPACITY_MS = 500;

export interface Checkpointer {
  /** Gets those of these blocks that the folder lacks. The first failure ends it. */
  fill(blocks: Iterable<number>, onStored?: (block: number) => void): Promise<void>;
  /** Waits for a block that is on its way, and gets one that is missing or damaged. */
  read(block: number): Promise<BlockResult>;
  /** Asks for no more blocks, and resolves once those received are written. */
  stop(): Promise<void>;
}

export function createCheckpointer(
  folder: ResumeFolder,
  provider: BlockProvider,
  warn: (message: string) => void,
): Checkpointer {
  const inFlight = new Map<number, Promise<void>>();
  const writing = new Set<Promise<void>>();
  const waiting = new Set<(error: unknown) => void>();
  let failure: { error: unknown } | undefined;
  let stopped = false;

  async function obtain(block: number): Promise<void> {
    const bytes = await provider.compute(block);
    if (stopped) return;
    const written = folder.write(block, bytes);
    writing.add(written);
    await written.finally(() => writing.delete(written));
  }

  /** Any block's failure fails this too: stitching must not wait hours to come upon it. */
  function ensure(block: number): Promise<void> {
    return new Promise((resolve, reject) => {
      if (failure) throw failure.error;
      waiting.add(reject);
      const arrival = inFlight.get(block) ?? folder.has(block).then((has) => (has ? undefined : obtain(block)));
      inFlight.set(block, arrival);
      arrival.then(resolve, fail).finally(() => {
        inFlight.delete(block);
        waiting.delete(reject);
      });
    });
  }

  function fail(error: unknown): void {
    failure ??= { error };
    for (const reject of waiting) reject(failure.error);
  }

  const load = async (block: number) => unpackBlock({ runId: folder.runId, block }, await folder.read(block));

  return {
    fill(blocks, onStored) {
      const remaining = blocks[Symbol.iterator]();
      let running = 0;
      let timer: NodeJS.Timeout;
      const filled = new Promise<void>((resolve, reject) => {
        function topUp(): void {
          while (!stopped && running < provider.capacity()) {
            const { done, value: block } = remaining.next();
            if (done) break;
            running++;
            ensure(block).then(() => {
              running--;
              onStored?.(block);
              topUp();
            }, reject);
          }
          if (running === 0) resolve();
        }
        timer = setInterval(topUp, POLL_CAPACITY_MS).unref();
        topUp();
      });
      return filled.finally(() => clearInterval(timer));
    },

    async read(block) {
      await ensure(block);
      return load(block).catch(async (error) => {
        if (stopped) throw error;
        warn(`Block ${block} in ${folder.path} is damaged, and is computed again. ${getMessage(error)}`);
        await obtain(block);
        return load(block);
      });
    },

    async stop() {
      stopped = true;
      await Promise.allSettled(writing);
    },
  };
}
