// Browsers decode images for display. A model needs the stored values, so each of their corrections is turned off.

import { decodeBaselineJpeg } from "../imagery/formats/baseline-jpeg.js";
import { latin1, toDataView } from "../imagery/formats/bytes.js";
import { readJpegHeader } from "../imagery/formats/jpeg-header.js";
import { concatBytes } from "../io/bytes.js";
import type { DecodedImage, HostCodecs } from "../io/io.js";
import { inflate } from "./inflate.js";
import { decodePng } from "./png.js";

const [EXIF_SEGMENT, PROFILE_SEGMENT, START_OF_SCAN] = [0xe1, 0xe2, 0xda];
const WEBP_FLAGS_AT = 20;
const WEBP_EXIF_AND_PROFILE = 0x28;

/** No option stops a browser from applying the EXIF orientation, so EXIF and the ICC profile are removed. */
function stripJpegMetadata(file: Uint8Array): Uint8Array {
  const header = readJpegHeader(file);
  if (typeof header === "object" && header.sampling.length === 4)
    throw new Error("a browser turns the four bands of a JPEG into three; use the command, or another compression");
  const kept: Uint8Array[] = [];
  let [from, at] = [0, 2];
  while (at + 4 <= file.length && file[at] === 0xff && file[at + 1] !== START_OF_SCAN) {
    const marker = file[at + 1];
    const next = marker === 0xff ? at + 1 : at + 2 + ((file[at + 2] << 8) | file[at + 3]);
    if (marker === EXIF_SEGMENT || marker === PROFILE_SEGMENT) {
      kept.push(file.subarray(from, at));
      from = next;
    }
    at = next;
  }
  return from === 0 ? file : concatBytes([...kept, file.subarray(from)]);
}

function stripWebpMetadata(file: Uint8Array): Uint8Array {
  if (latin1(toDataView(file), 12, 4) !== "VP8X") return file;
  return file.with(WEBP_FLAGS_AT, file[WEBP_FLAGS_AT] & ~WEBP_EXIF_AND_PROFILE);
}

function readByCanvas(bitmap: ImageBitmap): Uint8Array {
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error(`this browser has no canvas of ${width} by ${height} pixels`);
  context.drawImage(bitmap, 0, 0);
  return new Uint8Array(context.getImageData(0, 0, width, height).data.buffer);
}

/** A canvas premultiplies alpha, and a VideoFrame does not. Undefined where the browser has none. */
async function readByVideoFrame(bitmap: ImageBitmap): Promise<Uint8Array | undefined> {
  if (typeof VideoFrame !== "function") return undefined;
  const frame = new VideoFrame(bitmap, { timestamp: 0 });
  try {
    if (frame.format !== "RGBA" && frame.format !== "BGRA") return undefined;
    const data = new Uint8Array(4 * bitmap.width * bitmap.height);
    await frame.copyTo(data);
    if (frame.format === "RGBA") return data;
    for (let at = 0; at < data.length; at += 4) {
      const blue = data[at];
      data[at] = data[at + 2];
      data[at + 2] = blue;
    }
    return data;
  } finally {
    frame.close();
  }
}

async function decodePicture(file: Uint8Array): Promise<DecodedImage> {
  if (file[0] === 0x89) return decodePng(file);
  const plain = decodeBaselineJpeg(file);
  if (plain) return plain;
  const isJpeg = file[0] === 0xff;
  const blob = new Blob([(isJpeg ? stripJpegMetadata(file) : stripWebpMetadata(file)) as BlobPart]);
  const bitmap = await createImageBitmap(blob, { colorSpaceConversion: "none", premultiplyAlpha: "none" });
  try {
    const data = (!isJpeg && (await readByVideoFrame(bitmap))) || readByCanvas(bitmap);
    return { width: bitmap.width, height: bitmap.height, channels: 4, data };
  } finally {
    bitmap.close();
  }
}

export const webCodecs: HostCodecs = { inflate, decodePicture };
