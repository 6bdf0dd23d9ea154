// Measures one setting in fresh processes. A provider that crashes or hangs takes only those with it.

import { fork } from "node:child_process";
import { join } from "node:path";
import { ignore } from "../base/ignore.js";
import { sumAll } from "../base/numbers.js";
import { InferError, throwIfAborted } from "../errors.js";
import { onAbort } from "../io/waiting.js";
import { PACKAGE_ROOT } from "../node/package.js";
import { connect, type Remote } from "../run/workers/rpc.js";
import type { BenchChildCalls } from "./child.js";
import { type BenchSetting, type Measurement, percentile } from "./report.js";
import type { Workload } from "./subject.js";

export interface BenchBudget {
  /** How long one setting is timed. */
  seconds: number;
  /** In seconds, for each child process. */
  timeout: number;
  /** For results, which are thrown away. */
  folder: string;
  signal?: AbortSignal;
}

/** The bare model's share of a setting's time. */
const BARE_SHARE = 1 / 4;
/** How much is kept of what a process prints, to say why it died. */
const STDERR_TAIL = 2000;

type Child = Remote<BenchChildCalls>;

function startChild({ timeout, signal }: BenchBudget) {
  const child = fork(join(PACKAGE_ROOT, "dist/cli.js"), ["bench", "--child"], {
    serialization: "advanced",
    execArgv: [],
    env: { ORT_DISABLE_TELEMETRY: "1", ...process.env },
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  // A failed send is reported when the process closes.
  const post = (message: unknown) => void child.send(message as object, ignore);
  const { remote, fail } = connect<BenchChildCalls>({ post, listen: (receive) => child.on("message", receive) }, {});
  const giveUp = (reason: string) => fail(new InferError("provider", reason));
  const timer = setTimeout(() => giveUp(`it gave no answer in ${timeout} s (raise --seconds)`), 1000 * timeout);
  const kill = () => child.kill("SIGKILL");
  const unwatch = onAbort(signal, kill);

  let printed = "";
  child.stderr?.setEncoding("utf8").on("data", (text) => {
    printed = (printed + text).slice(-STDERR_TAIL);
  });
  child.on("error", ({ message }) => giveUp(`its process failed (${message})`));
  const closed = new Promise<void>((resolve) => {
    child.on("close", (status, killer) => {
      const words = /^.*error.*$/im.exec(printed)?.[0].trim();
      giveUp(`its process crashed (${killer ?? `exit status ${status}`}${words ? `: ${words}` : ""})`);
      resolve();
    });
  });

  function end(): Promise<void> {
    clearTimeout(timer);
    unwatch();
    kill();
    return closed;
  }
  return { remote, end };
}

async function withChildren<T>(count: number, budget: BenchBudget, use: (children: Child[]) => Promise<T>) {
  throwIfAborted(budget.signal);
  const children = Array.from({ length: count }, () => startChild(budget));
  try {
    return await use(children.map(({ remote }) => remote));
  } finally {
    await Promise.all(children.map(({ end }) => end()));
  }
}

export async function measureSetting(work: Workload, setting: BenchSetting, budget: BenchBudget): Promise<Measurement> {
  const { seconds, folder } = budget;
  const { sessions, passes, ...trial } = await withChildren(1, budget, ([child]) =>
    child.runTrial(work, setting, (1 - BARE_SHARE) * seconds, folder),
  );

  // As many sessions as the run had, all at once.
  const tiles = work.samples.map(({ inputs }) => inputs);
  const bare = await withChildren(setting.provider === "cpu" ? sessions.lanes : 1, budget, async (children) => {
    await Promise.all(children.map((child) => child.openBare(sessions.spec, tiles)));
    return Promise.all(children.map((child) => child.timeBare(BARE_SHARE * seconds)));
  });

  const pass = passes.toSorted((a, b) => a.seconds - b.seconds)[Math.floor(passes.length / 2)];
  const calls = bare.flat().map((call) => 1000 * call);
  const tilesPerSecond = pass.tiles / pass.seconds;
  const bareTilesPerSecond = sumAll(bare.map((own) => (sessions.spec.batching.size * own.length) / sumAll(own)));
  return {
    ...setting,
    ...trial,
    latencyMs: { median: percentile(calls, 0.5), p95: percentile(calls, 0.95), calls: calls.length },
    tilesPerSecond,
    megapixelsPerSecond: pass.megapixels / pass.seconds,
    bareTilesPerSecond,
    shareOfBare: tilesPerSecond / bareTilesPerSecond,
    repeats: passes.length,
    ...pass,
  };
}
