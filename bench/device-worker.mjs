// A worker whose "GPU" is a stand-in: the CPU gives the answer, and the thread is then blocked for the rest of a fixed
// latency, as ONNX Runtime blocks it while a real device works.
import { appendFileSync, writeFileSync } from "node:fs";
import { getEnvironmentData, parentPort } from "node:worker_threads";
import { nodeHost } from "../src/node/host.js";
import { openNodeSession } from "../src/node/session.js";
import { serveBlocks } from "../src/run/workers/worker.js";

const { latencyMs, largestBatch, log } = getEnvironmentData("stand-in");

/** Milliseconds on a clock that all threads share. */
const now = () => Number(process.hrtime.bigint()) / 1e6;
const record = (event) => appendFileSync(log, `${JSON.stringify(event)}\n`);
const never = new Int32Array(new SharedArrayBuffer(4));
const countBytes = (tensors) => Object.values(tensors).reduce((sum, { data }) => sum + data.byteLength, 0);
let open = 0;

async function openStandIn(spec) {
  const session = await openNodeSession({ ...spec, provider: "cpu", threads: 1 });
  // Sessions that have all been closed were those of trials.
  if (open++ === 0) writeFileSync(log, "");
  record({ kind: "session" });

  async function run(inputs) {
    const start = now();
    const [{ dims }] = Object.values(inputs);
    if (dims[0] > largestBatch) {
      record({ kind: "refusal", dims });
      throw new Error("CUDA failure 2: out of memory");
    }
    const outputs = await session.run(inputs);
    record({ kind: "batch", dims, start, sent: countBytes(inputs), received: countBytes(outputs) });
    Atomics.wait(never, 0, 0, start + latencyMs - now());
    return outputs;
  }

  function close() {
    open--;
    return session.close();
  }
  return { run, close };
}

const port = {
  post: (message, transfer) => parentPort.postMessage(message, transfer),
  listen: (receive) => parentPort.on("message", receive),
};
serveBlocks(port, nodeHost, openStandIn);
