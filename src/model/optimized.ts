import { getProperties } from "./describe.js";
import { ItemField } from "./field.js";
import { ProblemReport } from "./report.js";

/** The property in which `optimize` records what it did, and what it measured. */
export const OPTIMIZATION_FIELD = "mlm-infer:optimization";

export function isOptimizedItem(item: unknown): boolean {
  return getProperties(new ItemField(item, "", new ProblemReport())).get(OPTIMIZATION_FIELD).given;
}
