import { throwIfAborted } from "../errors.js";
import type { Block, Plan } from "../plan/plan.js";
import { inOrder } from "../run/in-order.js";
import { type Run, taskOf } from "../run/run.js";
import type { Runner } from "../run/runner.js";

/** Tiles in one piece on a device, where several pieces then fill a batch. */
const DEVICE_PIECE = 4;
/** Ends the search for imagery in a scene that is nearly all missing. */
const MAX_EMPTY_PIECES = 200;

/** Short rows of tiles, round and round, starting in the middle, where imagery is likeliest to be. */
function* piecesOf({ blocks }: Plan, length: number): Generator<Block> {
  for (let index = blocks.length >> 1; blocks.length > 0; index++) {
    for (const { scene, tiles } of blocks[index % blocks.length]) {
      for (let y = tiles.y; y < tiles.y + tiles.height; y++)
        yield [{ scene, tiles: { x: tiles.x, y, width: Math.min(length, tiles.width), height: 1 } }];
    }
  }
}

/** Tiles a second, over some of a run's own tiles, worked on for about `seconds`. Undefined if none has imagery. */
export async function measurePace({ engine, provider }: Runner, { plan, io }: Run, seconds: number) {
  const shift = engine.begin({ procedure: plan.procedure, access: io.access }, false);
  const atOnce = engine.capacity(false);
  const pieces = piecesOf(plan, provider === "cpu" ? 1 : DEVICE_PIECE);
  const run = async (piece: Block) => (await shift.run(taskOf(plan, piece))).tiles;
  let [start, tiles, empty] = [0, 0, 0];

  /** All that is started is also counted, since tiles that share a batch end together. */
  function* until(done: () => boolean): Generator<Block> {
    for (let next = pieces.next(); !next.done; next = pieces.next()) {
      yield next.value;
      if (done() || empty > MAX_EMPTY_PIECES) return;
    }
  }

  try {
    // The first round starts the other workers and compiles shaders, and is not timed.
    let started = 0;
    for await (const _ of inOrder(
      until(() => ++started >= atOnce),
      atOnce,
      run,
    ))
      throwIfAborted(io.signal);
    start = performance.now();
    const isTime = () => tiles > 0 && performance.now() - start > 1000 * seconds;
    const counted = async (piece: Block) => {
      const count = await run(piece);
      tiles += count;
      if (count === 0) empty++;
    };
    for await (const _ of inOrder(until(isTime), atOnce, counted)) throwIfAborted(io.signal);
    return tiles > 0 ? (1000 * tiles) / (performance.now() - start) : undefined;
  } finally {
    await shift.end();
  }
}
