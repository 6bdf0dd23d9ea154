// Large buffers that are left to the garbage collector make it sweep the whole heap every 64 MB, which was measured
// at a fifth of a run's time. Here they are freed by hand. A freed buffer is detached: empty, or it throws.

/** Smaller buffers are collected in the young generation, which costs less than freeing them. */
const WORTH_FREEING = 32 << 10;

let closedPort: MessagePort | undefined;

/** Frees an array's whole buffer now, by transferring it to a port that is closed. */
export function free({ buffer }: ArrayBufferView): void {
  if (buffer.byteLength < WORTH_FREEING || !(buffer instanceof ArrayBuffer)) return;
  if (!closedPort) {
    closedPort = new MessageChannel().port1;
    closedPort.close();
  }
  closedPort.postMessage(undefined, [buffer]);
}

const leased = new WeakSet<ArrayBufferLike>();

/** Marks an array's buffer as one that nothing else uses, so that `release` may free it. */
export function lease<T extends ArrayBufferView>(array: T): T {
  leased.add(array.buffer);
  return array;
}

/** Frees a leased buffer. Any other is left alone. */
export function release(array: ArrayBufferView): void {
  if (leased.delete(array.buffer)) free(array);
}

const POOL_BYTES = 64 << 10;
let pool = new ArrayBuffer(0);
let used = 0;

/** Small arrays share their buffers, which cost more to allocate than to fill. So the result must never be freed. */
export function pooledFloats(length: number): Float64Array {
  const bytes = length * Float64Array.BYTES_PER_ELEMENT;
  if (bytes > POOL_BYTES / 4) return new Float64Array(length);
  if (used + bytes > pool.byteLength) {
    pool = new ArrayBuffer(POOL_BYTES);
    used = 0;
  }
  used += bytes;
  return new Float64Array(pool, used - bytes, length);
}
