import { findDense } from "./dense.js";
import type { Evidence, Head } from "./head.js";

/** Each is loaded only by a run that uses it. */
const HEADS = {
  segmentation: async () => (await import("./segmentation.js")).segmentationHead,
  objects: async () => (await import("./objects/head.js")).objectsHead,
  classification: async () => (await import("./cells.js")).classificationHead,
  embedding: async () => (await import("./cells.js")).embeddingHead,
  regression: async () => (await import("./regression.js")).regressionHead,
} satisfies Record<string, () => Promise<Head>>;

export type HeadName = keyof typeof HEADS;

export function loadHead(name: HeadName): Promise<Head> {
  return HEADS[name]();
}

export async function chooseHead(evidence: Evidence): Promise<HeadName> {
  const { task } = evidence.model;
  if (task === "semantic-segmentation") return "segmentation";
  if (task === "object-detection" || task === "instance-segmentation") return "objects";
  if (task !== "segmentation" && task !== "detection") return task;

  // For the two general tasks, the output's shape decides.
  const { looksLikeObjects } = await import("./objects/head.js");
  const dense = findDense(evidence);
  if (!dense || looksLikeObjects(evidence)) return "objects";
  return dense.width * dense.height > 1 ? "segmentation" : "classification";
}
