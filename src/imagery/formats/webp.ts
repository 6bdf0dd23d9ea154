import { latin1 } from "./bytes.js";
import { damaged, truncatedFile, unsupported } from "./errors.js";
import type { ImageFormat } from "./format.js";
import { createPictureDataset } from "./picture.js";

const HEADER_BYTES = 30;
const ALPHA_FLAG = 0x10;
const ANIMATION_FLAG = 0x02;

/** Reads the first chunk, which is one of three kinds: lossy, lossless or extended. */
export function readWebpHeader(view: DataView) {
  if (view.byteLength < HEADER_BYTES) return undefined;
  switch (latin1(view, 12, 4)) {
    case "VP8 ":
      return { width: view.getUint16(26, true) & 0x3fff, height: view.getUint16(28, true) & 0x3fff, flags: 0 };
    case "VP8L": {
      const bits = view.getUint32(21, true);
      return { width: (bits & 0x3fff) + 1, height: ((bits >> 14) & 0x3fff) + 1, flags: (bits >> 24) & ALPHA_FLAG };
    }
    case "VP8X": {
      const [width, height] = [23, 26].map((at) => (view.getUint32(at, true) >>> 8) + 1);
      return { width, height, flags: view.getUint8(20) };
    }
    default:
      return undefined;
  }
}

export const webp: ImageFormat = {
  signature: /^RIFF....WEBP/s,
  worldFiles: [".wpw", ".webpw"],

  async open(input) {
    const { href, size } = input.source;
    const view = await input.peek(0, HEADER_BYTES);
    const declared = view.getUint32(4, true) + 8;
    if (declared > size) throw truncatedFile(href, size, declared);
    const header = readWebpHeader(view);
    if (!header) throw damaged(href, "its WebP header is not valid");
    if (header.flags & ANIMATION_FLAG) throw unsupported(href, "WebP animation");
    const { width, height } = header;
    const alpha = header.flags & ALPHA_FLAG ? "band" : undefined;
    // A lossless picture of one colour takes some thirty bytes at any size.
    return createPictureDataset(input, { width, height, grey: false, alpha, maxPixelsPerByte: Infinity });
  },
};
