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

/** A result that is still being worked on. It is wrapped since an async generator would wait for a promise. */
export interface Pending<Result> {
  pending: Promise<Result>;
}

const isPending = <Result extends object>(item: Result | Pending<Result>): item is Pending<Result> => "pending" in item;

/** Gives each result in order, as soon as it is there. While one is pending, up to `ahead` are drawn from the source. */
export async function* settleInOrder<Result extends object>(
  source: AsyncIterator<Result | Pending<Result>>,
  ahead: number,
): AsyncGenerator<Result> {
  const queue: Promise<Result>[] = [];
  const isFirstToSettle = (result: Promise<Result>, other: Promise<unknown>) =>
    Promise.race([other.then(() => false), result.then(() => true)]).catch(() => true);

  try {
    for (;;) {
      const next = source.next();
      // The source's failure is thrown in its turn, after all that came before it.
      next.catch(ignore);
      while (queue.length > 0 && (await isFirstToSettle(queue[0], next)))
        yield await (queue.shift() as Promise<Result>);
      const { done, value } = await next;
      if (done) break;
      if (queue.length === 0 && !isPending(value)) {
        yield value;
        continue;
      }
      const result = isPending(value) ? value.pending : Promise.resolve(value);
      result.catch(ignore);
      if (queue.push(result) >= ahead) yield await (queue.shift() as Promise<Result>);
    }
    while (queue.length > 0) yield await (queue.shift() as Promise<Result>);
  } finally {
    // Not awaited, as the source may be in the middle of waiting for a block.
    source.return?.().catch(ignore);
  }
}
