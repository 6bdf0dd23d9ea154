// Rewritten graphs in the browser's cache: a response's body is the weights and then the graph, and the rest is headers.
import { env } from "onnxruntime-web/webgpu";
import { concatBytes } from "../io/bytes.js";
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
const computeChecksum = async (header: string, body: Uint8Array) => hash(header + (await hash(body)));

export const webRewrites: RewriteCache = {
  describeMachine: () => JSON.stringify([env.versions.web, navigator.userAgent]),

  read: (key) =>
    withCache(async (cache) => {
      const response = await cache.match(await toUrl(key));
      if (!response) return undefined;
      const entry = response.headers.get("entry") ?? "";
      const body = new Uint8Array(await response.arrayBuffer());
      if (response.headers.get("checksum") !== (await computeChecksum(entry, body))) return undefined;
      const { record, split } = JSON.parse(decodeURIComponent(entry));
      const files = body.length > 0 ? { weights: body.subarray(0, split), model: body.subarray(split) } : undefined;
      return { record, files, intact: Promise.resolve(true) };
    }, CACHE_NAME),

  write: (key, record, files) =>
    withCache(async (cache) => {
      const entry = encodeURIComponent(JSON.stringify({ record, split: files?.weights.length }));
      const body = concatBytes(files ? [files.weights, files.model] : []);
      const headers = { entry, checksum: await computeChecksum(entry, body) };
      await cache.put(await toUrl(key), new Response(body as BodyInit, { headers }));
      for (const old of (await cache.keys()).slice(0, -MAX_ENTRIES)) await cache.delete(old);
      return undefined;
    }, CACHE_NAME),
};
