// A model's sessions are shared by all requests, so a prediction's thread sends its tiles and blocks to the pool of the
// thread that loaded the model.
import { ignore } from "../base/ignore.js";
import type { RawTensors } from "../engine/tensor.js";
import { aborted } from "../errors.js";
import type { BlockResult, Task } from "../run/block.js";
import { moveTensors } from "../run/move-tensors.js";
import type { Engine, Shift } from "../run/pool.js";
import type { Remote } from "../run/rpc.js";

type Work = Parameters<Engine["begin"]>[0];

export type EngineCalls = ReturnType<typeof serveEngines>["calls"];

/** A session pool's `capacity`, for local and for remote imagery. */
export interface Capacity {
  local: number;
  remote: number;
}

/** The main thread's side of one thread's `relaySessions`. */
export function serveEngines(engines: Record<string, Engine>) {
  const shifts = new Map<string, Shift>();
  const trials = new Set<Promise<unknown>>();

  const calls = {
    async infer(model: string, inputs: RawTensors): Promise<RawTensors> {
      const outputs = engines[model].infer(moveTensors(inputs));
      trials.add(outputs);
      return moveTensors(await outputs.finally(() => trials.delete(outputs)));
    },
    beginShift(shift: string, model: string, work: Work, remoteImagery: boolean): void {
      shifts.set(shift, engines[model].begin(work, remoteImagery));
    },
    deliver: (shift: string, task: Task, recipient: MessagePort) =>
      shifts.get(shift)?.deliver(task, recipient) ?? Promise.reject(aborted()),
    async endShift(shift: string): Promise<void> {
      const ending = shifts.get(shift)?.end();
      shifts.delete(shift);
      await ending;
    },
  };

  /** Stops the thread's blocks, and waits for its trial tiles: those cannot be stopped, and must not pile up. */
  async function withdraw(): Promise<void> {
    for (const shift of shifts.keys()) void calls.endShift(shift);
    await Promise.allSettled(trials);
  }

  return { calls, withdraw };
}

async function receiveBlock(task: Task, deliver: Shift["deliver"]): Promise<BlockResult> {
  const { port1, port2 } = new MessageChannel();
  const result = new Promise<BlockResult>((resolve) => {
    port1.onmessage = ({ data }) => resolve(data);
  });
  try {
    await deliver(task, port2);
    return await result;
  } finally {
    port1.close();
  }
}

export function relayEngine(remote: Remote<EngineCalls>, model: string, capacity: Capacity): Engine {
  return {
    infer: (inputs) => remote.infer(model, inputs),
    capacity: (remoteImagery) => (remoteImagery ? capacity.remote : capacity.local),
    begin(work, remoteImagery) {
      const shift = crypto.randomUUID();
      // A failure surfaces in the first block.
      remote.beginShift(shift, model, work, remoteImagery).catch(ignore);
      const deliver: Shift["deliver"] = (task, recipient) => remote.deliver(shift, task, recipient);
      return { run: (task) => receiveBlock(task, deliver), deliver, end: () => remote.endShift(shift) };
    },
    close: async () => {},
  };
}
