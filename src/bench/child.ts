// The child process in which a setting is measured.

import { allocate } from "../engine/convert.js";
import type { SessionSpec } from "../engine/session.js";
import type { RawTensors } from "../engine/tensor.js";
import { openNodeSession } from "../node/session.js";
import { connect } from "../run/workers/rpc.js";
import { runTrial } from "./trial.js";

export type BenchChildCalls = ReturnType<typeof serveParent>;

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

export function serveParent() {
  let runBatch: () => Promise<unknown>;
  const calls = {
    runTrial,
    /** The bare model, an upper bound on speed: one session on preprocessed tiles, with nothing to read or write. */
    async openBare(spec: SessionSpec, tiles: RawTensors[]): Promise<void> {
      const session = await openNodeSession(spec);
      const batch = stack(tiles, spec.batching.size);
      runBatch = () => session.run(batch);
      // The first call plans memory and compiles kernels.
      await runBatch();
    },
    /** Returns the latency of each call, in seconds. */
    async timeBare(seconds: number): Promise<number[]> {
      const latencies: number[] = [];
      const end = performance.now() + 1000 * seconds;
      while (latencies.length === 0 || performance.now() < end) {
        const start = performance.now();
        await runBatch();
        latencies.push((performance.now() - start) / 1000);
      }
      return latencies;
    },
  };
  // A clean exit would wait for the inference in flight.
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  connect({ post: (message) => process.send?.(message), listen: (receive) => process.on("message", receive) }, calls);
  return calls;
}
