// Rewritten graphs in the browser's cache: the graph is a response's body, and its record and checksum are headers.
import { env } from "onnxruntime-web/webgpu";
import { toHex } from "../io/checksum.js";
import type { RewriteCache } from "../run/rewrite/cache.js";
import { withCache } from "./store.js";

/** The number is the format's version. */
const CACHE_NAME = "mlm-infer-rewrites-1";
/** The oldest are removed. */
const MAX_ENTRIES = 8;

/** Every page that has a cache has `crypto.subtle` too. */
async function hash(content: string | Uint8Array): Promise<string> {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return toHex(new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as BufferSource)));
}

const toUrl = async (key: string) => `/mlm-infer/${await hash(key)}`;
const computeChecksum = async (record: string, model: Uint8Array) => hash(record + (await hash(model)));

export const webRewrites: RewriteCache = {
  describeMachine: () => JSON.stringify([env.versions.web, navigator.userAgent]),

  read: (key) =>
    withCache(async (cache) => {
      const response = await cache.match(await toUrl(key));
      if (!response) return undefined;
      const record = decodeURIComponent(response.headers.get("record") ?? "");
      const model = new Uint8Array(await response.arrayBuffer());
      if (response.headers.get("checksum") !== (await computeChecksum(record, model))) return undefined;
      return { record, model: model.length > 0 ? model : undefined };
    }, CACHE_NAME),

  write: (key, record, model = new Uint8Array()) =>
    withCache(async (cache) => {
      const headers = { record: encodeURIComponent(record), checksum: await computeChecksum(record, model) };
      await cache.put(await toUrl(key), new Response(model as BodyInit, { headers }));
      for (const old of (await cache.keys()).slice(0, -MAX_ENTRIES)) await cache.delete(old);
      return undefined;
    }, CACHE_NAME),
};
