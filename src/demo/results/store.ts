// The results on the page, and what the user has made of them. The map, the panels and the downloads all follow this.
import type { MapFeature } from "../../api/types.js";
import { counted } from "../../base/format.js";
import type { ResultsDescription, RunPreview } from "../../web/backend.js";
import type { PageCall } from "../../web/page-calls.js";
import { formatCount } from "../format.js";

export interface FoundFeature {
  feature: MapFeature;
  /** The plot that it is counted in. */
  zone?: number;
  verdict?: "kept" | "rejected";
}

export interface PageResults {
  /** What was run on what, for people, and for the names of files. */
  label: string;
  stem: string;
  /** Of the job that gave them. */
  key: string;
  isVisibleOnly: boolean;
  preview: RunPreview;
  description: ResultsDescription;
  state: "running" | "cancelled" | "failed" | "complete";
  tiles: { done: number; total: number };
  found: FoundFeature[];
  /** By `getClassKey`. */
  hiddenClasses: Set<number>;
  minScore: number;
  /** Whether a feature was rejected or restored since the last download. */
  hasUnsavedReview: boolean;
  /** The worker holds the raster until `calls` is aborted. */
  steps: PageCall["steps"];
  calls: AbortController;
}

/** `features` and `raster` are more results, and `filter` is a change in which features count. */
export type ResultsChange = "replaced" | "features" | "raster" | "filter" | "state";

/** Embeddings have no class, nor has a given feature that had no imagery. */
export const NO_CLASS = Number.NEGATIVE_INFINITY;

let results: PageResults | undefined;
const listeners: ((change: ResultsChange, results?: PageResults) => void)[] = [];

export const getResults = (): PageResults | undefined => results;
export const onResults = (listener: (typeof listeners)[number]): void => void listeners.push(listener);

export function notify(change: ResultsChange): void {
  for (const listener of listeners) listener(change, results);
}

export function replaceResults(next?: PageResults): void {
  results?.calls.abort();
  results = next;
  notify("replaced");
}

export const getClassKey = ({ feature }: FoundFeature): number => feature.properties.class_value ?? NO_CLASS;

export const hasScores = ({ preview }: PageResults): boolean => preview.columns.includes("score");

/** One with no score has no reason to be hidden. */
export const getScore = ({ feature }: FoundFeature, from: PageResults): number =>
  (hasScores(from) ? feature.properties.score : undefined) ?? 1;

export const isSureEnough = (found: FoundFeature, from: PageResults): boolean => getScore(found, from) >= from.minScore;

/** A rejected feature is still drawn, so that it can be restored. */
export const isShown = (found: FoundFeature, from: PageResults): boolean =>
  isSureEnough(found, from) && !from.hiddenClasses.has(getClassKey(found));

/** Those that are counted and downloaded. */
export const listAccepted = (from: PageResults): FoundFeature[] =>
  from.found.filter((found) => found.verdict !== "rejected" && isShown(found, from));

/** Undefined for results that are complete. */
export function describePartial({ state, tiles }: PageResults): string | undefined {
  if (state === "complete") return undefined;
  const how = { running: "still running,", cancelled: "cancelled", failed: "stopped by an error" }[state];
  return `Partial result: ${how} after ${formatCount(tiles.done)} of ${counted(tiles.total, "tile")}.`;
}

/** Asks first, if a review would be lost. */
export const mayDiscardResults = (): boolean =>
  !results?.hasUnsavedReview || confirm("Your review has not been downloaded, and will be lost. Go on?");
