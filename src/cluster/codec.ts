// Plain data with typed arrays, as bytes for a disk or a queue. Not `v8.serialize`: its format is only backward
// compatible, and a shard or a worker may run a newer Node than the one that reads its blocks. CBOR would do, but this
// format is released, so its reader must stay either way.
//
//   "MLMI"  u32 format  SHA-256 of all that follows  deflate(u32 length, JSON, the arrays' bytes)
//
// Numbers are little-endian. In the JSON every array starts with a tag that says what it stands for.
import { createHash } from "node:crypto";
import { promisify } from "node:util";
import zlib from "node:zlib";
import { InferError } from "../errors.js";

const MAGIC = "MLMI";
const FORMAT = 1;
const DIGEST_AT = 8;
const BODY_AT = 40;
/** Thirty times what a block is planned to hold. */
const MAX_BYTES = 2 ** 30;
const MAX_DEPTH = 1000;
/** This much is compressed as a test: most of a float raster is noise, which takes long to shrink by nothing. */
const TRIAL_BYTES = 16 * 1024;
const WORTHWHILE = 0.8;

const ARRAYS = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};

const deflate = promisify(zlib.deflateRaw);
const inflate = promisify(zlib.inflateRaw);
const sha256 = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest();
const damaged = (reason: string, cause?: unknown) =>
  new InferError("checksum", `The stored data ${reason}.`, { cause });

function flatten(root: unknown): { tree: unknown; arrays: Uint8Array[] } {
  const arrays: Uint8Array[] = [];
  const numbers = new Map<object, number>();

  function visit(value: unknown): unknown {
    if (value === undefined) return ["undefined"];
    if (Object.is(value, -0)) return ["number", "-0"];
    if (typeof value === "number") return Number.isFinite(value) ? value : ["number", String(value)];
    if (typeof value !== "object" || value === null) return value;
    if (numbers.has(value)) return ["same", numbers.get(value)];
    const node = visitObject(value);
    numbers.set(value, numbers.size);
    return node;
  }

  function visitObject(value: object): unknown {
    if (Array.isArray(value)) return ["list", Array.from(value, visit)];
    if (Object.getPrototypeOf(value) === Object.prototype)
      return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, visit(entry)]));
    const kind = Object.entries(ARRAYS).find(([, Kind]) => value instanceof Kind)?.[0];
    if (!kind) throw new InferError("internal", `${Object.prototype.toString.call(value)} cannot be stored.`);
    const { buffer, byteOffset, byteLength, length } = value as Uint8Array;
    arrays.push(new Uint8Array(buffer, byteOffset, byteLength));
    return [kind, length];
  }

  return { tree: visit(root), arrays };
}

function rebuild(tree: unknown, bytes: Uint8Array): unknown {
  const objects: object[] = [];
  let at = 0;

  function visit(node: unknown, depth: number): unknown {
    if (typeof node !== "object" || node === null) return node;
    if (depth > MAX_DEPTH) throw damaged(`is nested more than ${MAX_DEPTH} deep`);
    if (!Array.isArray(node))
      return number(Object.fromEntries(Object.entries(node).map(([key, entry]) => [key, visit(entry, depth + 1)])));
    const [tag, content] = node;
    if (tag === "undefined") return undefined;
    if (tag === "number" && typeof content === "string") return Number(content);
    if (tag === "same" && Number.isInteger(content) && objects[content]) return objects[content];
    if (tag === "list" && Array.isArray(content)) return number(content.map((entry) => visit(entry, depth + 1)));
    if (typeof tag !== "string" || !Object.hasOwn(ARRAYS, tag)) throw damaged("holds a value of no known kind");
    return number(nextArray(ARRAYS[tag as keyof typeof ARRAYS], content));
  }

  function number(object: object): object {
    objects.push(object);
    return object;
  }

  function nextArray(Kind: (typeof ARRAYS)[keyof typeof ARRAYS], length: number): object {
    if (!Number.isInteger(length) || length < 0 || at + length * Kind.BYTES_PER_ELEMENT > bytes.length)
      throw damaged("claims an array that it does not hold");
    const array = new Kind(length);
    new Uint8Array(array.buffer).set(bytes.subarray(at, at + array.byteLength));
    at += array.byteLength;
    return array;
  }

  return visit(tree, 0);
}

function chooseLevel(body: Buffer): number {
  if (body.length < 8 * TRIAL_BYTES) return 1;
  const trial = body.subarray(body.length >> 1, (body.length >> 1) + TRIAL_BYTES);
  return zlib.deflateRawSync(trial, { level: 1 }).length < WORTHWHILE * TRIAL_BYTES ? 1 : 0;
}

export async function pack(value: unknown): Promise<Buffer> {
  const { tree, arrays } = flatten(value);
  const json = Buffer.from(JSON.stringify(tree));
  const body = Buffer.concat([Buffer.alloc(4), json, ...arrays]);
  if (body.length > MAX_BYTES) {
    throw new InferError("limit", `A block's result is ${body.length} bytes, and the limit is ${MAX_BYTES}.`, {
      hint: "Use a smaller --tile-size.",
    });
  }
  body.writeUInt32LE(json.length);
  const packed = await deflate(body, { level: chooseLevel(body) });
  const header = Buffer.alloc(DIGEST_AT, MAGIC);
  header.writeUInt32LE(FORMAT, MAGIC.length);
  return Buffer.concat([header, sha256(packed), packed]);
}

/** Throws a `checksum` error for anything but what `pack` gave. */
export async function unpack(stored: Uint8Array): Promise<unknown> {
  const bytes = Buffer.from(stored.buffer, stored.byteOffset, stored.length);
  if (bytes.length < BODY_AT || bytes.toString("latin1", 0, MAGIC.length) !== MAGIC) throw damaged("has no header");
  const format = bytes.readUInt32LE(MAGIC.length);
  if (format !== FORMAT) throw damaged(`is in format ${format}, and this version reads format ${FORMAT}`);
  const packed = bytes.subarray(BODY_AT);
  if (!sha256(packed).equals(bytes.subarray(DIGEST_AT, BODY_AT))) throw damaged("does not match its checksum");
  try {
    const body = await inflate(packed, { maxOutputLength: MAX_BYTES, chunkSize: 256 * 1024 });
    const end = body.length < 4 ? Infinity : 4 + body.readUInt32LE(0);
    if (end > body.length) throw damaged("is cut short");
    return rebuild(JSON.parse(body.toString("utf8", 4, end)), body.subarray(end));
  } catch (error) {
    throw error instanceof InferError ? error : damaged("cannot be unpacked", error);
  }
}
