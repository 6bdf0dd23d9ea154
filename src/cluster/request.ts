// The flags of a large job, checked before any work.
import { InferError } from "../errors.js";
import { isStream, tryStat } from "../node/output/paths.js";

/** Added to an output's path, it names the resume folder. */
export const RESUME_SUFFIX = ".partial";

export interface LargeFlags {
  resume?: boolean;
  shard?: string;
  queue?: string;
}

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

export interface LargeRequest {
  /** The resume folder. Undefined only for a queue whose result goes to a stream. */
  folder?: string;
  shard?: Shard;
  queue?: URL;
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InferError("option", `--shard is ${JSON.stringify(text)}; expected I/N with I from 1 to N, such as 2/8.`, {
    hint: index === 0 ? "Add 1 to an index that counts from 0." : undefined,
  });
}

/** The text is never echoed, since a password may be anywhere in it. */
export function parseQueue(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.hostname && /^rediss?:$/.test(url.protocol) && /^\/?\d*$/.test(url.pathname) && !url.search && !url.hash)
    return url;
  throw new InferError("option", "--queue is not of the form redis://[user:password@]host[:port][/database].", {
    hint: "Use rediss:// for TLS. Percent-encode the password, or give it as MLM_INFER_QUEUE_PASSWORD.",
  });
}

/** Undefined for a plain run. */
export function parseLargeRequest({ resume, shard, queue }: LargeFlags, outputs: string[]): LargeRequest | undefined {
  if (!resume && shard === undefined && queue === undefined) return undefined;
  const folders = outputs.filter((path) => !isStream(path)).map((path) => path + RESUME_SUFFIX);
  if (folders.length === 0 && (resume || shard !== undefined)) {
    const message = `${resume ? "--resume" : "--shard"} keeps blocks beside an output file, and there is none.`;
    throw new InferError("option", message, { hint: "Add one, such as -o result.geojson" });
  }
  return {
    folder: folders.find(tryStat) ?? folders[0],
    shard: shard === undefined ? undefined : parseShard(shard),
    queue: queue === undefined ? undefined : parseQueue(queue),
  };
}
