// The model and the imagery that are on the page, from being opened to being run.
import type { InferOptions, Progress } from "../api/types.js";
import { counted } from "../base/words.js";
import { InferError, throwIfAborted } from "../errors.js";
import type { Overview } from "../web/describe.js";
import { setReady, setStatus, showDownload, showStarting } from "./activity.js";
import { namesOf, showFailedModel, showImagery, showModel, showPendingModel } from "./card.js";
import { clearComparison } from "./compare.js";
import { byId } from "./dom.js";
import type { Inputs, ModelInput } from "./inputs.js";
import { clearImagery, drawImagery, fitMap } from "./map.js";
import { clearNotices, showWarning } from "./notices.js";
import { addResult, beginResults, clearResults, flushResults } from "./results.js";
import { client, nameOfProvider, type Opened } from "./runtime.js";
import { duration, pace } from "./words.js";

export interface Job {
  opened: Opened;
  imagery: NonNullable<Inputs["imagery"]>;
  overview: Overview;
  /** From a trial or the last run. */
  tilesASecond?: number;
}

let open: Opened | undefined;
let fitted: Inputs["imagery"];

async function openModel(input: ModelInput, options: InferOptions): Promise<Opened> {
  showPendingModel(input);
  showStarting();
  const before = open;
  open = undefined;
  try {
    const opened = await client.open(input.item, { ...options, onProgress: showDownload, onWarning: showWarning });
    open = opened;
    const provider = await nameOfProvider(opened.model.provider);
    throwIfAborted(options.signal);
    showModel(opened, provider);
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
export async function openJob(
  model: ModelInput,
  imagery: Inputs["imagery"],
  options: InferOptions,
): Promise<Job | undefined> {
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
  const shown = await opened.plan(imagery, { signal: options.signal });
  const overview = await shown.until(shown.remote.overview(shown.call.id));
  byId("welcome").hidden = true;
  showImagery(imagery, overview);
  drawImagery(shown, overview);
  if (imagery !== fitted) fitMap(overview.bounds);
  fitted = imagery;
  if (!overview.givesFeatures) {
    throw new InferError("model", `A ${opened.card.task} model gives a raster, and this page shows only features.`, {
      hint: "Use the command: mlm-infer item.json imagery -o result.tif",
    });
  }
  setReady(true);
  setStatus("Ready");
  return { opened, imagery, overview };
}

export async function runJob(job: Job, options: InferOptions): Promise<void> {
  const { opened, imagery, overview } = job;
  let [start, tiles] = [0, 0];
  const elapsed = () => (performance.now() - start) / 1000;

  function onProgress({ done, total = 0 }: Progress): void {
    start ||= performance.now();
    tiles = done;
    if (done > 0) job.tilesASecond = done / elapsed();
    const speed = job.tilesASecond;
    const detail = speed ? `${pace(speed)}, about ${duration((total - done) / speed)} left` : "";
    setStatus(`${done.toLocaleString("en")} of ${counted(total, "tile")}`, detail, done > 0 ? done / total : undefined);
  }

  setStatus("Starting");
  beginResults(overview.classes, `${namesOf(imagery)[0].replace(/\.\w+$/, "")}-${opened.card.name}`);
  for await (const feature of opened.model.features(imagery, { ...options, onProgress })) addResult(feature);
  const timing = `${counted(tiles, "tile")} in ${duration(elapsed())}, ${pace(tiles / elapsed())}`;
  setStatus(`Found ${counted(flushResults(), "feature")}`, timing);
}
