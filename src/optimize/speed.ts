// How much faster a candidate is. It and the original take turns on one block, so that a slow spell of the machine
// hits both, and go on until the median of their ratios is clear of the noise.
import { clamp } from "../base/numbers.js";
import { intersect } from "../geo/grid.js";
import { isRemoteScene } from "../imagery/layers.js";
import { type Block, countTiles } from "../plan/plan.js";
import { openRun, type Run, type RunProgress } from "../run/run.js";
import type { Runner } from "../run/runner.js";
import type { ComputedTile } from "./tile-results.js";

/** A model, started and planned on the imagery. */
export interface Contender {
  runner: Runner;
  run: Run;
}

export interface Speedup {
  ratio: number;
  /** Whether it is faster by more than noise, and by enough to be worth a loss. */
  isFaster: boolean;
}

const WORTHWHILE = 1.05;
/** A loss ends the search for candidates, and so takes more rounds than a win. */
const ROUNDS = { warmUp: 1, toWin: 7, toLose: 15, most: 41 };
/** A very slow model gets fewer rounds, each of which evens out more noise. */
const SLOW = { rounds: 3, seconds: 30 };
/** In standard errors: the lead that ends a race early, and the least that is no noise. */
const ERRORS = { toStop: 2.5, toCount: 2 };
/** How long a turn should take. A block of several tiles shares its reading among them, as a run's do. */
const TURN_SECONDS = 0.3;
/** In tiles. */
const LONGEST_BLOCK_SIDE = 4;
/** In one turn, from all workers together. A GPU needs a few batches to show its speed. */
const DEVICE_TILES = 64;

function findMedian(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The ratios' median, and a function that gives by how many standard errors it is over a ratio. */
function estimateRatio(ratios: number[]) {
  const logs = ratios.map(Math.log);
  const median = findMedian(logs);
  // For normal noise, the deviation is 1.48 times the median absolute one, and a median's error 1.25 times a mean's.
  const error = (1.48 * 1.25 * findMedian(logs.map((log) => Math.abs(log - median)))) / Math.sqrt(logs.length);
  return { ratio: Math.exp(median), measureLead: (over: number) => (median - Math.log(over)) / error };
}

/** Times the two in turn until it is clear which is faster. Each function gives the seconds of one turn. */
export async function raceTurns(
  original: () => Promise<number>,
  candidate: () => Promise<number>,
  onProgress?: (rounds: RunProgress) => void,
): Promise<Speedup> {
  const ratios: number[] = [];
  let spent = 0;
  for (let round = -ROUNDS.warmUp; ; round++) {
    const order = round % 2 === 0 ? [original, candidate] : [candidate, original];
    const seconds = [await order[0](), await order[1]()];
    if (round < 0) continue;
    ratios.push(seconds[order.indexOf(original)] / seconds[order.indexOf(candidate)]);
    spent += seconds[0] + seconds[1];
    onProgress?.({ done: ratios.length, total: ratios.length > ROUNDS.toWin ? ROUNDS.most : ROUNDS.toWin });

    const { ratio, measureLead } = estimateRatio(ratios);
    const lead = measureLead(WORTHWHILE);
    const isClear = Math.abs(lead) > ERRORS.toStop && ratios.length >= (lead > 0 ? ROUNDS.toWin : ROUNDS.toLose);
    const isOver = ratios.length === ROUNDS.most || (ratios.length >= SLOW.rounds && spent > SLOW.seconds);
    if (isClear || isOver) return { ratio, isFaster: ratio >= WORTHWHILE && measureLead(1) > ERRORS.toCount };
  }
}

/** A square of tiles from the first of the sampled ones, or from several where scenes are small. */
export function chooseTimedBlock({ runner, run: { plan } }: Contender, sampled: ComputedTile[]): Block {
  const wanted =
    plan.provider === "cpu"
      ? TURN_SECONDS / findMedian(sampled.map(({ block }) => block.seconds.model))
      : DEVICE_TILES / runner.sessionPool.capacity(false);
  const side = clamp(Math.round(Math.sqrt(wanted)), 1, LONGEST_BLOCK_SIDE);
  const block: Block = [];
  for (const { scene, tiles } of sampled.map(({ tile }) => tile)) {
    if (countTiles(block) >= side * side) break;
    const { columns, rows } = plan.scenes[scene];
    const [x, y] = [clamp(tiles.x, 0, columns.count - side), clamp(tiles.y, 0, rows.count - side)];
    const all = { x: 0, y: 0, width: columns.count, height: rows.count };
    block.push({ scene, tiles: intersect({ x, y, width: side, height: side }, all) ?? tiles });
  }
  return block;
}

/** The seconds in which every worker reads, infers and decodes the block. */
async function timeTurn({ runner, run }: Contender, block: Block): Promise<number> {
  // A new run has decompressed nothing yet. Remote imagery stays cached, or the network would be timed.
  const fresh = block.some(({ scene }) => isRemoteScene(run.plan.scenes[scene].scene))
    ? undefined
    : openRun(runner, run);
  const { compute } = (fresh ?? run).withBlocks([block]);
  const workers = runner.sessionPool.capacity(false);
  const [begun, used] = [performance.now(), process.cpuUsage()];
  try {
    await Promise.all(Array.from({ length: workers }, () => compute(0)));
    const wall = (performance.now() - begun) / 1e3;
    const { user, system } = process.cpuUsage(used);
    // Other programs lengthen the wall's time, and this process's other threads the CPU's.
    return runner.provider === "cpu" ? Math.min(wall, (user + system) / 1e6 / workers) : wall;
  } finally {
    await fresh?.close();
  }
}

export function measureSpeedup(
  original: Contender,
  candidate: Contender,
  block: Block,
  onProgress: (rounds: RunProgress) => void,
): Promise<Speedup> {
  return raceTurns(
    () => timeTurn(original, block),
    () => timeTurn(candidate, block),
    onProgress,
  );
}
