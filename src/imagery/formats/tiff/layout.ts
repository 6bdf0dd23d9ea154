import type { Size } from "../../../geo/grid.js";
import { checkLimit, complexSamples, damaged, unsupported } from "../errors.js";
import { MAX_BANDS } from "../format.js";
import type { Ifd } from "./directory.js";

export const PHOTOMETRIC = { minIsWhite: 0, minIsBlack: 1, rgb: 2, palette: 3, ycbcr: 6 };

const JPEG = 7;
const MAX_SIDE = 2 ** 31 - 1;

const SAMPLE_KINDS: Record<number, TiffLayout["kind"]> = { 1: "uint", 2: "int", 3: "float", 4: "uint" };
const COMPLEX_FORMATS = [5, 6];
const UNSUPPORTED_COLOURS: Record<number, string> = {
  5: "CMYK",
  8: "CIELAB",
  9: "CIELAB",
  32844: "LogL",
  32845: "LogLuv",
};

/** How one image of a TIFF stores its pixels. A block is a tile or a strip. */
export interface TiffLayout extends Size {
  ifd: Ifd;
  href: string;
  tiled: boolean;
  block: Size;
  bands: number;
  /** The bands in each block: all of them, or one in a planar (band-interleaved) file. */
  channels: number;
  kind: "uint" | "int" | "float";
  bits: number;
  /** The bytes in one row of a block. Rows are byte-aligned. */
  rowBytes: number;
  compression: number;
  predictor: number;
  photometric: number;
  /** Set for JPEG blocks that are decoded at half their size, which all sizes here then are. */
  halved?: boolean;
}

async function readSampleType(ifd: Ifd, href: string): Promise<Pick<TiffLayout, "kind" | "bits">> {
  // Some programs write one value for all bands.
  const [bits = 1, ...otherBits] = new Set(await ifd.numbers("BitsPerSample", MAX_BANDS));
  const [format = 1, ...otherFormats] = new Set(await ifd.numbers("SampleFormat", MAX_BANDS));
  if (COMPLEX_FORMATS.includes(format)) throw complexSamples(href);
  if (otherBits.length + otherFormats.length > 0) throw unsupported(href, "a mix of sample types");
  const kind = SAMPLE_KINDS[format];
  const known = kind === "float" ? [16, 24, 32, 64].includes(bits) : (bits >= 1 && bits <= 32) || bits === 64;
  if (!kind || !known) throw unsupported(href, `${bits}-bit sample format ${format}`);
  return { kind, bits };
}

export async function readTiffLayout(ifd: Ifd): Promise<TiffLayout> {
  const { href } = ifd.file.source;
  const width = (await ifd.number("ImageWidth")) ?? 0;
  const height = (await ifd.number("ImageLength")) ?? 0;
  const bands = (await ifd.number("SamplesPerPixel")) ?? 1;
  const tiled = ifd.count("TileWidth") > 0;
  const block = tiled
    ? { width: (await ifd.number("TileWidth")) ?? 0, height: (await ifd.number("TileLength")) ?? 0 }
    : { width, height: Math.min((await ifd.number("RowsPerStrip")) || height, height) };
  const claim = `${width} by ${height} pixels and ${bands} bands, in blocks of ${block.width} by ${block.height}`;
  if ([width, height, bands, block.width, block.height].includes(0)) throw damaged(href, `it claims ${claim}`);
  checkLimit(href, "pixels along one side", Math.max(width, height), MAX_SIDE);
  checkLimit(href, "bands", bands, MAX_BANDS);

  const { kind, bits } = await readSampleType(ifd, href);
  const channels = (await ifd.number("PlanarConfiguration")) === 2 ? 1 : bands;
  const compression = (await ifd.number("Compression")) ?? 1;
  const predictor = (await ifd.number("Predictor")) ?? 1;
  const photometric = (await ifd.number("Photometric")) ?? PHOTOMETRIC.minIsBlack;
  if (photometric in UNSUPPORTED_COLOURS) throw unsupported(href, `${UNSUPPORTED_COLOURS[photometric]} colour`);
  if (photometric === PHOTOMETRIC.ycbcr && (compression !== JPEG || channels !== 3))
    throw unsupported(href, "YCbCr colour outside interleaved JPEG");
  if ((await ifd.number("FillOrder")) === 2) throw unsupported(href, "reversed bit order");

  const rowBytes = Math.ceil((block.width * channels * bits) / 8);
  const samples = { bands, channels, kind, bits };
  return { ifd, href, width, height, tiled, block, rowBytes, ...samples, compression, predictor, photometric };
}
