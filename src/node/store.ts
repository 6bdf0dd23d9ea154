import { createHash } from "node:crypto";
import type { NativeHash } from "../assets/checksum.js";
import { isRemote } from "../assets/href.js";
import type { Store } from "../assets/store.js";
import { missingModel, verifySource } from "../assets/verify.js";

const nativeHash: NativeHash = (algorithm) => {
  try {
    return createHash(algorithm.replace(/^(blake2.)-/, "$1"));
  } catch {
    return undefined;
  }
};

export const nodeStore: Store = async (wanted, io) => {
  const source = await io.open(wanted.href);
  if (!source) throw missingModel(wanted.href);
  const onDisk = !isRemote(wanted.href) && !Object.hasOwn(io.access.blobs ?? {}, wanted.href);
  const content = onDisk ? wanted.href : await source.read(0, source.size);
  return { content, ...(await verifySource(source, wanted, nativeHash)) };
};

export function cacheFolder(): string {
  return process.env.MLM_INFER_CACHE ?? "";
}

export interface CachedFile {
  /** Where it came from, without secrets. */
  href: string;
  path: string;
  size: number;
  sha256: string;
}

export function listCache(): CachedFile[] {
  return [];
}
