// Atomic, durable writes: a file is whole or absent after a kill or a power cut, even with other machines writing.
import { randomBytes } from "node:crypto";
import { link, mkdir, open, rename, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { ignore } from "../base/ignore.js";
import { getErrno } from "../node/files.js";

/** The end of the name of a file that is still being written. */
export const UNFINISHED = /\.[\da-f]{12}\.tmp$/;

/** Flushes a new directory entry to disk. Windows and some network file systems cannot, and need not. */
export async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, "r").catch(() => undefined);
  await handle?.sync().catch(ignore);
  await handle?.close();
}

async function writeThen(place: typeof rename, path: string, content: string | Uint8Array): Promise<void> {
  const temporary = `${path}.${randomBytes(6).toString("hex")}.tmp`;
  try {
    const handle = await open(temporary, "wx");
    try {
      await handle.writeFile(content);
      await handle.datasync();
    } finally {
      await handle.close();
    }
    await place(temporary, path);
  } finally {
    await rm(temporary, { force: true });
  }
  await syncFolder(dirname(path));
}

export function replaceFile(path: string, content: Uint8Array): Promise<void> {
  return writeThen(rename, path, content);
}

/** The first of several writers wins, except on a file system with no hard links, where the last does. */
export function createFile(path: string, content: string): Promise<void> {
  const place: typeof rename = (from, to) =>
    link(from, to).catch((error) => (getErrno(error) === "EEXIST" ? undefined : rename(from, to)));
  return writeThen(place, path, content);
}

/** Its parent must exist. */
export async function createFolder(path: string): Promise<void> {
  try {
    await mkdir(path);
  } catch (error) {
    if (getErrno(error) === "EEXIST") return;
    throw error;
  }
  await syncFolder(dirname(path));
}
