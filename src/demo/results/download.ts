// The downloads. One of a run that did not finish says so, in its name and inside.
import { stringifyExactly } from "../../base/big-integers.js";
import { element } from "../dom.js";
import { formatPlotCsv } from "./plot-counts.js";
import { describePartial, listAccepted, type PageResults } from "./store.js";

const KEEP_URL_MS = 60_000;

function save(blob: Blob, results: PageResults, suffix: string): void {
  const marks = `${results.isVisibleOnly ? "-visible-area" : ""}${describePartial(results) ? "-partial" : ""}`;
  const href = URL.createObjectURL(blob);
  element("a", { href, download: results.stem + marks + suffix }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}

/** In parts, since the whole may be longer than a string can be. */
export function downloadFeatures(results: PageResults): void {
  const description = describePartial(results);
  // GDAL and QGIS show a collection's description.
  const head = JSON.stringify({ type: "FeatureCollection", ...(description && { partial: true, description }) });
  const lines = listAccepted(results).map(({ feature }, i) => `${i > 0 ? "," : ""}\n${stringifyExactly(feature)}`);
  const parts = [`${head.slice(0, -1)},"features":[`, ...lines, "\n]}\n"];
  save(new Blob(parts, { type: "application/geo+json" }), results, ".geojson");
  results.hasUnsavedReview = false;
}

export function downloadPlots(results: PageResults): void {
  save(new Blob(formatPlotCsv(results), { type: "text/csv" }), results, "-plots.csv");
}

export async function downloadRaster(results: PageResults): Promise<void> {
  // The run may end while the file is written, and it is named for what it holds.
  const asItWas = { ...results };
  for (const { name, blob } of await results.steps.saveRaster()) save(blob, asItWas, name.replace(/^.*(?=\.)/s, ""));
}
