// What it takes for a candidate's results to agree with the original's.
import { minBy } from "../base/lists.js";
import { sumAll } from "../base/numbers.js";
import type { OptimizeReport } from "./report.js";
import type { TileResult } from "./tile-results.js";

/** An agreement of `shared / total`, for one class or band. */
export interface AgreementTally {
  name: string;
  shared: number;
  total: number;
  /** How much of `total` may be lost by chance, however rare the class. */
  slack: number;
}

export interface Agreement {
  overall: number;
  /** Each must hold by itself too, or a rare class could vanish with no effect on the whole. */
  parts: AgreementTally[];
}

/** How one kind of result is compared. */
export interface AgreementMetric {
  name: OptimizeReport["metric"];
  /** Whether it reads features. */
  shapes: boolean;
  /** Only what the original finds can be lost. With under `least` nothing is proved, and `ample` ends the search. */
  finds: { noun: string; least: number; ample: number };
  /** Gives a function that counts a tile's finds. Some are finds only by differing from the `usual` tiles. */
  createCounter(usual: TileResult[]): (result: TileResult) => number;
  /** The two lists are of the same tiles. */
  compare(found: TileResult[], expected: TileResult[]): Agreement;
}

/** A part is held to the least agreement to this power, as it has fewer samples: to 0.86 for 0.97. */
const PART_POWER = 5;

/** The agreement over all of these. */
export function poolTallies(tallies: AgreementTally[]): number {
  return Math.max(0, sumAll(tallies.map(({ shared }) => shared)) / sumAll(tallies.map(({ total }) => total)) || 0);
}

/** Rounded down, so that a figure that falls short never looks as if it were enough. */
export const roundAgreement = (agreement: number): number => Math.floor(agreement * 1e4 + 1e-6) / 1e4;

/** Says how it falls short of `least`. Undefined when it agrees enough. */
export function findShortfall({ overall, parts }: Agreement, least: number): string | undefined {
  if (overall < least) return `agrees less than ${least}`;
  const failing = parts.filter(({ shared, total, slack }) => shared + slack < least ** PART_POWER * total);
  if (failing.length === 0) return undefined;
  const worst = minBy(failing, (part) => poolTallies([part]));
  return `agrees only ${roundAgreement(poolTallies([worst]))} on ${worst.name}`;
}
