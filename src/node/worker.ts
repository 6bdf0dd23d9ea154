// The entry of a worker thread.
import { parentPort } from "node:worker_threads";
import { serveBlocks } from "../run/worker.js";
import { nodeHost } from "./host.js";
import { loadRuntime, openNodeSession } from "./session.js";

const parent = parentPort;
if (parent) {
  serveBlocks(
    { post: (message) => parent.postMessage(message), listen: (receive) => parent.on("message", receive) },
    nodeHost,
    openNodeSession,
  );
  // Now, while the main thread is still reading the item.
  loadRuntime();
}
