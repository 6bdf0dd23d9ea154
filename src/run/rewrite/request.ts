// What a worker is asked, and what it answers, when a graph is not yet in the cache.
import type { RewrittenFiles, RewrittenGraph } from "../../engine/session.js";
import type { ResolvedModel } from "../../model/model.js";
import type { Locality } from "../../rewrite/locality/prove.js";
import type { PassContext } from "../../rewrite/pass.js";

/** Plain JSON. It holds all that the outcome depends on besides the code and the machine, and so is the cache's key. */
export interface RewriteRequest {
  /** The SHA-256 of the ONNX file, and of each external file by its location. */
  checksums: { model: string; externalData: Record<string, string> };
  context: PassContext;
  trial: Pick<ResolvedModel, "inputs" | "auxiliary" | "tile"> & {
    /** The largest input values to try. */
    ranges: number[];
    /** The batch sizes to try. */
    batches: { size: number; fixed: boolean }[];
    detector: boolean;
  };
}

/** With what was proven of the original meanwhile, so that later runs need not load the codec to plan their tiles. */
export interface StudiedRewrite extends RewrittenGraph {
  /** False if it is not local. */
  locality?: Locality | false;
}

/** Undefined when no pass changes the graph, or none passes its trial. Its two files share one buffer. */
export type RewriteOutcome = (StudiedRewrite & RewrittenFiles<Uint8Array<ArrayBuffer>>) | undefined;
