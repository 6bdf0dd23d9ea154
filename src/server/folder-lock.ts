// Keeps a second service out of a folder of jobs. The lock is a staging folder: it has a heartbeat, and is removed once
// its process is seen to be dead. Each service makes its own before it looks for others, so of two at least one yields.
import { mkdir, readdir, rm } from "node:fs/promises";
import { basename, join } from "node:path";
import { InferError } from "../errors.js";
import { sleep } from "../io/waiting.js";
import { outputError } from "../node/output/destination.js";
import { tryStat } from "../node/output/paths.js";
import { createStaging, type StagingFolder } from "../node/output/staging.js";

const STAGING = /^\.mlm-infer-[\da-f-]+$/;
/** Three heartbeats. */
const SILENCE_MS = 15_000;
/** A heartbeat that is older needs no watching, even if it was by another machine's clock. */
const LONG_AGO_MS = 300_000;
const POLL_MS = 100;

/** Only a heartbeat tells: its process may be on another machine, or its number may have gone to another since. */
async function isAlive(staging: string, signal: AbortSignal): Promise<boolean> {
  const readBeat = () => tryStat(staging)?.mtimeMs;
  const first = readBeat();
  if (first === undefined || Date.now() - first > LONG_AGO_MS) return false;
  for (let waited = 0; waited < SILENCE_MS && readBeat() === first; waited += POLL_MS) await sleep(POLL_MS, signal);
  return (readBeat() ?? first) !== first;
}

export async function lockFolder(folder: string, signal: AbortSignal): Promise<StagingFolder> {
  const own = await mkdir(folder, { recursive: true, mode: 0o700 })
    .then(() => createStaging(folder, 0o700))
    .catch((error) => {
      throw outputError(folder, error);
    });
  try {
    for (const name of await readdir(folder)) {
      if (!STAGING.test(name) || name === basename(own.path)) continue;
      if (await isAlive(join(folder, name), signal)) {
        throw new InferError("option", `Another service keeps its jobs in ${folder}.`, {
          hint: "Stop it first, or give each service a --jobs-dir of its own.",
        });
      }
      await rm(join(folder, name), { recursive: true, force: true });
    }
    return own;
  } catch (error) {
    await own.remove();
    throw error;
  }
}
