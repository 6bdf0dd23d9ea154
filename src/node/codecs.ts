import { createRequire } from "node:module";
import { constants, inflateSync } from "node:zlib";
import type Sharp from "sharp";
import { lease } from "../base/memory.js";
import { getMessage, InferError } from "../errors.js";
import { decodeBaselineJpeg } from "../imagery/formats/baseline-jpeg.js";
import { type JpegHeader, readJpegHeader } from "../imagery/formats/jpeg-header.js";
import type { DecodedImage, HostCodecs } from "../io/io.js";
import { getErrno } from "./files.js";

/** libjpeg's warnings about files whose pixels are nonetheless intact. */
const HARMLESS = /extraneous bytes before marker 0xd9|Invalid SOS parameters|unknown JFIF revision/;

let loaded: typeof Sharp | undefined;

function loadSharp(): typeof Sharp {
  if (loaded) return loaded;
  try {
    // `require` loads it in less time than `import`.
    loaded = createRequire(import.meta.url)("sharp") as typeof Sharp;
  } catch (cause) {
    throw new InferError("internal", `The image decoder, sharp, cannot be loaded: ${getMessage(cause)}`, {
      hint: "Install it for this platform with: npm install --include=optional sharp",
      cause,
    });
  }
  // Nothing is decoded twice, and the workers already keep every core busy.
  loaded.cache(false);
  loaded.concurrency(1);
  return loaded;
}

/** The colour space to ask for so that nothing is converted. */
type ColourSpace = "srgb" | "b-w" | "cmyk" | "rgb16" | "grey16";

function getJpegSpace({ sampling }: JpegHeader): ColourSpace {
  return sampling.length === 1 ? "b-w" : sampling.length === 4 ? "cmyk" : "srgb";
}

/** Grey of 8 bits comes as three channels, because as one sharp would drop its transparency. */
function getPngOrWebpSpace(bytes: Uint8Array): ColourSpace {
  const [depth, colourType] = bytes.subarray(24, 26);
  if (bytes[0] !== 0x89 || depth !== 16) return "srgb";
  return colourType & 2 ? "rgb16" : "grey16";
}

async function decode(
  bytes: Uint8Array,
  space: ColourSpace,
  failOn: "warning" | "error" = "warning",
): Promise<DecodedImage> {
  const wide = space.endsWith("16");
  // The formats check sizes against their own limits first.
  const image = loadSharp()(bytes, { failOn, ignoreIcc: true, limitInputPixels: false });
  if (space !== "srgb") image.pipelineColourspace(space).toColourspace(space);
  // Unlike `toBuffer`, this gives memory that can be freed by hand.
  const { data, info } = await image.raw({ depth: wide ? "ushort" : "uchar" }).toUint8Array();
  const samples = new (wide ? Uint16Array : Uint8Array)(
    data.buffer as ArrayBuffer,
    data.byteOffset,
    data.length / (wide ? 2 : 1),
  );
  // libvips inverts the four channels of a JPEG, taking them for CMYK.
  if (space === "cmyk") for (let at = 0; at < samples.length; at++) samples[at] ^= 255;
  return { width: info.width, height: info.height, channels: info.channels, data: lease(samples) };
}

async function decodeWithSharp(bytes: Uint8Array): Promise<DecodedImage> {
  const header = bytes[0] === 0xff ? readJpegHeader(bytes) : undefined;
  const space = typeof header === "object" ? getJpegSpace(header) : getPngOrWebpSpace(bytes);
  try {
    return await decode(bytes, space);
  } catch (error) {
    if (HARMLESS.test(getMessage(error))) return decode(bytes, space, "error");
    throw error;
  }
}

function inflateUpTo(bytes: Uint8Array, size: number, chunkSize: number): Buffer {
  try {
    return inflateSync(bytes, { chunkSize, maxOutputLength: size });
  } catch (error) {
    // This is how zlib tells that the limit was reached.
    throw getErrno(error) === "ERR_BUFFER_TOO_LARGE" ? new Error(`it unpacks to more than ${size} bytes`) : error;
  }
}

export const nodeCodecs: HostCodecs = {
  async inflate(bytes, size) {
    // With room to spare in one chunk, zlib neither allocates a second nor joins them.
    const chunkSize = Math.max(size + 1, constants.Z_MIN_CHUNK);
    const { buffer, byteOffset, length } = inflateUpTo(bytes, size, chunkSize);
    const unpacked = new Uint8Array(buffer, byteOffset, length);
    // Small results are views of Node's shared Buffer pool, and must not be freed.
    return chunkSize >= Buffer.poolSize ? lease(unpacked) : unpacked;
  },

  decodePicture: async (bytes) => decodeBaselineJpeg(bytes) ?? decodeWithSharp(bytes),
};
