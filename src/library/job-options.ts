// The options that name a job's files, and say how it is split, checked.
import { fileURLToPath } from "node:url";
import { splitOptions } from "../api/call-options.js";
import { describeValue } from "../api/describe-value.js";
import type { LargeFlags } from "../cluster/request.js";
import { refuse } from "../errors.js";
import { percentDecode } from "../io/href.js";
import type { OutputRequest } from "../node/output/request.js";
import type { OutputPaths, SaveOptions } from "./types.js";

const FILE_OPTIONS = ["probabilities", "summary", "stac", "stacCollection"] as const;
/** These mean nothing without an output file. */
const SAVE_ONLY = ["probabilities", "stac", "stacCollection", "resume", "shard"] as const;

export type JobOptions = LargeFlags & Pick<OutputRequest, (typeof FILE_OPTIONS)[number]>;

export function toPath(given: unknown, name: string): string {
  if (given instanceof URL && given.protocol === "file:") return fileURLToPath(given) + percentDecode(given.hash);
  // The command's "-" is standard output, and the library prints nothing.
  if (typeof given === "string" && given && given !== "-") return given;
  refuse(`${name} is ${describeValue(given)}; expected a file's path.`, "Give it as text, or as a file: URL.");
}

export function toPaths(output: OutputPaths): string[] {
  const paths = [output].flat().map((path) => toPath(path, "The output"));
  return paths.length > 0 ? paths : refuse("The list of outputs is empty.", 'Give one such as "result.tif".');
}

/** Those that were given, and the other options. */
export function splitJobOptions(given: SaveOptions | undefined) {
  const [{ resume, shard, queue, ...files }, rest] = splitOptions(given, [...FILE_OPTIONS, "resume", "shard", "queue"]);
  const job: JobOptions = Object.fromEntries(Object.entries(files).map(([name, path]) => [name, toPath(path, name)]));
  if (resume !== undefined) {
    if (typeof resume !== "boolean")
      refuse(`resume is ${describeValue(resume)}; expected true or false.`, "The blocks are kept beside the output.");
    job.resume = resume;
  }
  if (shard !== undefined) job.shard = String(shard);
  if (queue !== undefined) job.queue = String(queue);
  return [job, rest] as const;
}

/** The same for a call that gives its features to the caller. */
export function splitFeatureOptions(given: SaveOptions | undefined) {
  const [job, rest] = splitJobOptions(given);
  const misplaced = SAVE_ONLY.find((name) => job[name]);
  if (misplaced)
    refuse(`${misplaced} needs an output file, and this call writes none.`, "Give it to the model's save.");
  return [job, rest] as const;
}
