import type { Size } from "../../geo/grid.js";
import type { DecodedImage } from "../../io/io.js";
import { toDataView, toUint8Array } from "./bytes.js";
import { checkLimit, damaged, guardDecode, unsupported } from "./errors.js";
import type { Dataset, FormatInput, ImageFormat } from "./format.js";
import { decodeHalvedJpeg, halvePicture, halveSize, isEven } from "./implicit-overview.js";
import { type JpegHeader, readJpegHeader } from "./jpeg-header.js";
import { createPictureDataset, type PictureHeader } from "./picture.js";

const FIRST_LOOK_BYTES = 4096;
/** Cameras put previews, profiles and depth maps before the frame. */
const MAX_HEADER_BYTES = 64 << 20;
const END_OF_IMAGE = 0xffd9;
const PROGRESSIVE = 2;

async function readHeader({ source, peek }: FormatInput): Promise<JpegHeader> {
  for (let length = Math.min(FIRST_LOOK_BYTES, source.size); ; ) {
    const header = readJpegHeader(toUint8Array(await peek(0, length)));
    if (header === undefined) throw damaged(source.href, "it has no valid JPEG frame header");
    if (typeof header !== "number") return header;
    checkLimit(source.href, "bytes before its pixels", header, MAX_HEADER_BYTES);
    length = Math.max(header, Math.min(4 * length, source.size));
  }
}

/** As GDAL converts it, with no colour profile. JPEG stores inks inverted. */
function cmykToRgb({ data }: DecodedImage): void {
  for (let at = 0; at < data.length; at += 4)
    for (let ink = at; ink < at + 3; ink++) data[ink] = (data[ink] * data[at + 3]) / 255;
}

/** GDAL appends a mask to a JPEG: its bits deflated, and then the length of the JPEG proper. */
async function readAppendedMask({ source, io }: FormatInput, file: Uint8Array, size: Size) {
  const view = toDataView(file);
  const end = file.length - 4;
  const start = view.getUint32(end, true);
  if (start < 2 || start >= end || view.getUint16(start - 2) !== END_OF_IMAGE) return undefined;
  const pixels = size.width * size.height;
  // The buffer is sized for byte-aligned rows, though the bits are packed across rows.
  const length = Math.ceil(size.width / 8) * size.height;
  const bits = await guardDecode(source.href, "its mask", () => io.codecs.inflate(file.subarray(start, end), length));
  if (8 * bits.length < pixels) throw damaged(source.href, "its mask is smaller than its picture");
  const data = new Uint8Array(pixels);
  for (let pixel = 0; pixel < pixels; pixel++) data[pixel] = (bits[pixel >> 3] >> (pixel & 7)) & 1;
  return { data, first: 0, step: 1 };
}

function openHalvedPicture(input: FormatInput, header: PictureHeader): ReturnType<Required<Dataset>["openHalved"]> {
  const { levels, decode } = createPictureDataset(input, {
    ...header,
    ...halveSize(header),
    decode: (file) => decodeHalvedJpeg(file, input.io.codecs),
    async readMask(file) {
      const mask = await readAppendedMask(input, file, header);
      return mask && { ...mask, data: halvePicture({ ...header, channels: 1, data: mask.data }).data };
    },
  });
  return { level: levels[0], read: (indices, bands) => decode(0, indices, bands) };
}

export const jpeg: ImageFormat = {
  signature: /^\xff\xd8\xff/,
  worldFiles: [".jgw", ".jpgw", ".jpw"],

  async open(input) {
    const { href } = input.source;
    const { width, height, bits, process, sampling } = await readHeader(input);
    const components = sampling.length;
    if (bits !== 8) throw unsupported(href, `${bits}-bit JPEG`);
    if (process > PROGRESSIVE) throw unsupported(href, "lossless or arithmetic JPEG coding");
    if (![1, 3, 4].includes(components)) throw unsupported(href, `JPEG with ${components} components`);
    const size = { width, height };
    const header: PictureHeader = {
      ...size,
      grey: components === 1,
      // Each block of 8 by 8 pixels takes at least a bit.
      maxPixelsPerByte: 64 * 8,
      adjust: components === 4 ? cmykToRgb : undefined,
      readMask: (file) => readAppendedMask(input, file, size),
    };
    const openHalved = () => (isEven(size) && components < 4 ? openHalvedPicture(input, header) : undefined);
    return { ...createPictureDataset(input, header), openHalved };
  },
};
