import { statSync } from "node:fs";
import type { Platform } from "../run/platform.js";
import { toHref } from "./files.js";
import { nodeHardware } from "./hardware.js";
import { nodeHost } from "./host.js";
import { listNamedModels } from "./package.js";
import { nodeRewrites } from "./rewrite-cache.js";
import { nodeStore } from "./store.js";
import { nodePool } from "./threads.js";

export const nodePlatform: Platform = {
  host: nodeHost,
  store: nodeStore,
  hardware: nodeHardware,
  pool: nodePool,
  rewrites: nodeRewrites,
  locate: toHref,
  // By default V8 lets a heap grow to four times what is in use.
  expectLargeHeap: async () => (await import("node:v8")).setFlagsFromString("--heap-growing-percent=20"),
  listNames: () => [...listNamedModels().keys()],
  locateItem(given) {
    const named = listNamedModels().get(given);
    // A file of that name takes precedence, but not a folder: people do keep their imagery in one called "buildings".
    return named && !statSync(given, { throwIfNoEntry: false })?.isFile() ? named : toHref(given);
  },
};
