// Rewritten graphs in the cache on disk: a JSON file for each entry, and beside it the graph, unless it is a refusal.
import fs from "node:fs";
import { join } from "node:path";
import zlib from "node:zlib";
import { attempt } from "../base/attempt.js";
import { free } from "../base/memory.js";
import type { RewriteCache, RewriteEntry } from "../run/rewrite/cache.js";
import { listPaths, readRuntimeVersion } from "./gpu/probe.js";
import { readProcessor } from "./processor.js";
import { hashSha256, moveInto, removeFile, rewritesFolder, sweepPartials, temporaryPath } from "./store-cache.js";

interface StoredRewrite {
  format: number;
  record: string;
  hasModel: boolean;
  /** Of the key, the record and the graph. It is checked in every run, and SHA-256 would take several times as long. */
  crc32: number;
}

const FORMAT = 1;
/** Small enough to stay in the processor's cache, and not to hold up the thread. */
const CHUNK_BYTES = 1 << 20;
/** What was used least recently is removed past either limit. */
const KEPT = { bytes: 2e9, ms: 30 * 24 * 3600 * 1000 };

function locateEntry(key: string) {
  const stem = join(rewritesFolder(), hashSha256(key));
  return { entryPath: `${stem}.json`, modelPath: `${stem}.onnx` };
}

async function extendCrc(crc: number, path: string): Promise<number> {
  const file = await fs.promises.open(path);
  const chunk = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  try {
    for (let sum = crc; ; ) {
      const { bytesRead } = await file.read(chunk, 0, chunk.length);
      if (bytesRead === 0) return sum;
      sum = zlib.crc32(chunk.subarray(0, bytesRead), sum);
    }
  } finally {
    free(chunk);
    await file.close();
  }
}

async function computeCrc(key: string, record: string, modelPath?: string): Promise<number> {
  const crc = zlib.crc32(key + record);
  return modelPath === undefined ? crc : extendCrc(crc, modelPath);
}

async function readEntry(key: string): Promise<RewriteEntry | undefined> {
  const { entryPath, modelPath } = locateEntry(key);
  const { format, record, hasModel, crc32 }: StoredRewrite = JSON.parse(fs.readFileSync(entryPath, "utf8"));
  const model = hasModel ? modelPath : undefined;
  if (format !== FORMAT || crc32 !== (await computeCrc(key, record, model))) return undefined;
  const now = new Date();
  for (const path of [entryPath, modelPath]) attempt(() => fs.utimesSync(path, now, now));
  return { record, model };
}

function removeLeastUsed(): void {
  const files = listPaths(rewritesFolder()).flatMap((path) => attempt(() => ({ path, ...fs.statSync(path) })) ?? []);
  let bytes = 0;
  for (const { path, size, mtimeMs } of files.sort((a, b) => b.mtimeMs - a.mtimeMs)) {
    bytes += size;
    if (bytes > KEPT.bytes || Date.now() - mtimeMs > KEPT.ms) removeFile(path);
  }
}

/** Two processes that write one entry write the same, so it does not matter whose files win. */
async function writeEntry(key: string, record: string, model?: Uint8Array): Promise<string | undefined> {
  const { entryPath, modelPath } = locateEntry(key);
  const [entryDraft, modelDraft] = [temporaryPath(), temporaryPath()];
  try {
    if (model) await fs.promises.writeFile(modelDraft, model);
    const crc32 = await computeCrc(key, record, model && modelDraft);
    const stored: StoredRewrite = { format: FORMAT, record, hasModel: model !== undefined, crc32 };
    fs.writeFileSync(entryDraft, `${JSON.stringify(stored)}\n`);
    if (model) moveInto(modelDraft, modelPath);
    moveInto(entryDraft, entryPath);
  } finally {
    for (const draft of [entryDraft, modelDraft]) removeFile(draft);
  }
  sweepPartials();
  removeLeastUsed();
  return model && modelPath;
}

export const nodeRewrites: RewriteCache = {
  describeMachine: () => JSON.stringify([readRuntimeVersion(), process.platform, process.arch, readProcessor()]),
  read: (key) => readEntry(key).catch(() => undefined),
  write: (key, record, model) => writeEntry(key, record, model).catch(() => undefined),
};
