// The hosts' own zlib cannot save its state, and pako's is plain data. It is used only to stream very large strips.
import zlib, { type Stream } from "pako/lib/zlib/inflate.js";
import type { Unpack } from "./unpack.js";

const NO_FLUSH = 0;
/** Z_OK, Z_STREAM_END and Z_BUF_ERROR. */
const GOOD_STATUSES = [0, 1, -5];

function startStream(): Stream {
  const stream = { next_in: 0, avail_in: 0, next_out: 0, avail_out: 0, total_in: 0, total_out: 0 };
  zlib.inflateInit(stream);
  return stream;
}

/** It can resume anywhere. The state is some 40 kB, most of it the last 32 kB of output. */
export const unpackDeflate: Unpack = (input, output, state) => {
  const stream = state ? structuredClone(state as Stream) : startStream();
  Object.assign(stream, { input, next_in: 0, avail_in: input.length, output, next_out: 0, avail_out: output.length });
  if (!GOOD_STATUSES.includes(zlib.inflate(stream, NO_FLUSH))) throw new Error(stream.msg);
  stream.input = stream.output = undefined;
  return { filled: stream.next_out, resume: { read: stream.next_in, written: stream.next_out, state: stream } };
};
