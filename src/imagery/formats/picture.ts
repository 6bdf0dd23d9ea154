// What PNG, JPEG and WebP share: the host decodes them whole, so each is one chunk.

import { type Size, whole } from "../../geo/grid.js";
import type { DecodedImage } from "../../io/io.js";
import { readExactly } from "./bytes.js";
import { checkChunkBytes, checkLimit, damaged, guardDecode, MAX_CHUNK_BYTES } from "./errors.js";
import type { BandPlane, Dataset, DatasetBand, FormatInput, RawChunk } from "./format.js";

/** What a picture's header says. */
export interface PictureHeader extends Size {
  grey: boolean;
  /** An alpha band, or transparency that only masks. */
  alpha?: "band" | "mask";
  sixteenBit?: boolean;
  /** The format's best compression, to refuse a small file that claims a huge size. */
  maxPixelsPerByte: number;
  /** In place of the host's codec. */
  decode?(file: Uint8Array): Promise<DecodedImage>;
  /** Converts the host codec's pixels, in place, to the values that GDAL reads. */
  adjust?(image: DecodedImage): void;
  /** Reads a mask that is stored separately from the pixels. */
  readMask?(file: Uint8Array): Promise<BandPlane | undefined>;
}

export function createPictureDataset({ source, io }: FormatInput, header: PictureHeader): Dataset {
  const { href } = source;
  const { width, height, grey, alpha, sixteenBit } = header;
  const colours: DatasetBand["colour"][] = grey ? ["grey"] : ["red", "green", "blue"];
  if (alpha === "band") colours.push("alpha");

  if (width === 0 || height === 0) throw damaged(href, `its size is ${width} by ${height} pixels`);
  if (width * height > source.size * header.maxPixelsPerByte)
    throw damaged(href, `it is truncated, since ${source.size} bytes cannot hold ${width} by ${height} pixels`);
  checkChunkBytes(href, width * height * colours.length * (sixteenBit ? 2 : 1));
  checkLimit(href, "bytes", source.size, MAX_CHUNK_BYTES);

  async function decode(bands: number[]): Promise<RawChunk> {
    const file = await readExactly(source, 0, source.size);
    const image = await guardDecode(href, "its picture", () => header.decode?.(file) ?? io.codecs.decodePicture(file));
    header.adjust?.(image);
    const { data, channels } = image;
    // Hosts differ: one may give grey as three channels, or add an alpha channel, or drop one that is opaque.
    const hasAlpha = channels % 2 === 0;
    if (image.width !== width || image.height !== height || (!grey && channels < 3))
      throw damaged(href, "its pixels do not match its header");
    if (data.BYTES_PER_ELEMENT !== (sixteenBit ? 2 : 1)) throw damaged(href, "its bit depth cannot be decoded here");

    const channel = (first: number): BandPlane => ({ data, first, step: channels });
    const opaque = (): BandPlane => ({ data: Uint8Array.of(255), first: 0, step: 0 });
    const getPlane = (band: number) =>
      colours[band] !== "alpha" ? channel(band) : hasAlpha ? channel(channels - 1) : opaque();
    const mask = alpha === "mask" && hasAlpha ? channel(channels - 1) : await header.readMask?.(file);
    return { window: whole(header), planes: bands.map(getPlane), masks: mask ? [mask] : [] };
  }

  return {
    type: sixteenBit ? "uint16" : "uint8",
    bands: colours.map((colour) => ({ colour })),
    levels: [{ width, height, chunk: { width, height } }],
    decode: (_, indices, bands) => Promise.all(indices.map(() => decode(bands))),
  };
}
