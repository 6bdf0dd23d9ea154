// The library's child process, as its host sees it.

import { type ChildProcess, fork } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import type { Socket } from "node:net";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";
import type { OpenPort } from "../api/channel.js";
import { ignore } from "../base/ignore.js";
import { InferError } from "../errors.js";

/** Characters kept of the child's standard error, to say why it died. */
const STDERR_TAIL = 4000;

/** Beside this file, unless a bundler has moved this code: then in the package that the application has installed. */
function findBackend(): string {
  const here = import.meta.url ? fileURLToPath(import.meta.url) : __filename;
  const beside = join(dirname(here), "mlm-infer-backend.js");
  if (existsSync(beside)) return beside;
  for (const from of [here, join(process.cwd(), "index.js")]) {
    try {
      return join(dirname(createRequire(from).resolve("mlm-infer/package.json")), "dist/mlm-infer-backend.js");
    } catch {}
  }
  throw new InferError("internal", "The mlm-infer package was not found beside this bundle.", {
    hint: "Keep it installed in node_modules: its native parts cannot be bundled.",
  });
}

/**
 * Only the thread that started a process can reap it, and a worker thread may end at any moment. So a shell orphans
 * the child for init to reap, and prints its exit status. That is no use where the host is PID 1, as in containers.
 */
const ORPHANING = {
  execPath: "/bin/sh",
  execArgv: ["-c", '("$@"; echo "exit status $?" >&2) &', "sh", process.execPath],
};
const canOrphan = () => process.platform !== "win32" && process.pid !== 1 && existsSync(ORPHANING.execPath);

function forkBackend(orphaned: boolean): ChildProcess {
  // Node's types lack `windowsHide`, which `fork` hands on to `spawn`. Without it a console window flashes up.
  const launch = { windowsHide: true, execArgv: [], ...(orphaned && ORPHANING) };
  return fork(findBackend(), { ...launch, serialization: "advanced", stdio: ["ignore", "ignore", "pipe", "ipc"] });
}

export const startBackend: OpenPort = (onExit) => {
  const orphaned = !isMainThread && canOrphan();
  const child = forkBackend(orphaned);
  // There are no pipes when the process could not be started.
  const stderr = child.stderr as Socket | undefined;
  let [printed, gone, isBusy] = ["", false, false];
  stderr?.setEncoding("utf8").on("data", (text) => {
    printed = (printed + text).slice(-STDERR_TAIL);
  });

  function reportExit(reason: string): void {
    const [error] = /^.*\bERROR\b.*$|^\w*Error\b.*$/m.exec(printed) ?? [];
    if (!gone) onExit(error ? `${reason} (${error})` : reason);
    gone = true;
    process.off("beforeExit", reap);
  }

  /** Keeps a thread whose event loop is empty alive until its child has exited. */
  function reap(): void {
    if (isBusy) return;
    reportExit("its thread ran out of work");
    child.ref();
    child.kill("SIGKILL");
  }
  if (!isMainThread && !orphaned) process.on("beforeExit", reap);
  child.on("error", ({ message }) => reportExit(message));
  child.on("close", (status, signal) => {
    if (orphaned) reportExit(/exit status \d+$/m.exec(printed)?.[0] ?? "it was killed");
    else reportExit(signal ?? `exit status ${status}`);
  });

  return {
    post(message) {
      try {
        // A failed delivery means that the child has died, which `reportExit` reports.
        child.send?.(message as object, ignore);
      } catch (cause) {
        const found = "A parsed item or GeoJSON object holds a value that cannot be cloned, such as a function.";
        throw new InferError("option", found, { hint: "Give it as JSON.parse would.", cause });
      }
    },
    listen: (receive) => child.on("message", receive),
    setBusy(busy) {
      isBusy = busy;
      for (const handle of [child, child.channel, stderr]) handle?.[busy ? "ref" : "unref"]();
    },
  };
};
