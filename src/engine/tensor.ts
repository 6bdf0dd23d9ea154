/** A model's output for one tile. */
export interface Tensor {
  /** With a batch axis of 1 where the graph has one. */
  shape: number[];
  /** Floats of any width come as float32; integers of any width, and booleans, as int32. */
  data: Float32Array | Int32Array;
}

/** Outputs by name. */
export type Tensors = Record<string, Tensor>;
