import type { InferOptions } from "../api/types.js";
import { counted } from "../base/format.js";
import { toInferError } from "../errors.js";
import { setStatus } from "./activity.js";
import { formatSeconds } from "./format.js";
import type { PageJob } from "./job.js";

const TIMING_SECONDS = 0.3;

let current: AbortController | undefined;

export function cancelEstimate(): void {
  current?.abort();
}

/** Shows a run's number of tiles, and then its duration, estimated by timing a few of them. */
export async function showEstimate(job: PageJob, options: InferOptions): Promise<void> {
  cancelEstimate();
  current = new AbortController();
  const { signal } = current;
  try {
    const { steps, end } = await job.opened.beginRun(job.imagery, { ...options, signal });
    try {
      const { tiles } = await steps.preview();
      const size = counted(tiles, "tile");
      setStatus("Ready", size);
      job.tilesPerSecond ??= await steps.measureSpeed(TIMING_SECONDS);
      if (job.tilesPerSecond) setStatus("Ready", `${size}, about ${formatSeconds(tiles / job.tilesPerSecond)}`);
    } finally {
      void end();
    }
  } catch (error) {
    // Most often the view has left the imagery, which is no cause for alarm.
    const { code, message } = toInferError(error);
    if (code !== "aborted") setStatus("Nothing to run", message);
  }
}
