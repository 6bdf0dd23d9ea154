import type { Provider } from "../engine/providers.js";
import type { EditableGraph } from "./graph.js";

export interface PassContext {
  provider: Provider;
  /** Whether the CPU is known to have those instructions. */
  avx512: boolean;
  /** The outputs that a run reads, its result first. */
  outputs: string[];
  /** For a GPU: the input that may be sent as bytes, and the output from which classes may be picked. */
  image?: string;
  scores?: string;
}

/** A rewrite that changes a graph's outputs only by rounding. */
export interface RewritePass {
  /** As the user reads it. */
  name: string;
  /** Gives the same object when it finds nothing to rewrite. If it relies on shapes, it raises the graph's `step`. */
  apply(graph: EditableGraph, context: PassContext): EditableGraph;
}
