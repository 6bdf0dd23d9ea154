import { InferError } from "../errors.js";
import type { RasterResult } from "./types.js";

export const RESULT_ARRAYS = { uint8: Uint8Array, uint16: Uint16Array, int32: Int32Array, float32: Float32Array };

/** The backend holds a second copy while the raster is handed over, and a browser's tab has about 4 GB. */
const DEFAULT_MAX_BYTES = 1e9;

export function parseRasterSettings(probabilities: unknown, maxBytes: unknown) {
  if (typeof (probabilities ?? false) !== "boolean") {
    throw new InferError("option", "probabilities is not true or false.", { hint: "Only save writes them to a file." });
  }
  const limit = maxBytes ?? DEFAULT_MAX_BYTES;
  if (typeof limit !== "number" || !(limit > 0))
    throw new InferError("option", `maxBytes is ${String(limit)}; expected a number above 0.`);
  return { probabilities: probabilities === true, maxBytes: limit };
}

export interface RasterOutline {
  header: Omit<RasterResult, "data">;
  type: keyof typeof RESULT_ARRAYS;
}

/** `read` gives the next few of its bytes, so that no copy stalls the caller. */
export async function receiveRaster(
  { header, type }: RasterOutline,
  read: (offset: number) => Promise<Uint8Array>,
): Promise<RasterResult> {
  const data = new RESULT_ARRAYS[type](header.width * header.height * header.bands.length);
  const bytes = new Uint8Array(data.buffer);
  for (let offset = 0; offset < bytes.length; ) {
    const part = await read(offset);
    bytes.set(part, offset);
    offset += part.length;
  }
  return { data, ...header };
}
