// Large buffers that are left to the garbage collector make it sweep the whole heap every 64 MB, which was measured
// at a fifth of a run's time. Here they are freed by hand. To use one afterwards throws, or finds it empty.

/** Smaller buffers die young, and cost less to leave than to free. */
const WORTH_FREEING = 32 << 10;

let nowhere: MessagePort | undefined;

/** Frees an array's whole buffer now, by transferring it to a port that is closed. */
export function free({ buffer }: ArrayBufferView): void {
  if (buffer.byteLength < WORTH_FREEING || !(buffer instanceof ArrayBuffer)) return;
  if (!nowhere) {
    nowhere = new MessageChannel().port1;
    nowhere.close();
  }
  nowhere.postMessage(undefined, [buffer]);
}

const holders = new WeakMap<ArrayBufferLike, number>();

/** Marks an array's buffer to be freed once `release` has been called on it this many times. */
export function lease<T extends ArrayBufferView>(array: T, count = 1): T {
  holders.set(array.buffer, count);
  return array;
}

/** Gives up one holder's share. Buffers that were never leased are left alone. */
export function release(array: ArrayBufferView): void {
  const count = holders.get(array.buffer);
  if (count === undefined) return;
  holders.set(array.buffer, count - 1);
  if (count === 1) free(array);
}
