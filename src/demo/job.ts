// The model and the imagery that are on the page, from being opened to being run.
import type { InferOptions, Progress } from "../api/types.js";
import { counted } from "../base/format.js";
import { InferError, throwIfAborted, toInferError } from "../errors.js";
import type { RunPreview } from "../web/backend.js";
import { setReady, setStatus, showDownload, showStarting } from "./activity.js";
import { clearComparison } from "./compare.js";
import { byId } from "./dom.js";
import { formatSeconds, formatSpeed } from "./format.js";
import type { FileOrUrl, PageModel } from "./inputs.js";
import { clearImagery, drawImagery, fitMap } from "./map.js";
import { clearNotices, showWarning } from "./notices.js";
import { listImageryNames, showFailedModel, showImagery, showModel, showPendingModel } from "./panel.js";
import { addResult, beginResults, clearResults, flushResults } from "./results.js";
import { client, describeProvider, type OpenedModel } from "./runtime.js";

export interface PageJob {
  opened: OpenedModel;
  imagery: FileOrUrl[];
  preview: RunPreview;
  /** From an estimate or the last run. */
  tilesPerSecond?: number;
}

/** How long tiles are timed for an estimate. */
const TIMING_SECONDS = 0.3;

let estimating: AbortController | undefined;
let open: OpenedModel | undefined;
let fitted: FileOrUrl[] | undefined;

async function openModel(input: PageModel, options: InferOptions): Promise<OpenedModel> {
  showPendingModel(input);
  showStarting();
  const before = open;
  open = undefined;
  try {
    const opened = await client.open(input.item, { ...options, onProgress: showDownload, onWarning: showWarning });
    open = opened;
    const provider = await describeProvider(opened.model.provider);
    const card = await opened.loadCall.steps.describeModel();
    throwIfAborted(options.signal);
    showModel(opened.model, card, provider);
    return opened;
  } catch (error) {
    if (!options.signal?.aborted) showFailedModel(error);
    throw error;
  } finally {
    // Only now, so that a session that both can use is not started again.
    void before?.model.close();
  }
}

/** Opens the model, and shows the imagery if there is any. */
export async function openPageJob(model: PageModel, imagery: FileOrUrl[] | undefined, options: InferOptions) {
  setReady(false);
  clearNotices();
  clearResults();
  clearComparison();
  clearImagery();
  if (imagery) showImagery(imagery);
  const opened = await openModel(model, options);
  if (!imagery) return void setStatus("No imagery yet");

  setStatus("Opening the imagery");
  // This plan is never run. The map draws from it until its model is closed.
  const { steps } = await opened.beginRun(imagery, { signal: options.signal });
  const preview = await steps.preview();
  byId("welcome").hidden = true;
  showImagery(imagery, preview);
  drawImagery(steps.drawMapTile, preview);
  if (imagery !== fitted) fitMap(preview.bounds);
  fitted = imagery;
  if (!preview.givesFeatures) {
    throw new InferError("model", `A ${opened.model.task} model gives a raster, and this page shows only features.`, {
      hint: "Use the command: mlm-infer item.json imagery -o result.tif",
    });
  }
  setReady(true);
  setStatus("Ready");
  return { opened, imagery, preview };
}

export async function runPageJob(job: PageJob, options: InferOptions): Promise<void> {
  const { opened, imagery, preview } = job;
  let [start, tiles] = [0, 0];
  const elapsed = () => (performance.now() - start) / 1000;

  function onProgress({ done, total = 0 }: Progress): void {
    start ||= performance.now();
    tiles = done;
    if (done > 0) job.tilesPerSecond = done / elapsed();
    const speed = job.tilesPerSecond;
    const detail = speed ? `${formatSpeed(speed)}, about ${formatSeconds((total - done) / speed)} left` : "";
    setStatus(`${done.toLocaleString("en")} of ${counted(total, "tile")}`, detail, done > 0 ? done / total : undefined);
  }

  setStatus("Starting");
  beginResults(preview.classes, `${listImageryNames(imagery)[0].replace(/\.\w+$/, "")}-${opened.model.name}`);
  for await (const feature of opened.model.features(imagery, { ...options, onProgress })) addResult(feature);
  const timing = `${counted(tiles, "tile")} in ${formatSeconds(elapsed())}, ${formatSpeed(tiles / elapsed())}`;
  setStatus(`Found ${counted(flushResults(), "feature")}`, timing);
}

export function cancelEstimate(): void {
  estimating?.abort();
}

/** Shows a run's number of tiles, and then its duration, estimated by timing a few of them. */
export async function showEstimate(job: PageJob, options: InferOptions): Promise<void> {
  cancelEstimate();
  const own = new AbortController();
  estimating = own;
  try {
    const { steps } = await job.opened.beginRun(job.imagery, { ...options, signal: own.signal });
    const tiles = await steps.countTiles();
    const size = counted(tiles, "tile");
    setStatus("Ready", size);
    job.tilesPerSecond ??= await steps.measureSpeed(TIMING_SECONDS);
    if (job.tilesPerSecond) setStatus("Ready", `${size}, about ${formatSeconds(tiles / job.tilesPerSecond)}`);
  } catch (error) {
    // Most often the view has left the imagery, which is no cause for alarm.
    const { code, message } = toInferError(error);
    if (code !== "aborted") setStatus("Nothing to run", message);
  } finally {
    own.abort();
  }
}
