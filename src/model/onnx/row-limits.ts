// Finds a detector's max detections. No shape declares it: it is a constant near the end of the graph.
import type { GraphLookup } from "./last-operator.js";

/** Which input of an operator says how many rows it keeps. */
const LIMITING = new Map([
  ["Slice", 2],
  ["TopK", 1],
  ["NonMaxSuppression", 2],
]);
/** The network's own layers, where the search ends. */
const LAYER = /Conv|Gemm|MatMul/;
/** Exporters write a limit as the lesser of a constant and the rows that there are. */
const PASSING = /^(Min|ReduceMin|Concat|Reshape|Unsqueeze|Squeeze|Cast|Identity)$/;
/** Smaller constants pick columns, and larger ones mean "to the end". */
const ROWS = { fewest: 10, most: 1_000_000 };
const MAX_VISITS = 256;

/** The row counts at which a tensor may have been truncated. Undefined when there are none. */
export async function findRowLimits(tensor: string, { findProducer, readConstant }: GraphLookup) {
  const limits = new Set<number>();
  // A map's iterator also meets the entries that are added on the way.
  const isLimit = new Map([[tensor, false]]);
  for (const [name, limiting] of isLimit) {
    if (isLimit.size > MAX_VISITS) break;
    const [value, ...more] = (limiting && (await readConstant(name))) || [];
    if (more.length === 0 && value >= ROWS.fewest && value <= ROWS.most) limits.add(value);
    const node = await findProducer(name);
    if (!node || LAYER.test(node.operator) || (limiting && !PASSING.test(node.operator))) continue;
    for (const [at, input] of node.inputs.entries()) {
      if (input && !isLimit.has(input)) isLimit.set(input, limiting || LIMITING.get(node.operator) === at);
    }
  }
  return limits.size > 0 ? [...limits] : undefined;
}
