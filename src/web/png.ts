// A PNG codec of our own: browsers truncate 16 bits to 8, and the libraries put no limit on what they inflate.

import { latin1, toDataView } from "../imagery/formats/bytes.js";
import { concatBytes } from "../io/bytes.js";
import type { DecodedImage } from "../io/io.js";
import { inflate } from "./inflate.js";

const PALETTE = 3;
/** Samples in a pixel, by colour type. */
const SAMPLES: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
/** Each interlace pass, as x, y and the steps across and down. */
const PLAIN = [[0, 0, 1, 1]];
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

function readChunks(file: Uint8Array) {
  const view = toDataView(file);
  const chunks: Record<string, Uint8Array[]> = { IDAT: [], PLTE: [], tRNS: [] };
  for (let at = 8; at + 8 <= file.length; at += 12 + view.getUint32(at))
    chunks[latin1(view, at + 4, 4)]?.push(file.subarray(at + 8, at + 8 + view.getUint32(at)));
  return { data: concatBytes(chunks.IDAT), palette: chunks.PLTE.at(0), transparent: chunks.tRNS.at(0) };
}

function paeth(left: number, up: number, corner: number): number {
  const [toLeft, toUp] = [Math.abs(up - corner), Math.abs(left - corner)];
  const toCorner = Math.abs(left + up - 2 * corner);
  return toLeft <= toUp && toLeft <= toCorner ? left : toUp <= toCorner ? up : corner;
}

/** `step` is the bytes in a pixel. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter > 4) throw new Error(`it has a row with the unknown filter ${filter}`);
  for (let at = 0; filter > 0 && at < row.length; at++) {
    const left = at < step ? 0 : row[at - step];
    if (filter === 1) row[at] += left;
    else if (filter === 2) row[at] += above[at];
    else if (filter === 3) row[at] += (left + above[at]) >> 1;
    else row[at] += paeth(left, above[at], at < step ? 0 : above[at - step]);
  }
}

function readSample(row: Uint8Array, index: number, depth: number): number {
  if (depth === 8) return row[index];
  if (depth === 16) return (row[2 * index] << 8) | row[2 * index + 1];
  const bit = index * depth;
  return (row[bit >>> 3] >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
}

async function readSamples(stream: Uint8Array, header: DataView): Promise<DecodedImage> {
  const [width, height, depth] = [header.getUint32(16), header.getUint32(20), header.getUint8(24)];
  const channels = SAMPLES[header.getUint8(25)];
  const passes = (header.getUint8(28) ? ADAM7 : PLAIN)
    .map(([x, y, across, down]) => {
      const [columns, rows] = [Math.ceil((width - x) / across), Math.ceil((height - y) / down)];
      return { x, y, across, down, columns, rows, rowBytes: Math.ceil((columns * channels * depth) / 8) };
    })
    .filter(({ columns, rows }) => columns > 0 && rows > 0);
  const size = passes.reduce((sum, { rows, rowBytes }) => sum + rows * (1 + rowBytes), 0);
  const bytes = await inflate(stream, size);
  if (bytes.length < size) throw new Error(`it holds ${bytes.length} of ${size} bytes`);

  const data = new (depth === 16 ? Uint16Array : Uint8Array)(width * height * channels);
  let at = 0;
  for (const { x, y, across, down, columns, rows, rowBytes } of passes) {
    let above: Uint8Array = new Uint8Array(rowBytes);
    for (let line = 0; line < rows; line++, at += 1 + rowBytes) {
      const row = bytes.subarray(at + 1, at + 1 + rowBytes);
      unfilter(bytes[at], row, above, Math.ceil((channels * depth) / 8));
      above = row;
      for (let column = 0, from = 0; column < columns; column++) {
        const to = ((y + line * down) * width + x + column * across) * channels;
        for (let channel = 0; channel < channels; channel++) data[to + channel] = readSample(row, from++, depth);
      }
    }
  }
  return { width, height, channels, data };
}

function applyPalette(image: DecodedImage, palette: Uint8Array, alphas?: Uint8Array): DecodedImage {
  const data = new Uint8Array(4 * image.data.length);
  image.data.forEach((index, pixel) => {
    for (let colour = 0; colour < 3; colour++) data[4 * pixel + colour] = palette[3 * index + colour] ?? 0;
    data[4 * pixel + 3] = alphas?.[index] ?? 255;
  });
  return { ...image, channels: 4, data };
}

/** Adds an alpha channel from the tRNS colour key. */
function addAlpha(image: DecodedImage, colour: Uint8Array): DecodedImage {
  const { width, height, channels, data: samples } = image;
  const data = new (samples instanceof Uint16Array ? Uint16Array : Uint8Array)(width * height * (channels + 1));
  for (let from = 0, to = 0; from < samples.length; ) {
    let hidden = true;
    for (let channel = 0; channel < channels; channel++, from++) {
      data[to++] = samples[from];
      hidden &&= samples[from] === readSample(colour, channel, 16);
    }
    data[to++] = hidden ? 0 : -1;
  }
  return { width, height, channels: channels + 1, data };
}

/** The header has been checked against the limits already. Grey of under 8 bits is scaled to 8, as libpng does. */
export async function decodePng(file: Uint8Array): Promise<DecodedImage> {
  const { data: stream, palette, transparent } = readChunks(file);
  const [depth, colourType] = file.subarray(24, 26);
  const stored = await readSamples(stream, toDataView(file));
  if (colourType === PALETTE) {
    if (!palette) throw new Error("it has no palette");
    return applyPalette(stored, palette, transparent);
  }
  const image = transparent && stored.channels % 2 === 1 ? addAlpha(stored, transparent) : stored;
  const { data, channels } = image;
  for (let at = 0; depth < 8 && at < data.length; at += channels) data[at] *= 255 / ((1 << depth) - 1);
  return image;
}
