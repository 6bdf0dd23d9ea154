// The two files that `optimize` writes: both of them, or neither.
import { readFileSync } from "node:fs";
import { mkdir, rmdir } from "node:fs/promises";
import { dirname } from "node:path";
import { attempt } from "../base/attempt.js";
import { ignore } from "../base/ignore.js";
import { refuse, throwIfAborted } from "../errors.js";
import { isUrl, redact } from "../io/href.js";
import { isOptimizedItem } from "../model/optimized.js";
import { commit } from "../node/output/commit.js";
import { type Destination, openDestination, outputError } from "../node/output/destination.js";
import { getExtension } from "../node/output/formats.js";
import { isStream, tryStat } from "../node/output/paths.js";
import { checkPaths } from "../node/output/request.js";

export interface OptimizedPaths {
  item: string;
  model: string;
}

/** The ONNX file is named after the item, and so that it is not the original's even in the same folder. */
export function choosePaths(item: string): OptimizedPaths {
  if (getExtension(item) !== ".json" || isUrl(item) || isStream(item))
    refuse(`The output ${redact(item)} is not a .json file.`, "Name the new item, as in -o fast/item.json");
  return { item, model: item.replace(/\.json$/i, ".optimized.onnx") };
}

/** An item may have been written by hand, so only one of `optimize` is replaced without `force`. */
export function checkOptimizedPaths({ item, model }: OptimizedPaths, inputs: string[], force = false): void {
  // The item's own folder is created, once there is something to put in it.
  checkPaths(tryStat(dirname(item)) ? [item, model] : [dirname(item)], inputs);
  if (tryStat(item) && !force && !attempt(() => isOptimizedItem(JSON.parse(readFileSync(item, "utf8")))))
    refuse(`${item} exists already, and is not from optimize.`, "Add --force to replace it.");
}

export async function saveOptimized(paths: OptimizedPaths, item: object, model: Uint8Array, signal?: AbortSignal) {
  const files: [path: string, bytes: Uint8Array][] = [
    [paths.model, model],
    [paths.item, new TextEncoder().encode(`${JSON.stringify(item, null, 2)}\n`)],
  ];
  const destinations: Destination[] = [];
  let created: string | undefined;
  try {
    created = await mkdir(dirname(paths.item), { recursive: true });
    for (const [path, bytes] of files) {
      const destination = await openDestination(path, false);
      destinations.push(destination);
      const sink = await destination.create();
      await sink.write(bytes);
      await sink.close();
    }
    throwIfAborted(signal);
    await commit(destinations);
  } catch (error) {
    throw outputError(paths.item, error);
  } finally {
    for (const destination of destinations) await destination.discard();
    // Only an empty folder can be removed.
    if (created) await rmdir(created).catch(ignore);
  }
}
