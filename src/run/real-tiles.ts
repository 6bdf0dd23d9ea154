import { countTileValues, toInputs } from "../engine/convert.js";
import { createKernels } from "../engine/kernels.js";
import type { RawTensors } from "../engine/tensor.js";
import { throwIfAborted } from "../errors.js";
import { createReader } from "../imagery/read/reader.js";
import type { Io } from "../io/io.js";
import type { Pipeline } from "../plan/plan.js";
import type { BlockSpec } from "./block.js";
import { readTiles } from "./tiles.js";

/** The model's inputs for the first `count` tiles that have imagery, or all there are. They are read on this thread. */
export async function readFirstTiles(
  pipeline: Pipeline,
  tasks: Iterable<BlockSpec>,
  count: number,
  io: Io,
  signal?: AbortSignal,
): Promise<RawTensors[]> {
  const { inputs, tile } = pipeline;
  const [reader, kernels] = [createReader(io), createKernels()];
  const tiles: RawTensors[] = [];
  try {
    for (const blockSpec of tasks) {
      throwIfAborted(signal);
      for (const range of blockSpec) {
        for await (const { cutInto } of readTiles(pipeline, range, reader, kernels)) {
          const planes = new Float32Array(countTileValues(inputs, tile));
          cutInto(planes);
          if (tiles.push(toInputs(inputs, tile, planes)) === count) return tiles;
        }
      }
    }
    return tiles;
  } finally {
    await reader.close();
  }
}
