import { attempt } from "../../base/attempt.js";
import { memoizeWeakly } from "../../base/memoize.js";
import { InferError } from "../../errors.js";
import type { Model } from "../../model/model.js";
import { readStored } from "../../model/weights.js";
import { readOutline } from "../outline.js";
import { type Locality, proveLocality } from "./prove.js";

type StoredContext = Parameters<typeof readStored>[1];

async function readLocality({ weights, inputs }: Model, context: StoredContext): Promise<Locality | undefined> {
  try {
    const graph = await readStored(weights, context, readOutline);
    // The rules do not check that a node is well formed.
    return attempt(() => proveLocality(graph, inputs));
  } catch (error) {
    if (error instanceof InferError && error.code === "model") return undefined;
    throw error;
  }
}

/** Undefined unless the model's graph is proven to be local, as a damaged or huge one is not. No weights are read. */
export const findLocality = memoizeWeakly(readLocality);
