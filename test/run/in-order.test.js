import { describe, expect, it } from "vitest";
import { settleInOrder } from "../../src/run/in-order.js";

const turn = () => new Promise(setImmediate);

function defer() {
  const deferred = {};
  deferred.pending = new Promise((resolve, reject) => Object.assign(deferred, { resolve, reject }));
  return deferred;
}

/** Reads all of `items` in the background. A promise among them stands for a wait in the source. */
function read(items, ahead) {
  const seen = { drawn: 0, results: [] };
  async function* source() {
    for (const item of items) {
      seen.drawn++;
      yield item;
    }
  }
  seen.done = (async () => {
    for await (const { id } of settleInOrder(source(), ahead)) seen.results.push(id);
  })().catch((error) => error.message);
  return seen;
}

describe("pending results", () => {
  it("keep their order, and hold back the source", async () => {
    const [first, third] = [defer(), defer()];
    const seen = read([first, { id: 2 }, third, { id: 4 }, { id: 5 }], 3);
    third.resolve({ id: 3 });
    await turn();
    expect(seen).toMatchObject({ drawn: 3, results: [] });
    first.resolve({ id: 1 });
    await seen.done;
    expect(seen.results).toEqual([1, 2, 3, 4, 5]);
  });

  it("are given while the source waits", async () => {
    const first = defer();
    const seen = read([first, defer().pending], 3);
    first.resolve({ id: 1 });
    await turn();
    expect(seen.results).toEqual([1]);
  });

  it.each(["the source", "a later result"])("all come before a failure of %s", async (where) => {
    const [first, failing] = [defer(), defer()];
    const seen = read([first, where === "the source" ? failing.pending : failing, { id: 3 }], 3);
    await turn();
    failing.reject(new Error("failed"));
    await turn();
    first.resolve({ id: 1 });
    expect(await seen.done).toBe("failed");
    expect(seen.results).toEqual([1]);
  });
});
