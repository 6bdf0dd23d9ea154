// The entry of a worker thread.
import { parentPort, type TransferListItem } from "node:worker_threads";
import type { RpcPort } from "../run/workers/rpc.js";
import { serveBlocks } from "../run/workers/worker.js";
import { nodeHost } from "./host.js";
import { loadRuntime, openNodeSession } from "./session.js";

const port: RpcPort = {
  post: (message, transfers) => parentPort?.postMessage(message, transfers as unknown as TransferListItem[]),
  listen: (receive) => parentPort?.on("message", receive),
};
serveBlocks(port, nodeHost, openNodeSession, () => void loadRuntime());
