// The `scores` of a feature that one class stands for.
import { type Column, roundScore } from "../vector/feature.js";

export const SCORES_COLUMN: Column = { name: "scores", type: "json" };
export const SCORES_KEPT = 10;

export type Scored = [classValue: number, score: number];

/** `ranked` has the best first. Of two classes with one name, the better stays. */
export function nameScores(ranked: Scored[], getName: (value: number) => string): Record<string, number> {
  const named = ranked.map(([value, score]) => [getName(value), roundScore(score)] as const);
  // fromEntries makes an own property even of "__proto__".
  return Object.fromEntries(named.filter(([name], i) => named.findIndex(([other]) => other === name) === i));
}
