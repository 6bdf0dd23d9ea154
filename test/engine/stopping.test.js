// A GPU's session is shared, so tiles may still be waiting for it when their run stops.
import { expect, it, onTestFinished, vi } from "vitest";
import { createBatcher } from "../../src/engine/batcher.js";
import { wrapSession } from "../../src/engine/session.js";
import { shareSession, useSharedSession } from "../../src/run/workers/shared-session.js";

const tile = (value) => ({ x: { type: "float32", dims: [1, 1], data: Float32Array.of(value) } });
const turn = () => new Promise((resolve) => setTimeout(resolve, 20));

/** A model that gives back its input, once it is let go. */
function holdModel() {
  let letGo;
  const held = new Promise((resolve) => {
    letGo = resolve;
  });
  return { letGo, run: vi.fn((inputs) => held.then(() => inputs)) };
}

it("drops the waiting tiles of a run that has stopped, and no others", async () => {
  const { run, letGo } = holdModel();
  const { port1, port2 } = new MessageChannel();
  const cancel = vi.spyOn(shareSession(createBatcher(run, { size: 1, fixed: false, padded: true }), port1), "cancel");
  const session = useSharedSession(port2);
  onTestFinished(session.close);

  const stopped = new AbortController();
  const results = Promise.allSettled([
    session.run(tile(1)),
    session.run(tile(2), stopped.signal),
    session.run(tile(3)),
  ]);
  stopped.abort();
  await vi.waitFor(() => expect(cancel).toHaveBeenCalled());
  letGo();
  expect((await results).map(({ value, reason }) => value?.x.data[0] ?? reason.code)).toEqual([1, "aborted", 3]);
  expect(run).toHaveBeenCalledTimes(2);
});

it("releases a session after its last call, and never calls the runtime again", async () => {
  const { run, letGo } = holdModel();
  const release = vi.fn();
  const toTensor = (type, data, dims) => ({ type, data, dims });
  const session = await wrapSession({ outputs: ["x"] }, async () => ({ run, release }), toTensor);

  const [running, closing] = [session.run(tile(1)), session.close()];
  await expect(session.run(tile(2))).rejects.toMatchObject({ code: "aborted" });
  await turn();
  expect(release).not.toHaveBeenCalled();
  letGo();
  await Promise.all([running, closing]);
  expect([run, release].map(({ mock }) => mock.calls.length)).toEqual([1, 1]);
});
