import { fromHalf } from "../../base/numbers.js";
import { ATTRIBUTE, NODE, TENSOR } from "./field-numbers.js";
import type { ByteSpan, ProtoReader } from "./protobuf.js";

/** Divisors and the weights of a mean are far smaller. */
const MAX_BYTES = 4096;

// The type codes of onnx.proto.
const [FLOAT32, FLOAT16] = [1, 10];

const DECODERS: Record<number, [bytes: number, decode: (buffer: ArrayBuffer) => ArrayLike<number | bigint>]> = {
  [FLOAT32]: [4, (buffer) => new Float32Array(buffer)],
  6: [4, (buffer) => new Int32Array(buffer)],
  7: [8, (buffer) => new BigInt64Array(buffer)],
  [FLOAT16]: [2, (buffer) => Array.from(new Uint16Array(buffer), fromHalf)],
  11: [8, (buffer) => new Float64Array(buffer)],
};

const isSmall = ({ start, end }: ByteSpan) => end > start && end - start <= MAX_BYTES;

async function decodeNumbers(reader: ProtoReader, span: ByteSpan, type: number): Promise<number[] | undefined> {
  const [bytes, decode] = DECODERS[type] ?? [];
  if (!decode || (span.end - span.start) % bytes !== 0) return undefined;
  return Array.from(decode(Uint8Array.from(await reader.bytes(span)).buffer), Number);
}

async function readTensor(reader: ProtoReader, tensor: ByteSpan): Promise<number[] | undefined> {
  const type = (await reader.field(tensor, TENSOR.type))?.value ?? 0;
  const { raw, floats, doubles, int32s, int64s } = TENSOR;
  const [data, ...more] = await reader.fields(tensor, raw, floats, doubles, int32s, int64s);
  if (!data || more.length > 0 || !isSmall(data)) return undefined;
  if (data.number !== int32s && data.number !== int64s) return decodeNumbers(reader, data, type);
  const integers = await reader.integers(data);
  return type === FLOAT16 ? integers.map(fromHalf) : integers;
}

/** The values of a Constant or ConstantOfShape node, when they are few. */
export async function readConstantNode(reader: ProtoReader, node: ByteSpan): Promise<number[] | undefined> {
  const attribute = await reader.field(node, NODE.attribute);
  const [value] = attribute ? await reader.fields(attribute, ATTRIBUTE.float, ATTRIBUTE.integer, ATTRIBUTE.tensor) : [];
  if (!value) return undefined;
  if (value.number === ATTRIBUTE.integer) return [value.value];
  if (value.number === ATTRIBUTE.tensor) return readTensor(reader, value);
  return isSmall(value) ? decodeNumbers(reader, value, FLOAT32) : undefined;
}

/** Returns a function that reads a small initializer's values by its name. */
export function createWeightReader(reader: ProtoReader, initializers: ByteSpan[]) {
  const unread = initializers.filter(isSmall);
  const tensors = new Map<string, ByteSpan>();
  return async (name: string): Promise<number[] | undefined> => {
    for (const span of unread.splice(0)) tensors.set(await reader.text(await reader.field(span, TENSOR.name)), span);
    const tensor = tensors.get(name);
    return tensor && readTensor(reader, tensor);
  };
}
