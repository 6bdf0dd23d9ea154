/**
 * Walks protobuf messages in a file. By hand, because protobuf libraries decode a whole message in memory, and an ONNX
 * file is almost all weights that need only be stepped over.
 */

import { InferError } from "../../errors.js";
import type { ByteSource } from "../../io/io.js";

/** How much is read at once: a little behind too, since nodes are read from the last to the first. */
const WINDOW = 1 << 18;
const LOOK_BACK = 1 << 14;
/** A longer span is quicker to walk than to search. */
const MAX_SEARCHED = 2048;
/** A tag and a length or value, at their longest. */
const MAX_HEADER_BYTES = 20;
const MAX_FIELDS = 2_000_000;
const MAX_TEXT_BYTES = 1 << 24;

export interface ByteSpan {
  start: number;
  end: number;
}

/** `value` is that of an integer field, and the span that of a string or message. */
export interface WireField extends ByteSpan {
  number: number;
  value: number;
}

export function malformed(what: string): never {
  throw new InferError("model", what);
}

export class ProtoReader {
  readonly #source: Pick<ByteSource, "size" | "read">;
  readonly #decoder = new TextDecoder();
  #bytes: Uint8Array = new Uint8Array(0);
  #offset = 0;
  #at = 0;
  #kept = 0;

  constructor(source: Pick<ByteSource, "size" | "read">) {
    this.#source = source;
  }

  /** The fields of a message that have one of these numbers, in order. */
  async fields({ start, end }: ByteSpan, ...wanted: number[]): Promise<WireField[]> {
    const found: WireField[] = [];
    for (let position = start; position < end; ) {
      if (!this.#holds(position, Math.min(MAX_HEADER_BYTES, end - position))) await this.#load(position, WINDOW);
      this.#at = position - this.#offset;
      const tag = this.#varint();
      const [number, wireType] = [Math.floor(tag / 8), tag % 8];
      if (number < 1 || ![0, 1, 2, 5].includes(wireType)) malformed(`byte ${position} starts no field`);
      const value = wireType === 0 || wireType === 2 ? this.#varint() : 0;
      const length = wireType === 2 ? value : wireType === 1 ? 8 : wireType === 5 ? 4 : 0;
      const from = this.#offset + this.#at;
      if (length < 0 || from + length > end) malformed(`it is truncated or damaged at byte ${position}`);
      position = from + length;
      if (!wanted.includes(number)) continue;
      if (++this.#kept > MAX_FIELDS) malformed(`it has more fields than the limit of ${MAX_FIELDS}`);
      found.push({ number, value, start: from, end: position });
    }
    return found;
  }

  /** The last field of this number: the one that counts, where a message has only one. */
  async field(span: ByteSpan | undefined, number: number): Promise<WireField | undefined> {
    return span && (await this.fields(span, number)).at(-1);
  }

  async text(span: ByteSpan | undefined): Promise<string> {
    if (!span) return "";
    const length = span.end - span.start;
    if (length > MAX_TEXT_BYTES) malformed(`it has a text of ${length} bytes, over the limit of ${MAX_TEXT_BYTES}`);
    return this.#decoder.decode(await this.bytes(span));
  }

  async bytes({ start, end }: ByteSpan): Promise<Uint8Array> {
    if (!this.#holds(start, end - start)) await this.#load(start, Math.max(end - start, WINDOW));
    return this.#bytes.subarray(start - this.#offset, end - this.#offset);
  }

  /** A packed list of integers. */
  async integers(span: ByteSpan): Promise<number[]> {
    await this.bytes(span);
    const integers: number[] = [];
    for (this.#at = span.start - this.#offset; this.#at < span.end - this.#offset; ) integers.push(this.#varint());
    return integers;
  }

  /** Whether a span is buffered, short, and has no such ASCII word in it. */
  surelyLacks({ start, end }: ByteSpan, word: string): boolean {
    if (end - start > MAX_SEARCHED || !this.#holds(start, end - start)) return false;
    const bytes = this.#bytes;
    for (let at = start - this.#offset; at <= end - this.#offset - word.length; at++) {
      let matched = 0;
      while (matched < word.length && bytes[at + matched] === word.charCodeAt(matched)) matched++;
      if (matched === word.length) return false;
    }
    return true;
  }

  #holds(position: number, length: number): boolean {
    return position >= this.#offset && position + length <= this.#offset + this.#bytes.length;
  }

  async #load(position: number, length: number): Promise<void> {
    const from = Math.max(0, position - LOOK_BACK);
    this.#bytes = await this.#source.read(from, Math.min(position + length, this.#source.size) - from);
    this.#offset = from;
  }

  #varint(): number {
    let value = 0;
    for (let count = 0, scale = 1; count < 10 && this.#at < this.#bytes.length; count++, scale *= 128) {
      const byte = this.#bytes[this.#at++];
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return count === 9 ? this.#negative() : value;
    }
    return malformed(`it is truncated or damaged at byte ${this.#offset + this.#at}`);
  }

  /** Only a negative number takes all ten bytes, which have just been read. It is in two's complement. */
  #negative(): number {
    const bytes = this.#bytes.subarray(this.#at - 10, this.#at - 1);
    return -1 - bytes.reduceRight((sum, byte) => sum * 128 + (~byte & 0x7f), 0);
  }
}
