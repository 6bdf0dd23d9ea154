import { groupByKey } from "../../base/lists.js";
import { sumAll } from "../../base/numbers.js";
import type { Path } from "../../geometry/plane.js";
import type { Aoi } from "../aoi/aoi.js";
import { GIVEN_DECIMALS, type InputFeature, toGeometry } from "../read/layer.js";
import { differInClass, hasClass, hasGeometry, type Instance, toInstance } from "./instance.js";
import type { MatchRule } from "./likeness.js";
import { listMatches, listPairings, type Match, type Pairing } from "./match.js";
import { createOverlayArea, type OverlayArea } from "./overlay-area.js";
import { type EvalMetrics, type EvalTotals, toMetrics } from "./report.js";

interface ScoreRule extends MatchRule {
  ignoreClass?: boolean;
  aoi?: Aoi;
}

/** Predictions, matched with ground truth. */
export interface Scoring {
  /** Whether they were matched within classes. A feature with no class then has its match's. */
  byClass: boolean;
  /** How many predictions were matched with no class, though others have one. */
  unclassed: number;
  /** Those outside the area too. */
  sides: [found: Instance[], truth: Instance[]];
  pairings: Pairing[];
  matches: Match[];
}

export const getClassName = (instance: Instance): string => instance.class ?? "(no class)";

export const compareNames = (a: string, b: string): number => a.localeCompare(b, "en", { numeric: true });

/** Greedy one-to-one matching, best IoU first. A point matches a polygon around it, and a missing class matches any. */
export function matchPredictions(
  foundFeatures: InputFeature[],
  truthFeatures: InputFeature[],
  rule: ScoreRule,
  overlayArea: OverlayArea,
): Scoring {
  const [found, truth] = [foundFeatures, truthFeatures].map((side) => side.filter(hasGeometry).map(toInstance));
  const byClass = !rule.ignoreClass && [found, truth].every((side) => side.length === 0 || side.some(hasClass));
  if (!byClass) for (const instance of found.concat(truth)) instance.class = undefined;
  const pairings = listPairings([found, truth], rule, overlayArea, (a, b) => !differInClass(a, b));
  const matches = listMatches([found, truth], pairings, rule.aoi);
  const unclassed = byClass ? matches.filter(({ ours, theirs }) => ours && theirs && !hasClass(ours)).length : 0;
  for (const { ours, theirs } of matches) if (ours && theirs) ours.class = theirs.class = ours.class ?? theirs.class;
  return { byClass, unclassed, sides: [found, truth], pairings, matches };
}

/** The counts and areas of each class, and of all. `classes` is empty when features were matched regardless of class. */
export function measureScores({ byClass, sides, matches }: Scoring, aoi: Aoi | undefined, overlayArea: OverlayArea) {
  const counted = groupByKey(matches, ({ shown }) => getClassName(shown));
  const [found, truth] = sides.map((side) => groupByKey(side, getClassName));
  const rows = [...new Set([...found.keys(), ...truth.keys()])].sort(compareNames).flatMap((name) => {
    const own = counted.get(name) ?? [];
    const [a, b] = [found, truth].map((side) => (side.get(name) ?? []).flatMap((one) => clipToAoi(one, aoi)));
    if (own.length + a.length + b.length === 0) return [];
    const hasArea = own.every(({ ours, theirs }) => [ours, theirs].every((one) => !one || one.kind === "polygon"));
    const [intersection, union] = hasArea
      ? [overlayArea("intersection", a, b), overlayArea("union", a, b)]
      : [0, Number.NaN];
    return { name, totals: { ...countMatches(own), intersection, union } };
  });
  const sum = (key: keyof EvalTotals) => sumAll(rows.map(({ totals }) => totals[key]));
  const classes = rows.map(({ name, totals }): { class: string } & EvalMetrics => ({
    class: name,
    ...toMetrics(totals),
  }));
  return {
    ...toMetrics({ ...countMatches(matches), intersection: sum("intersection"), union: sum("union") }),
    classes: byClass ? classes : [],
  };
}

export function scoreFeatures(
  found: InputFeature[],
  truth: InputFeature[],
  rule: ScoreRule,
  overlayArea = createOverlayArea(),
) {
  return measureScores(matchPredictions(found, truth, rule, overlayArea), rule.aoi, overlayArea);
}

function countMatches(matches: Match[]) {
  const [found, truth] = [matches.filter(({ ours }) => ours).length, matches.filter(({ theirs }) => theirs).length];
  return { found, truth, matched: found + truth - matches.length };
}

/** The rings of a polygon's part in the area, wherever its point on surface is. */
function clipToAoi({ kind, paths, feature }: Instance, aoi: Aoi | undefined): Path[] {
  if (kind !== "polygon") return [];
  return aoi ? aoi.clip(toGeometry(feature), GIVEN_DECIMALS).flatMap(({ parts }) => parts.flat()) : paths;
}
