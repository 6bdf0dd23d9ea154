import { closeSync, openSync, readSync } from "node:fs";
import { cpus } from "node:os";
import { attempt } from "../base/attempt.js";

/** Holds the first core's part of /proc/cpuinfo. Linux takes long over all of it, as `os.cpus` does on many cores. */
const FIRST_CORE_BYTES = 4096;

function readFirstCore(): string {
  const file = openSync("/proc/cpuinfo", "r");
  try {
    const text = Buffer.alloc(FIRST_CORE_BYTES);
    return text.toString("latin1", 0, readSync(file, text)).split("\n\n")[0];
  } finally {
    closeSync(file);
  }
}

/** Only Linux tells the instruction sets. */
export function readProcessor(): { name: string; features: string[] } {
  const text = (process.platform === "linux" && attempt(readFirstCore)) || "";
  const find = (field: string) => new RegExp(`^(?:${field})\\s*: (.*)`, "m").exec(text)?.[1];
  return {
    name: find("model name|CPU part") ?? cpus()[0]?.model ?? "",
    features: find("flags|Features")?.split(" ") ?? [],
  };
}
