// NumPy's .npy format. By hand, because the readers on npm leave out byte orders or Fortran order, or trust the shape.

import { isRecord } from "../base/json.js";
import { gather } from "../engine/convert.js";
import { widenHalves } from "../engine/half.js";
import { InferError } from "../errors.js";
import { parseLiteral } from "../model/metadata/literal.js";
import { showShape, showValue } from "../model/report.js";

/** In row-major order, and in the 32-bit floats that a run computes in. */
export interface NumpyArray {
  shape: number[];
  data: Float32Array;
}

const MAGIC = "\x93NUMPY";
const MAX_HEADER_BYTES = 65_536;
const MAX_RANK = 32;
const MAX_VALUES = 2 ** 28;

/** By NumPy's kind and width in bytes. Halves are read as their bits. */
const READERS = new Map<string, (view: DataView, at: number, little: boolean) => number>([
  ["b1", (view, at) => Number(view.getUint8(at) !== 0)],
  ["u1", (view, at) => view.getUint8(at)],
  ["i1", (view, at) => view.getInt8(at)],
  ["u2", (view, at, little) => view.getUint16(at, little)],
  ["i2", (view, at, little) => view.getInt16(at, little)],
  ["u4", (view, at, little) => view.getUint32(at, little)],
  ["i4", (view, at, little) => view.getInt32(at, little)],
  ["u8", (view, at, little) => Number(view.getBigUint64(at, little))],
  ["i8", (view, at, little) => Number(view.getBigInt64(at, little))],
  ["f2", (view, at, little) => view.getUint16(at, little)],
  ["f4", (view, at, little) => view.getFloat32(at, little)],
  ["f8", (view, at, little) => view.getFloat64(at, little)],
]);

export const isNpy = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(0, MAGIC.length)) === MAGIC;

const countValues = (shape: number[]): number => shape.reduce((product, size) => product * size, 1);

/** Row-major strides, in values. */
export const computeStrides = (shape: number[]): number[] => shape.map((_, axis) => countValues(shape.slice(axis + 1)));

function refuse(name: string, found: string): never {
  throw new InferError("item", `${name} ${found}.`, { hint: "Save one array of numbers with numpy.save." });
}

function readHeader(view: DataView, name: string): { header: Record<string, unknown>; end: number } {
  if (view.byteLength < 12) refuse(name, "is cut short");
  const version = view.getUint8(6);
  if (version < 1 || version > 3) refuse(name, `is of .npy version ${version}; expected 1, 2 or 3`);
  const [start, length] = version === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  if (length > MAX_HEADER_BYTES) refuse(name, `has a header of ${length} bytes; the limit is ${MAX_HEADER_BYTES}`);
  if (start + length > view.byteLength) refuse(name, "is cut short");
  const text = new TextDecoder().decode(new Uint8Array(view.buffer, view.byteOffset + start, length));
  // Python ends its tuples with a comma, and Python 2 its long integers with an L.
  const header = parseLiteral(text.trim().replace(/, ?(?=[)}])|(?<=\d)L/g, ""));
  return isRecord(header) ? { header, end: start + length } : refuse(name, "has a damaged header");
}

/** `name` is for messages. Nothing is allocated until the file is known to hold what its header claims. */
export function readNpy(bytes: Uint8Array, name: string): NumpyArray {
  if (!isNpy(bytes)) refuse(name, "is not a .npy file (archives such as .npz and .pt, and pickles, are not read)");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { header, end } = readHeader(view, name);
  const { descr, shape, fortran_order: fortran } = header;

  const [, order, type = ""] = /^([<>|=]?)(\w+)$/.exec(typeof descr === "string" ? descr : "") ?? [];
  if (type.startsWith("O")) refuse(name, "holds pickled Python objects, which are never loaded");
  const read =
    READERS.get(type) ?? refuse(name, `has the type ${showValue(descr)}; expected integers, floats or booleans`);
  const sized = Array.isArray(shape) && shape.every((size) => Number.isSafeInteger(size) && size > 0);
  if (!sized || shape.length > MAX_RANK) refuse(name, `has the shape ${showValue(shape)}; expected sizes of 1 or more`);
  if (typeof fortran !== "boolean") refuse(name, "has a damaged header");

  const count = countValues(shape);
  const width = Number(type[1]);
  if (count * width > bytes.length - end)
    refuse(name, `is cut short: ${showShape(shape)} takes ${count * width} bytes, and it has ${bytes.length - end}`);
  if (count > MAX_VALUES) throw new InferError("limit", `${name} has ${count} values; the limit is ${MAX_VALUES}.`);

  const stored = type === "f2" ? new Uint16Array(count) : new Float32Array(count);
  const little = order !== ">";
  for (let i = 0; i < count; i++) stored[i] = read(view, end + i * width, little);
  const data = stored instanceof Uint16Array ? widenHalves(stored) : stored;
  return { shape, data: fortran ? gather(data, shape, computeStrides(shape.toReversed()).reverse()) : data };
}
