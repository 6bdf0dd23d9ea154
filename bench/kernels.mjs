import { cpuSeconds } from "../src/bench/pass.js";
import { percentile } from "../src/bench/report.js";
import { formatFigure } from "../src/bench/table.js";
import { createKernels } from "../src/engine/kernels.js";
import { KERNEL_CASES } from "./kernel-cases.mjs";

/** JavaScript rounds to 32 bits only when it stores. */
const TOLERANCE = 1e-5;
const ROUNDS = 7;

/** Whether a case's two ways give the same results. */
export function agree({ kernel, plain }) {
  const [found, expected] = [kernel(), plain()];
  const isClose = (a, b) => Math.abs(a - b) <= TOLERANCE * Math.max(1, Math.abs(b));
  return expected.every(
    (values, i) =>
      values.length > 0 &&
      values.length === found[i].length &&
      values.every((value, at) => isClose(found[i][at], value)),
  );
}

/** The CPU time of one call. */
function measureMicroseconds(work, seconds) {
  const start = cpuSeconds();
  let calls = 0;
  // The clock is slow to read, and so is read ever more rarely.
  while (cpuSeconds() - start < seconds) for (const until = 1.5 * calls + 1; calls < until; calls++) work();
  return (1e6 * (cpuSeconds() - start)) / calls;
}

export function benchKernels({ quick }) {
  const seconds = quick ? 0.02 : 0.05;
  const rows = Object.entries(KERNEL_CASES).map(([name, make]) => {
    const ways = make(createKernels());
    if (!agree(ways)) throw new Error(`The kernel ${name} and its plain loop disagree.`);
    // They take turns, so that a machine that slows down slows both. The first round warms them up.
    const round = (time) => [measureMicroseconds(ways.kernel, time), measureMicroseconds(ways.plain, time)];
    round(4 * seconds);
    const rounds = Array.from({ length: ROUNDS }, () => round(seconds));
    const [kernel, plain] = [0, 1].map((way) =>
      percentile(
        rounds.map((times) => times[way]),
        0.5,
      ),
    );
    return [name, ways.work, formatFigure(kernel), formatFigure(plain), (plain / kernel).toFixed(1)];
  });
  return {
    title: "Kernels, beside plain JavaScript loops that give the same results",
    rows: [["kernel", "work", "kernel µs", "plain µs", "times"], ...rows],
    notes: [`CPU time of one call, the median of ${ROUNDS} rounds.`],
  };
}
