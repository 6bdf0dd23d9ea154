import { ZSTDDecoder } from "zstddec";

const decoder = new ZSTDDecoder();

/** A damaged stream, or one of more than `size` bytes, yields too few bytes instead of throwing. */
export async function loadUnzstd(): Promise<(bytes: Uint8Array, size: number) => Uint8Array> {
  await decoder.init();
  // Given no size, it would take the stream's own word for it.
  return (bytes, size) => (size > 0 ? decoder.decode(bytes, size) : new Uint8Array());
}

export const unzstd = async (bytes: Uint8Array, size: number): Promise<Uint8Array> => (await loadUnzstd())(bytes, size);
