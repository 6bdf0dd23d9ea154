// The time and the peak memory of a whole command.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { PACKAGE_ROOT } from "../src/node/package.js";

export const CLI = [process.execPath, join(PACKAGE_ROOT, "dist/cli.js")];
const POLL_MS = 50;

/** A process's largest resident size so far. 0 once it has ended, and on any system but Linux. */
function readPeakBytes(pid) {
  try {
    return 1024 * Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]);
  } catch {
    return 0;
  }
}

/** Runs a command that prints JSON. */
export async function timeProcess([file, ...args]) {
  const start = performance.now();
  const running = promisify(execFile)(file, args.map(String));
  let peakBytes = 0;
  const timer = setInterval(() => {
    peakBytes = Math.max(peakBytes, readPeakBytes(running.child.pid));
  }, POLL_MS);
  const { stdout } = await running.finally(() => clearInterval(timer));
  return { seconds: (performance.now() - start) / 1000, peakBytes, printed: JSON.parse(stdout) };
}
