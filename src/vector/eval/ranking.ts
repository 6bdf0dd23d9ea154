// What the predictions' scores are worth: average precision, and the confidence threshold of the best F1.
import { groupByKey } from "../../base/lists.js";
import { significant } from "../../base/numbers.js";
import type { Instance } from "./instance.js";
import { choosePairings, type Match } from "./match.js";
import { averageRatios, type RankingMetrics, toRatio } from "./report.js";
import { getClassName, type Scoring } from "./score.js";

/** A point of the precision-recall curve: all the predictions of this score or more. */
interface CurvePoint {
  score: number;
  found: number;
  matched: number;
}

export const UNRANKED: RankingMetrics = { averagePrecision: null, bestF1: null, bestThreshold: null };

/** A run writes scores with four decimals, so the one that it compared with its threshold may be this much lower. */
const SCORE_ROUNDING = 0.00005;

/** NaN for a prediction that has none. */
function readScore({ feature: { properties } }: Instance): number {
  return typeof properties.score === "number" ? properties.score : Number.NaN;
}

export const countUnscored = ({ matches }: Scoring): number =>
  matches.filter(({ ours }) => ours && !Number.isFinite(readScore(ours))).length;

/**
 * For predictions that all have a score. They are matched again as in PASCAL VOC and COCO, best score first, so that
 * the matches at any threshold are those of the predictions over it.
 */
export function rankPredictions({ matches, pairings }: Scoring) {
  const counted = new Set(matches.flatMap(({ ours, theirs }) => [ours, theirs]));
  const hits = choosePairings(
    pairings
      .filter(({ ours, theirs }) => counted.has(ours) && counted.has(theirs) && ours.class === theirs.class)
      .sort((a, b) => readScore(b.ours) - readScore(a.ours)),
  );
  const rank = (some: Match[]) => {
    const found = some.flatMap(({ ours }) => (ours ? { score: readScore(ours), isHit: hits.has(ours) } : []));
    return measureCurve(traceCurve(found), some.filter(({ theirs }) => theirs).length);
  };
  const groups = groupByKey(matches, ({ shown }) => getClassName(shown));
  const classes = new Map(Array.from(groups, ([name, group]) => [name, rank(group)]));
  const averagePrecision = averageRatios([...classes.values()].map((one) => one.averagePrecision));
  // A run has one threshold for all its classes.
  return { all: { ...rank(matches), averagePrecision }, classes };
}

/** Equal scores make one point, as no threshold could part them. */
function traceCurve(predictions: { score: number; isHit: boolean }[]): CurvePoint[] {
  const curve: CurvePoint[] = [];
  let matched = 0;
  for (const [at, { score, isHit }] of predictions.sort((a, b) => b.score - a.score).entries()) {
    if (isHit) matched++;
    if (score !== predictions[at + 1]?.score) curve.push({ score, found: at + 1, matched });
  }
  return curve;
}

function measureCurve(curve: CurvePoint[], truth: number): RankingMetrics {
  if (truth === 0) return UNRANKED;
  let [area, precision, bestF1, best] = [0, 0, 0, -1];
  for (let at = curve.length - 1; at >= 0; at--) {
    const { found, matched } = curve[at];
    // Interpolated: the best precision at this recall or a higher one.
    precision = Math.max(precision, matched / found);
    area += precision * (matched - (curve[at - 1]?.matched ?? 0));
    const f1 = (2 * matched) / (found + truth);
    if (f1 > bestF1) [bestF1, best] = [f1, at];
  }
  const bestThreshold = best < 0 ? null : placeThreshold(curve[best].score, curve[best + 1]?.score);
  return { averagePrecision: toRatio(area, truth), bestF1: toRatio(bestF1, 1), bestThreshold };
}

/** Just under the lowest score to keep, and over the next. */
function placeThreshold(kept: number, next = -Infinity): number {
  return kept <= 0 ? kept : Math.max(significant(Math.max(kept - SCORE_ROUNDING, (kept + next) / 2), 12), 0);
}
