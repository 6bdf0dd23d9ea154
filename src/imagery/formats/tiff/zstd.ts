import { ZSTDDecoder } from "zstddec";

const decoder = new ZSTDDecoder();

/** A damaged stream, or one of more than `size` bytes, yields too few bytes instead of throwing. */
export async function unzstd(bytes: Uint8Array, size: number): Promise<Uint8Array> {
  await decoder.init();
  return decoder.decode(bytes, size);
}
