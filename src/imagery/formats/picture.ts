// What PNG, JPEG and WebP share: the host decodes them whole, so each is one chunk.
import type { Picture } from "../../assets/io.js";
import { type Size, whole } from "../../geo/grid.js";
import { readExactly } from "./bytes.js";
import { type Band, type Block, type Dataset, type Input, MAX_CHUNK_BYTES, type Plane } from "./format.js";
import { checkChunkBytes, checkLimit, damaged, decoding } from "./refuse.js";

/** What a picture's header says. */
export interface PictureHeader extends Size {
  grey: boolean;
  /** An alpha band, or transparency that only masks. */
  alpha?: "band" | "mask";
  sixteenBit?: boolean;
  /** The format's best compression, to refuse a small file that claims a huge size. */
  densest: number;
  /** Converts the host codec's pixels to the values that GDAL reads. */
  adjust?(picture: Picture): Picture;
  /** Reads a mask that is stored separately from the pixels. */
  readMask?(file: Uint8Array): Promise<Plane | undefined>;
}

export function pictureDataset({ source, io }: Input, header: PictureHeader): Dataset {
  const { href } = source;
  const { width, height, grey, alpha, sixteenBit } = header;
  const colours: Band["colour"][] = grey ? ["grey"] : ["red", "green", "blue"];
  if (alpha === "band") colours.push("alpha");

  if (width === 0 || height === 0) throw damaged(href, `its size is ${width} by ${height} pixels`);
  if (width * height > source.size * header.densest)
    throw damaged(href, `it is truncated, since ${source.size} bytes cannot hold ${width} by ${height} pixels`);
  checkChunkBytes(href, width * height * colours.length * (sixteenBit ? 2 : 1));
  checkLimit(href, "bytes", source.size, MAX_CHUNK_BYTES);

  async function decode(bands: number[]): Promise<Block> {
    const file = await readExactly(source, 0, source.size);
    const decoded = await decoding(href, "its picture", () => io.codecs.decodePicture(file));
    const picture = header.adjust?.(decoded) ?? decoded;
    const { data, channels } = picture;
    // Hosts differ: one may give grey as three channels, or add an alpha channel, or drop one that is opaque.
    const hasAlpha = channels % 2 === 0;
    if (picture.width !== width || picture.height !== height || (!grey && channels < 3))
      throw damaged(href, "its pixels do not match its header");
    if (data.BYTES_PER_ELEMENT !== (sixteenBit ? 2 : 1)) throw damaged(href, "its bit depth cannot be decoded here");

    const channel = (first: number): Plane => ({ data, first, step: channels });
    const opaque = (): Plane => ({ data: Uint8Array.of(255), first: 0, step: 0 });
    const planeOf = (band: number) =>
      colours[band] !== "alpha" ? channel(band) : hasAlpha ? channel(channels - 1) : opaque();
    const mask = alpha === "mask" && hasAlpha ? channel(channels - 1) : await header.readMask?.(file);
    return { window: whole(header), planes: bands.map(planeOf), masks: mask ? [mask] : [] };
  }

  return {
    type: sixteenBit ? "uint16" : "uint8",
    bands: colours.map((colour) => ({ colour })),
    levels: [{ width, height, chunk: { width, height } }],
    decode: (_, indices, bands) => Promise.all(indices.map(() => decode(bands))),
  };
}
