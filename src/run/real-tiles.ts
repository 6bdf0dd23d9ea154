// Real tiles as the graph's input tensors, read on the calling thread: for the planner, `bench`, `test` and `init`.
import { createKernels } from "../engine/kernels.js";
import type { RawTensors } from "../engine/tensor.js";
import { throwIfAborted } from "../errors.js";
import { createReader } from "../imagery/read/reader.js";
import type { LayerReader } from "../imagery/scene.js";
import type { Io } from "../io/io.js";
import { toBlockSpec } from "../plan/blocks.js";
import type { Pipeline, Plan, RangeSpec } from "../plan/plan.js";
import { loadTileSource } from "./tile-source.js";

/** The tiles of these ranges that have imagery, exactly as `runBlock` gives them to the model. */
export async function* readTensors(
  pipeline: Pipeline,
  ranges: RangeSpec[],
  reader: LayerReader,
  kernels = createKernels(),
) {
  const { read } = await loadTileSource(pipeline);
  for (const range of ranges) {
    for await (const view of read(pipeline, range, reader, kernels)) yield view.toTensors(view.preprocess());
  }
}

/** The first `count` tiles of a plan's blocks that have imagery, or all there are. */
export async function readFirstTiles(plan: Plan, count: number, io: Io): Promise<RawTensors[]> {
  const [reader, kernels] = [createReader(io), createKernels()];
  const tiles: RawTensors[] = [];
  try {
    for (const block of plan.blocks) {
      throwIfAborted(io.signal);
      for await (const tensors of readTensors(plan.pipeline, toBlockSpec(plan, block), reader, kernels))
        if (tiles.push(tensors) === count) return tiles;
    }
    return tiles;
  } finally {
    await reader.close();
  }
}
