import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, it, onTestFinished } from "vitest";
import { createClient } from "../../src/api/client.js";
import { connect, toRpcPort } from "../../src/run/workers/rpc.js";
import { eventually } from "../support/outcomes.js";

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");

it("ends the run of an iterator that was dropped, and not of one that is kept", async () => {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const running = new Map();
  const point = { kind: "point", parts: [[Float64Array.of(1, 2)]], decimals: 1, properties: {} };
  const steps = {
    receive: (id, [input]) => void running.set(id, input),
    load: () => ({}),
    useModel() {},
    next: () => ({ features: [point] }),
  };
  connect(toRpcPort(port2), {
    begin() {},
    step: (id, name, args) => steps[name](id, ...args),
    end: (id) => running.delete(id),
  });
  const send = (call, inputs) => call.steps.receive(inputs);
  const { model } = await createClient({ open: () => toRpcPort(port1), send }).open("item");

  const kept = model.features("kept");
  await Promise.all([kept.next(), model.features("dropped").next()]);
  await eventually(() => {
    collect();
    expect([...running.values()]).toEqual(["item", "kept"]);
  });
  expect((await kept.next()).value.geometry.coordinates).toEqual([1, 2]);
});
