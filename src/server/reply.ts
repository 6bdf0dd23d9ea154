// A prediction's response, written straight to Node's ServerResponse: a web Response can neither defer its status
// until the first feature nor reset the connection after a last line.
import { once } from "node:events";
import type { ServerResponse } from "node:http";
import type { HttpError } from "./http-error.js";
import type { ResponseFormat } from "./negotiate.js";

export const WARNINGS_HEADER = "MLM-Infer-Warnings";
/** How long a client gets to read the error line that ends a failed stream. */
const ERROR_LINE_MS = 1000;

/** As much of a format as a response needs, and as can cross threads. */
export type ReplyFormat = Pick<ResponseFormat, "type" | "lead">;

export interface HttpReply {
  /** Sends the status and the headers. A response with no `length` is streamed. */
  begin(format: ReplyFormat, warnings: string | undefined, length?: number): void;
  /** Settles when the client is ready for more. */
  write(bytes: Uint8Array): Promise<void>;
  /** Sets the warnings that follow a stream's last record. */
  setTrailer(warnings: string | undefined): void;
}

/** `isSent` says whether every byte of a declared length has gone to the client. */
export function openReply(outgoing: ServerResponse, headers: Headers, signal: AbortSignal) {
  let unsent = Infinity;
  let lead: string | undefined;
  const reply: HttpReply = {
    begin(format, warnings, length) {
      signal.throwIfAborted();
      lead = format.lead;
      unsent = length ?? Infinity;
      if (warnings) outgoing.setHeader(WARNINGS_HEADER, warnings);
      if (length !== undefined) outgoing.setHeader("content-length", length);
      else {
        // Turns off nginx's response buffering.
        outgoing.setHeader("x-accel-buffering", "no");
        if (outgoing.useChunkedEncodingByDefault) outgoing.setHeader("trailer", WARNINGS_HEADER);
      }
      outgoing.writeHead(200, { ...Object.fromEntries(headers), "content-type": format.type });
    },
    async write(bytes) {
      signal.throwIfAborted();
      const hasRoom = outgoing.write(bytes, (error) => {
        if (!error) unsent -= bytes.length;
      });
      if (!hasRoom) await once(outgoing, "drain", { signal });
    },
    setTrailer(warnings) {
      if (warnings) outgoing.addTrailers({ [WARNINGS_HEADER]: warnings });
    },
  };
  return { reply, isSent: () => unsent === 0, abort: (failure: HttpError) => abortReply(outgoing, lead, failure) };
}

/** Fails a response whose status is already sent: a last record says why, and the connection breaks mid-body. */
function abortReply(outgoing: ServerResponse, lead: string | undefined, failure: HttpError): void {
  const cut = () => outgoing.destroy();
  if (lead === undefined || outgoing.writableEnded || outgoing.destroyed) return void cut();
  outgoing.write(`${lead}${JSON.stringify(failure)}\n`, cut);
  setTimeout(cut, ERROR_LINE_MS).unref();
}
