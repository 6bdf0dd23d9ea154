// The results' panel: what they are, whether they are whole, and their downloads.
import { counted } from "../../base/format.js";
import { byId, onClick, setEnabled, setOptionalText, setShown, setText } from "../dom.js";
import { formatCount } from "../format.js";
import { showError } from "../notices.js";
import { downloadFeatures, downloadPlots, downloadRaster } from "./download.js";
import {
  describePartial,
  getResults,
  hasScores,
  isShown,
  listAccepted,
  mayDiscardResults,
  notify,
  onResults,
  type PageResults,
  replaceResults,
} from "./store.js";

const slider = byId<HTMLInputElement>("score");
/** Of the job that Run would start now. */
let currentKey: string | undefined;
let isSavingRaster = false;

function show(results: PageResults): void {
  const { label, preview, description, found, state } = results;
  const partial = describePartial(results);
  const mark = partial ? " (partial)" : "";
  const accepted = listAccepted(results).length;
  const rejected = found.filter(({ verdict }) => verdict === "rejected").length;
  setText("results-label", results.isVisibleOnly ? `${label}, in the area that was visible` : label);
  setOptionalText("partial", partial);
  byId("outdated").hidden = results.key === currentKey;
  byId("nothing-found").hidden = !preview.givesFeatures || found.length > 0 || state !== "complete";
  byId("score-filter").hidden = !hasScores(results) || found.length === 0;
  setText("score-value", results.minScore.toFixed(2));
  byId("review").hidden = found.length === 0 || (!hasScores(results) && !preview.columns.includes("class"));
  setEnabled(
    "review",
    found.some((each) => isShown(each, results)),
  );
  setText("review", hasScores(results) ? "Review, least sure first" : "Review");
  setOptionalText(
    "rejected",
    rejected > 0 ? `${formatCount(rejected)} rejected, and left out of counts and features.` : "",
  );
  byId("download").hidden = !preview.givesFeatures;
  setText("download", `Download ${counted(accepted, "feature")}${mark}`);
  byId("raster").hidden = byId("download-raster").hidden = !description.hasRaster;
  setText("download-raster", isSavingRaster ? "Writing the COG…" : `Download raster as COG${mark}`);
  setEnabled("download-raster", !isSavingRaster);
  setText("download-plots", `Download table${mark}`);
  setEnabled("results-close", state !== "running");
}

/** Results stay when the imagery, the model or a setting changes, and then say that they are from before. */
export function setCurrentJob(key: string | undefined): void {
  currentKey = key;
  const results = getResults();
  if (results) show(results);
}

function withResults(action: (results: PageResults) => unknown): () => void {
  return () => {
    const results = getResults();
    if (results) action(results);
  };
}

export function startResultsPanel(): void {
  onResults((change, results) => {
    setShown("results", results !== undefined, "map");
    if (change === "replaced") slider.value = "0";
    if (results) show(results);
  });
  slider.oninput = withResults((results) => {
    results.minScore = slider.valueAsNumber;
    notify("filter");
  });
  onClick("download", withResults(downloadFeatures));
  onClick("download-plots", withResults(downloadPlots));
  onClick(
    "download-raster",
    withResults(async (results) => {
      isSavingRaster = true;
      show(results);
      await downloadRaster(results).catch(showError);
      isSavingRaster = false;
      withResults(show)();
    }),
  );
  onClick("results-close", () => mayDiscardResults() && replaceResults());
  addEventListener("beforeunload", (event) => getResults()?.hasUnsavedReview && event.preventDefault());
}
