/** A gap this small costs less to fetch than another request does. */
const MAX_GAP = 16 * 1024;
/** Longer ranges are fetched in parallel, which is faster. */
const MAX_RUN = 4 * 2 ** 20;

interface PendingRead {
  start: number;
  end: number;
  resolve(bytes: Uint8Array): void;
  reject(error: unknown): void;
}

type ReadRange = (start: number, end: number) => Promise<Uint8Array>;

/** Coalesces range requests: nearby reads of the same tick share one call of `fetchRange`. */
export function mergeReads(fetchRange: ReadRange): ReadRange {
  const pending: PendingRead[] = [];

  function flush(): void {
    const runs: { start: number; end: number; reads: PendingRead[] }[] = [];
    for (const read of pending.splice(0).sort((a, b) => a.start - b.start)) {
      const run = runs.at(-1);
      if (run && read.start - run.end <= MAX_GAP && (read.end <= run.end || read.end - run.start <= MAX_RUN)) {
        run.end = Math.max(run.end, read.end);
        run.reads.push(read);
      } else runs.push({ start: read.start, end: read.end, reads: [read] });
    }
    for (const { start, end, reads } of runs) {
      const fetched = fetchRange(start, end);
      // Each reader gets bytes of its own, since codecs work in place.
      const slice = (read: PendingRead, bytes: Uint8Array) =>
        reads.length === 1 ? bytes : bytes.slice(read.start - start, read.end - start);
      for (const read of reads) fetched.then((bytes) => slice(read, bytes)).then(read.resolve, read.reject);
    }
  }

  return (start, end) =>
    new Promise((resolve, reject) => {
      // A timer, not a microtask, so that readers who pass through a few awaits are still in time.
      if (pending.push({ start, end, resolve, reject }) === 1) setTimeout(flush);
    });
}
