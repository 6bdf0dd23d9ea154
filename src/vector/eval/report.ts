// What `eval` and `diff` report. The library and --json give it as it is, so no name here may change.
import { sumAll } from "../../base/numbers.js";

/** Counts of features, or for rasters of pixels. A ratio is null when there was nothing to divide by. */
export interface EvalMetrics {
  /** Predictions: true and false positives. */
  found: number;
  /** Ground truth: true positives and false negatives. */
  truth: number;
  /** True positives. */
  matched: number;
  /** The IoU of all predictions with all ground truth, by area. Null with points or lines. */
  iou: number | null;
  /** The user's accuracy. */
  precision: number | null;
  /** The producer's accuracy. */
  recall: number | null;
  f1: number | null;
}

/** All are null unless there is ground truth, and every prediction has a score. */
export interface RankingMetrics {
  /** The area under the interpolated precision-recall curve. For several classes, the mean of theirs. */
  averagePrecision: number | null;
  /** The best F1 that leaving out the lower scores would give. */
  bestF1: number | null;
  /** The confidence threshold that gives it. Null if nothing matched. */
  bestThreshold: number | null;
}

export interface FeatureEvalReport extends EvalMetrics, RankingMetrics {
  kind: "features";
  /** The IoU at which features were matched. */
  threshold: number;
  /** How many predictions have no score. */
  unscored: number;
  /** Empty when features were matched regardless of class. */
  classes: ({ class: string } & EvalMetrics & RankingMetrics)[];
}

/** Its own `iou`, `precision`, `recall` and `f1` are the means of the classes'. */
export interface RasterEvalReport extends EvalMetrics {
  kind: "rasters";
  /** The overall accuracy: the share of pixels that agree. */
  accuracy: number | null;
  /** In order of value. */
  classes: ({ class: string; value: number } & EvalMetrics)[];
  /** The confusion matrix in pixels, in the order of `classes`: a row for each true class, a column for each found. */
  matrix: number[][];
}

export type EvalReport = FeatureEvalReport | RasterEvalReport;

export interface DiffReport {
  kind: "features" | "rasters";
  /** How many features there are of each change. Every region of two rasters is `changed`. */
  counts: Record<"new" | "gone" | "kept" | "changed", number>;
}

/** Counts, and the areas of the intersection and union of predictions and ground truth. */
export type EvalTotals = Record<"found" | "truth" | "matched" | "intersection" | "union", number>;

export const toRatio = (part: number, all: number): number | null =>
  all > 0 ? Math.round((part / all) * 1e6) / 1e6 : null;

export function toMetrics({ found, truth, matched, intersection, union }: EvalTotals): EvalMetrics {
  return {
    found,
    truth,
    matched,
    iou: toRatio(intersection, union),
    precision: toRatio(matched, found),
    recall: toRatio(matched, truth),
    f1: toRatio(2 * matched, found + truth),
  };
}

/** The mean of the ratios that there are. */
export function averageRatios(ratios: (number | null)[]): number | null {
  const known = ratios.filter((ratio) => ratio !== null);
  return toRatio(sumAll(known), known.length);
}
