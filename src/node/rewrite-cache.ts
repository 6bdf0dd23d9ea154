// Rewritten graphs in the cache on disk. Each entry is a folder, in which a refusal has only its record.
import fs from "node:fs";
import { join } from "node:path";
import zlib from "node:zlib";
import { attempt } from "../base/attempt.js";
import { free } from "../base/memory.js";
import { sumAll } from "../base/numbers.js";
import { REWRITTEN_WEIGHTS, type RewrittenFiles } from "../engine/session.js";
import type { RewriteCache, RewriteEntry } from "../run/rewrite/cache.js";
import { listPaths, readRuntimeVersion } from "./gpu/probe.js";
import { readProcessor } from "./processor.js";
import {
  hashSha256,
  moveInto,
  removeFile,
  rewritesFolder,
  sweepPartials,
  temporaryPath,
  writeAtomically,
} from "./store-cache.js";

/** The checks are CRC-32s. They are made in every run, and SHA-256 would take several times as long. */
interface StoredRewrite {
  format: number;
  record: string;
  /** Of the key, the record and the graph. */
  check: number;
  /** Absent from a refusal. */
  weights?: { size: number; check: number };
}

const FORMAT = 1;
/** Small enough to stay in the processor's cache, and not to hold up the thread. */
const CHUNK_BYTES = 1 << 20;
/** What was used least recently is removed past either limit. */
const KEPT = { bytes: 2e9, ms: 30 * 24 * 3600 * 1000 };

function locateEntry(key: string) {
  const folder = join(rewritesFolder(), hashSha256(key));
  const files = { model: join(folder, "model.onnx"), weights: join(folder, REWRITTEN_WEIGHTS) };
  return { folder, recordPath: join(folder, "record.json"), files };
}

/** Reads an open file to its end, and closes it. */
async function computeCrc(file: fs.promises.FileHandle, first = 0): Promise<number> {
  const chunk = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  try {
    for (let crc = first; ; ) {
      const { bytesRead } = await file.read(chunk, 0, chunk.length);
      if (bytesRead === 0) return crc;
      crc = zlib.crc32(chunk.subarray(0, bytesRead), crc);
    }
  } finally {
    free(chunk);
    await file.close();
  }
}

async function readEntry(key: string): Promise<RewriteEntry | undefined> {
  const { folder, recordPath, files } = locateEntry(key);
  const { format, record, check, weights }: StoredRewrite = JSON.parse(fs.readFileSync(recordPath, "utf8"));
  const first = zlib.crc32(key + record);
  const found = weights ? await computeCrc(await fs.promises.open(files.model), first) : first;
  if (format !== FORMAT || found !== check) return undefined;
  attempt(() => fs.utimesSync(folder, new Date(), new Date()));
  if (!weights) return { record, intact: Promise.resolve(true) };

  // To map past a file's end would crash the process.
  if (fs.statSync(files.weights).size !== weights.size) return undefined;
  // Opened before any session opens it, so that no later repair can vouch for what that session has read.
  const checking = computeCrc(await fs.promises.open(files.weights));
  return { record, files, intact: checking.then((crc) => crc === weights.check).catch(() => false) };
}

function removeLeastUsed(): void {
  const measure = (folder: string) => ({
    folder,
    used: fs.statSync(folder).mtimeMs,
    size: sumAll(listPaths(folder).map((path) => fs.statSync(path).size)),
  });
  const entries = listPaths(rewritesFolder()).flatMap((folder) => attempt(() => measure(folder)) ?? []);
  let bytes = 0;
  for (const { folder, used, size } of entries.sort((a, b) => b.used - a.used)) {
    bytes += size;
    if (bytes > KEPT.bytes || Date.now() - used > KEPT.ms) attempt(() => fs.rmSync(folder, { recursive: true }));
  }
}

/** As `writeAtomically`, but it does not hold up the thread. Gives the file's CRC. */
async function writeLarge(path: string, bytes: Uint8Array, first?: number): Promise<number> {
  const temporary = temporaryPath();
  try {
    await fs.promises.writeFile(temporary, bytes);
    const crc = await computeCrc(await fs.promises.open(temporary), first);
    moveInto(temporary, path);
    // Windows keeps a file that is in use, even a damaged one.
    if (fs.existsSync(temporary) && crc !== (await computeCrc(await fs.promises.open(path), first)))
      throw new Error(`${path} is damaged, and cannot be replaced.`);
    return crc;
  } finally {
    removeFile(temporary);
  }
}

/** Two processes that write one entry write the same, so it does not matter whose files win. The record comes last. */
async function writeEntry(key: string, record: string, bytes?: RewrittenFiles<Uint8Array>) {
  const { recordPath, files } = locateEntry(key);
  const stored: StoredRewrite = { format: FORMAT, record, check: zlib.crc32(key + record) };
  if (bytes) {
    stored.weights = { size: bytes.weights.length, check: await writeLarge(files.weights, bytes.weights) };
    stored.check = await writeLarge(files.model, bytes.model, stored.check);
  }
  writeAtomically(recordPath, `${JSON.stringify(stored)}\n`);
  sweepPartials();
  removeLeastUsed();
  return bytes && files;
}

export const nodeRewrites: RewriteCache = {
  describeMachine: () => JSON.stringify([attempt(readRuntimeVersion), process.platform, process.arch, readProcessor()]),
  read: (key) => readEntry(key).catch(() => undefined),
  write: (key, record, files) => writeEntry(key, record, files).catch(() => undefined),
};
