// Turns block results, in order, into batches of features, and gives the warnings that depend on results.
import { throwIfAborted } from "../errors.js";
import { describeRefused } from "../imagery/read/refused-tiles.js";
import type { Model } from "../model/model.js";
import type { Batch } from "../output/results.js";
import { countTiles } from "../plan/plan.js";
import { type Assembly, createAssembler } from "./assemble.js";
import { trackBlankImagery } from "./blank-imagery.js";
import type { BlockResult } from "./block.js";
import { tallyCoverage } from "./coverage.js";
import { inOrder } from "./in-order.js";
import type { Hooks } from "./platform.js";
import { createStatistics } from "./statistics.js";

export interface Progress {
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
  assembly: Assembly,
  { compute, ahead }: BlockSource,
  { signal, warn }: Hooks,
  onProgress?: (progress: Progress) => void,
): AsyncGenerator<Batch> {
  const { blocks } = assembly.plan;
  const assembler = createAssembler(assembly);
  const coverage = tallyCoverage(assembly);
  const statistics = createStatistics(model, assembly.options, assembly.plan);
  const blanks = trackBlankImagery(assembly.plan);
  const total = blocks.reduce((sum, block) => sum + countTiles(block), 0);
  const said = new Set<string>();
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
    const { patches, warnings = [], valid, refused = [] } = result;
    statistics.add(result);
    blanks.add(block, result);
    for (const tile of refused) refusedTiles.add(tile);
    if (valid) coverage?.add(block, valid);
    for (const warning of warnings) {
      if (!said.has(warning)) warn?.(warning);
      said.add(warning);
    }
    for (const [i, range] of block.entries()) {
      throwIfAborted(signal);
      yield* assembler.add(range, patches[i]);
    }
  }
  if (refusedTiles.size > 0) warn?.(describeRefused(refusedTiles));
  for (const warning of [...blanks.listWarnings(), ...statistics.listWarnings()]) warn?.(warning);
  yield* assembler.finish();
  if (coverage) yield coverage.finish(warn);
}
