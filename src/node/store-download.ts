import fs from "node:fs";
import { attempt } from "../base/attempt.js";
import { InferError } from "../errors.js";
import { tooLargeError } from "../io/bytes.js";
import { downloadTo } from "../io/download.js";
import { baseName } from "../io/href.js";
import type { Io } from "../io/io.js";
import type { DownloadProgress, ModelAsset } from "../io/store.js";
import { createVerifier, missingModelError, type Verification } from "../io/verify.js";
import {
  filePath,
  guardWrite,
  moveInto,
  nativeHash,
  partialPath,
  removeFile,
  sweepPartials,
  temporaryPath,
} from "./store-cache.js";

/** Bounds a download whose item gives no size. */
const MAX_MODEL_BYTES = 64e9;
/** A partial download is kept for resuming only if it is this large, and a checksum will verify the whole. */
const MIN_KEPT_BYTES = 8e6;
const PROGRESS_EVERY_MS = 100;

/** Brings a remote file into the cache. It gets its name there only once it has passed every check. */
export async function download(
  modelAsset: ModelAsset,
  io: Io,
  onProgress?: (download: DownloadProgress) => void,
): Promise<Verification> {
  const temporary = guardWrite(temporaryPath);
  const leftOver = modelAsset.checksum && partialPath(modelAsset.checksum);
  sweepPartials();
  // Of two processes, only one can win the rename.
  if (leftOver) attempt(() => fs.renameSync(leftOver, temporary));
  const resumed = fs.existsSync(temporary);
  try {
    const verification = await downloadToFile(temporary, modelAsset, io, onProgress);
    guardWrite(() => moveInto(temporary, filePath(verification.sha256)));
    return verification;
  } catch (error) {
    const code = error instanceof InferError && error.code;
    // The fault may lie in the part that was left over.
    if (resumed && (code === "checksum" || code === "model")) return await download(modelAsset, io, onProgress);
    if (leftOver && (code === "network" || code === "aborted")) {
      attempt(() => fs.statSync(temporary).size >= MIN_KEPT_BYTES && fs.renameSync(temporary, leftOver));
    }
    throw error;
  } finally {
    removeFile(temporary);
  }
}

async function downloadToFile(
  path: string,
  modelAsset: ModelAsset,
  io: Io,
  onProgress?: (download: DownloadProgress) => void,
): Promise<Verification> {
  let verifier = await createVerifier(modelAsset, nativeHash);
  const name = baseName(modelAsset.href);
  const handle = guardWrite(() => fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_CREAT));
  let reportedAt = 0;
  const sink = {
    length: 0,
    checked: modelAsset.checksum !== undefined,
    write(bytes: Uint8Array, total = modelAsset.size) {
      if (Math.max(sink.length, total ?? 0) > MAX_MODEL_BYTES) throw tooLargeError(modelAsset.href, MAX_MODEL_BYTES);
      verifier.update(bytes);
      for (let done = 0; done < bytes.length; ) {
        done += guardWrite(() => fs.writeSync(handle, bytes, done, bytes.length - done, sink.length + done));
      }
      sink.length += bytes.length;
      if (Date.now() - reportedAt < PROGRESS_EVERY_MS || sink.length === total) return;
      reportedAt = Date.now();
      onProgress?.({ name, done: sink.length, total });
    },
    async reset() {
      guardWrite(() => fs.ftruncateSync(handle));
      sink.length = 0;
      verifier = await createVerifier(modelAsset, nativeHash);
    },
  };
  try {
    for await (const chunk of fs.createReadStream(path, { highWaterMark: 2 ** 22 })) {
      verifier.update(chunk);
      sink.length += chunk.length;
    }
    if (!(await downloadTo(modelAsset.href, io, sink))) throw missingModelError(modelAsset.href);
    onProgress?.({ name, done: sink.length, total: sink.length });
    return verifier.finish();
  } finally {
    guardWrite(() => fs.closeSync(handle));
  }
}
