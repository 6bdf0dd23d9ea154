import { concat, memorySource, tooLarge } from "../assets/bytes.js";
import { requireChecksum } from "../assets/checksum.js";
import { isUrl, nameOf, percentDecoded, redact } from "../assets/href.js";
import type { Io } from "../assets/io.js";
import type { Download, Store, Stored, Wanted } from "../assets/store.js";
import { transfer } from "../assets/transfer.js";
import { createVerifier, missingModel, verifySource } from "../assets/verify.js";
import { InferError } from "../errors.js";

/** The number is the format's version: raise it when the keys or the entries change. */
const CACHE_NAME = "mlm-infer-models-1";
/** The runtime's whole memory is 4 GB, and it needs the file twice over. */
const MAX_MODEL_BYTES = 2e9;
/** A digest of this many hex digits resists collisions, and so identifies content whatever its URL. */
const STRONG_DIGEST = 56;
const PROGRESS_EVERY_MS = 100;

export const webStore: Store = async (wanted, io, onProgress) => {
  const held = heldFile(wanted.href, io);
  if (held) {
    if (held.size > MAX_MODEL_BYTES) throw tooLarge(wanted.href, MAX_MODEL_BYTES);
    return verified(await held.read(0, held.size), wanted);
  }
  if (!isUrl(wanted.href)) {
    throw new InferError("model", `The model file ${wanted.href} is not among the files that were given.`, {
      hint: "Give the item together with its ONNX file.",
    });
  }
  // A file with no checksum may change at any time, and is left to the browser's own HTTP cache.
  const key = keyOf(wanted);
  const cached = key && (await fromCache(key, wanted));
  if (cached) return cached;
  const stored = await download(wanted, io, onProgress);
  if (key) await withCache((cache) => cache.put(key, new Response(stored.content as BodyInit)));
  return stored;
};

/** Files are often picked without their folders, so a link also matches the only file of its base name. */
function heldFile(href: string, { access: { blobs = {} } }: Io) {
  const paths = Object.keys(blobs);
  const namesakes = paths.filter((path) => [nameOf(href), percentDecoded(nameOf(href))].includes(nameOf(path)));
  const exact = paths.find((path) => path === href || path === percentDecoded(href));
  const path = exact ?? (namesakes.length === 1 ? namesakes[0] : undefined);
  return path === undefined ? undefined : memorySource(path, blobs[path]);
}

async function verified(content: Uint8Array, wanted: Wanted): Promise<Stored> {
  return { content, ...(await verifySource(memorySource(wanted.href, content), wanted)) };
}

function keyOf({ href, checksum }: Wanted): string | undefined {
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
function fromCache(key: string, wanted: Wanted): Promise<Stored | undefined> {
  return withCache(async (cache) => {
    const response = await cache.match(key);
    return response && verified(new Uint8Array(await response.arrayBuffer()), wanted);
  });
}

async function download(wanted: Wanted, io: Io, onProgress?: (download: Download) => void): Promise<Stored> {
  const name = nameOf(wanted.href);
  let verifier = await createVerifier(wanted);
  let chunks: Uint8Array[] = [];
  let reportedAt = 0;
  const sink = {
    length: 0,
    checked: wanted.checksum !== undefined,
    write(bytes: Uint8Array, total = wanted.size) {
      sink.length += bytes.length;
      if (Math.max(sink.length, total ?? 0) > MAX_MODEL_BYTES) throw tooLarge(wanted.href, MAX_MODEL_BYTES);
      verifier.update(bytes);
      chunks.push(bytes);
      if (Date.now() - reportedAt < PROGRESS_EVERY_MS) return;
      reportedAt = Date.now();
      onProgress?.({ name, done: sink.length, total });
    },
    async reset() {
      [chunks, sink.length] = [[], 0];
      verifier = await createVerifier(wanted);
    },
  };
  if (!(await transfer(wanted.href, io, sink))) throw missingModel(wanted.href);
  onProgress?.({ name, done: sink.length, total: sink.length });
  return { ...verifier.finish(), content: concat(chunks) };
}
