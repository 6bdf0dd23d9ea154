import { throwIfAborted } from "../errors.js";
import { toBlockSpec } from "../plan/blocks.js";
import type { Block, Plan } from "../plan/plan.js";
import type { Run } from "../run/run.js";
import type { Runner } from "../run/runner.js";

/** Tiles in one block on a GPU, where several blocks then fill a batch. */
const GPU_BLOCK_TILES = 4;
/** Ends the search for imagery in a scene that is nearly all nodata. */
const MAX_EMPTY_BLOCKS = 200;

/** Cycles through the plan in short rows of tiles, from the middle, where imagery is likeliest to be. */
function* cycleBlocks({ blocks }: Plan, length: number): Generator<Block> {
  for (let index = blocks.length >> 1; blocks.length > 0; index++) {
    for (const { scene, tiles } of blocks[index % blocks.length]) {
      for (let y = tiles.y; y < tiles.y + tiles.height; y++)
        yield [{ scene, tiles: { x: tiles.x, y, width: Math.min(length, tiles.width), height: 1 } }];
    }
  }
}

/** Tiles per second, from running some of a run's own tiles for about `seconds`. Undefined if none has imagery. */
export async function measureThroughput(runner: Runner, { plan, io }: Run, seconds: number) {
  const { sessionPool, provider, options } = runner;
  const runHandle = sessionPool.startRun({ pipeline: plan.pipeline, access: io.access }, false);
  const onDevice = provider !== "cpu";
  const batched = onDevice && options.batchSize !== 1;
  const concurrency = onDevice && !batched ? 1 : sessionPool.capacity(false);
  const samples = cycleBlocks(plan, batched ? GPU_BLOCK_TILES : 1);
  let [tiles, empty] = [0, 0];

  /** Every block that is started is also counted, since tiles that share a batch end together. */
  async function workUntil(isDone: () => boolean): Promise<void> {
    do {
      throwIfAborted(io.signal);
      const { done, value: block } = samples.next();
      if (done) return;
      const result = await runHandle.runBlock(toBlockSpec(plan, block));
      tiles += result.tiles;
      if (result.tiles === 0) empty++;
    } while (empty < MAX_EMPTY_BLOCKS && !isDone());
  }
  const round = (isDone: () => boolean) => Promise.all(Array.from({ length: concurrency }, () => workUntil(isDone)));

  try {
    // The warm-up starts the other workers and compiles shaders, and is not timed.
    await round(() => true);
    tiles = 0;
    const start = performance.now();
    const elapsed = () => (performance.now() - start) / 1000;
    await round(() => tiles > 0 && elapsed() > seconds);
    return tiles > 0 ? tiles / elapsed() : undefined;
  } finally {
    await runHandle.end();
  }
}
