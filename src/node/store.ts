import fs from "node:fs";
import { requireChecksum } from "../assets/checksum.js";
import { isUrl, maskTokens, percentDecoded, redact } from "../assets/href.js";
import type { Io } from "../assets/io.js";
import { isRejected } from "../assets/status.js";
import type { Download, Store, Stored, Wanted } from "../assets/store.js";
import { decodeText, isHtml } from "../assets/text.js";
import { missingModel, verifySource } from "../assets/verify.js";
import { InferError } from "../errors.js";
import { nodeFiles } from "./files.js";
import { attempt, filePath, nativeHash, readLink, sha256Of, writeLink, writeWhole } from "./store-cache.js";

export { type CachedFile, cacheFolder, listCache } from "./store-cache.js";

/** From this many hex digits a digest resists collisions, and so identifies content wherever it came from. */
const STRONG_DIGEST = 56;

export const nodeStore: Store = Object.assign(storeModel, { readKept });

async function storeModel(wanted: Wanted, io: Io, onProgress?: (download: Download) => void): Promise<Stored> {
  const { href } = wanted;
  const held = Object.hasOwn(io.access.blobs ?? {}, href);
  if (isUrl(href) && !held) return (await fromCache(wanted)) ?? fromNetwork(wanted, io, onProgress);
  // An item's hrefs are strictly URLs, but most tools write plain paths, with no percent-encoding.
  const source = (await io.open(href)) ?? (await io.open(percentDecoded(href)));
  if (!source) throw missingModel(href);
  const content = held ? await source.read(0, source.size) : source.href;
  return { content, ...(await verifySource(source, wanted, nativeHash)) };
}

/** The most reliable key comes first. */
function keysOf({ href, checksum }: Wanted): string[] {
  if (checksum === undefined) return [`url ${href}`];
  const { algorithm, digest } = requireChecksum(checksum, redact(href));
  return [`${algorithm} ${digest} ${digest.length < STRONG_DIGEST ? redact(href) : ""}`.trim(), `url ${href}`];
}

/** A file that is damaged, or is not the one wanted, counts as absent: the download replaces it. */
async function fromCache(wanted: Wanted): Promise<Stored | undefined> {
  const candidates = keysOf(wanted).map((key) => /^sha256 (\w{64})$/.exec(key)?.[1] ?? readLink(key)?.sha256);
  for (const sha256 of new Set(candidates)) {
    if (!sha256) continue;
    const content = filePath(sha256);
    const verdict = await nodeFiles
      .open(content)
      .then((source) => source && verifySource(source, wanted, nativeHash))
      .catch(() => undefined);
    if (verdict?.sha256 === sha256) return { content, ...verdict };
  }
  return undefined;
}

async function fromNetwork(wanted: Wanted, io: Io, onProgress?: (download: Download) => void): Promise<Stored> {
  const href = redact(wanted.href);
  if (io.access.offline) {
    throw new InferError("model", `The model file ${href} is not in the cache, and this run is offline.`, {
      hint: "Run once without --offline, or name a local copy with --model.",
    });
  }
  const { download } = await import("./store-download.js");
  const verdict = await download(wanted, io, onProgress);
  // The last key is the URL as a cached item has it, with its tokens masked.
  for (const key of new Set([...keysOf(wanted), `url ${maskTokens(wanted.href)}`])) {
    attempt(() => writeLink(key, { kind: "model", href, sha256: verdict.sha256 }));
  }
  return { content: filePath(verdict.sha256), ...verdict };
}

async function readKept(
  href: string,
  limit: number,
  io: Io,
  warn: (message: string) => void,
): Promise<Uint8Array | undefined> {
  if (!isUrl(href)) return io.read(href, limit);
  try {
    const bytes = await io.read(href, limit);
    if (bytes) attempt(() => keepItem(href, bytes));
    return bytes;
  } catch (error) {
    if (!(error instanceof InferError) || error.code !== "network" || isRejected(error)) throw error;
    const kept = attempt(() => keptItem(href));
    if (!kept) throw error;
    if (!io.access.offline) warn(`${error.message} Its cached copy is used.`);
    return kept;
  }
}

function keepItem(href: string, bytes: Uint8Array): void {
  const text = decodeText(bytes);
  // A proxy's login page must not replace a good copy.
  if (isHtml(text)) return;
  const content = maskTokens(text);
  const sha256 = sha256Of(content);
  writeWhole(filePath(sha256), content, 0o600);
  writeLink(`item ${href}`, { kind: "item", href: redact(href), sha256 });
}

function keptItem(href: string): Uint8Array | undefined {
  const link = readLink(`item ${href}`);
  const bytes = link && fs.readFileSync(filePath(link.sha256));
  return bytes && sha256Of(bytes) === link.sha256 ? bytes : undefined;
}
