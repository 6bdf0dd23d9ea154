import { env } from "onnxruntime-web/webgpu";
import { isUrl, resolveHref } from "../io/href.js";
import type { Platform } from "../run/platform.js";
import { createWorkerPool } from "../run/workers/pool.js";
import { webHardware } from "./hardware.js";
import { webHost } from "./host.js";
import { webRewrites } from "./rewrite-cache.js";
import { startWorker, type WorkerSetup } from "./start-worker.js";
import { webStore, withCache } from "./store.js";
import { VIRTUAL_PREFIX } from "./virtual-files.js";

const VERDICT_CACHE = "mlm-infer-verdicts";

const toCacheKey = (key: string) => `/mlm-infer/${env.versions.web}/${encodeURIComponent(key)}`;

const verdicts: Platform["hardware"]["verdicts"] = {
  read: (key) => withCache(async (cache) => (await cache.match(toCacheKey(key)))?.text(), VERDICT_CACHE),
  write: (key, text) => withCache((cache) => cache.put(toCacheKey(key), new Response(text)), VERDICT_CACHE),
};

export function webPlatform(setup: WorkerSetup): Platform {
  function locate(given: string): string {
    if (given.startsWith(VIRTUAL_PREFIX)) return given.slice(VIRTUAL_PREFIX.length);
    return isUrl(given) ? given : resolveHref(given, setup.base);
  }
  return {
    host: webHost,
    store: webStore,
    hardware: { ...webHardware, verdicts },
    rewrites: webRewrites,
    pool: createWorkerPool((onExit) => ({ ...startWorker({ ...setup, role: "blocks" }, onExit), setBusy() {} })),
    locate,
    locateItem: locate,
  };
}
