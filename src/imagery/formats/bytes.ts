import type { ByteSource } from "../../assets/io.js";
import { concat, type Input, viewOf } from "./format.js";
import { cutShort } from "./refuse.js";

const PAGE_BYTES = 1 << 14;
const CACHED_PAGES = 128;

export async function readExactly(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  if (offset + length > source.size) throw cutShort(source.href, source.size, offset + length);
  const bytes = await source.read(offset, length);
  if (bytes.length < length) throw cutShort(source.href, offset + bytes.length, offset + length);
  return bytes;
}

/** Headers and tables are read a few bytes at a time, so they go through a cache of pages. */
export function createPeek(source: ByteSource): Input["peek"] {
  const pages = new Map<number, Promise<Uint8Array>>();

  function page(index: number): Promise<Uint8Array> {
    let bytes = pages.get(index);
    if (!bytes) {
      if (pages.size === CACHED_PAGES) pages.delete(pages.keys().next().value as number);
      const start = index * PAGE_BYTES;
      bytes = readExactly(source, start, Math.min(PAGE_BYTES, source.size - start));
      pages.set(index, bytes);
      bytes.catch(() => pages.delete(index));
    }
    return bytes;
  }

  return async (offset, length) => {
    if (offset + length > source.size) throw cutShort(source.href, source.size, offset + length);
    if (length === 0) return new DataView(new ArrayBuffer(0));
    if (length > PAGE_BYTES) return viewOf(await readExactly(source, offset, length));
    const index = Math.floor(offset / PAGE_BYTES);
    const start = offset % PAGE_BYTES;
    const bytes =
      start + length <= PAGE_BYTES ? await page(index) : concat(await Promise.all([page(index), page(index + 1)]));
    return new DataView(bytes.buffer, bytes.byteOffset + start, length);
  };
}
