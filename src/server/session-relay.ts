// A model's sessions are shared by all requests, so a prediction's thread sends its tiles and blocks to the pool of the
// thread that loaded the model.
import { ignore } from "../base/ignore.js";
import type { RawTensors } from "../engine/tensor.js";
import { aborted } from "../errors.js";
import type { BlockResult, BlockSpec } from "../run/block.js";
import type { RunHandle, SessionPool } from "../run/workers/pool.js";
import type { Remote } from "../run/workers/rpc.js";
import { transferTensors } from "../run/workers/transfer-tensors.js";

type RunArgs = Parameters<SessionPool["startRun"]>[0];

export type SessionCalls = ReturnType<typeof serveSessions>["calls"];

/** A session pool's `capacity`, for local and for remote imagery. */
export interface PoolCapacity {
  local: number;
  remote: number;
}

/** The main thread's side of one thread's `relaySessions`. `isJob` tells what that thread is doing just now. */
export function serveSessions(pools: Record<string, SessionPool>, isJob: () => boolean) {
  const handles = new Map<string, RunHandle>();
  const trials = new Set<Promise<unknown>>();

  const calls = {
    async infer(model: string, inputs: RawTensors): Promise<RawTensors> {
      const outputs = pools[model].infer(transferTensors(inputs));
      trials.add(outputs);
      return transferTensors(await outputs.finally(() => trials.delete(outputs)));
    },
    beginRun(runId: string, model: string, work: RunArgs, remoteImagery: boolean): void {
      handles.set(runId, pools[model].startRun(work, remoteImagery, { background: isJob() }));
    },
    deliver: (runId: string, block: BlockSpec, recipient: MessagePort) =>
      handles.get(runId)?.deliver(block, recipient) ?? Promise.reject(aborted()),
    async endRun(runId: string): Promise<void> {
      const ending = handles.get(runId)?.end();
      handles.delete(runId);
      await ending;
    },
  };

  /** Stops the thread's blocks, and waits for its trial tiles: those cannot be stopped, and must not pile up. */
  async function cancelRuns(): Promise<void> {
    for (const runId of handles.keys()) void calls.endRun(runId);
    await Promise.allSettled(trials);
  }

  return { calls, cancelRuns };
}

async function receiveBlock(block: BlockSpec, deliver: RunHandle["deliver"]): Promise<BlockResult> {
  const { port1, port2 } = new MessageChannel();
  const result = new Promise<BlockResult>((resolve) => {
    port1.onmessage = ({ data }) => resolve(data);
  });
  try {
    await deliver(block, port2);
    return await result;
  } finally {
    port1.close();
  }
}

export function relaySessions(remote: Remote<SessionCalls>, model: string, capacity: PoolCapacity): SessionPool {
  return {
    infer: (inputs) => remote.infer(model, inputs),
    capacity: (remoteImagery) => (remoteImagery ? capacity.remote : capacity.local),
    startRun(work, remoteImagery) {
      const runId = crypto.randomUUID();
      // A failure surfaces in the first block.
      remote.beginRun(runId, model, work, remoteImagery).catch(ignore);
      const deliver: RunHandle["deliver"] = (block, recipient) => remote.deliver(runId, block, recipient);
      return { runBlock: (block) => receiveBlock(block, deliver), deliver, end: () => remote.endRun(runId) };
    },
    close: async () => {},
  };
}
