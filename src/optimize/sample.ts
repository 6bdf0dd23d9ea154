// Chooses tiles from all over the imagery, and runs the original on them. Nothing else of the imagery is read.
import { counted } from "../base/format.js";
import { clamp, sumAll } from "../base/numbers.js";
import { InferError } from "../errors.js";
import { type Plan, sumTiles, type TileRange } from "../plan/plan.js";
import type { Run, RunProgress } from "../run/run.js";
import { createStatistics } from "../run/statistics.js";
import { noise } from "../run/trial-tiles.js";
import type { AgreementMetric } from "./agreement.js";
import { type ComputedTile, computeTiles } from "./tile-results.js";

export interface TileSample {
  calibration: TileRange[];
  /** Other tiles, with the original's results. */
  measured: ComputedTile[];
}

/** Budgets in tiles of 256 px, with their bounds for tiles of other sizes. */
const SAMPLED = { usual: 64, least: 24, most: 128 };
const CALIBRATED = { usual: 16, least: 6, most: 16 };
/** Two to calibrate on, and two to measure on. */
const FEWEST_TILES = 4;
/** Where finds are sparse, the model is run on up to this many times the sample. */
const FURTHER = 8;
/** Imagery may be nearly all nodata, and each tile is read to learn that. */
const MOST_TRIED = 20_000;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Regular steps could fall in with the length of a row, and keep to a few columns. */
const JITTER = 1 / 32;

function countBudget({ pipeline: { tile } }: Plan, { usual, least, most }: typeof SAMPLED): number {
  return clamp(Math.round((usual * 256 ** 2) / (tile.width * tile.height)), least, most);
}

/** Each number under `total` once, in steps of the golden ratio, so that any first few are spread evenly. */
function* spreadIndexes(total: number): Generator<number> {
  // A Fisher-Yates shuffle that stores only what it has moved.
  const moved = new Map<number, number>();
  for (let drawn = 0; drawn < total; drawn++) {
    const share = (0.5 + drawn * GOLDEN + JITTER * noise(drawn, 0, 0)) % 1;
    const at = drawn + Math.floor(share * (total - drawn));
    yield moved.get(at) ?? at;
    moved.set(at, moved.get(drawn) ?? drawn);
  }
}

/** Every tile of a plan once, from all over it. */
export function* spreadTiles({ blocks }: Pick<Plan, "blocks">): Generator<TileRange> {
  const ranges = blocks.flat();
  const starts = [0];
  for (const [i, { tiles }] of ranges.entries()) starts.push(starts[i] + tiles.width * tiles.height);

  for (const index of spreadIndexes(starts[ranges.length])) {
    let [low, high] = [0, ranges.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (starts[middle] > index) high = middle - 1;
      else low = middle;
    }
    const { scene, tiles, skipped } = ranges[low];
    const at = index - starts[low];
    const [x, y] = [tiles.x + (at % tiles.width), tiles.y + Math.floor(at / tiles.width)];
    if (!skipped?.includes(at)) yield { scene, tiles: { x, y, width: 1, height: 1 } };
  }
}

const byPlace = (a: TileRange, b: TileRange) => a.scene - b.scene || a.tiles.y - b.tiles.y || a.tiles.x - b.tiles.x;

/** The first tiles that have data, whatever is in them, and then further ones with finds until there are enough. */
async function surveyTiles(run: Run, metric: AgreementMetric, onProgress: (tiles: RunProgress) => void) {
  const { plan, model, options, warn } = run;
  const all = sumTiles(plan.blocks);
  const wanted = Math.min(all, countBudget(plan, SAMPLED));
  const statistics = createStatistics(model, options, plan);
  const warnings = new Set<string>();
  const kept: ComputedTile[] = [];
  let countFinds: ((tile: ComputedTile) => number) | undefined;
  let [tried, seen, finds] = [0, 0, 0];

  for await (const tile of computeTiles(run, spreadTiles(plan), metric.shapes)) {
    if (++tried > MOST_TRIED) break;
    if (tile.block.tiles === 0 || (plan.pipeline.requested.raster && !tile.raster)) continue;
    statistics.add(tile.block);
    for (const warning of tile.block.warnings ?? []) warnings.add(warning);
    onProgress({ done: ++seen, total: countFinds ? Math.min(all, FURTHER * wanted) : wanted });

    const found = countFinds?.(tile);
    if (found !== 0) kept.push(tile);
    if (seen === wanted) {
      countFinds = metric.createCounter(kept);
      finds = sumAll(kept.map(countFinds));
    } else finds += found ?? 0;
    if (finds >= metric.finds.ample || seen === FURTHER * wanted || kept.length === 2 * wanted) break;
  }
  // A wrong scaling is the likeliest reason why a model finds nothing.
  if (seen > 0) for (const warning of [...warnings, ...statistics.listWarnings()]) warn(warning);
  return { kept, seen, countFinds };
}

/** Any one from each of `count` equal parts of a list. */
function drawEvenly<T>(items: T[], count: number): T[] {
  const findStart = (part: number) => Math.floor((part * items.length) / count);
  return Array.from({ length: count }, (_, part) => {
    const length = findStart(part + 1) - findStart(part);
    return items[findStart(part) + Math.floor(length * noise(part, 1, 0))];
  });
}

/** Busy tiles and empty ones, from all over. Sparse finds get more than their share: they set the widest ranges. */
function chooseCalibration(tiles: (ComputedTile & { finds: number })[], count: number): ComputedTile[] {
  const ranked = tiles.toSorted((a, b) => b.finds - a.finds || byPlace(a.tile, b.tile));
  const busy = ranked.filter(({ finds }) => finds > 0).length;
  const taken = Math.round(Math.max((count * busy) / ranked.length, Math.min(count / 2, busy / 3)));
  return [...drawEvenly(ranked.slice(0, busy), taken), ...drawEvenly(ranked.slice(busy), count - taken)];
}

function refuseImagery(message: string, hint: string): never {
  throw new InferError("imagery", message, { hint });
}

/** Refuses imagery that is too little, or in which the original finds too little, to prove any agreement. */
export async function sampleTiles(
  run: Run,
  metric: AgreementMetric,
  onProgress: (tiles: RunProgress) => void,
): Promise<TileSample> {
  const { plan } = run;
  const { kept, seen, ...survey } = await surveyTiles(run, metric, onProgress);
  if (seen < FEWEST_TILES) {
    const { width, height } = plan.pipeline.tile;
    refuseImagery(
      `The imagery has ${counted(seen, "tile")} of ${width} by ${height} px with data: too few to calibrate on some and measure on others.`,
      `Give at least ${FEWEST_TILES} tiles' worth, and better ${countBudget(plan, SAMPLED)}, like the imagery that you will map.`,
    );
  }

  const countFinds = survey.countFinds ?? metric.createCounter(kept);
  const rated = kept.map((tile) => ({ ...tile, finds: countFinds(tile) }));
  const calibration = chooseCalibration(rated, Math.min(countBudget(plan, CALIBRATED), Math.ceil(kept.length / 3)));
  const measured = rated.filter((tile) => !calibration.includes(tile));

  const { noun, least } = metric.finds;
  const finds = sumAll(measured.map((entry) => entry.finds));
  if (finds < least) {
    const found =
      finds === 0 ? "nothing, or the same everywhere," : `too little (${counted(finds, noun)} of the ${least} needed)`;
    refuseImagery(
      `The model finds ${found} in the ${counted(seen, "tile")} that were sampled, and that proves no agreement.`,
      "Give imagery with more of what it maps, or narrow it to such a place with --bbox. If a plain run finds nothing either, check the resolution and the scaling.",
    );
  }
  return { calibration: calibration.map(({ tile }) => tile), measured };
}
