// One setting from end to end. It has a process to itself, so that its load time and its memory are its own.
import { readFileSync } from "node:fs";
import { fromOutputs } from "../engine/convert.js";
import type { SessionSpec } from "../engine/session.js";
import { InferError } from "../errors.js";
import { nodePlatform } from "../node/platform.js";
import type { Pool } from "../run/pool.js";
import { planRun } from "../run/run.js";
import { openRunner } from "../run/runner.js";
import { excerpt } from "./excerpt.js";
import { timePass } from "./pass.js";
import { type Pass, type Result, type Setting, sumOf } from "./report.js";
import { largestDifference, type Work } from "./subject.js";

/** The sessions that a setting leads to. */
export interface Sessions {
  spec: SessionSpec;
  lanes: number;
}

export interface Trial extends Pick<Result, "loadSeconds" | "maxDifference" | "peakMemoryBytes"> {
  sessions: Sessions;
  passes: Pass[];
}

const REPEATS = 3;

function peakMemoryBytes(): number {
  // On Linux, `maxRSS` starts from what the parent had.
  const status = process.platform === "linux" ? readFileSync("/proc/self/status", "utf8") : "";
  return 1024 * Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

async function openSetting({ item, options }: Work, setting: Setting) {
  const started: Sessions[] = [];
  const start: Pool["start"] = (spec, lanes) => {
    started.push({ spec, lanes });
    return nodePlatform.pool.start(spec, lanes);
  };
  const platform = { ...nodePlatform, pool: { ...nodePlatform.pool, start } };
  return { runner: await openRunner(platform, item, { ...options, ...setting }), sessions: started[0] };
}

/** The timed passes take about `seconds` together. */
export async function runTrial(work: Work, setting: Setting, seconds: number, folder: string): Promise<Trial> {
  const start = performance.now();
  const { runner, sessions } = await openSetting(work, setting);
  const loadSeconds = (performance.now() - start) / 1000;

  const answers = await Promise.all(work.samples.map(({ inputs }) => runner.engine.infer(inputs)));
  const expected = work.samples.map((sample) => sample.expected);
  const maxDifference = largestDifference(expected, answers.map(fromOutputs));

  async function pass(tiles: number): Promise<Pass> {
    // Planned anew, so that nothing decoded is left from the pass before.
    const run = await planRun(runner, work.imagery, { wants: { shapes: work.shapes, raster: !work.shapes } });
    run.plan.blocks = excerpt(run.plan.blocks, work.anchor, tiles, sessions.lanes);
    return timePass(run, folder).finally(run.close);
  }

  // The first pass starts the other workers. The next ones grow until they tell how many tiles fit the time.
  const least = setting.batchSize * (setting.provider === "cpu" ? sessions.lanes : 1);
  const each = seconds / REPEATS;
  await pass(least);
  let [tiles, warm] = [least, await pass(least)];
  while (warm.seconds < each / 4 && tiles < work.tiles) {
    tiles *= 4;
    warm = await pass(tiles);
  }
  tiles = least * Math.ceil((Math.min(tiles, work.tiles) * each) / warm.seconds / least);

  const passes: Pass[] = [];
  while (passes.length < REPEATS && sumOf(passes.map((done) => done.seconds)) < 2 * seconds) {
    passes.push(await pass(tiles));
  }
  if (passes[0].tiles === 0) {
    throw new InferError("imagery", "the part of the imagery that fits the time is empty (raise --seconds)");
  }
  return { sessions, loadSeconds, maxDifference, passes, peakMemoryBytes: peakMemoryBytes() };
}
