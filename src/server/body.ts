import type { HttpBindings } from "@hono/node-server";
import { formatSize } from "../base/format.js";
import { onAbort } from "../io/waiting.js";
import { ByteBuffer } from "../output/bytes.js";
import { HttpError } from "./http-error.js";
import type { QueueSlot } from "./queue.js";

export const bodyTooLarge = (limit: number, hint: string): HttpError =>
  new HttpError("limit", `The request's body is larger than the limit of ${formatSize(limit)}.`, hint);

/**
 * Reads a whole body, in parts of about a megabyte however it was chunked. Content-Length is trusted only to reject
 * the request early: memory is reserved as the bytes arrive.
 */
export function readBody(
  { incoming, outgoing }: HttpBindings,
  limit: number,
  slot: QueueSlot,
  signal: AbortSignal,
): Promise<Uint8Array<ArrayBuffer>[]> {
  const overLimit = () => bodyTooLarge(limit, "Send a smaller file, or the URL of a Cloud Optimized GeoTIFF.");
  const { "content-length": declared, "content-encoding": coding = "identity", expect } = incoming.headers;
  return new Promise((resolve, reject) => {
    if (Number(declared) > limit) throw overLimit();
    if (coding !== "identity") {
      throw new HttpError("unsupported_media_type", "The body has a Content-Encoding.", "Send it as it is.");
    }
    signal.throwIfAborted();
    if (expect?.toLowerCase() === "100-continue" && incoming.httpVersion === "1.1") outgoing.writeContinue();

    let parts: Uint8Array<ArrayBuffer>[] = [];
    const open = new ByteBuffer();
    let size = 0;
    // `for await` would destroy the stream on an error, and with it the socket that must carry the error response.
    function stop(): void {
      incoming.off("data", take).off("end", finish);
      unwatch();
      parts = [];
    }
    function fail(error: unknown): void {
      stop();
      reject(error);
    }
    function take(chunk: Buffer): void {
      size += chunk.length;
      try {
        if (size > limit) throw overLimit();
        slot.reserve(chunk.length);
        open.append(chunk);
        if (open.full) parts.push(open.take().slice());
      } catch (error) {
        fail(error);
      }
    }
    function finish(): void {
      resolve([...parts, open.take().slice()]);
      stop();
    }
    const unwatch = onAbort(signal, () => fail(signal.reason));
    incoming.on("data", take).on("end", finish);
  });
}
