import { execFile, execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { CLI } from "../support/run.js";

/** `ulimit -d` counts all writable memory only here. */
export const CAN_CAP = process.platform === "linux";

/** In kB. It counts what V8 only reserves too, which for each thread is 50 MB in Node 20, and 580 MB in Node 24. */
function measureIdleThread() {
  const script = '/VmData:\\s*(\\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1]';
  return CAN_CAP ? Number(execFileSync(process.execPath, ["-p", script], { encoding: "utf8" })) : 0;
}

/** A small run has three threads, and needs about half of the rest of this memory, and a tenth of this CPU time. */
const CAPS = [`-d ${3 * measureIdleThread() + 850_000}`, "-t 10"];
const KILL_AFTER_MS = 100_000;

export const BRIGHT = geotiff({ size: 64, value: 200 });

/** A folder with item.json, model.onnx and scene.tif. `files` replace them, and `edit` changes the parsed item. */
export function makeJobFolder({ files = {}, edit, ...settings } = {}) {
  const folder = makeFolder({ "scene.tif": BRIGHT, ...files });
  const path = writeModel(folder, settings);
  const item = JSON.parse(readFileSync(path, "utf8"));
  edit?.(item);
  writeFileSync(path, files["item.json"] ?? JSON.stringify(item));
  return folder;
}

/** Runs the built command in `cwd`, under caps on memory and CPU time, with its cache in that folder. */
export function runCapped(cwd, args, { env, caps = [] } = {}) {
  const script = `${[...CAPS, ...caps].map((cap) => `ulimit ${cap}`).join(" && ")} && exec "$@"`;
  const words = ["-c", script, "sh", process.execPath, CLI, ...args.map(String), "--threads", "1"];
  const settings = {
    cwd,
    env: { ...process.env, MLM_INFER_CACHE: join(cwd, "cache"), ...env },
    timeout: KILL_AFTER_MS,
    killSignal: "SIGKILL",
  };
  return new Promise((resolve) => {
    execFile("sh", words, settings, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

export function expectRefusal({ status, stdout, stderr }, words, expected = 2) {
  expect({ status, stdout, stderr }).toEqual({ status: expected, stdout: "", stderr: expect.stringMatching(words) });
  expect(stderr).not.toMatch(/^\s+at /m);
}

/** Every file under a folder, with its content. */
export function readFolder(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((path) => [path.slice(folder.length + 1), readFileSync(path, "latin1")]));
}
