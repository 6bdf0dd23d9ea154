// From a parsed request to the bytes of its response. This runs in a prediction's own thread.
import { escapedJson } from "../base/json.js";
import { formatSize } from "../base/words.js";
import type { Options } from "../options.js";
import { Bytes } from "../output/bytes.js";
import { moved, type Remote } from "../run/rpc.js";
import { planRun } from "../run/run.js";
import { checkFit, type Format } from "./formats.js";
import type { Order } from "./order.js";
import { Refusal } from "./refusal.js";
import type { Reply } from "./reply.js";
import { limitTiles } from "./tile-limit.js";

/** The limit on a response that is buffered in memory. */
const MAX_WHOLE_BYTES = 512e6;
/** Proxies reject a response whose headers pass 4 kB. */
const MAX_WARNINGS_LENGTH = 3000;
const MAX_WARNING_LENGTH = 400;

/** What a prediction got done, whether or not it succeeded. */
export interface Tally {
  /** Set once it has been planned. */
  model?: string;
  tiles: number;
  features: number;
}

export interface Answering {
  format: Format;
  reply: Remote<Reply>;
  /** Options that override the request's. */
  bounds: Options;
  reword(text: string): string;
  signal: AbortSignal;
  /** Updated as the run goes. */
  tally: Tally;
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
    if (total <= MAX_WHOLE_BYTES) return;
    const hint = "Ask for a smaller area, or for features as application/x-ndjson.";
    throw new Refusal("limit", `The response is larger than the limit of ${formatSize(MAX_WHOLE_BYTES)}.`, hint);
  };
}

const send = (reply: Remote<Reply>, part: Uint8Array<ArrayBuffer>) => reply.write(moved(part, [part.buffer]));

/** Sends nothing before the first record. Later warnings go in the HTTP trailer. */
function openStream(reply: Remote<Reply>, warnings: string[]) {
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
      told === undefined ? reply.begin(encodeWarnings(warnings), 0) : reply.trail(encodeWarnings(warnings.slice(told))),
  };
}

/** Sends nothing before the end, and then no faster than the client takes it. */
function openWhole(reply: Remote<Reply>, warnings: string[]) {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const [open, collect] = [new Bytes(), createMeter()];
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

export async function answer(order: Order, { format, reply, bounds, reword, signal, tally }: Answering) {
  const { runner, imagery, restyle, warnings = [] } = order;
  const options = { ...order.options, ...bounds };
  const run = await planRun(limitTiles(runner, options), imagery, {
    options,
    wants: { shapes: format.holds === "features", raster: format.holds === "raster" },
    warn: (message) => warnings.push(reword(message)),
    signal,
  });
  tally.model = runner.model.id;
  try {
    checkFit(format, run.outline);
    const sink = (format.lead === undefined ? openWhole : openStream)(reply, warnings);
    const writer = await format.open(sink, run.outline, createMeter());
    const onProgress = ({ done }: { done: number }) => {
      tally.tiles = done;
    };
    for await (const batch of run.batches(onProgress)) {
      tally.features += batch.features.length;
      await writer.write(restyle ? { ...batch, features: batch.features.map(restyle) } : batch);
    }
    await writer.finish();
    await sink.end();
  } finally {
    // Busy workers may be slow to close its files, and the next request need not wait for that.
    void run.close();
  }
}
