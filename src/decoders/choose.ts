import type { Decoder, ModelProbe } from "./decoder.js";
import { findDenseLayout } from "./dense.js";
import { isMultiLabel } from "./thresholds.js";

/** Each is loaded only by a run that uses it. */
const DECODERS = {
  segmentation: async () => (await import("./segmentation.js")).segmentationDecoder,
  "multi-label": async () => (await import("./multi-label.js")).multiLabelDecoder,
  objects: async () => (await import("./objects/objects.js")).objectsDecoder,
  classification: async () => (await import("./cells.js")).classificationDecoder,
  embedding: async () => (await import("./cells.js")).embeddingDecoder,
  regression: async () => (await import("./regression.js")).regressionDecoder,
} satisfies Record<string, () => Promise<Decoder>>;

export type DecoderName = keyof typeof DECODERS;

export function loadDecoder(name: DecoderName): Promise<Decoder> {
  return DECODERS[name]();
}

export async function chooseDecoder(probe: ModelProbe): Promise<DecoderName> {
  const { task } = probe.model;
  if (task === "semantic-segmentation") return chooseSegmentation(probe);
  if (task === "object-detection" || task === "instance-segmentation") return "objects";
  if (task !== "segmentation" && task !== "detection") return task;

  // For the two general tasks, the output's shape decides.
  const { looksLikeObjects } = await import("./objects/objects.js");
  const dense = findDenseLayout(probe);
  if (!dense || looksLikeObjects(probe)) return "objects";
  return dense.width * dense.height > 1 ? chooseSegmentation(probe) : "classification";
}

function chooseSegmentation(probe: ModelProbe): DecoderName {
  const dense = findDenseLayout(probe);
  const perPixel = dense !== undefined && dense.width * dense.height > 1;
  return perPixel && isMultiLabel(probe, dense.channels) ? "multi-label" : "segmentation";
}
