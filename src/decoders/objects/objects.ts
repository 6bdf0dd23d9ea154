import { counted } from "../../base/format.js";
import { whole } from "../../geo/grid.js";
import { intersectBoxes, toPixelBox } from "../../geometry/pixel-box.js";
import type { Class } from "../../model/model.js";
import type { Column } from "../../vector/feature.js";
import { CLASS_COLUMNS, createForegroundFilter, getChannelClasses, isBackground } from "../classes.js";
import type { Decoder } from "../decoder.js";
import { clipToTile, type TileDetection } from "./clip-to-tile.js";
import { decodeBoxes } from "./decode-boxes.js";
import { createMaskDecoder, growToMask } from "./decode-masks.js";
import { dropUnlisted } from "./decode-queries.js";
import { findDetectorFormat } from "./find-layout.js";
import { orderColumns } from "./flat-table.js";
import { listRowLimits, watchTables } from "./full-table.js";
import { countRows, type DetectorFormat } from "./layout.js";
import { MATCH_IOU } from "./match.js";
import { hasBuiltInNms, nonMaxSuppression } from "./nms.js";
import { type ObjectPieces, stitchRange, stitchScene } from "./stitch.js";

const DEFAULT_THRESHOLD = 0.25;
const DEFAULT_IOU = 0.45;
/** How many labels --classes can choose from, when nothing names or counts them. */
const UNNAMED_LABELS = 4096;
const KEYPOINTS_COLUMN: Column = { name: "keypoints", type: "json" };

export interface DetectionSettings {
  /** Named as resume folders hash it. */
  reading: DetectorFormat;
  threshold: number;
  /** At 1 there is no NMS. */
  iou: number;
  /** Set when the model has built-in NMS, so that distinct objects may overlap enough to be matched. */
  keepNeighbours?: true;
  /** The class values to keep. Undefined keeps all. */
  wanted?: number[];
}

function describeFormat({ name, masks, angle, keypoints, queries }: DetectorFormat): string {
  const kind = masks ? "instance masks" : angle ? "oriented boxes" : "boxes";
  const points = keypoints ? ` with ${counted(keypoints.points.count / keypoints.values, "keypoint")}` : "";
  const activation = queries && queries.activation !== "none" ? `, ${queries.activation}` : "";
  return `${kind}${points} (${name}${activation})`;
}

function describeNms(builtInNms: boolean, iou: number): string {
  if (iou >= 1) return builtInNms ? "no NMS, as the model has finished its own" : "no NMS";
  return `NMS at IoU ${iou}${builtInNms ? " after the model's own" : ""}`;
}

function describeBackground({ name, value }: Class): string {
  const found = `The detector finds objects of the class "${name}" (${value}), which are left out.`;
  const remedy = "give the item's classes the model's own numbers";
  return `${found} If the model has no such class, every name is on the wrong label: ${remedy}. To keep them, add it to --classes.`;
}

/** Object detection and instance segmentation. */
export const decoder: Decoder<DetectionSettings, ObjectPieces> = {
  plan(probe) {
    const { model, options, tile } = probe;
    const { format: found, warning } = findDetectorFormat(probe);
    const masks = model.task === "object-detection" ? undefined : found.masks;
    const format = { ...found, masks, keypoints: probe.withoutKeypoints ? undefined : found.keypoints };
    const builtInNms = hasBuiltInNms(probe, format);
    const { threshold = DEFAULT_THRESHOLD, iou = builtInNms ? 1 : DEFAULT_IOU } = options;
    const isKept = createForegroundFilter(options, model);
    const known = format.classes.length > 0 ? format.classes : getChannelClasses(model, UNNAMED_LABELS);
    const wanted = known.every(isKept) ? undefined : known.filter(isKept).map(({ value }) => value);
    const keepNeighbours = (builtInNms && iou >= MATCH_IOU) || undefined;
    const columns = format.keypoints ? [...CLASS_COLUMNS, KEYPOINTS_COLUMN] : CLASS_COLUMNS;
    return {
      summary: `${describeFormat(format)}, threshold ${threshold}, ${describeNms(builtInNms, iou)}`,
      warning,
      shapes: { outlines: masks ? "separate" : "boxes", zones: "whole", columns },
      classes: format.classes.filter(isKept),
      validSize: tile,
      outputSize: tile,
      rowLimits: listRowLimits(probe, format, builtInNms),
      settings: { reading: format, threshold, iou, keepNeighbours, wanted },
    };
  },

  decode({ settings, rowLimits }, { frame, extent, window, halo, warn }, kernels) {
    const { reading: format, threshold, iou, keepNeighbours, wanted } = settings;
    const kept = wanted && new Set(wanted);
    const backgrounds = format.classes.filter((entry) => isBackground(entry) && kept?.has(entry.value) === false);
    const tables = watchTables(rowLimits);
    // Masks are made of whole pixels, while a box can end where the imagery does, inside the last one.
    const imagery = toPixelBox(whole(format.masks ? frame : extent));
    const tileDetections: TileDetection[] = [];
    return {
      add(tile, outputs) {
        const confident = decodeBoxes(outputs, orderColumns(outputs, format), threshold, tile.window, kernels);
        tables.add(countRows(outputs, format.box), confident.length);
        for (const entry of backgrounds) {
          if (confident.some(({ classValue }) => classValue === entry.value)) warn(describeBackground(entry));
        }
        const listed = format.queries ? dropUnlisted(confident, format, warn) : confident;
        const chosen = kept ? listed.filter(({ classValue }) => kept.has(classValue)) : listed;
        const detections = nonMaxSuppression(chosen, iou);
        if (detections.length === 0) return;
        const view = { seen: intersectBoxes(toPixelBox(tile.window), imagery), own: toPixelBox(tile.own) };
        const decodeMask = createMaskDecoder(outputs, format, tile.window, kernels);
        for (const detection of detections) {
          const clipped = clipToTile(growToMask(detection, outputs, format, tile.window), tile, view, decodeMask);
          if (clipped) tileDetections.push(clipped);
        }
      },
      finish() {
        const full = tables.warning();
        if (full) warn(full);
        return { pieces: stitchRange(tileDetections, window, { scene: frame, halo, keepNeighbours }) };
      },
    };
  },

  stitch: ({ settings: { reading, keepNeighbours }, outputSize: { width, height } }, scene, halo) =>
    stitchScene({ scene, halo, keepNeighbours }, reading.angle ? Math.max(width, height) : 0),
};
