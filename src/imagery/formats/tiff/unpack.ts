// LZW and PackBits, by hand: the decoders on npm are twenty times slower, and cannot resume in mid-stream.

/** A position in a compressed stream from which decoding can start. */
export interface SeekPoint {
  /** Whole bytes of input before it. */
  read: number;
  /** Bytes of output before it. */
  written: number;
  /** What else the codec needs to go on from there. */
  state?: unknown;
}

/**
 * Decodes until the input ends or the output is full. Returns how much of the output it filled, and its last
 * checkpoint. `state` is that of the checkpoint where `input` starts, and is not modified.
 */
export type Unpack = (input: Uint8Array, output: Uint8Array, state?: unknown) => { filled: number; resume: SeekPoint };

const CLEAR = 256;
const END = 257;
const FIRST_CODE = 258;
const MAX_WIDTH = 12;
/** libtiff lets a table run this far past its 4,096 codes before it must be cleared. */
const TABLE_SIZE = 4096 + 1024;

/** Every string in the table has already been written, so the table needs only where in the output each starts. */
const starts = new Int32Array(TABLE_SIZE + 1);

/** It can resume at any clear code. The state is that code's first bit within its byte, and its width. */
export const unpackLzw: Unpack = (input, output, state) => {
  let [bit, width] = (state as [number, number] | undefined) ?? [0, 9];
  const resume = { read: 0, written: 0, state };
  const size = output.length;
  const last = input.length - 1;
  let at = 0;
  let to = 0;
  // The code that the string now being written will get, once the first byte of the next is known.
  let next = FIRST_CODE;

  while (to < size && at + ((bit + width - 1) >> 3) <= last) {
    const window = (input[at] << 16) | (input[at + 1] << 8) | (at + 2 <= last ? input[at + 2] : 0);
    const code = (window >> (24 - bit - width)) & ((1 << width) - 1);
    if (code === END) break;
    if (code === CLEAR) Object.assign(resume, { read: at, written: to, state: [bit, width] });
    at += (bit + width) >> 3;
    bit = (bit + width) & 7;
    if (code === CLEAR) {
      next = FIRST_CODE;
      width = 9;
      continue;
    }

    if (code >= next || next === TABLE_SIZE) throw new Error("an LZW code is out of range");
    starts[next] = to;
    if (code < CLEAR) output[to++] = code;
    else {
      let from = starts[code];
      const end = Math.min(to + starts[code + 1] - from + 1, size);
      while (to < end) output[to++] = output[from++];
    }
    if (++next === 1 << width && width < MAX_WIDTH) width++;
  }
  return { filled: to, resume };
};

/** It can resume at any run. */
export const unpackPackBits: Unpack = (input, output) => {
  let at = 0;
  let to = 0;
  let read = 0;
  let written = 0;
  while (at < input.length && to < output.length) {
    read = at;
    written = to;
    const header = input[at++];
    if (header < 128) {
      const end = to + Math.min(header + 1, input.length - at, output.length - to);
      while (to < end) output[to++] = input[at++];
    } else if (header > 128 && at < input.length) {
      const end = Math.min(to + 257 - header, output.length);
      const value = input[at++];
      while (to < end) output[to++] = value;
    }
  }
  return { filled: to, resume: { read, written } };
};
