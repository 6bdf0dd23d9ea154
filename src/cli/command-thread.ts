// The entry of the thread that `supervise` runs a command in.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { setStdinRelay } from "../node/stdin-relay.js";
import { watchTemporaries } from "../node/temporaries.js";
import { interrupt } from "./interrupt.js";
import type { FromCommand, StdioInfo, StdioName, ToCommand } from "./supervise.js";
import { warmStart } from "./warm-start.js";

const stdioInfo: StdioInfo = workerData;
const port = parentPort as MessagePort;
let onWritten: (error?: Error) => void;

port.on("message", (message: ToCommand) => {
  if (message === "interrupt") return interrupt();
  const { failure } = message.written;
  port.unref();
  onWritten(failure && Object.assign(new Error(), failure));
});
port.unref();

/**
 * A worker thread's own stdio has no `isTTY`, reports no write errors, and buffers while the thread computes. The
 * streams are patched and not replaced, since Node uses them when the thread ends.
 */
function relayStream(stream: StdioName): void {
  function write(chunk: Uint8Array | string, encoding: BufferEncoding, done: (error?: Error) => void): void {
    const bytes = new Uint8Array(typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk);
    port.postMessage({ stream, bytes } satisfies FromCommand, [bytes.buffer]);
    if (stream === "stderr") done();
    else {
      onWritten = done;
      port.ref();
    }
  }
  Object.assign(process[stream], stdioInfo[stream], { _write: write, _writev: undefined });
}
relayStream("stdout");
relayStream("stderr");

setStdinRelay((stdin) => port.postMessage({ stdin } satisfies FromCommand, [stdin]));
watchTemporaries((temporary, exists) => port.postMessage({ temporary, exists } satisfies FromCommand));

void warmStart(process.argv.slice(2));
