// The bare model, an upper bound on speed: one session on preprocessed tiles, with nothing to read, copy or write.

import { sumAll } from "../base/numbers.js";
import { allocate } from "../engine/convert.js";
import type { SessionSpec } from "../engine/session.js";
import type { RawTensors } from "../engine/tensor.js";
import { openNodeSession } from "../node/session.js";

function stack(tiles: RawTensors[], count: number): RawTensors {
  if (count === 1) return tiles[0];
  const entries = Object.entries(tiles[0]).map(([name, { type, dims, data }]) => {
    const stacked = allocate(type, count * data.length);
    for (let i = 0; i < count; i++) {
      const { buffer, byteOffset, byteLength } = tiles[i % tiles.length][name].data;
      new Uint8Array(stacked.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), i * byteLength);
    }
    return [name, { type, dims: [count, ...dims.slice(1)], data: stacked }];
  });
  return Object.fromEntries(entries);
}

/** Returns a function that runs batches for a time, and returns each call's latency in seconds. */
export async function openModelOnly(spec: SessionSpec, tiles: RawTensors[]) {
  const session = await openNodeSession(spec);
  const batch = stack(tiles, spec.batching.size);
  // The first call plans memory and compiles kernels.
  await session.run(batch);

  return async (seconds: number): Promise<number[]> => {
    const calls: number[] = [];
    const end = performance.now() + 1000 * seconds;
    while (calls.length === 0 || performance.now() < end) {
      const start = performance.now();
      await session.run(batch);
      calls.push((performance.now() - start) / 1000);
    }
    return calls;
  };
}

/** The total throughput, in tiles a second, of sessions that ran in parallel. */
export const modelOnlySpeed = (sessions: number[][], batchSize: number): number =>
  sumAll(sessions.map((calls) => (batchSize * calls.length) / sumAll(calls)));
