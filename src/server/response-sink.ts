// Where a prediction's thread writes: a streamed or a buffered response, with the warnings in its headers.
import { formatSize } from "../base/format.js";
import { escapedJson } from "../base/json.js";
import { InferError } from "../errors.js";
import { ByteBuffer } from "../output/bytes.js";
import { createMemorySpool } from "../output/spool.js";
import { type Remote, withTransfer } from "../run/workers/rpc.js";
import type { ResponseFormat } from "./negotiate.js";
import type { HttpReply, ReplyFormat } from "./reply.js";

type Reply = Remote<HttpReply>;

/** The limit on a response that is buffered in memory. */
const MAX_BUFFERED_BYTES = 512e6;
/** Proxies reject a response whose headers pass 4 kB. */
const MAX_WARNINGS_LENGTH = 3000;
const MAX_WARNING_LENGTH = 400;

/** A JSON list in ASCII, of as many as fit. Undefined when there are none. */
function encodeWarnings(warnings: string[]): string | undefined {
  let room = MAX_WARNINGS_LENGTH;
  const texts = warnings.map((text) => escapedJson(text.slice(0, MAX_WARNING_LENGTH), /[^ -~]/g));
  const fitting = texts.filter(({ length }) => {
    room -= length + 1;
    return room >= 0;
  });
  return warnings.length > 0 ? `[${fitting.join(",")}]` : undefined;
}

/** Returns a function that passes bytes through, until they add up to more than may be buffered. */
function createMeter(): (bytes: Uint8Array) => Uint8Array {
  let total = 0;
  return (bytes) => {
    total += bytes.length;
    if (total <= MAX_BUFFERED_BYTES) return bytes;
    throw new InferError("limit", `The response is larger than the limit of ${formatSize(MAX_BUFFERED_BYTES)}.`, {
      hint: "Ask for a smaller area, or for features as application/x-ndjson.",
    });
  };
}

const send = (reply: Reply, part: Uint8Array<ArrayBuffer>) => reply.write(withTransfer(part, [part.buffer]));

/** Sends nothing before the first record. Later warnings go in the HTTP trailer. */
function openStreamed(format: ReplyFormat, reply: Reply, warnings: string[]) {
  let told: number | undefined;
  return {
    async write(bytes: Uint8Array): Promise<void> {
      if (told === undefined) {
        told = warnings.length;
        await reply.begin(format, encodeWarnings(warnings));
      }
      await send(reply, new Uint8Array(bytes));
    },
    end: () =>
      told === undefined
        ? reply.begin(format, encodeWarnings(warnings), 0)
        : reply.setTrailer(encodeWarnings(warnings.slice(told))),
  };
}

/** Sends nothing before the end, and then no faster than the client takes it. */
function openBuffered(format: ReplyFormat, reply: Reply, warnings: string[]) {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const [open, meter] = [new ByteBuffer(), createMeter()];
  return {
    async write(bytes: Uint8Array): Promise<void> {
      open.append(meter(bytes));
      if (open.full) parts.push(open.take().slice());
    },
    async end(): Promise<void> {
      parts.push(open.take().slice());
      const length = parts.reduce((sum, part) => sum + part.length, 0);
      await reply.begin(format, encodeWarnings(warnings), length);
      for (const part of parts) await send(reply, part);
    },
  };
}

/** `warnings` may grow until `end` is called. */
export function openResponseSink(format: ResponseFormat, reply: Reply, warnings: string[]) {
  const [{ put, get }, meter] = [createMemorySpool(), createMeter()];
  const spool = { get, put: (bytes: Uint8Array) => put(meter(bytes)) };
  const { type, lead } = format;
  return { format, spool, ...(lead === undefined ? openBuffered : openStreamed)({ type, lead }, reply, warnings) };
}
