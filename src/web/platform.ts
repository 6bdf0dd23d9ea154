import { isUrl, resolveHref } from "../io/href.js";
import type { Platform } from "../run/platform.js";
import { createWorkerPool } from "../run/workers/pool.js";
import { webHardware } from "./hardware.js";
import { webHost } from "./host.js";
import { startWorker, type WorkerSetup } from "./start-worker.js";
import { webStore } from "./store.js";
import { webVerdicts } from "./verdicts.js";
import { VIRTUAL_PREFIX } from "./virtual-files.js";

export function webPlatform(setup: WorkerSetup): Platform {
  function locate(given: string): string {
    if (given.startsWith(VIRTUAL_PREFIX)) return given.slice(VIRTUAL_PREFIX.length);
    return isUrl(given) ? given : resolveHref(given, setup.base);
  }
  return {
    host: webHost,
    store: webStore,
    hardware: { ...webHardware, verdicts: webVerdicts },
    pool: createWorkerPool((onExit) => ({ ...startWorker({ ...setup, role: "blocks" }, onExit), setBusy() {} })),
    locate,
    locateItem: locate,
  };
}
