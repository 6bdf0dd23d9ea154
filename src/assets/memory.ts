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
