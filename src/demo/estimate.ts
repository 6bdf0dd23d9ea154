// How large a run is, and how long it would take.
import { counted } from "../base/format.js";
import { toInferError } from "../errors.js";
import type { Options } from "../options.js";
import { setStatus } from "./activity.js";
import { formatSeconds } from "./format.js";
import type { PageJob } from "./job.js";
import { withCalls } from "./runtime.js";

/** How long tiles are timed for an estimate. */
const TIMING_SECONDS = 0.3;

let estimating: AbortController | undefined;

export function cancelEstimate(): void {
  estimating?.abort();
}

/** Shows a run's number of tiles, and then its duration, estimated by timing a few of them. */
export async function showEstimate(job: PageJob, scope: Options): Promise<void> {
  cancelEstimate();
  estimating = new AbortController();
  try {
    await withCalls(estimating.signal, async (signal) => {
      const { steps } = await job.model.beginRun(job.imagery, { ...job.options, ...scope, signal, onWarning() {} });
      const tiles = await steps.countTiles();
      const size = counted(tiles, "tile");
      setStatus("Ready", size);
      job.tilesPerSecond ??= await steps.measureSpeed(TIMING_SECONDS);
      if (job.tilesPerSecond) setStatus("Ready", `${size}, about ${formatSeconds(tiles / job.tilesPerSecond)}`);
    });
  } catch (error) {
    // Most often the view has left the imagery, which is no cause for alarm. Run reports anything else.
    const { code, message } = toInferError(error);
    if (code !== "aborted" && code !== "network") setStatus("Nothing to run", message);
  }
}
