// One setting from end to end. It has a process to itself, so that its load time and its memory are its own.
import { readFileSync } from "node:fs";
import { sumAll } from "../base/numbers.js";
import { fromOutputs } from "../engine/convert.js";
import type { SessionSpec } from "../engine/session.js";
import type { Tensors } from "../engine/tensor.js";
import { InferError } from "../errors.js";
import { nodePlatform } from "../node/platform.js";
import { planRun } from "../run/run.js";
import { openRunner, type Runner } from "../run/runner.js";
import type { WorkerPool } from "../run/workers/pool.js";
import { takeExcerpt } from "./excerpt.js";
import { timePass } from "./pass.js";
import type { BenchPass, BenchSetting } from "./report.js";
import { largestDifference, type Workload } from "./subject.js";

/** The sessions that a setting opens. */
export interface TrialSessions {
  spec: SessionSpec;
  lanes: number;
}

const REPEATS = 3;

function peakMemoryBytes(): number {
  // On Linux, `maxRSS` starts from what the parent had.
  const status = process.platform === "linux" ? readFileSync("/proc/self/status", "utf8") : "";
  return 1024 * Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

async function openSetting({ item, options }: Workload, setting: BenchSetting) {
  const started: TrialSessions[] = [];
  const start: WorkerPool["start"] = (spec, lanes) => {
    started.push({ spec, lanes });
    return nodePlatform.pool.start(spec, lanes);
  };
  const platform = { ...nodePlatform, pool: { ...nodePlatform.pool, start } };
  return { runner: await openRunner(platform, item, { ...options, ...setting }), sessions: started[0] };
}

/** A slow provider is compared on as many tiles as fit the time, and on at least a batch. */
async function measureDifference({ sessionPool }: Runner, { samples }: Workload, batchSize: number, seconds: number) {
  const answers: Tensors[] = [];
  const end = performance.now() + 1000 * seconds;
  do {
    const batch = samples.slice(answers.length, answers.length + batchSize);
    answers.push(...(await Promise.all(batch.map(({ inputs }) => sessionPool.infer(inputs).then(fromOutputs)))));
  } while (answers.length < samples.length && performance.now() < end);
  const expected = samples.slice(0, answers.length).map((sample) => sample.expected);
  return largestDifference(expected, answers);
}

/** The part of a pass's time that grows with its tiles. A short pass is mostly the wait for fsync. */
function estimateCost({ seconds, stageSeconds }: BenchPass, lanes: number): number {
  const { read, prepare, model, head, join } = stageSeconds;
  return Math.min(seconds, Math.max((read + prepare + model + head) / lanes, join));
}

/** The timed passes take about `seconds` together. */
export async function runTrial(work: Workload, setting: BenchSetting, seconds: number, folder: string) {
  const start = performance.now();
  const { runner, sessions } = await openSetting(work, setting);
  const loadSeconds = (performance.now() - start) / 1000;
  const maxDifference = await measureDifference(runner, work, setting.batchSize, seconds);

  async function pass(tiles: number): Promise<BenchPass> {
    // Planned again, so that no pixels stay cached from the pass before.
    const run = await planRun(runner, work.imagery, { requested: { shapes: work.shapes, raster: !work.shapes } });
    const excerpt = takeExcerpt(run.blocks, work.anchor, tiles, sessions.lanes);
    return timePass(run.withBlocks(excerpt), folder).finally(run.close);
  }

  async function repeat(least: number): Promise<BenchPass[]> {
    // The first pass starts the other workers. On a device, an overrun means that the device is too slow to repeat.
    const first = await pass(least);
    if (setting.provider !== "cpu" && first.stageSeconds.model > seconds) return [first];

    // The warm-up grows until it tells how many tiles fit the time.
    const each = seconds / REPEATS;
    let [tiles, cost] = [least, estimateCost(await pass(least), sessions.lanes)];
    while (cost < each / 4 && tiles < work.tiles) {
      tiles *= 4;
      cost = estimateCost(await pass(tiles), sessions.lanes);
    }
    tiles = least * Math.ceil((Math.min(tiles, work.tiles) * each) / cost / least);

    const passes: BenchPass[] = [];
    while (passes.length < REPEATS && sumAll(passes.map((done) => done.seconds)) < 2 * seconds) {
      passes.push(await pass(tiles));
    }
    return passes;
  }

  const passes = await repeat(setting.batchSize * (setting.provider === "cpu" ? sessions.lanes : 1));
  if (passes[0].tiles === 0) {
    throw new InferError("imagery", "the part of the imagery that fits the time is empty (raise --seconds)");
  }
  return { sessions, loadSeconds, maxDifference, passes, peakMemoryBytes: peakMemoryBytes() };
}
