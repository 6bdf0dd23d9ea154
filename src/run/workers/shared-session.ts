// A GPU has one session, in a worker of its own. The other workers send it their tiles over a port.
import { ignore } from "../../base/ignore.js";
import { free } from "../../base/memory.js";
import type { Session } from "../../engine/session.js";
import type { Infer, RawTensors } from "../../engine/tensor.js";
import { InferError } from "../../errors.js";
import { onAbort } from "../../io/waiting.js";
import { connect, toRpcPort } from "./rpc.js";
import { transferTensors } from "./transfer-tensors.js";

/** A tile's own buffers are used again for the next. */
const copyTensors = (tensors: RawTensors): RawTensors =>
  Object.fromEntries(Object.entries(tensors).map(([name, tensor]) => [name, { ...tensor, data: tensor.data.slice() }]));

export function shareSession(run: Infer, client: MessagePort) {
  const waiting = new Map<number, AbortController>();
  const calls = {
    async infer(tile: number, inputs: RawTensors): Promise<RawTensors> {
      const controller = new AbortController();
      waiting.set(tile, controller);
      const outputs = await run(inputs, controller.signal).finally(() => waiting.delete(tile));
      for (const { data } of Object.values(inputs)) free(data);
      return transferTensors(outputs);
    },
    /** Or a run that is stopped would wait for every worker's tiles. */
    cancel: (tile: number) => waiting.get(tile)?.abort(),
  };
  connect(toRpcPort(client), calls);
  return calls;
}

export function useSharedSession(owner: MessagePort): Session {
  const { remote, fail } = connect<ReturnType<typeof shareSession>>(toRpcPort(owner), {});
  let lastTile = 0;
  return {
    run(inputs, signal) {
      const tile = ++lastTile;
      const unwatch = onAbort(signal, () => void remote.cancel(tile).catch(ignore));
      return remote.infer(tile, transferTensors(copyTensors(inputs))).finally(unwatch);
    },
    async close() {
      fail(new InferError("internal", "The worker that held the model stopped."));
      owner.close();
    },
  };
}
