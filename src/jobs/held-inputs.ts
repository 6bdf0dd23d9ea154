// Inputs in memory, in a job that outlives or leaves this process.
import { createHash } from "node:crypto";
import { refuse } from "../errors.js";
import { isHeldPixels } from "../imagery/held-pixels.js";
import { createMemorySource } from "../io/bytes.js";
import type { Blobs, UserInput } from "../run/platform.js";
import { PART_BYTES } from "../run/workers/rpc.js";

/** They have no time of change, and two of one size would pass for each other in a resume folder. */
export async function identifyByContent(blobs: Blobs): Promise<Record<string, string>> {
  const versions: Record<string, string> = {};
  for (const [href, content] of Object.entries(blobs)) {
    const { size, read } = createMemorySource(href, content);
    const hash = createHash("sha256");
    // The same bytes are other pixels in another shape. JSON has no NaN.
    if (isHeldPixels(content)) hash.update(JSON.stringify(content.header) + content.header.nodata);
    for (let offset = 0; offset < size; offset += PART_BYTES) hash.update(await read(offset, PART_BYTES));
    versions[href] = `${size}-sha256:${hash.digest("hex").slice(0, 32)}`;
  }
  return versions;
}

/** A queue's workers open the model and the imagery by their addresses. Parsed STAC is read only in planning. */
export function checkReachable(item: string | undefined, imagery: UserInput[]): void {
  if (item !== undefined && !imagery.some((input) => input instanceof Blob || input instanceof Uint8Array)) return;
  refuse(
    `The workers of --queue cannot reach ${item === undefined ? "an item" : "imagery"} that is in memory.`,
    "Give its path or URL, or leave --queue out.",
  );
}
