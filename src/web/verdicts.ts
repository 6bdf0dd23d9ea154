import { env } from "onnxruntime-web/webgpu";
import type { Hardware } from "../engine/providers.js";
import { withCache } from "./store.js";

const CACHE_NAME = "mlm-infer-verdicts";

const toCacheKey = (key: string) => `/mlm-infer/${env.versions.web}/${encodeURIComponent(key)}`;

export const webVerdicts: Hardware["verdicts"] = {
  read: (key) => withCache(async (cache) => (await cache.match(toCacheKey(key)))?.text(), CACHE_NAME),
  write: (key, text) => withCache((cache) => cache.put(toCacheKey(key), new Response(text)), CACHE_NAME),
};
