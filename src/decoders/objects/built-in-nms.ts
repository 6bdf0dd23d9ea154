// Whether a detector has built-in NMS, or needs none. A second NMS would then drop true neighbours.
import type { ModelProbe } from "../decoder.js";
import { isPerAnchor } from "./grids.js";
import { type BoxLayout, countRows } from "./layout.js";
import { readDetectorMetadata } from "./metadata.js";

const DETR_NAMES = /detr|\bd-?fine\b|\bdeim/i;
/** The numbers of queries that DETRs are built with. */
const DETR_QUERIES = [100, 200, 300, 500, 900];

export function hasBuiltInNms({ model, sample, tile }: ModelProbe, { name, box, label }: BoxLayout): boolean {
  if (model.hasNms || (label && readDetectorMetadata(model.metadata).endToEnd)) return true;
  const rows = countRows(sample, box);
  // DeepStream's exports have the columns of an end-to-end table, and still a row for each anchor.
  if (isPerAnchor(tile, rows)) return false;
  if (name === "end-to-end") return true;
  // Ultralytics describes a model as "Ultralytics rtdetr-l model trained on" some path.
  const [described] = model.metadata.description?.split(" trained on") ?? [];
  if ([model.architecture, model.metadata.head, described].some((text = "") => DETR_NAMES.test(text))) return true;
  return name === "yolov8" && !box.transposed && DETR_QUERIES.includes(rows);
}
