// Helpers for probing the machine. What cannot be read counts as absent.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { attempt } from "../../base/attempt.js";
import type { AcceleratorStatus } from "../../engine/providers.js";

export const absent = (reason: string, hasGpu = false): AcceleratorStatus => ({ state: "absent", reason, hasGpu });

export const readText = (path: string): string => attempt(() => readFileSync(path, "utf8")) ?? "";

export const listPaths = (folder: string): string[] =>
  (attempt(() => readdirSync(folder)) ?? []).map((name) => join(folder, name));

/** Changes when the file is replaced. */
export const fingerprintFile = (path: string): string => `${path} ${attempt(() => statSync(path).mtimeMs)}`;

/** The folder of onnxruntime-node. */
export const findRuntime = (): string =>
  dirname(createRequire(import.meta.url).resolve("onnxruntime-node/package.json"));

export const readRuntimeVersion = (): string => JSON.parse(readText(join(findRuntime(), "package.json"))).version;
