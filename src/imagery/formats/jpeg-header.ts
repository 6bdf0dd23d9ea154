import type { Size } from "../../geo/grid.js";

const START_OF_SCAN = 0xda;
const ADOBE = 0xee;
/** Markers from C0 to CF start a frame (SOF), except these: Huffman tables, a reserved one, and arithmetic tables. */
const NOT_FRAMES = [0xc4, 0xc8, 0xcc];

export interface JpegHeader extends Size {
  /** 0 is baseline, 1 extended and 2 progressive. Higher ones are lossless, hierarchical or arithmetic. */
  process: number;
  bits: number;
  /** For each component, its horizontal sampling factor times 16, plus its vertical one. */
  sampling: number[];
  /** Whether three components are luma and chroma, rather than red, green and blue. */
  ycbcr: boolean;
}

/** Reads the frame header from a JPEG's first bytes. Returns the length needed if they are too few. */
export function readJpegHeader(bytes: Uint8Array): JpegHeader | number | undefined {
  const uint16 = (at: number) => (bytes[at] << 8) | bytes[at + 1];
  let adobeRgb = false;
  for (let at = 2; ; ) {
    // libjpeg skips padding and stray bytes between segments.
    while (at < bytes.length && (bytes[at] !== 0xff || bytes[at + 1] === 0xff || bytes[at + 1] === 0)) at++;
    if (at + 4 > bytes.length) return at + 4;
    const marker = bytes[at + 1];
    const end = at + 2 + uint16(at + 2);
    if (marker === START_OF_SCAN) return undefined;
    if (end > bytes.length) return end;
    if (marker === ADOBE) adobeRgb = bytes[at + 15] === 0;
    if (marker >> 4 === 0xc && !NOT_FRAMES.includes(marker)) {
      const count = bytes[at + 9];
      if (end !== at + 10 + 3 * count) return undefined;
      const sampling = Array.from({ length: count }, (_, component) => bytes[at + 11 + 3 * component]);
      const ycbcr = count === 3 && !adobeRgb && bytes[at + 10] !== "R".charCodeAt(0);
      const size = { height: uint16(at + 5), width: uint16(at + 7) };
      return { ...size, process: marker & 15, bits: bytes[at + 4], sampling, ycbcr };
    }
    at = end;
  }
}
