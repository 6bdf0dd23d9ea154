import { join } from "node:path";
import { performance } from "node:perf_hooks";
import { sumAll } from "../base/numbers.js";
import { writeResults } from "../jobs/write.js";
import { NAME_FIELD } from "../node/output/paths.js";
import type { Plan, TileRange } from "../plan/plan.js";
import { ownWindow } from "../plan/tiling.js";
import type { BlockSource, Run } from "../run/run.js";
import { getCropWindow } from "../vector/given/crop.js";
import type { BenchPass, BenchStage } from "./report.js";

/** The time for which this thread's event loop has been active. */
const busySeconds = () => performance.eventLoopUtilization().active / 1000;

export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** The pixels of the imagery, at its own resolution, that a range of tiles owns. */
function countPixels({ scenes, features }: Plan, range: TileRange): number {
  const scenePlan = scenes[range.scene];
  const { scene, grid, output } = scenePlan;
  const crops = features?.crops?.[range.scene].slice(range.tiles.x, range.tiles.x + range.tiles.width);
  const cropped = crops && sumAll(crops.map(getCropWindow).map(({ width, height }) => width * height));
  if (cropped) return (cropped * scene.grid.width * scene.grid.height) / (grid.width * grid.height);
  const { width, height } = ownWindow(scenePlan, range.tiles);
  const wanted = 1 - (range.skipped?.length ?? 0) / (range.tiles.width * range.tiles.height);
  return wanted * (width / output.width) * scene.grid.width * (height / output.height) * scene.grid.height;
}

/** Runs to the end, into a file in `folder`. */
export async function timePass(run: Run, folder: string, source: BlockSource = run): Promise<BenchPass> {
  const stageSeconds = { read: 0, prepare: 0, model: 0, head: 0, join: 0, write: 0 };
  let tiles = 0;

  async function compute(block: number) {
    const result = await source.compute(block);
    tiles += result.tiles;
    for (const [stage, seconds] of Object.entries(result.seconds)) stageSeconds[stage as BenchStage] += seconds;
    return result;
  }

  let since = busySeconds();
  function lap(stage: BenchStage): void {
    const now = busySeconds();
    stageSeconds[stage] += now - since;
    since = now;
  }

  // Between yielding one batch and being asked for the next, this thread writes. Otherwise it stitches.
  const batches: Run["batches"] = async function* (_onProgress, _source, request) {
    lap("write");
    for await (const batch of run.batches(undefined, { ...source, compute }, request)) {
      lap("join");
      stageSeconds.write += batch.encoded?.seconds ?? 0;
      yield batch;
      lap("write");
    }
    lap("join");
  };

  const [start, cpuStart] = [performance.now(), cpuSeconds()];
  const { requested, answers } = run.plan.pipeline;
  const name = requested.shapes || answers ? "result.geojson" : `result-${NAME_FIELD}.tif`;
  await writeResults({ ...run, batches }, { paths: [join(folder, name)] });
  lap("write");
  const [seconds, cpu] = [(performance.now() - start) / 1000, cpuSeconds() - cpuStart];
  const megapixels = sumAll(run.plan.blocks.flat().map((range) => countPixels(run.plan, range))) / 1e6;
  return { tiles, megapixels, seconds, cpuSeconds: cpu, stageSeconds };
}
