/** An LRU pool of open files. One that is in use is never closed. */
import { ignore } from "../../base/ignore.js";
import type { Granule } from "../drivers/driver.js";
import type { Raster } from "../raster.js";

interface OpenFile {
  raster: Promise<Raster | undefined>;
  users: number;
}

const close = ({ raster }: OpenFile) => raster.then((opened) => opened?.close()).catch(ignore);

/** Like `Promise.all`, but it waits for every one, and throws the error of the first in the list. */
export async function settleAll<T>(promises: Promise<T>[]): Promise<T[]> {
  for (const result of await Promise.allSettled(promises)) if (result.status === "rejected") throw result.reason;
  return Promise.all(promises);
}

export class OpenFiles {
  /** The least recently used comes first. */
  private readonly entries = new Map<string, OpenFile>();
  private readonly waiting: (() => void)[] = [];
  /** Slots reserved by callers. A file that two of them use counts twice. */
  private reserved = 0;

  constructor(private readonly limit: number) {}

  /** Waits until there is room for all of `files` at once, so that callers cannot deadlock. */
  async use<T>(files: Granule[], work: (rasters: (Raster | undefined)[]) => Promise<T>): Promise<T> {
    while (this.reserved > 0 && this.reserved + files.length > this.limit) await this.released();
    this.reserved += files.length;
    const entries = this.take(files);
    try {
      // Settling all keeps the files that are still opening counted.
      return await work(await settleAll(entries.map(({ raster }) => raster)));
    } finally {
      for (const file of entries) file.users--;
      this.reserved -= files.length;
      for (const wake of this.waiting.splice(0)) wake();
    }
  }

  async close(): Promise<void> {
    while (this.reserved > 0) await this.released();
    const entries = [...this.entries.values()];
    this.entries.clear();
    await Promise.all(entries.map(close));
  }

  private released(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  private take(files: Granule[]): OpenFile[] {
    let makeRoom: (closed: unknown) => void = () => {};
    const room = new Promise((resolve) => {
      makeRoom = resolve;
    });
    const entries = files.map(({ key, open }) => {
      const file = this.entries.get(key) ?? { raster: room.then(open), users: 0 };
      // A failure may be transient, so it is not cached.
      file.raster.catch(() => this.entries.get(key) === file && this.entries.delete(key));
      file.users++;
      this.entries.delete(key);
      this.entries.set(key, file);
      return file;
    });
    const closing = [];
    for (const [key, entry] of this.entries) {
      if (this.entries.size <= this.limit) break;
      if (entry.users === 0 && this.entries.delete(key)) closing.push(close(entry));
    }
    makeRoom(Promise.all(closing));
    return entries;
  }
}
