// Baseline JPEG, decoded in WebAssembly and bit-exact with libjpeg. sharp decodes as fast, but its threads, copies and
// start-up double the cost of a small image. Anything unusual or damaged is left to the host's codec.

import { lease } from "../../base/memory.js";
import { createKernels, type Kernels } from "../../engine/kernels.js";
import type { DecodedImage } from "../../io/io.js";
import { type JpegHeader, readJpegHeader } from "./jpeg-header.js";

/** WebAssembly memory never shrinks, and for a larger image the host's overhead is negligible. */
const MAX_PIXELS = 2048 * 2048;
/** libjpeg upsamples narrower chroma another way. */
const MIN_WIDTH = 5;
/** Chroma subsampling of 4:4:4, 4:2:2 and 4:2:0. */
const LUMA_SAMPLINGS = [0x11, 0x21, 0x22];

const [BASELINE, HUFFMAN, SCAN, QUANTIZATION, RESTARTS] = [0xc0, 0xc4, 0xda, 0xdb, 0xdd];
const QUANT_BYTES = 64;
const HUFFMAN_BYTES = 16 + 256;
const TABLES_BYTES = QUANT_BYTES + 2 * HUFFMAN_BYTES;
/** The bit reader may look this far past the end of a truncated scan. */
const OVERRUN = 512;

interface JpegScan {
  start: number;
  restartEvery: number;
  /** For each component, its quantization table, and its DC and AC Huffman tables. */
  tables: Uint8Array;
}

function isSupported({ process, bits, sampling: [luma, ...chroma], width, height }: JpegHeader): boolean {
  const sampled = chroma.length === 0 ? luma === 0x11 : LUMA_SAMPLINGS.includes(luma) && chroma.join() === "17,17";
  return process === 0 && bits === 8 && sampled && width >= MIN_WIDTH && height > 0 && width * height <= MAX_PIXELS;
}

/** A segment's tables, by the byte that leads each. False if they do not fill it exactly. */
function collectTables(segment: Uint8Array, into: Map<number, Uint8Array>, lengthAt: (at: number) => number): boolean {
  let at = 0;
  while (at < segment.length) {
    const end = at + 1 + lengthAt(at + 1);
    into.set(segment[at], segment.subarray(at + 1, end));
    at = end;
  }
  return at === segment.length;
}

/** Undefined unless the file has one scan of all its components, with all their tables before it. */
function findScan(file: Uint8Array, components: number): JpegScan | undefined {
  const [quant, huffman] = [new Map<number, Uint8Array>(), new Map<number, Uint8Array>()];
  let frame: Uint8Array | undefined;
  let restartEvery = 0;
  for (let at = 2; file[at] === 0xff; ) {
    const marker = file[at + 1];
    const segment = file.subarray(at + 4, at + 2 + ((file[at + 2] << 8) | file[at + 3]));
    at += 4 + segment.length;
    const huffmanLength = (start: number) =>
      segment.subarray(start, start + 16).reduce((sum, count) => sum + count, 16);
    if (marker === BASELINE) frame = segment;
    if (marker === RESTARTS) restartEvery = (segment[0] << 8) | segment[1];
    if (marker === QUANTIZATION && !collectTables(segment, quant, () => QUANT_BYTES)) return undefined;
    if (marker === HUFFMAN && !collectTables(segment, huffman, huffmanLength)) return undefined;
    if (marker !== SCAN) continue;

    if (!frame || segment[0] !== components || segment.subarray(1 + 2 * components).join() !== "0,63,0")
      return undefined;
    const tables = new Uint8Array(components * TABLES_BYTES);
    for (let i = 0; i < components; i++) {
      const choice = segment[2 + 2 * i];
      const [own, dc, ac] = [quant.get(frame[8 + 3 * i]), huffman.get(choice >> 4), huffman.get(0x10 | (choice & 15))];
      const valid =
        dc?.every((symbol, n) => n < 16 || symbol < 16) && Math.max(dc.length, ac?.length ?? 0) <= HUFFMAN_BYTES;
      if (!own || !dc || !ac || !valid || segment[1 + 2 * i] !== frame[6 + 3 * i]) return undefined;
      tables.set(own, i * TABLES_BYTES);
      tables.set(dc, i * TABLES_BYTES + QUANT_BYTES);
      tables.set(ac, i * TABLES_BYTES + QUANT_BYTES + HUFFMAN_BYTES);
    }
    return { start: at, restartEvery, tables };
  }
  return undefined;
}

let kernels: Kernels | undefined;

/** `halved` gives about the mean of each 2 by 2 pixels. */
export function decodeBaselineJpeg(file: Uint8Array, halved = false): DecodedImage | undefined {
  const header = file[0] === 0xff ? readJpegHeader(file) : undefined;
  // No pixel needs more than a few bytes, so anything longer is not just a picture.
  if (typeof header !== "object" || !isSupported(header) || file.length > 4 * MAX_PIXELS) return undefined;
  const { sampling, ycbcr } = header;
  const [across, down, channels] = [sampling[0] >> 4, sampling[0] & 15, sampling.length];
  if (halved && across !== down) return undefined;
  const [width, height] = [header.width, header.height].map((side) => (halved ? side >> 1 : side));
  const scan = findScan(file, channels);
  if (!scan) return undefined;

  kernels ??= createKernels();
  const { call, put, reserve, view } = kernels;
  const [rowBytes, rows] = [header.width, header.height].map((side) => Math.ceil(side / 16) * 16);
  const [from, tables] = [put("file", file), put("tables", scan.tables)];
  const bitsTop = reserve("bits", file.length + OVERRUN) + file.length + OVERRUN;
  const planes = reserve("planes", (channels * rows + 8) * rowBytes);
  const target = reserve("pixels", width * height * channels);
  const coding = [channels, across, down, Number(ycbcr), scan.restartEvery];
  const size = [header.width, header.height, Number(halved)];
  const buffers = [bitsTop, planes, rowBytes, target];
  if (!call.decodeJpeg(from + scan.start, from + file.length, tables, ...coding, ...size, ...buffers)) return undefined;
  return { width, height, channels, data: lease(view(Uint8Array, target, width * height * channels).slice()) };
}
