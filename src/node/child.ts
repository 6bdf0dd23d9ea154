// The library's child process, as its host sees it.

import { fork } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import type { Socket } from "node:net";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { OpenPort } from "../api/channel.js";
import { ignore } from "../base/ignore.js";
import { InferError } from "../errors.js";
import type { Surroundings } from "./backend.js";

/** How much is kept of what the child prints, to say why it died. */
const LAST_WORDS = 4000;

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

const startsWork = (message: unknown) => ["load", "plan"].includes(Object(message).call);

export const startBackend: OpenPort = (onExit) => {
  const child = fork(findBackend(), {
    serialization: "advanced",
    execArgv: [],
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  // There are no pipes when the process could not be started.
  const stderr = child.stderr as Socket | undefined;
  let [printed, told, gone] = ["", "", false];
  stderr?.setEncoding("utf8").on("data", (text) => {
    printed = (printed + text).slice(-LAST_WORDS);
  });

  function leave(reason: string): void {
    const [error] = /^.*\bERROR\b.*$|^\w*Error\b.*$/m.exec(printed) ?? [];
    if (!gone) onExit(error ? `${reason} (${error})` : reason);
    gone = true;
  }
  child.on("error", ({ message }) => leave(message));
  child.on("close", (status, signal) => leave(signal ?? `exit status ${status}`));

  // A message that cannot be delivered is made up for by `leave`.
  const send = (message: unknown) => child.send?.(message as object, ignore);

  return {
    post(message) {
      if (startsWork(message)) {
        const surroundings: Surroundings = { cwd: process.cwd(), env: { ...process.env } };
        if (JSON.stringify(surroundings) !== told) send({ surroundings });
        told = JSON.stringify(surroundings);
      }
      try {
        send(message);
      } catch (cause) {
        throw new InferError("option", "A parsed item or GeoJSON object holds what is not data, such as a function.", {
          hint: "Give it as JSON.parse would.",
          cause,
        });
      }
    },
    listen: (receive) => child.on("message", receive),
    setBusy(busy) {
      for (const handle of [child, child.channel, stderr]) handle?.[busy ? "ref" : "unref"]();
    },
  };
};
