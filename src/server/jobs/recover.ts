// Finds the jobs that an earlier process left in a folder.
import { readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { tryStat } from "../../node/output/paths.js";
import type { DiskSpace, ServiceStorage } from "../storage.js";
import { isJobKey } from "./ids.js";
import { type JobRecord, readRecord } from "./record.js";

export interface FoundJob {
  key: string;
  record: JobRecord;
  space: DiskSpace;
}

/** Its client learns that it is lost, and it expires as any other. */
function describeDamaged(folder: string): JobRecord {
  const time = (tryStat(folder)?.mtime ?? new Date()).toISOString();
  const failure = { code: "internal" as const, message: "The job's stored state is damaged.", hint: "Send it again." };
  const blank = { model: "", modelDigest: "", formats: [], warnings: [], attempts: 0, checkpoints: 0 };
  return { ...blank, status: "failed", failure, created: time, ended: time, progress: { done: 0, total: 0 } };
}

/** In the order in which they came. Nothing is changed unless all can be read, and nothing but jobs is touched. */
export async function recoverJobs(root: string, storage: ServiceStorage, warn: (message: string) => void) {
  const found: FoundJob[] = [];
  const deleted: string[] = [];
  for (const key of (await readdir(root)).filter(isJobKey)) {
    const folder = join(root, key);
    const stored = await readRecord(folder);
    if (stored === "damaged") warn(`The state of the job in ${folder} is damaged, so the job has failed.`);
    if (stored === undefined) deleted.push(folder);
    else {
      const record = stored === "damaged" ? describeDamaged(folder) : stored;
      if (record.status === "running") record.status = "queued";
      found.push({ key, record, space: storage.track(folder) });
    }
  }
  for (const folder of deleted) await rm(folder, { recursive: true, force: true });
  for (const { space } of found) await space.measure();
  return found.sort((a, b) => Date.parse(a.record.created) - Date.parse(b.record.created));
}
