/**
 * The cache on disk. Every name in it is a hash, so no URL can choose a path, and every file arrives by a rename, so
 * processes share it without locks.
 *
 *   v1/files/<SHA-256 of the content>
 *   v1/links/<SHA-256 of a key>.json    which file a URL or another kind of checksum leads to
 *   v1/verdicts/<SHA-256 of a key>.json how an execution provider did on a model's trial tile
 *   v1/rewrites/<SHA-256 of a key>/     a rewritten graph, or that none holds (rewrite-cache.ts)
 *   v1/partial/                         downloads in progress, or interrupted
 */
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import envPaths from "env-paths";
import { attempt } from "../base/attempt.js";
import { getMessage, InferError } from "../errors.js";
import type { NativeHasher } from "../io/checksum.js";
import { getErrno } from "./files.js";

const FORMAT = "v1";
const ABANDONED_AFTER_MS = 7 * 24 * 3600 * 1000;

interface CacheLink {
  kind: "model" | "item";
  /** Where it came from, without secrets. */
  href: string;
  sha256: string;
}

export interface CachedFile extends Omit<CacheLink, "kind"> {
  path: string;
  size: number;
}

export function cacheFolder(): string {
  return resolve(process.env.MLM_INFER_CACHE || envPaths("mlm-infer", { suffix: "" }).cache);
}

const pathIn = (...parts: string[]) => join(cacheFolder(), FORMAT, ...parts);

export const nativeHash: NativeHasher = (algorithm) =>
  attempt(() => createHash(algorithm.replace(/^(blake2.)-/, "$1")));
export const hashSha256 = (content: string | Uint8Array): string => createHash("sha256").update(content).digest("hex");
export const filePath = (sha256: string): string => pathIn("files", sha256);
export const partialPath = (key: string): string => pathIn("partial", hashSha256(key));
export const rewritesFolder = (): string => pathIn("rewrites");
const linkPath = (key: string) => pathIn("links", `${hashSha256(key)}.json`);

export function guardWrite<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const full = ["ENOSPC", "EDQUOT"].includes(getErrno(cause));
    const reason = full ? "the disk is full" : getMessage(cause).split(",")[0];
    throw new InferError("output", `The cache ${cacheFolder()} cannot be written: ${reason}.`, {
      hint: `${full ? "Free some space, or set" : "Set"} MLM_INFER_CACHE to a folder that can be written.`,
      cause,
    });
  }
}

/** A unique path on the cache's file system. */
export function temporaryPath(): string {
  fs.mkdirSync(pathIn("partial"), { recursive: true });
  return pathIn("partial", `${randomUUID()}.tmp`);
}

export function moveInto(temporary: string, path: string): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  try {
    fs.renameSync(temporary, path);
  } catch (error) {
    // Windows will not replace a file that another process has open, having got there first.
    if (getErrno(error) !== "EPERM" || !fs.existsSync(path)) throw error;
  }
}

export function removeFile(path: string): void {
  attempt(() => fs.unlinkSync(path));
}

export function writeAtomically(path: string, content: string | Uint8Array, mode?: number): void {
  const temporary = temporaryPath();
  try {
    fs.writeFileSync(temporary, content, { mode });
    moveInto(temporary, path);
  } finally {
    removeFile(temporary);
  }
}

export function writeLink(key: string, link: CacheLink): void {
  writeAtomically(linkPath(key), `${JSON.stringify(link)}\n`);
}

export function readLink(key: string): CacheLink | undefined {
  return linkAt(linkPath(key));
}

/** A damaged link counts as none. */
function linkAt(path: string): CacheLink | undefined {
  const link = attempt<CacheLink | null>(() => JSON.parse(fs.readFileSync(path, "utf8")));
  return typeof link?.href === "string" && typeof link.sha256 === "string" && /^[\da-f]{64}$/.test(link.sha256)
    ? link
    : undefined;
}

const verdictPath = (key: string) => pathIn("verdicts", `${hashSha256(key)}.json`);

export function readVerdict(key: string): string | undefined {
  return attempt(() => fs.readFileSync(verdictPath(key), "utf8"));
}

export function writeVerdict(key: string, text: string): void {
  attempt(() => writeAtomically(verdictPath(key), text));
}

const pathsIn = (folder: string) =>
  (attempt(() => fs.readdirSync(pathIn(folder))) ?? []).map((name) => pathIn(folder, name));

/** Clears away what killed processes left. */
export function sweepPartials(): void {
  for (const path of pathsIn("partial")) {
    if (attempt(() => Date.now() - fs.statSync(path).mtimeMs > ABANDONED_AFTER_MS)) removeFile(path);
  }
}

/** The model files that have been downloaded, by where they came from. */
export function listCache(): CachedFile[] {
  const files = new Map<string, CachedFile>();
  for (const link of pathsIn("links").map(linkAt)) {
    if (link?.kind !== "model") continue;
    const { href, sha256 } = link;
    const path = filePath(sha256);
    const size = attempt(() => fs.statSync(path).size);
    if (size !== undefined) files.set(`${href} ${sha256}`, { href, path, size, sha256 });
  }
  return [...files.keys()].sort().map((key) => files.get(key) as CachedFile);
}
