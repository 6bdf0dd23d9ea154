import type { Size } from "../../../geo/grid.js";
import { concatBytes } from "../../../io/bytes.js";
import type { DecodedImage, HostCodecs } from "../../../io/io.js";
import { toDataView } from "../bytes.js";
import { unsupported } from "../errors.js";
import type { StoredSamples } from "../format.js";
import { decodeHalvedJpeg, halveSize } from "../implicit-overview.js";
import { readJpegHeader } from "../jpeg-header.js";
import { readWebpHeader } from "../webp.js";
import { PHOTOMETRIC, type TiffLayout } from "./layout.js";
import { PREDICTOR, toStored } from "./samples.js";
import { type Unpack, unpackLzw, unpackPackBits } from "./unpack.js";

/** The interleaved samples of a TIFF block (a tile or a strip). */
export interface TiffSamples {
  data: StoredSamples;
  /** Zero for pixels that the codec itself marks as missing. */
  valid?: Uint8Array;
}

export interface TiffCodec {
  /** Throws plain errors. It leaves `bytes` as they are, since they may be the caller's own. */
  decode(bytes: Uint8Array, layout: TiffLayout, rows: number, host: HostCodecs): Promise<TiffSamples>;
  /** The most bytes that one byte can unpack to. */
  maxRatio: number;
  usesPredictor?: boolean;
  eightBitOnly?: boolean;
  /** A resumable decompressor, for strips too large to decode at once. */
  loadUnpack?(): Promise<Unpack>;
}

export const UNCOMPRESSED = 1;
export const JPEG = 7;

/** It may yield up to `size` bytes, since some writers pad the last strip. */
type Decompress = (bytes: Uint8Array, size: number, host: HostCodecs) => Uint8Array | Promise<Uint8Array>;

function lossless(traits: Omit<TiffCodec, "decode">, decompress: Decompress): TiffCodec {
  return {
    ...traits,
    async decode(bytes, layout, rows, host) {
      const unpacked = await decompress(bytes, layout.block.height * layout.rowBytes, host);
      const needed = rows * layout.rowBytes;
      if (unpacked.length < needed) throw new Error(`it holds ${unpacked.length} of ${needed} bytes`);
      return { data: toStored(unpacked.subarray(0, needed), layout, traits.usesPredictor) };
    },
  };
}

function resumable(unpack: Unpack, traits: Omit<TiffCodec, "decode">): TiffCodec {
  return lossless({ ...traits, loadUnpack: async () => unpack }, (bytes, size) => {
    const output = new Uint8Array(size);
    return output.subarray(0, unpack(bytes, output).filled);
  });
}

/** Checked before decoding, so that a block cannot claim more memory than its IFD declared. */
function checkPictureSize(found: Size | undefined, { block }: TiffLayout, rows: number): void {
  if (found?.width !== block.width || found.height < rows || found.height > block.height)
    throw new Error(`it is not a picture of ${block.width} by ${rows} pixels`);
}

/** The host may have added channels, or dropped an alpha that is opaque. */
function fromPicture({ data, width, channels: found }: DecodedImage, channels: number, rows: number): TiffSamples {
  const pixels = width * rows;
  if (found === channels) return { data: data.subarray(0, pixels * channels) };
  const out = new Uint8Array(pixels * channels).fill(255);
  for (let channel = 0; channel < Math.min(found, channels); channel++)
    for (let from = channel, to = channel; to < out.length; from += found, to += channels) out[to] = data[from];
  return { data: out };
}

const START_OF_IMAGE = Uint8Array.of(0xff, 0xd8);
/** An Adobe APP14 segment that turns off the YCbCr transform. In a TIFF only the Photometric tag says so. */
const NO_COLOUR_TRANSFORM = Uint8Array.of(0xff, 0xee, 0, 14, 65, 100, 111, 98, 101, 0, 100, 0, 0, 0, 0, 0);

const jpeg: TiffCodec = {
  maxRatio: 64 * 8 * 4,
  eightBitOnly: true,
  async decode(bytes, layout, rows, host) {
    // The tables that all blocks share are a JPEG of their own, between a start and an end marker.
    const tables = (await layout.ifd.bytes("JpegTables")).subarray(2, -2);
    const plain = layout.channels > 1 && layout.photometric !== PHOTOMETRIC.ycbcr;
    const file = concatBytes([START_OF_IMAGE, ...(plain ? [NO_COLOUR_TRANSFORM] : []), tables, bytes.subarray(2)]);
    const header = readJpegHeader(file);
    const size = typeof header === "object" && header.sampling.length === layout.channels ? header : undefined;
    checkPictureSize(size && layout.halved ? halveSize(size) : size, layout, rows);
    const picture = await (layout.halved ? decodeHalvedJpeg(file, host) : host.decodePicture(file));
    return fromPicture(picture, layout.channels, rows);
  },
};

const webp: TiffCodec = {
  maxRatio: Infinity,
  eightBitOnly: true,
  async decode(bytes, layout, rows, host) {
    checkPictureSize(readWebpHeader(toDataView(bytes)), layout, rows);
    return fromPicture(await host.decodePicture(bytes), layout.channels, rows);
  },
};

const deflate = lossless(
  { maxRatio: 1032, usesPredictor: true, loadUnpack: async () => (await import("./inflate.js")).unpackDeflate },
  (bytes, size, host) => host.inflate(bytes, size),
);

const zstd = lossless({ maxRatio: 1 << 16, usesPredictor: true }, async (bytes, size) =>
  (await import("./zstd.js")).unzstd(bytes, size),
);

const lerc: TiffCodec = {
  maxRatio: Infinity,
  decode: async (...block) => (await import("./lerc.js")).decodeLerc(...block),
};

const CODECS: Record<number, TiffCodec> = {
  [UNCOMPRESSED]: lossless({ maxRatio: 1 }, (bytes) => new Uint8Array(bytes)),
  5: resumable(unpackLzw, { maxRatio: 4096, usesPredictor: true }),
  [JPEG]: jpeg,
  8: deflate,
  32773: resumable(unpackPackBits, { maxRatio: 64 }),
  32946: deflate,
  34887: lerc,
  50000: zstd,
  50001: webp,
};

const UNSUPPORTED_CODECS: Record<number, string> = {
  2: "CCITT",
  3: "CCITT fax",
  4: "CCITT fax",
  6: "old-style JPEG",
  33003: "JPEG 2000",
  33005: "JPEG 2000",
  34712: "JPEG 2000",
  34925: "LZMA",
  50002: "JPEG XL",
  52546: "JPEG XL",
};

export function selectCodec({ href, compression, predictor, bits, kind, channels }: TiffLayout): TiffCodec {
  const codec = CODECS[compression];
  if (!codec) throw unsupported(href, `${UNSUPPORTED_CODECS[compression] ?? `type ${compression}`} compression`);
  if (codec.eightBitOnly && (bits !== 8 || kind !== "uint" || channels > 4))
    throw unsupported(href, `JPEG or WebP compression of ${channels} ${bits}-bit bands`);
  const undoable =
    predictor === PREDICTOR.none ||
    (predictor === PREDICTOR.horizontal && [8, 16, 32, 64].includes(bits)) ||
    (predictor === PREDICTOR.floatingPoint && kind === "float");
  if (codec.usesPredictor && !undoable) throw unsupported(href, `predictor ${predictor} on ${bits}-bit samples`);
  return codec;
}
