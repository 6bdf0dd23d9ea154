import { ignore } from "../base/ignore.js";
import { concatBytes, tooLargeError } from "./bytes.js";
import { isTransient, transientError } from "./fetch-once.js";
import { redact } from "./href.js";
import type { Io } from "./io.js";
import { discard, isAbsent, toStatusError } from "./status.js";

/** How often in a row a body may break off without getting further than before. */
export const MAX_STALLED_RESUMES = 4;

/** What a response says of the file and of the part that it carries. */
export interface ContentRange {
  /** Undefined for the whole file. */
  start?: number;
  size?: number;
  tag?: string;
}

export function parseContentRange({ status, headers }: Response): ContentRange {
  const tag = headers.get("etag")?.replace(/^W\//, "") ?? headers.get("last-modified") ?? undefined;
  if (status === 206) {
    const [, start, size] = /^bytes[ =](\d{1,15})-\d+\/(\d{1,15}$)?/.exec(headers.get("content-range") ?? "") ?? [];
    return { start: start ? Number(start) : undefined, size: size ? Number(size) : undefined, tag };
  }
  // The length of a compressed body is not the file's.
  const length = (headers.get("content-encoding") ?? "identity") === "identity" && headers.get("content-length");
  return { size: length && /^\d{1,15}$/.test(length) ? Number(length) : undefined, tag };
}

/** The body, chunk by chunk. Safari cannot iterate a stream. */
export async function* iterateBody(response: Response): AsyncGenerator<Uint8Array> {
  const reader = response.body?.getReader();
  if (!reader) return;
  try {
    for (let part = await reader.read(); !part.done; part = await reader.read()) yield part.value;
  } finally {
    await reader.cancel().catch(ignore);
  }
}

/** Receives a whole file, in order. */
interface DownloadSink {
  /** Bytes received so far, including those of an interrupted earlier run. */
  readonly length: number;
  /** Whether the result is checked against a checksum, which makes it safe to join parts that have no ETag. */
  readonly checked: boolean;
  write(bytes: Uint8Array, total: number | undefined): void;
  reset(): void | Promise<void>;
}

/** Downloads a whole file, resuming by range when the body breaks off. False when there is no such file. */
export async function downloadTo(href: string, io: Pick<Io, "request">, sink: DownloadSink): Promise<boolean> {
  let known: ContentRange | undefined;
  let furthest = sink.length;
  for (let breaks = 0; ; ) {
    const resuming = sink.length > 0 && (sink.checked || (known?.tag !== undefined && known.size !== undefined));
    const response = await io.request(href, resuming ? { range: `bytes=${sink.length}-` } : undefined);
    const range = parseContentRange(response);
    if (isAbsent(response.status)) {
      await discard(response);
      return false;
    }
    if (resuming && (response.status === 416 || (response.status === 206 && !continues(range, known, sink.length)))) {
      await discard(response);
      await sink.reset();
      continue;
    }
    if (response.status !== 200 && !(resuming && response.status === 206)) throw await toStatusError(href, response);
    known = range;
    try {
      if (response.status === 200 && sink.length > 0) await sink.reset();
      for await (const chunk of iterateBody(response)) sink.write(chunk, range.size);
      if (sink.length >= (range.size ?? 0)) return true;
      throw transientError(`${redact(href)} was cut short at ${sink.length} of ${range.size} bytes.`);
    } catch (error) {
      await discard(response);
      breaks = sink.length > furthest ? 0 : breaks + 1;
      furthest = Math.max(furthest, sink.length);
      if (!isTransient(error) || breaks >= MAX_STALLED_RESUMES) throw error;
    }
  }
}

function continues(range: ContentRange, known: ContentRange | undefined, offset: number): boolean {
  return range.start === offset && (!known || (range.tag === known.tag && range.size === known.size));
}

/** A whole remote file of at most `limit` bytes. */
export async function readWhole(href: string, io: Pick<Io, "request">, limit: number): Promise<Uint8Array | undefined> {
  let chunks: Uint8Array[] = [];
  const sink = {
    length: 0,
    checked: false,
    write(bytes: Uint8Array, total = 0) {
      sink.length += bytes.length;
      if (Math.max(sink.length, total) > limit) throw tooLargeError(href, limit);
      chunks.push(bytes);
    },
    reset() {
      chunks = [];
      sink.length = 0;
    },
  };
  return (await downloadTo(href, io, sink)) ? concatBytes(chunks) : undefined;
}
