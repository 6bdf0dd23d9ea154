// The service's room on disk, for uploads and jobs, and the limit on all of it.
import { randomUUID } from "node:crypto";
import { lstat, mkdir, readdir, rename, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { formatSize } from "../base/format.js";
import { mapConcurrently } from "../base/lists.js";
import { sumAll } from "../base/numbers.js";
import { syncFolder } from "../cluster/atomic-files.js";
import { getMessage } from "../errors.js";
import { tryStat } from "../node/output/paths.js";
import { createStaging, type StagingFolder } from "../node/output/staging.js";
import { lockFolder } from "./folder-lock.js";
import { HttpError } from "./http-error.js";
import type { JobSettings, ServiceHooks } from "./settings.js";

/** The folder of one upload or job, whose bytes count towards the limit. */
export interface DiskSpace {
  folder: string;
  /** Counts bytes that are about to be written. Throws if there is no room for them. */
  reserve(bytes: number): void;
  /** Counts what the folder holds now. Gives the error to stop with, if it has grown past the limit. */
  measure(): Promise<HttpError | undefined>;
  /** Moves it among the jobs. */
  keepAs(name: string): Promise<void>;
  /** It never fails. */
  remove(): Promise<void>;
}

export type ServiceStorage = Awaited<ReturnType<typeof openStorage>>;

/** Every file under a folder, with its size. They may come and go meanwhile. */
export async function listSizes(folder: string): Promise<{ path: string; size: number }[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const found = await mapConcurrently(entries, async (entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return listSizes(path);
    return lstat(path).then(
      ({ size }) => [{ path, size }],
      () => [],
    );
  });
  return found.flat();
}

export async function openStorage({ folder: kept, maxDisk }: JobSettings, { signal, warn }: ServiceHooks) {
  const lock = kept === undefined ? undefined : await lockFolder(kept, signal);
  let staging: Promise<StagingFolder> | undefined = lock && Promise.resolve(lock);
  let used = 0;

  /** Made when it is first needed, so that a service which needs none runs on a read-only disk. */
  async function openScratch(): Promise<string> {
    staging ??= createStaging(tmpdir(), 0o700).catch((error) => {
      staging = undefined;
      throw error;
    });
    return (await staging).path;
  }

  function explainExcess(own: number): HttpError {
    const limit = `the limit of ${formatSize(maxDisk)}`;
    return own > maxDisk
      ? new HttpError("limit", `The request needs more disk than ${limit}.`, "Ask for a smaller area or fewer formats.")
      : new HttpError("storage", `Uploads and jobs have reached ${limit} on disk.`, "DELETE finished jobs, or wait.");
  }

  /** Starts to count a folder. */
  function track(folder: string): DiskSpace {
    let own = 0;
    function count(bytes: number): void {
      used += bytes - own;
      own = bytes;
    }
    const space: DiskSpace = {
      folder,
      reserve(bytes) {
        if (used + bytes > maxDisk) throw explainExcess(own + bytes);
        count(own + bytes);
      },
      async measure() {
        const bytes = sumAll((await listSizes(space.folder)).map(({ size }) => size));
        const hasGrown = bytes > own;
        count(bytes);
        return hasGrown && used > maxDisk ? explainExcess(own) : undefined;
      },
      async keepAs(name) {
        const target = join(kept ?? (await openScratch()), name);
        await rename(space.folder, target);
        space.folder = target;
        await syncFolder(dirname(target));
      },
      async remove() {
        await rm(space.folder, { recursive: true, force: true, maxRetries: 3 }).catch((error) =>
          warn(`A job's or an upload's files could not be removed: ${getMessage(error)}`),
        );
        count(0);
      },
    };
    return space;
  }

  return {
    track,
    /** A new folder, which a kill leaves for the next service to remove unless it has been kept. */
    async allot(): Promise<DiskSpace> {
      const folder = join(await openScratch(), `upload-${randomUUID()}`);
      await mkdir(folder, { recursive: true, mode: 0o700 });
      return track(folder);
    },
    isKept: kept !== undefined,
    used: () => used,
    /** Whether this service was silent for so long that another has taken its folder over. */
    isLost: () => lock !== undefined && tryStat(lock.path) === undefined,
    close: async () => (await staging)?.remove(),
  };
}
