// Turns block results, in order, into batches of features, and gives the warnings that depend on results.
import { throwIfAborted } from "../errors.js";
import { describeRefusedTiles } from "../imagery/read/refused-tiles.js";
import type { Model } from "../model/model.js";
import type { ResultBatch } from "../output/results.js";
import { countTiles } from "../plan/plan.js";
import { trackBlankImagery } from "./blank-imagery.js";
import type { BlockResult } from "./block.js";
import { createResultBuilder, type ResultContext } from "./build-results.js";
import { tallyCoverage } from "./coverage.js";
import { inOrder } from "./in-order.js";
import type { RunHooks } from "./platform.js";
import { createStatistics } from "./statistics.js";

export interface RunProgress {
  /** Tiles. */
  done: number;
  total: number;
}

/** Where block results come from: by default this machine's workers. */
export interface BlockSource {
  compute(block: number): Promise<BlockResult>;
  /** How many blocks may be in flight. */
  ahead: number;
}

export async function* streamBatches(
  model: Model,
  context: ResultContext,
  { compute, ahead }: BlockSource,
  { signal, warn }: RunHooks,
  onProgress?: (progress: RunProgress) => void,
): AsyncGenerator<ResultBatch> {
  const { blocks } = context.plan;
  const builder = createResultBuilder(context);
  const coverage = tallyCoverage(context);
  const statistics = createStatistics(model, context.options, context.plan);
  const blanks = trackBlankImagery(context.plan);
  const total = blocks.reduce((sum, block) => sum + countTiles(block), 0);
  const warned = new Set<string>();
  const refusedTiles = new Set<string>();
  let done = 0;
  onProgress?.({ done, total });

  const results = inOrder(blocks.entries(), ahead, async ([index, block]) => {
    const result = await compute(index);
    done += countTiles(block);
    onProgress?.({ done, total });
    return { block, result };
  });
  for await (const { block, result } of results) {
    const { ranges, warnings = [], valid, refused = [] } = result;
    statistics.add(result);
    blanks.add(block, result);
    for (const tile of refused) refusedTiles.add(tile);
    if (valid) coverage?.add(block, valid);
    for (const warning of warnings) {
      if (!warned.has(warning)) warn?.(warning);
      warned.add(warning);
    }
    for (const [i, range] of block.entries()) {
      throwIfAborted(signal);
      yield* builder.add(range, ranges[i]);
    }
  }
  if (refusedTiles.size > 0) warn?.(describeRefusedTiles(refusedTiles));
  for (const warning of [...blanks.listWarnings(), ...statistics.listWarnings()]) warn?.(warning);
  yield* builder.finish();
  if (coverage) yield coverage.finish(warn);
}
