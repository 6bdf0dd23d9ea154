import { attempt } from "../../base/attempt.js";
import { memoizeWeakly } from "../../base/memoize.js";
import { InferError } from "../../errors.js";
import type { ByteSource } from "../../io/io.js";
import type { Model } from "../../model/model.js";
import { readStored } from "../../model/weights.js";
import { readOutline } from "../outline.js";
import { type Locality, proveLocality } from "./prove.js";

/** Undefined unless the graph is proven to be local, as a damaged or huge one is not. No weights are read. */
export async function readLocality(
  file: Pick<ByteSource, "size" | "read">,
  inputs: Model["inputs"],
): Promise<Locality | undefined> {
  try {
    const graph = await readOutline(file);
    // The rules do not check that a node is well formed.
    return attempt(() => proveLocality(graph, inputs));
  } catch (error) {
    if (error instanceof InferError && error.code === "model") return undefined;
    throw error;
  }
}

export const findLocality = memoizeWeakly(({ weights, inputs }: Model, context: Parameters<typeof readStored>[1]) =>
  readStored(weights, context, (file) => readLocality(file, inputs)),
);
