// Reads a request's body as it arrives, within its limit.
import type { HttpBindings } from "@hono/node-server";
import { formatSize } from "../base/format.js";
import { onAbort } from "../io/waiting.js";
import { ByteBuffer } from "../output/bytes.js";
import { HttpError } from "./http-error.js";

export const bodyTooLarge = (limit: number, hint: string): HttpError =>
  new HttpError("limit", `The request's body is larger than the limit of ${formatSize(limit)}.`, hint);

/** A request whose body is yet to be read. `limit` is in bytes. */
export interface PendingBody extends HttpBindings {
  limit: number;
  signal: AbortSignal;
}

/** Hands each chunk to `take`, and reads on once that has settled. Content-Length is trusted only to reject early. */
export function pumpBody(
  { incoming, outgoing, limit, signal }: PendingBody,
  take: (chunk: Buffer) => Promise<unknown> | undefined,
): Promise<void> {
  const overLimit = () => bodyTooLarge(limit, "Send a smaller file, or the URL of a Cloud Optimized GeoTIFF.");
  const { "content-length": declared, "content-encoding": coding = "identity", expect } = incoming.headers;
  return new Promise((resolve, reject) => {
    if (Number(declared) > limit) throw overLimit();
    if (coding !== "identity") {
      throw new HttpError("unsupported_media_type", "The body has a Content-Encoding.", "Send it as it is.");
    }
    signal.throwIfAborted();
    if (expect?.toLowerCase() === "100-continue" && incoming.httpVersion === "1.1") outgoing.writeContinue();

    let size = 0;
    // `for await` would destroy the stream on an error, and with it the socket that must carry the error response.
    function stop(): void {
      incoming.off("data", onData).off("end", finish).resume();
      unwatch();
    }
    function fail(error: unknown): void {
      stop();
      reject(error);
    }
    function onData(chunk: Buffer): void {
      size += chunk.length;
      try {
        if (size > limit) throw overLimit();
        const taking = take(chunk);
        if (taking) incoming.pause();
        taking?.then(() => incoming.resume(), fail);
      } catch (error) {
        fail(error);
      }
    }
    function finish(): void {
      stop();
      resolve();
    }
    const unwatch = onAbort(signal, () => fail(signal.reason));
    incoming.on("data", onData).on("end", finish);
  });
}

/** Reads a whole body into memory, in parts of about a megabyte however it was chunked. */
export async function readBody(body: PendingBody, reserve: (bytes: number) => void) {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const open = new ByteBuffer();
  await pumpBody(body, (chunk) => {
    reserve(chunk.length);
    open.append(chunk);
    if (open.full) parts.push(open.take().slice());
  });
  return [...parts, open.take().slice()];
}
