// From a parsed request to the bytes of its response. This runs in a prediction's own thread.

import { formatSize } from "../base/format.js";
import { escapedJson } from "../base/json.js";
import { InferError } from "../errors.js";
import { type JobHooks, runJob } from "../jobs/run-job.js";
import type { Options } from "../options.js";
import { ByteBuffer } from "../output/bytes.js";
import { createMemorySpool, type Spool } from "../output/spool.js";
import { type Remote, withTransfer } from "../run/workers/rpc.js";
import { checkAcceptable, type ResponseFormat } from "./formats.js";
import type { HttpReply } from "./reply.js";
import type { PredictRequest } from "./request.js";
import { limitTiles } from "./tile-limit.js";

/** The limit on a response that is buffered in memory. */
const MAX_BUFFERED_BYTES = 512e6;
/** Proxies reject a response whose headers pass 4 kB. */
const MAX_WARNINGS_LENGTH = 3000;
const MAX_WARNING_LENGTH = 400;

/** What a prediction got done, whether or not it succeeded. */
export interface PredictionStats {
  /** Set once it has been planned. */
  model?: string;
  tiles: number;
  features: number;
}

export interface ResponseContext {
  format: ResponseFormat;
  reply: Remote<HttpReply>;
  /** Options that override the request's. */
  enforced: Options;
  sanitize(text: string): string;
  signal: AbortSignal;
  /** Updated as the run goes. */
  stats: PredictionStats;
}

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

function createMeter(): (bytes: number) => void {
  let total = 0;
  return (bytes) => {
    total += bytes;
    if (total <= MAX_BUFFERED_BYTES) return;
    throw new InferError("limit", `The response is larger than the limit of ${formatSize(MAX_BUFFERED_BYTES)}.`, {
      hint: "Ask for a smaller area, or for features as application/x-ndjson.",
    });
  };
}

function createMeteredSpool(): Spool {
  const [{ put, get }, meter] = [createMemorySpool(), createMeter()];
  return {
    get,
    put(bytes) {
      meter(bytes.length);
      return put(bytes);
    },
  };
}

const send = (reply: Remote<HttpReply>, part: Uint8Array<ArrayBuffer>) =>
  reply.write(withTransfer(part, [part.buffer]));

/** Sends nothing before the first record. Later warnings go in the HTTP trailer. */
function openStreamed(reply: Remote<HttpReply>, warnings: string[]) {
  let told: number | undefined;
  return {
    async write(bytes: Uint8Array): Promise<void> {
      if (told === undefined) {
        told = warnings.length;
        await reply.begin(encodeWarnings(warnings));
      }
      await send(reply, new Uint8Array(bytes));
    },
    end: () =>
      told === undefined
        ? reply.begin(encodeWarnings(warnings), 0)
        : reply.setTrailer(encodeWarnings(warnings.slice(told))),
  };
}

/** Sends nothing before the end, and then no faster than the client takes it. */
function openBuffered(reply: Remote<HttpReply>, warnings: string[]) {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const [open, collect] = [new ByteBuffer(), createMeter()];
  return {
    async write(bytes: Uint8Array): Promise<void> {
      collect(bytes.length);
      open.append(bytes);
      if (open.full) parts.push(open.take().slice());
    },
    async end(): Promise<void> {
      parts.push(open.take().slice());
      const length = parts.reduce((sum, part) => sum + part.length, 0);
      await reply.begin(encodeWarnings(warnings), length);
      for (const part of parts) await send(reply, part);
    },
  };
}

export async function respond(request: PredictRequest, context: ResponseContext): Promise<void> {
  const { format, reply, enforced, sanitize, signal, stats } = context;
  const { runner, imagery, transform, warnings = [] } = request;
  const options = { ...request.options, ...enforced };
  const { write, end } = (format.lead === undefined ? openBuffered : openStreamed)(reply, warnings);
  const output = { paths: [], sink: { format, write, spool: createMeteredSpool() } };
  const hooks: JobHooks = {
    signal,
    warn: (message) => warnings.push(sanitize(message)),
    onPlanned({ schema }) {
      stats.model = runner.model.id;
      checkAcceptable(format, schema);
    },
    onProgress({ done }) {
      stats.tiles = done;
    },
    transform(batch) {
      stats.features += batch.features.length;
      return transform ? { ...batch, features: batch.features.map(transform) } : batch;
    },
  };
  await runJob({ model: limitTiles(runner, options), imagery, options, output }, hooks);
  await end();
}
