import type { InferOptions } from "../api/types.js";
import { counted } from "../base/words.js";
import { toInferError } from "../errors.js";
import { setStatus } from "./activity.js";
import type { Job } from "./job.js";
import { duration } from "./words.js";

const TRIAL_SECONDS = 0.3;

let current: AbortController | undefined;

export function dropEstimate(): void {
  current?.abort();
}

/** Shows a run's number of tiles, and then its duration, estimated by timing a few of them. */
export async function estimate(job: Job, options: InferOptions): Promise<void> {
  dropEstimate();
  current = new AbortController();
  const { signal } = current;
  try {
    const { call, remote, until, end } = await job.opened.plan(job.imagery, { ...options, signal });
    try {
      const { tiles } = await until(remote.overview(call.id));
      const size = counted(tiles, "tile");
      setStatus("Ready", size);
      job.tilesASecond ??= await until(remote.pace(call.id, TRIAL_SECONDS));
      if (job.tilesASecond) setStatus("Ready", `${size}, about ${duration(tiles / job.tilesASecond)}`);
    } finally {
      void end();
    }
  } catch (error) {
    // Most often the view has left the imagery, which is no cause for alarm.
    const { code, message } = toInferError(error);
    if (code !== "aborted") setStatus("Nothing to run", message);
  }
}
