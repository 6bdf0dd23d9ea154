// One run, from its first tile to its results.
import type { Progress } from "../api/types.js";
import { counted } from "../base/format.js";
import { ignore } from "../base/ignore.js";
import { throwIfAborted } from "../errors.js";
import { onAbort } from "../io/waiting.js";
import type { Options } from "../options.js";
import { type PageCall, receiveResults } from "../web/page-calls.js";
import { setStatus } from "./activity.js";
import { formatCount, formatSeconds, formatSpeed } from "./format.js";
import { nameSeveral } from "./inputs/entry.js";
import type { PageJob } from "./job.js";
import { clearWarnings, showWarning } from "./notices.js";
import { getResults, notify, type PageResults, replaceResults } from "./results/store.js";

/** What arrives within this time is drawn together. */
const DRAW_DELAY_MS = 120;

/** Follows a run's progress on the status line. */
function createMeter(job: PageJob) {
  const tiles = { done: 0, total: 0 };
  let start = 0;
  const elapsed = () => (performance.now() - start) / 1000;
  function onProgress({ done, total = 0 }: Progress): void {
    start ||= performance.now();
    Object.assign(tiles, { done, total });
    if (done > 0) job.tilesPerSecond = done / elapsed();
    const speed = job.tilesPerSecond;
    const detail = speed ? `About ${formatSeconds((total - done) / speed)} left` : "";
    setStatus(`${formatCount(done)} of ${counted(total, "tile")}`, detail, done > 0 ? done / total : undefined);
  }
  const describe = () =>
    `${counted(tiles.done, "tile")} in ${formatSeconds(elapsed())}, ${formatSpeed(tiles.done / elapsed())}`;
  return { tiles, onProgress, describe };
}

/** Earlier results stay until this run has something to show, so that a run that fails at once costs nothing. */
async function collect(call: PageCall, results: PageResults): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let hasMoreRaster = false;
  async function flush(): Promise<void> {
    if (hasMoreRaster) results.description = await call.steps.describeResults().catch(() => results.description);
    if (results.state !== "running") return;
    notify(hasMoreRaster ? "raster" : "features");
    [timer, hasMoreRaster] = [undefined, false];
  }
  try {
    for await (const arrived of receiveResults(call)) {
      if (getResults() !== results) replaceResults(results);
      if ("feature" in arrived) results.found.push(arrived);
      else hasMoreRaster = true;
      timer ??= setTimeout(flush, DRAW_DELAY_MS);
    }
  } finally {
    clearTimeout(timer);
  }
}

export async function runPageJob(job: PageJob, scope: Options, signal: AbortSignal): Promise<void> {
  const { key, model, imagery, imageryNames, options } = job;
  const [first] = imageryNames;
  const { tiles, onProgress, describe } = createMeter(job);
  const calls = new AbortController();
  let results: PageResults | undefined;
  // Once it runs, Cancel stops only the work, and the worker keeps the raster so far.
  const unwatch = onAbort(signal, () => (results ? void results.steps.stopResults().catch(ignore) : calls.abort()));
  const onWarning = (message: string) => showWarning("run", message);
  setStatus("Starting");
  clearWarnings("run");
  try {
    const call = await model.beginRun(imagery, { ...options, ...scope, signal: calls.signal, onProgress, onWarning });
    const { steps } = call;
    const preview = await steps.preview();
    results = {
      label: `${model.name} on ${preview.orderedDates.length > 0 ? imageryNames.join(", then ") : nameSeveral(imageryNames)}`,
      stem: `${first.replace(/\.\w+( and .*)?$/, "")}-${model.name}`,
      key,
      isVisibleOnly: scope.bbox !== undefined,
      preview,
      description: await steps.describeResults(),
      state: "running",
      tiles,
      found: [],
      hiddenClasses: new Set(),
      minScore: 0,
      hasUnsavedReview: false,
      steps,
      calls,
    };
    await collect(call, results);
    results.description = await steps.describeResults();
    if (!results.description.complete) throwIfAborted(signal);
    results.state = "complete";
    if (getResults() !== results) replaceResults(results);
    setStatus(results.preview.givesFeatures ? `Found ${counted(results.found.length, "feature")}` : "Done", describe());
  } finally {
    unwatch();
    const isShown = results !== undefined && getResults() === results;
    if (results?.state === "running") results.state = signal.aborted ? "cancelled" : "failed";
    if (isShown) notify("state");
    if (!isShown || !results?.description.hasRaster) calls.abort();
  }
}
