import { ignore } from "../base/ignore.js";

/** Runs `work` on up to `ahead` items at once, and gives the results in order. A slow consumer causes backpressure. */
export async function* inOrder<T, Result>(
  items: Iterable<T>,
  ahead: number,
  work: (item: T) => Promise<Result>,
): AsyncGenerator<Result> {
  const pending: Promise<Result>[] = [];
  const iterator = items[Symbol.iterator]();
  function fill(): void {
    while (pending.length < ahead) {
      const { done, value } = iterator.next();
      if (done) return;
      const result = work(value);
      // A failure is thrown in its turn, or never once the consumer has left.
      result.catch(ignore);
      pending.push(result);
    }
  }

  fill();
  for (let first = pending.shift(); first; first = pending.shift()) {
    const result = await first;
    fill();
    yield result;
  }
}
