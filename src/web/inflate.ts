/** `Blob.stream()` would copy the bytes through another process. */
const toStream = (bytes: Uint8Array) =>
  new ReadableStream<BufferSource>({
    start(controller) {
      controller.enqueue(bytes as BufferSource);
      controller.close();
    },
  });

/** Decompresses a zlib stream of at most `size` bytes. */
export async function inflate(bytes: Uint8Array, size: number): Promise<Uint8Array> {
  const output = new Uint8Array(size);
  let filled = 0;
  try {
    const reader = toStream(bytes).pipeThrough(new DecompressionStream("deflate")).getReader();
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      output.set(part.value, filled);
      filled += part.value.length;
    }
  } catch (error) {
    if (error instanceof RangeError) throw new Error(`it unpacks to more than ${size} bytes`);
    // Browsers also refuse padding after the stream's end, which some programs write and zlib accepts.
    ({ filled } = (await import("../imagery/formats/tiff/inflate.js")).unpackDeflate(bytes, output));
  }
  return output.subarray(0, filled);
}
