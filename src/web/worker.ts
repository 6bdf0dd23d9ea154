// The entry of every Web Worker. ONNX Runtime starts its threads from this script too, and takes their messages itself.

import { serveCalls } from "../api/backend.js";
import { toRpcPort } from "../run/workers/rpc.js";
import { serveBlocks } from "../run/workers/worker.js";
import { createWebSteps } from "./backend.js";
import { webHost } from "./host.js";
import { webPlatform } from "./platform.js";
import { webSessions } from "./session.js";
import type { WorkerSetup } from "./start-worker.js";

if (self.name.startsWith("mlm-infer")) {
  self.onmessage = ({ data: setup }: MessageEvent<WorkerSetup>) => {
    const port = toRpcPort(self as unknown as Worker);
    if (setup.role === "backend") {
      const platform = webPlatform(setup);
      serveCalls(port, platform, createWebSteps(platform));
    } else serveBlocks(port, webHost, webSessions(setup.wasm));
  };
}
