/** The metadata of Deepness, the QGIS plugin, which GeoDeep writes too. */

import { isRecord } from "../../base/json.js";
import type { Options } from "../../options.js";
import { readMapping } from "../dialects/common.js";
import { zipBands } from "../dialects/norm-type.js";
import { rescale, zScore } from "../dialects/value-scaling.js";
import type { ItemField } from "../field.js";
import type { Class } from "../model.js";
import type { MetadataConvention } from "./hints.js";

const TASKS = new Map([
  ["segmentor", "semantic-segmentation"],
  ["detector", "object-detection"],
  ["regressor", "regression"],
  ["recognition", "embedding"],
  ["superresolution", "super-resolution"],
]);

const REMEDY = "Correct the ONNX file's metadata.";

export const deepness: MetadataConvention = (metadata, graph) => {
  const stated = TASKS.get(metadata.get("model_type").text()?.toLowerCase() ?? "");
  if (!stated && !metadata.get("det_type", "det_conf", "seg_thresh", "tiles_overlap").given) return undefined;
  const detector = metadata.get("det_type").text() ?? "";
  const kind = stated ?? (graph.outputs[0].shape?.length === 4 ? "semantic-segmentation" : "object-detection");
  const share = (key: string, whole = 1) => {
    const field = metadata.get(key);
    const value = (field.number() ?? -1) / whole;
    return !field.given || (value >= 0 && value <= 1)
      ? field.number() && value
      : field.expected(`0 to ${whole}`, REMEDY);
  };
  const defaults: Options =
    kind === "object-detection"
      ? { threshold: share("det_conf"), iou: share("det_iou_thresh") }
      : { threshold: kind === "semantic-segmentation" ? share("seg_thresh") : undefined };
  const overlap = share("tiles_overlap", 100);
  const side = metadata.get("tiles_size", "tile_size").positive();
  const centimetres = metadata.get("resolution").positive();
  const [mean, std] = [metadata.get("standardization_mean"), metadata.get("standardization_std")];
  return {
    convention: "Deepness",
    task: kind === "object-detection" && detector.endsWith("segmentation") ? "instance-segmentation" : kind,
    classes: readClasses(metadata.get("class_names", "names")),
    scaling: zipBands(mean.orValue(0), std.orValue(1), (a, b) => [rescale(0, 255), ...zScore(a, b)]),
    resolution: centimetres && centimetres / 100,
    tile: side ? [side, side] : undefined,
    overlap: overlap === undefined ? undefined : { share: overlap },
    resultScale: stated === "regression" ? metadata.get("reg_output_scaling").number() : undefined,
    defaults,
  };
};

/** Names by value, a list of such maps with one for each output, or a plain list. */
function readClasses(field: ItemField): Class[] {
  const [first] = field.list();
  const classes = isRecord(first?.value) ? readMapping(first) : field.texts().map((name, value) => ({ value, name }));
  return classes.map((entry) => (entry.name === "_background" ? { ...entry, nodata: true } : entry));
}
