// The hidden folder in which a run's files are staged. Other runs may share the disk, from this process or from another
// container with the same process id, so its name is unique and identifies its owner:
//
//   .mlm-infer-<host>-<random>-<process id>         the files
//   .mlm-infer-<host>-<random>-<process id>.lock    the names that are being replaced at this moment
import { createHash, randomBytes } from "node:crypto";
import { readFileSync, readlinkSync } from "node:fs";
import { mkdir, readdir, readFile, rm, stat, utimes, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { attempt } from "../../base/attempt.js";
import { ignore } from "../../base/ignore.js";
import { getErrno } from "../files.js";
import { trackTemporary } from "../temporaries.js";

export interface StagingFolder {
  path: string;
  remove(): Promise<void>;
}

/** Version 0.1 wrote no random part, and no host. */
const STAGING_NAME = /^\.mlm-infer-(?<host>[\da-f]{12})(?<random>-[\da-f]{12})?-(?<pid>\d+)$/;
const LOCK = ".lock";
const HEARTBEAT_MS = 5000;
/** How long without a heartbeat means that a run is dead. Its lock expires sooner than its files. */
const STALE_MS = { staging: 3600_000, lock: 60_000 };
const BACKOFF_MS = 100;

/** Equal for processes in the same PID namespace. */
function identifyHost(): string {
  const marks = [hostname()];
  // Only Linux has them, and only there do containers share a host's name.
  attempt(() => marks.push(readlinkSync("/proc/self/ns/pid"), readFileSync("/proc/sys/kernel/random/boot_id", "utf8")));
  return createHash("sha256").update(marks.join()).digest("hex").slice(0, 12);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return getErrno(error) === "EPERM";
  }
}

/** Undefined for a run whose process cannot be seen from here. */
function hasEnded(staging: string): boolean | undefined {
  const { host, random, pid } = STAGING_NAME.exec(basename(staging))?.groups ?? {};
  return !random || host === identifyHost() ? !isRunning(Number(pid)) : undefined;
}

const isStale = (staging: string, limitMs: number) =>
  stat(staging).then(
    ({ mtimeMs }) => Date.now() - mtimeMs > limitMs,
    () => true,
  );

const listFolder = (folder: string) => readdir(folder).catch((): string[] => []);

async function removeStaging(staging: string): Promise<void> {
  for (const path of [staging + LOCK, staging]) await rm(path, { recursive: true, force: true }).catch(ignore);
}

/** Creates a staging folder in `folder`, and removes those that killed runs left there. */
export async function createStaging(folder: string, mode?: number): Promise<StagingFolder> {
  for (const entry of await listFolder(folder)) {
    // A lock may outlive its staging folder.
    const name = basename(entry, LOCK);
    if (!STAGING_NAME.test(name)) continue;
    const other = join(folder, name);
    if (hasEnded(other) ?? (await isStale(other, STALE_MS.staging))) await removeStaging(other);
  }
  const path = join(folder, `.mlm-infer-${identifyHost()}-${randomBytes(6).toString("hex")}-${process.pid}`);
  const untrack = trackTemporary(path);
  await mkdir(path, { mode });
  const heartbeat = setInterval(() => utimes(path, new Date(), new Date()).catch(ignore), HEARTBEAT_MS).unref();
  return {
    path,
    remove() {
      clearInterval(heartbeat);
      return removeStaging(path).then(untrack);
    },
  };
}

/** The files that a commit from one staging folder is about to replace. */
export interface LockClaim {
  staging: string;
  files: string[];
}

/** In lower case, as some file systems compare them. */
const listNames = ({ files }: LockClaim) => files.map((file) => basename(file).toLowerCase());

async function isContested(claim: LockClaim, own: LockClaim[]): Promise<boolean> {
  const folder = dirname(claim.staging);
  const wanted = new Set(listNames(claim));
  for (const name of await listFolder(folder)) {
    const other = name.slice(0, -LOCK.length);
    if (!name.endsWith(LOCK) || !STAGING_NAME.test(other) || own.some(({ staging }) => basename(staging) === other))
      continue;
    const held = await readFile(join(folder, name), "utf8").catch(() => "");
    if (!held.split("/").some((file) => wanted.has(file))) continue;
    if (!hasEnded(join(folder, other)) && !(await isStale(join(folder, other), STALE_MS.lock))) return true;
  }
  return false;
}

/**
 * Does `work` while no other run replaces any of these files. Each run states its claims before it looks for others',
 * so of two at least one sees the other, and backs off. No lock is shared, and so a dead run's need not be broken.
 */
export async function withLock(claims: LockClaim[], work: () => Promise<void>): Promise<void> {
  for (;;) {
    try {
      for (const claim of claims) await writeFile(claim.staging + LOCK, listNames(claim).join("/"));
      const contested = await Promise.all(claims.map((claim) => isContested(claim, claims)));
      if (!contested.includes(true)) return await work();
    } finally {
      for (const { staging } of claims) await rm(staging + LOCK, { force: true }).catch(ignore);
    }
    await delay(Math.random() * BACKOFF_MS);
  }
}
