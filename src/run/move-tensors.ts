import type { RawTensors } from "../engine/tensor.js";
import { moved } from "./rpc.js";

/** Transfers tensors to another thread: a copy would keep the GPU, or other requests, waiting. */
export const moveTensors = (tensors: RawTensors) =>
  moved(
    tensors,
    Object.values(tensors).map(({ data }) => data.buffer as ArrayBuffer),
  );
