// TIFF's image file directories (IFDs). The geotiff package takes 80 ms to load in each worker, and misreads the
// large offset tables of big-endian files.

import { toUint8Array } from "../bytes.js";
import { checkLimit, damaged } from "../errors.js";
import type { FormatInput } from "../format.js";
import { TAGS, type TagName } from "./tags.js";

/** A pyramid with masks has some forty. */
const MAX_DIRECTORIES = 1024;
const MAX_TAGS = 4096;
/** For a tag that is read whole. Tables of offsets are not. */
const MAX_TAG_BYTES = 16 << 20;
/** The palette of a 16-bit image has 196,608. */
const MAX_TAG_VALUES = 1 << 18;
/** The values of a long table that are read together. */
const RUN = 256;

interface FieldType {
  size: number;
  get(view: DataView, at: number, littleEndian: boolean): number;
}

const UINT8: FieldType = { size: 1, get: (view, at) => view.getUint8(at) };
const UINT16: FieldType = { size: 2, get: (view, at, little) => view.getUint16(at, little) };
const UINT32: FieldType = { size: 4, get: (view, at, little) => view.getUint32(at, little) };
const UINT64: FieldType = { size: 8, get: (view, at, little) => Number(view.getBigUint64(at, little)) };
const FLOAT32: FieldType = { size: 4, get: (view, at, little) => view.getFloat32(at, little) };
const FLOAT64: FieldType = { size: 8, get: (view, at, little) => view.getFloat64(at, little) };

/** No tag that we read holds negative integers, so the signed types are read as unsigned. */
const INTEGER_TYPES: Record<number, FieldType> = {
  1: UINT8,
  2: UINT8,
  3: UINT16,
  4: UINT32,
  6: UINT8,
  7: UINT8,
  8: UINT16,
  9: UINT32,
  16: UINT64,
  17: UINT64,
};
const ALL_TYPES: Record<number, FieldType> = { ...INTEGER_TYPES, 11: FLOAT32, 12: FLOAT64 };
const REAL_TAGS = [
  TAGS.ModelPixelScale,
  TAGS.ModelTiepoint,
  TAGS.ModelTransformation,
  TAGS.GeoDoubleParams,
  TAGS.RpcCoefficients,
];

interface IfdEntry {
  type: FieldType;
  count: number;
  /** Where its values are in the file. */
  offset: number;
}

/** The tags of one image. Values are read lazily. An absent tag has a count of 0. */
export class Ifd {
  constructor(
    readonly file: Pick<FormatInput, "source" | "peek">,
    readonly littleEndian: boolean,
    private readonly fields: Map<number, IfdEntry>,
  ) {}

  count(tag: TagName): number {
    return this.fields.get(TAGS[tag])?.count ?? 0;
  }

  async number(tag: TagName, index = 0): Promise<number | undefined> {
    const entry = this.fields.get(TAGS[tag]);
    if (!entry || index >= entry.count) return undefined;
    const { type, offset } = entry;
    return type.get(await this.file.peek(offset + index * type.size, type.size), 0, this.littleEndian);
  }

  /** Some values of a table that may be too long to read whole. The indices are within it. */
  async pick(tag: TagName, indices: number[]): Promise<number[]> {
    const { type, count, offset } = this.fields.get(TAGS[tag]) as IfdEntry;
    const runs = [...new Set(indices.map((index) => index - (index % RUN)))];
    const views = await Promise.all(
      runs.map((first) => this.file.peek(offset + first * type.size, Math.min(RUN, count - first) * type.size)),
    );
    const viewAt = new Map(runs.map((first, position) => [first, views[position]]));
    return indices.map((index) =>
      type.get(viewAt.get(index - (index % RUN)) as DataView, (index % RUN) * type.size, this.littleEndian),
    );
  }

  async numbers(tag: TagName, limit = MAX_TAG_VALUES): Promise<number[]> {
    const entry = this.fields.get(TAGS[tag]);
    if (!entry) return [];
    const { type, count } = entry;
    checkLimit(this.file.source.href, `values in its ${tag} tag`, count, limit);
    const view = await this.read(tag, entry);
    return Array.from({ length: count }, (_, index) => type.get(view, index * type.size, this.littleEndian));
  }

  async bytes(tag: TagName): Promise<Uint8Array> {
    const entry = this.fields.get(TAGS[tag]);
    return entry ? toUint8Array(await this.read(tag, entry)) : new Uint8Array(0);
  }

  async text(tag: TagName): Promise<string> {
    return this.count(tag) > 0 ? new TextDecoder().decode((await this.bytes(tag)).slice()).replaceAll("\0", "") : "";
  }

  private read(tag: TagName, { type, count, offset }: IfdEntry): Promise<DataView> {
    checkLimit(this.file.source.href, `bytes in its ${tag} tag`, count * type.size, MAX_TAG_BYTES);
    return this.file.peek(offset, count * type.size);
  }
}

/** Every directory of a TIFF or BigTIFF, up to the limit, in order. There is at least one. */
export async function readIfds(file: Ifd["file"]): Promise<Ifd[]> {
  const { peek, source } = file;
  const header = await peek(0, 4);
  const little = header.getUint8(0) === "I".charCodeAt(0);
  const big = header.getUint16(2, little) === 43;
  const pointer = big ? UINT64 : UINT32;
  const counter = big ? UINT64 : UINT16;
  const entrySize = 4 + 2 * pointer.size;
  const numberAt = async (type: FieldType, at: number) => type.get(await peek(at, type.size), 0, little);

  const directories: Ifd[] = [];
  const seen = new Set<number>();
  let next = await numberAt(pointer, pointer.size);
  while (next !== 0 && !seen.has(next) && directories.length < MAX_DIRECTORIES) {
    seen.add(next);
    const entries = await numberAt(counter, next);
    checkLimit(source.href, "tags in one directory", entries, MAX_TAGS);
    const start = next + counter.size;
    const view = await peek(start, entries * entrySize + pointer.size);
    const fields = new Map<number, IfdEntry>();
    for (let at = 0; at < entries * entrySize; at += entrySize) {
      const tag = view.getUint16(at, little);
      const type = (REAL_TAGS.includes(tag) ? ALL_TYPES : INTEGER_TYPES)[view.getUint16(at + 2, little)];
      if (!type || fields.has(tag)) continue;
      const count = pointer.get(view, at + 4, little);
      // Small values are stored inline, instead of a pointer.
      const value = at + 4 + pointer.size;
      const offset = count * type.size <= pointer.size ? start + value : pointer.get(view, value, little);
      fields.set(tag, { type, count, offset });
    }
    directories.push(new Ifd(file, little, fields));
    next = pointer.get(view, entries * entrySize, little);
  }
  if (directories.length === 0) throw damaged(source.href, "it has no image directory (IFD), and may be unfinished");
  return directories;
}
