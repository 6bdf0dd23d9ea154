import type { RawTensors } from "../../engine/tensor.js";
import { withTransfer } from "./rpc.js";

/** Transfers tensors to another thread: a copy would keep the GPU, or other requests, waiting. */
export function transferTensors(tensors: RawTensors): RawTensors {
  const buffers = Object.values(tensors).map(({ data }) => data.buffer as ArrayBuffer);
  return withTransfer(tensors, buffers);
}
