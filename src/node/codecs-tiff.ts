// Several JPEG files as the strips of one TIFF, which sharp decodes in one call and to the same pixels. As tiles they
// would be no faster, and libvips would pass over corrupt data in silence.
import type { JpegHeader } from "../imagery/formats/jpeg-header.js";

const SHORT = 3;
const LONG = 4;
const ENTRY_BYTES = 12;
/** Luma sampled once, twice across, or twice both ways for each chroma sample. */
const LUMA_SAMPLINGS = [0x11, 0x21, 0x22];

export function canWrap({ process, bits, sampling, ycbcr }: JpegHeader): boolean {
  const [luma, ...chroma] = sampling;
  const colours = ycbcr
    ? LUMA_SAMPLINGS.includes(luma) && chroma.every((factor) => factor === 0x11)
    : luma === 0x11 && chroma.length === 0;
  return colours && process === 0 && bits === 8;
}

/** There are at least two files, all alike. */
export function wrapInTiff(files: Uint8Array[], { width, height, sampling, ycbcr }: JpegHeader): Uint8Array {
  const count = files.length;
  const offsets = 8;
  const lengths = offsets + 4 * count;
  const directory = lengths + 4 * count;
  const entries = [
    [256, LONG, 1, width],
    [257, LONG, 1, height * count],
    [258, SHORT, 1, 8], // bits per sample
    [259, SHORT, 1, 7], // JPEG compression
    [262, SHORT, 1, ycbcr ? 6 : 1], // photometric interpretation
    [273, LONG, count, offsets],
    [277, SHORT, 1, sampling.length],
    [278, LONG, 1, height], // rows per strip
    [279, LONG, count, lengths],
    ...(ycbcr ? [[530, SHORT, 2, (sampling[0] >> 4) | ((sampling[0] & 15) << 16)]] : []),
  ];

  const header = Buffer.alloc(directory + 2 + entries.length * ENTRY_BYTES + 4);
  header.write("II*\0");
  header.writeUInt32LE(directory, 4);
  header.writeUInt16LE(entries.length, directory);
  for (const [index, [tag, type, values, value]] of entries.entries()) {
    const at = directory + 2 + index * ENTRY_BYTES;
    header.writeUInt16LE(tag, at);
    header.writeUInt16LE(type, at + 2);
    header.writeUInt32LE(values, at + 4);
    header.writeUInt32LE(value, at + 8);
  }
  let start = header.length;
  for (const [index, { length }] of files.entries()) {
    header.writeUInt32LE(start, offsets + 4 * index);
    header.writeUInt32LE(length, lengths + 4 * index);
    start += length;
  }
  return Buffer.concat([header, ...files]);
}
