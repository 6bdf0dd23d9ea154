// Converts between the stages' planar float32 (CHW), and a graph's data types and axis orders.
import type { Size } from "../geo/grid.js";
import type { InputAxis, InputBinding, TensorType } from "../model/model.js";
import { toHalf, widenHalves } from "./half.js";
import { finishResize } from "./resize.js";
import type { RawData, RawTensor, RawTensors, Tensor, Tensors } from "./tensor.js";

const ARRAYS = {
  float16: Uint16Array,
  float32: Float32Array,
  float64: Float64Array,
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  bool: Uint8Array,
};

export function allocate(type: TensorType, length: number): RawData {
  return new ARRAYS[type](length);
}

/** How many floats a tile's planes hold. */
export function countTileValues(bindings: InputBinding[], { width, height }: Size): number {
  return bindings.reduce((sum, { times, channels }) => sum + times * channels * width * height, 0);
}

/** A tile's planes as the graph's inputs. Where nothing needs changing, they share the planes' memory. */
export function toInputs(bindings: InputBinding[], { width, height }: Size, planes: Float32Array): RawTensors {
  const pixels = width * height;
  let start = 0;
  const entries = bindings.map(({ name, type, axes, times, channels }) => {
    const sizes: Record<InputAxis, number> = { batch: 1, time: times, band: channels, height, width, pixel: pixels };
    const strides = { batch: 0, time: channels * pixels, band: pixels, height: width, width: 1, pixel: 1 };
    const own = planes.subarray(start, start + times * channels * pixels);
    start += own.length;
    const [dims, steps] = [sizes, strides].map((byAxis) => axes.map((axis) => byAxis[axis]));
    return [name, { type, dims, data: cast(gather(own, dims, steps), type) }];
  });
  return Object.fromEntries(entries);
}

/** The values of a tensor whose axes lie `strides` apart in `source`, in row-major order. */
export function gather(source: Float32Array, dims: number[], strides: number[], origin = 0): Float32Array {
  const inOrder = dims.every(
    (size, axis) => size === 1 || strides[axis] === dims.slice(axis + 1).reduce((a, b) => a * b, 1),
  );
  if (inOrder) return source;
  const target = new Float32Array(source.length);
  let count = 0;
  const walk = (axis: number, from: number) => {
    const [size, stride] = [dims[axis], strides[axis]];
    if (axis < dims.length - 1) for (let i = 0; i < size; i++) walk(axis + 1, from + i * stride);
    else for (let i = 0; i < size; i++) target[count++] = source[from + i * stride];
  };
  walk(0, origin);
  return target;
}

/** Integers are rounded and clamped to their type's range, like OpenCV's saturate_cast. */
export function cast(values: Float32Array, type: TensorType): RawData {
  if (type === "float32") return values;
  if (type === "float64") return new Float64Array(values);
  if (type === "uint8") return new Uint8Array(new Uint8ClampedArray(values).buffer);
  const data = allocate(type, values.length);
  const range = 2 ** Math.min(53, 8 * data.BYTES_PER_ELEMENT);
  const low = type.startsWith("int") ? -range / 2 : 0;
  const whole = (value: number) => Math.min(Math.max(Math.round(value) || 0, low), low + range - 1);
  if (data instanceof BigInt64Array || data instanceof BigUint64Array) {
    for (let i = 0; i < values.length; i++) data[i] = BigInt(whole(values[i]));
  } else {
    const convert = type === "float16" ? toHalf : whole;
    for (let i = 0; i < values.length; i++) data[i] = convert(values[i]);
  }
  return data;
}

/** The outputs of the original graph, whatever a rewrite has moved out of it. */
export function fromOutputs(outputs: RawTensors): Tensors {
  return Object.fromEntries(Object.entries(outputs).map(([name, raw]) => [name, finishResize(fromOutput(raw))]));
}

/** One output, which may still have to be resized. */
export function fromOutput(raw: RawTensor): Tensor {
  return { shape: [...raw.dims], data: widen(raw), resize: raw.resize };
}

function widen({ type, data }: RawTensor): Tensor["data"] {
  if (data instanceof Float32Array || data instanceof Int32Array) return data;
  if (data instanceof BigInt64Array || data instanceof BigUint64Array) {
    const words = new Int32Array(data.buffer, data.byteOffset, 2 * data.length);
    const low = new Int32Array(data.length);
    for (let i = 0; i < low.length; i++) low[i] = words[2 * i];
    return low;
  }
  if (type === "float16" && data instanceof Uint16Array) return widenHalves(data);
  return type.startsWith("float") ? new Float32Array(data) : new Int32Array(data);
}
