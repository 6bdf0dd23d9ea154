import { createHash } from "node:crypto";
import { type FileHandle, open } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { ignore } from "../../base/ignore.js";
import { InferError, messageOf } from "../../errors.js";
import type { Spool } from "../../output/spool.js";
import type { Sink } from "../../output/writer.js";
import { errnoOf } from "../files.js";
import { isStdout, isStream, realPath, statOf } from "./paths.js";
import { makeStage } from "./stage.js";

export interface FileSink extends Sink {
  close(): Promise<void>;
}

export interface WrittenFile {
  path: string;
  size: number;
  /** Empty unless checksums were asked for. */
  sha256: string;
}

/** A finished file, and the path that it is for. */
export interface Move {
  temporary: string;
  path: string;
}

/** One output's files, staged in a hidden folder beside their final path until the whole run has succeeded. */
export interface Destination {
  /** Starts a file, by default the one at the output's own path. */
  create(path?: string): Promise<FileSink>;
  /** Writes a sidecar file, which is not listed in `written`. */
  addSidecar(path: string, text: string): Promise<void>;
  /** A path for a working file, which is removed with the rest. */
  scratch(name: string): Promise<string>;
  /** Backed by a working file. */
  spool: Spool;
  /** The files that were closed, in order. */
  written: WrittenFile[];
  /** The staging folder. A stream has none. */
  stage?: string;
  /** What `commit` moves into place. */
  moves: Move[];
  /** Closes and removes whatever was not committed. */
  discard(): Promise<void>;
}

export const IN_USE = "it is open in another program, or is protected";
const FULL = ["the disk is full", "Free some space, or write to another disk."];
const FORBIDDEN = ["there is no permission to write there", "Write to another folder."];
const CAUSES: Record<string, string[]> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EFBIG: ["the file is larger than is allowed there", "Write to another disk, or split the job with --bbox."],
  EACCES: FORBIDDEN,
  EPERM: FORBIDDEN,
  EROFS: ["the file system is read-only", "Write to another folder."],
  ENOENT: ["its folder is gone", "Keep the folder in place while the run lasts."],
  EPIPE: ["the reader closed the pipe"],
  // SQLite's errors have a message, and no code.
  "database or disk is full": FULL,
  "disk I/O error": ["the disk is full or failing", FULL[1]],
};

/** Says which output failed and why. The system's error stays as the cause. */
export function outputError(path: string, error: unknown): InferError {
  if (error instanceof InferError) return error;
  const [reason, hint] = CAUSES[errnoOf(error) || messageOf(error)] ?? [messageOf(error)];
  const name = isStdout(path) ? "standard output" : path;
  return new InferError("output", `Could not write to ${name}: ${reason.replace(/\.$/, "")}.`, { hint, cause: error });
}

function stdoutSink(): FileSink {
  // A failed write is reported to its callback. The "error" event that follows would otherwise end the process.
  if (!process.stdout.listeners("error").includes(ignore)) process.stdout.on("error", ignore);
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => process.stdout.write(bytes, (error) => (error ? reject(error) : resolve()))),
    close: async () => {},
  };
}

async function writeAll(handle: FileHandle, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length; ) done += (await handle.write(bytes, done)).bytesWritten;
}

/** The file is opened when it is first needed. */
function fileSpool(openFile: () => Promise<FileHandle>): Spool {
  let file: FileHandle;
  let size = 0;
  return {
    async put(bytes) {
      file ??= await openFile();
      await writeAll(file, bytes);
      size += bytes.length;
      return size - bytes.length;
    },
    async get(offset, length) {
      const { buffer, bytesRead } = await file.read(new Uint8Array(length), 0, length, offset);
      if (bytesRead < length) throw new Error("its working file was cut short");
      return buffer;
    },
  };
}

export async function openDestination(output: string, checksums: boolean): Promise<Destination> {
  let stage = isStream(output) ? undefined : await makeStage(dirname(realPath(output)));
  const handles = new Set<FileHandle>();
  const moves: Move[] = [];
  const written: WrittenFile[] = [];
  let created = 0;

  async function scratch(name: string): Promise<string> {
    stage ??= await makeStage(tmpdir(), 0o700);
    return join(stage.path, name);
  }

  async function hold(path: string, flags: string, mode?: number): Promise<FileHandle> {
    const handle = await open(path, flags, mode);
    handles.add(handle);
    return handle;
  }

  async function fileSink(path: string): Promise<FileSink> {
    const temporary = isStream(path) ? undefined : await scratch(`file-${created++}`);
    // A file that is replaced keeps its permissions.
    const handle = await (temporary ? hold(temporary, "wx", statOf(path)?.mode) : hold(path, "a"));
    return {
      write: (bytes) => writeAll(handle, bytes),
      async close() {
        // Or a power cut just after the rename could leave a part of the file under its final name.
        if (temporary) await handle.datasync();
        await handle.close();
        handles.delete(handle);
        if (temporary) moves.push({ temporary, path });
      },
    };
  }

  return {
    scratch,
    spool: fileSpool(async () => hold(await scratch("spool"), "wx+")),
    written,
    stage: stage?.path,
    moves,
    async create(path = output) {
      const sink = isStdout(path) ? stdoutSink() : await fileSink(path);
      const hash = checksums ? createHash("sha256") : undefined;
      let size = 0;
      return {
        write(bytes) {
          hash?.update(bytes);
          size += bytes.length;
          return sink.write(bytes);
        },
        async close() {
          await sink.close();
          written.push({ path, size, sha256: hash?.digest("hex") ?? "" });
        },
      };
    },
    async addSidecar(path, text) {
      const sink = await fileSink(path);
      await sink.write(new TextEncoder().encode(text));
      await sink.close();
    },
    async discard() {
      await Promise.allSettled([...handles].map((handle) => handle.close()));
      await stage?.remove();
    },
  };
}
