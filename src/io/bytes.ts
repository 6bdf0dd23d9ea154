import { formatSize } from "../base/format.js";
import { InferError } from "../errors.js";
import { redact } from "./href.js";
import type { ByteSource } from "./io.js";

/** A file that is already in memory, or a browser's Blob. */
export function createMemorySource(href: string, content: Uint8Array | Blob, version?: string): ByteSource {
  const size = content instanceof Blob ? content.size : content.length;
  return {
    href,
    size,
    version: version ?? `${size}-${"lastModified" in content ? content.lastModified : 0}`,
    async read(offset, length) {
      if (content instanceof Blob) return new Uint8Array(await content.slice(offset, offset + length).arrayBuffer());
      // A copy, since codecs work in place. A Buffer's `slice` would make none.
      return new Uint8Array(content.subarray(offset, offset + length));
    },
    async close() {},
  };
}

export function tooLargeError(href: string, limit: number): InferError {
  const message = `${redact(href)} is larger than ${formatSize(limit)}, the limit for this kind of file.`;
  return new InferError("limit", message, { hint: "Check that it is the file that you meant." });
}

/** Closes the source after `use`. Undefined when there is no such file. */
export async function withSource<T>(source: ByteSource | undefined, use: (source: ByteSource) => Promise<T>) {
  return source && use(source).finally(() => source.close());
}

export function concatBytes(chunks: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}
