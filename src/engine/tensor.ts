import type { Size } from "../geo/grid.js";
import type { TensorType } from "../model/model.js";

/** Linear, by one of ONNX's coordinate transformations, or else to the nearest pixel. */
export type ResizeMethod = "half_pixel" | "pytorch_half_pixel" | "align_corners" | "asymmetric" | "nearest";

/** A last Resize that was moved out of the graph, and has yet to be done to a tensor's last two axes. */
export interface PendingResize extends Size {
  method: ResizeMethod;
}

/** A model's output for one tile. */
export interface Tensor {
  /** With a batch axis of 1 where the graph has one. */
  shape: number[];
  /** Floats of any width come as float32; integers of any width, and booleans, as int32. */
  data: Float32Array | Int32Array;
  /** Only a decoder that `resizes` ever sees it set. */
  resize?: PendingResize;
}

/** Outputs by name. */
export type Tensors = Record<string, Tensor>;

export type RawData =
  | Float32Array
  | Float64Array
  | Int8Array
  | Int16Array
  | Int32Array
  | BigInt64Array
  | Uint8Array
  | Uint16Array
  | Uint32Array
  | BigUint64Array;

/** `byte * gain + bias`, for each channel. */
export type ByteScaling = { gain: number; bias: number }[];

/** A tensor as ONNX Runtime takes and gives it. float16 is held as its bits. */
export interface RawTensor {
  type: TensorType;
  dims: readonly number[];
  data: RawData;
  /** Set for an input that has no batch axis: only tiles with the same values in it can share a batch. */
  shared?: boolean;
  /** Set for an input whose bytes stand for the floats that the graph takes. */
  scaling?: ByteScaling;
  /** Set for an output that is not yet of the original graph's size. */
  resize?: PendingResize;
}

export type RawTensors = Record<string, RawTensor>;

/** Runs a model on one tile's tensors, which are borrowed until it settles. `signal` drops a tile that still waits. */
export type Infer = (inputs: RawTensors, signal?: AbortSignal) => Promise<RawTensors>;
