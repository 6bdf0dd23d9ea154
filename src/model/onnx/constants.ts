import { fromHalf } from "../../base/numbers.js";
import { ATTRIBUTE, NODE, TENSOR } from "./field-numbers.js";
import type { Span, Walker } from "./protobuf.js";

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

const isSmall = ({ start, end }: Span) => end > start && end - start <= MAX_BYTES;

async function decodeNumbers(walker: Walker, span: Span, type: number): Promise<number[] | undefined> {
  const [bytes, decode] = DECODERS[type] ?? [];
  if (!decode || (span.end - span.start) % bytes !== 0) return undefined;
  return Array.from(decode(Uint8Array.from(await walker.bytes(span)).buffer), Number);
}

async function readTensor(walker: Walker, tensor: Span): Promise<number[] | undefined> {
  const type = (await walker.field(tensor, TENSOR.type))?.value ?? 0;
  const { raw, floats, doubles, int32s, int64s } = TENSOR;
  const [data, ...more] = await walker.fields(tensor, raw, floats, doubles, int32s, int64s);
  if (!data || more.length > 0 || !isSmall(data)) return undefined;
  if (data.number !== int32s && data.number !== int64s) return decodeNumbers(walker, data, type);
  const integers = await walker.integers(data);
  return type === FLOAT16 ? integers.map(fromHalf) : integers;
}

/** The values of a Constant or ConstantOfShape node, when they are few. */
export async function readConstantNode(walker: Walker, node: Span): Promise<number[] | undefined> {
  const attribute = await walker.field(node, NODE.attribute);
  const [value] = attribute ? await walker.fields(attribute, ATTRIBUTE.float, ATTRIBUTE.integer, ATTRIBUTE.tensor) : [];
  if (!value) return undefined;
  if (value.number === ATTRIBUTE.integer) return [value.value];
  if (value.number === ATTRIBUTE.tensor) return readTensor(walker, value);
  return isSmall(value) ? decodeNumbers(walker, value, FLOAT32) : undefined;
}

/** Returns a function that reads a small initializer's values by its name. */
export function createWeightReader(walker: Walker, initializers: Span[]) {
  const unread = initializers.filter(isSmall);
  const tensors = new Map<string, Span>();
  return async (name: string): Promise<number[] | undefined> => {
    for (const span of unread.splice(0)) tensors.set(await walker.text(await walker.field(span, TENSOR.name)), span);
    const tensor = tensors.get(name);
    return tensor && readTensor(walker, tensor);
  };
}
