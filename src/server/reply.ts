// A prediction's answer, written straight to Node's response: a web Response can neither wait with its status until
// the first feature nor break the connection after a last line.
import { once } from "node:events";
import type { ServerResponse } from "node:http";
import { formatSize } from "../base/words.js";
import type { Sink } from "../output/writer.js";
import type { Format } from "./formats.js";
import { Refusal } from "./refusal.js";

/** The most that waits in memory of an answer that is sent whole. */
const MAX_WHOLE_BYTES = 512e6;
/** How long a client gets to take the line that tells of a failure. */
const LAST_WORD_MS = 1000;

export interface Reply extends Sink {
  keep(bytes: number): void;
  /** Settles when the client has taken it all. */
  end(): Promise<void>;
}

/** Nothing is sent before the first record of a stream, or before the end of any other format. */
export function openReply(outgoing: ServerResponse, format: Format, headers: Headers, signal: AbortSignal): Reply {
  const chunks: Buffer[] = [];
  const [keep, collect] = [createMeter(), createMeter()];

  function begin(more = {}): void {
    if (outgoing.headersSent) return;
    outgoing.writeHead(200, { ...Object.fromEntries(headers), "content-type": format.type, ...more });
  }

  return {
    keep,
    async write(bytes) {
      signal.throwIfAborted();
      if (format.lead === undefined) {
        collect(bytes.length);
        chunks.push(Buffer.from(bytes));
        return;
      }
      // Asks nginx to hand the lines on as they come.
      begin({ "x-accel-buffering": "no" });
      if (!outgoing.write(Buffer.from(bytes))) await once(outgoing, "drain", { signal });
    },
    async end() {
      signal.throwIfAborted();
      begin({ "content-length": chunks.reduce((sum, chunk) => sum + chunk.length, 0) });
      outgoing.cork();
      for (const chunk of chunks.splice(0)) outgoing.write(chunk);
      await once(outgoing.end(), "finish", { signal });
    },
  };
}

function createMeter(): (bytes: number) => void {
  let total = 0;
  return (bytes) => {
    total += bytes;
    if (total <= MAX_WHOLE_BYTES) return;
    const hint = "Ask for a smaller area, or for features as application/x-ndjson.";
    throw new Refusal("limit", `The answer is larger than the limit of ${formatSize(MAX_WHOLE_BYTES)}.`, hint);
  };
}

/** Fails an answer whose status has gone: a last record says why, and the connection breaks before the body ends. */
export function breakOff(outgoing: ServerResponse, { lead }: Format, refusal: Refusal): void {
  const cut = () => outgoing.destroy();
  if (lead === undefined || outgoing.writableEnded || outgoing.destroyed) return void cut();
  outgoing.write(`${lead}${JSON.stringify(refusal)}\n`, cut);
  setTimeout(cut, LAST_WORD_MS).unref();
}
