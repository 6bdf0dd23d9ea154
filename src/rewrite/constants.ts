// Weights and other constants, wherever a file keeps them: in initializers, Constant nodes or external files.
import { create } from "@bufbuild/protobuf";
import {
  TensorProto_DataType as DataType,
  type NodeProto,
  type TensorProto,
  TensorProto_DataLocation,
  TensorProtoSchema,
} from "onnx-buf";
import { widenHalves } from "../engine/half.js";
import { type EditableGraph, findProducer } from "./graph.js";

/** A Uint16Array holds the bits of float16 values, and a list of numbers is int64. */
export type ConstantData = Float32Array | Uint16Array | Uint8Array | Int8Array | Int32Array | number[];

export const countValues = (dims: number[]): number => dims.reduce((count, length) => count * length, 1);

function getDataType(data: ConstantData): DataType {
  if (Array.isArray(data)) return DataType.INT64;
  if (data instanceof Float32Array) return DataType.FLOAT;
  if (data instanceof Uint16Array) return DataType.FLOAT16;
  if (data instanceof Int32Array) return DataType.INT32;
  return data instanceof Int8Array ? DataType.INT8 : DataType.UINT8;
}

export function toTensor(name: string, data: ConstantData, dims = [data.length]): TensorProto {
  const { buffer, byteOffset, byteLength } = Array.isArray(data) ? BigInt64Array.from(data, BigInt) : data;
  const rawData = new Uint8Array(buffer as ArrayBuffer, byteOffset, byteLength);
  return create(TensorProtoSchema, { name, dims: dims.map(BigInt), dataType: getDataType(data), rawData });
}

function readConstantNode({ attribute: [value] }: NodeProto): TensorProto | undefined {
  if (value?.name === "value_int") return toTensor("", [Number(value.i)], []);
  if (value?.name === "value_ints") return toTensor("", value.ints.map(Number));
  if (value?.name === "value_float") return toTensor("", Float32Array.of(value.f), []);
  return value?.name === "value_floats" ? toTensor("", Float32Array.from(value.floats)) : value?.t;
}

/** Undefined for a tensor that is computed. PyTorch shares equal weights through Identity nodes, which are followed. */
export function findConstant(graph: EditableGraph, name: string): TensorProto | undefined {
  // A set, so that the walk ends even in a damaged graph with a cycle.
  const aliases = new Set([name]);
  for (const alias of aliases) {
    const node = findProducer(graph, alias, "Constant", "Identity");
    if (!node) return graph.initializers.get(alias);
    if (node.opType === "Constant") return readConstantNode(node);
    aliases.add(node.input[0]);
  }
  return undefined;
}

/** A copy, as a view of the file may not be aligned. Undefined when the values are in a typed field. */
function copyBytes({ externalData }: EditableGraph, tensor: TensorProto, length: number): ArrayBuffer | undefined {
  if (tensor.dataLocation !== TensorProto_DataLocation.EXTERNAL)
    return tensor.rawData.length > 0 ? new Uint8Array(tensor.rawData).buffer : undefined;
  const { location, offset = 0 } = Object.fromEntries(tensor.externalData.map(({ key, value }) => [key, value]));
  const file = Object.hasOwn(externalData, location) ? externalData[location] : new Uint8Array();
  return new Uint8Array(file.subarray(Number(offset), Number(offset) + length)).buffer;
}

type TypedValues = Float32Array | Float64Array | Uint16Array | Uint8Array | Int8Array | Int32Array | BigInt64Array;

interface ArrayKind {
  new (buffer: ArrayBuffer): TypedValues;
  BYTES_PER_ELEMENT: number;
}

/** Each type's array, and how to make one from the field that holds its values when they are not raw. */
const ARRAYS: Partial<Record<DataType, [ArrayKind, (tensor: TensorProto) => TypedValues]>> = {
  [DataType.FLOAT]: [Float32Array, ({ floatData }) => Float32Array.from(floatData)],
  [DataType.DOUBLE]: [Float64Array, ({ doubleData }) => Float64Array.from(doubleData)],
  [DataType.FLOAT16]: [Uint16Array, ({ int32Data }) => Uint16Array.from(int32Data)],
  [DataType.UINT8]: [Uint8Array, ({ int32Data }) => Uint8Array.from(int32Data)],
  [DataType.INT8]: [Int8Array, ({ int32Data }) => Int8Array.from(int32Data)],
  [DataType.INT32]: [Int32Array, ({ int32Data }) => Int32Array.from(int32Data)],
  [DataType.INT64]: [BigInt64Array, ({ int64Data }) => BigInt64Array.from(int64Data)],
};

/** With float16 widened. Undefined for a rare type, and for a tensor that lacks some of its values. */
export function readValues(graph: EditableGraph, tensor: TensorProto): Exclude<TypedValues, Uint16Array> | undefined {
  const known = ARRAYS[tensor.dataType as DataType];
  if (!known) return undefined;
  const [Values, fromField] = known;
  const count = countValues(tensor.dims.map(Number));
  const bytes = copyBytes(graph, tensor, count * Values.BYTES_PER_ELEMENT);
  if (bytes && bytes.byteLength !== count * Values.BYTES_PER_ELEMENT) return undefined;
  const values = bytes ? new Values(bytes) : fromField(tensor);
  if (values.length !== count) return undefined;
  return values instanceof Uint16Array ? widenHalves(values) : values;
}

/** A float32 constant, and no other. */
export function readFloats(graph: EditableGraph, name: string): { dims: number[]; data: Float32Array } | undefined {
  const tensor = findConstant(graph, name);
  const data = tensor?.dataType === DataType.FLOAT && readValues(graph, tensor);
  return tensor && data instanceof Float32Array ? { dims: tensor.dims.map(Number), data } : undefined;
}

/** Enough for any shape, scales, axes or pads. */
const FEW_VALUES = 64;

/** A small constant of any numeric type. */
export function readNumbers(graph: EditableGraph, name: string): number[] | undefined {
  const tensor = findConstant(graph, name);
  const values = tensor && countValues(tensor.dims.map(Number)) <= FEW_VALUES && readValues(graph, tensor);
  return values ? Array.from<number | bigint, number>(values, Number) : undefined;
}
