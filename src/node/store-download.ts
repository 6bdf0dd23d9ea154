import fs from "node:fs";
import { tooLarge } from "../assets/bytes.js";
import { nameOf } from "../assets/href.js";
import type { Io } from "../assets/io.js";
import type { Download, Wanted } from "../assets/store.js";
import { transfer } from "../assets/transfer.js";
import { createVerifier, missingModel, type Verdict } from "../assets/verify.js";
import { InferError } from "../errors.js";
import {
  attempt,
  filePath,
  moveInto,
  nativeHash,
  partialPath,
  remove,
  sweepPartials,
  temporaryPath,
  writing,
} from "./store-cache.js";

/** Bounds a download whose item gives no size. */
const MAX_MODEL_BYTES = 64e9;
/** A partial download is kept for resuming only if it is this large, and a checksum will verify the whole. */
const MIN_KEPT_BYTES = 8e6;
const PROGRESS_EVERY_MS = 100;

/** Brings a remote file into the cache. It gets its name there only once it has passed every check. */
export async function download(wanted: Wanted, io: Io, onProgress?: (download: Download) => void): Promise<Verdict> {
  const temporary = writing(temporaryPath);
  const leftOver = wanted.checksum && partialPath(wanted.checksum);
  sweepPartials();
  // Of two processes, only one can win the rename.
  if (leftOver) attempt(() => fs.renameSync(leftOver, temporary));
  const resumed = fs.existsSync(temporary);
  try {
    const verdict = await fill(temporary, wanted, io, onProgress);
    writing(() => moveInto(temporary, filePath(verdict.sha256)));
    return verdict;
  } catch (error) {
    const code = error instanceof InferError && error.code;
    // The fault may lie in the part that was left over.
    if (resumed && (code === "checksum" || code === "model")) return await download(wanted, io, onProgress);
    if (leftOver && (code === "network" || code === "aborted")) {
      attempt(() => fs.statSync(temporary).size >= MIN_KEPT_BYTES && fs.renameSync(temporary, leftOver));
    }
    throw error;
  } finally {
    remove(temporary);
  }
}

async function fill(path: string, wanted: Wanted, io: Io, onProgress?: (download: Download) => void): Promise<Verdict> {
  let verifier = await createVerifier(wanted, nativeHash);
  const name = nameOf(wanted.href);
  const handle = writing(() => fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_CREAT));
  let reportedAt = 0;
  const sink = {
    length: 0,
    checked: wanted.checksum !== undefined,
    write(bytes: Uint8Array, total = wanted.size) {
      if (Math.max(sink.length, total ?? 0) > MAX_MODEL_BYTES) throw tooLarge(wanted.href, MAX_MODEL_BYTES);
      verifier.update(bytes);
      for (let done = 0; done < bytes.length; ) {
        done += writing(() => fs.writeSync(handle, bytes, done, bytes.length - done, sink.length + done));
      }
      sink.length += bytes.length;
      if (Date.now() - reportedAt < PROGRESS_EVERY_MS || sink.length === total) return;
      reportedAt = Date.now();
      onProgress?.({ name, done: sink.length, total });
    },
    async reset() {
      writing(() => fs.ftruncateSync(handle));
      sink.length = 0;
      verifier = await createVerifier(wanted, nativeHash);
    },
  };
  try {
    for await (const chunk of fs.createReadStream(path, { highWaterMark: 2 ** 22 })) {
      verifier.update(chunk);
      sink.length += chunk.length;
    }
    if (!(await transfer(wanted.href, io, sink))) throw missingModel(wanted.href);
    onProgress?.({ name, done: sink.length, total: sink.length });
    return verifier.finish();
  } finally {
    writing(() => fs.closeSync(handle));
  }
}
