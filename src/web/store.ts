import { InferError } from "../errors.js";
import { concatBytes, createMemorySource, tooLargeError } from "../io/bytes.js";
import { requireChecksum } from "../io/checksum.js";
import { downloadTo } from "../io/download.js";
import { baseName, isUrl, percentDecode, redact } from "../io/href.js";
import type { Io } from "../io/io.js";
import type { DownloadProgress, ModelAsset, Store, StoredFile } from "../io/store.js";
import { createVerifier, missingModelError, verifySource } from "../io/verify.js";

/** The number is the format's version: raise it when the keys or the entries change. */
const CACHE_NAME = "mlm-infer-models-1";
/** The runtime's whole memory is 4 GB, and it needs the file twice over. */
const MAX_MODEL_BYTES = 2e9;
/** A digest of this many hex digits resists collisions, and so identifies content whatever its URL. */
const STRONG_DIGEST = 56;
const PROGRESS_EVERY_MS = 100;

export const webStore: Store = async (asset, io, onProgress) => {
  const local = findVirtualFile(asset.href, io);
  if (local) {
    if (local.size > MAX_MODEL_BYTES) throw tooLargeError(asset.href, MAX_MODEL_BYTES);
    return verifyContent(await local.read(0, local.size), asset);
  }
  if (!isUrl(asset.href)) {
    throw new InferError("model", `The model file ${asset.href} is not among the files that were given.`, {
      hint: "Give the item together with its ONNX file.",
    });
  }
  // A file with no checksum may change at any time, and is left to the browser's own HTTP cache.
  const key = toCacheKey(asset);
  const cached = key && (await readCached(key, asset));
  if (cached) return cached;
  const stored = await download(asset, io, onProgress);
  if (key) await withCache((cache) => cache.put(key, new Response(stored.content as BodyInit)));
  return stored;
};

/** Files are often picked without their folders, so a link also matches the only file of its base name. */
function findVirtualFile(href: string, { access: { blobs = {} } }: Io) {
  const paths = Object.keys(blobs);
  const sameName = paths.filter((path) => [baseName(href), percentDecode(baseName(href))].includes(baseName(path)));
  const exact = paths.find((path) => path === href || path === percentDecode(href));
  const path = exact ?? (sameName.length === 1 ? sameName[0] : undefined);
  return path === undefined ? undefined : createMemorySource(path, blobs[path]);
}

async function verifyContent(content: Uint8Array, asset: ModelAsset): Promise<StoredFile> {
  return { content, ...(await verifySource(createMemorySource(asset.href, content), asset)) };
}

function toCacheKey({ href, checksum }: ModelAsset): string | undefined {
  if (checksum === undefined) return undefined;
  const { algorithm, digest } = requireChecksum(checksum, redact(href));
  return `/mlm-infer/${algorithm}/${digest}/${digest.length < STRONG_DIGEST ? encodeURIComponent(redact(href)) : ""}`;
}

/** There is no cache on an insecure page, and a full one refuses. Neither stops a run. */
export async function withCache<T>(use: (cache: Cache) => Promise<T>, name = CACHE_NAME): Promise<T | undefined> {
  try {
    return await use(await caches.open(name));
  } catch {
    return undefined;
  }
}

/** A damaged entry counts as absent: the download replaces it. */
function readCached(key: string, asset: ModelAsset): Promise<StoredFile | undefined> {
  return withCache(async (cache) => {
    const response = await cache.match(key);
    return response && verifyContent(new Uint8Array(await response.arrayBuffer()), asset);
  });
}

async function download(asset: ModelAsset, io: Io, onProgress?: (now: DownloadProgress) => void): Promise<StoredFile> {
  const name = baseName(asset.href);
  let verifier = await createVerifier(asset);
  let chunks: Uint8Array[] = [];
  let reportedAt = 0;
  const sink = {
    length: 0,
    checked: asset.checksum !== undefined,
    write(bytes: Uint8Array, total = asset.size) {
      sink.length += bytes.length;
      if (Math.max(sink.length, total ?? 0) > MAX_MODEL_BYTES) throw tooLargeError(asset.href, MAX_MODEL_BYTES);
      verifier.update(bytes);
      chunks.push(bytes);
      if (Date.now() - reportedAt < PROGRESS_EVERY_MS) return;
      reportedAt = Date.now();
      onProgress?.({ name, done: sink.length, total });
    },
    async reset() {
      [chunks, sink.length] = [[], 0];
      verifier = await createVerifier(asset);
    },
  };
  if (!(await downloadTo(asset.href, io, sink))) throw missingModelError(asset.href);
  onProgress?.({ name, done: sink.length, total: sink.length });
  return { ...verifier.finish(), content: concatBytes(chunks) };
}
