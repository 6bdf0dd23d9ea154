import { type Size, whole } from "../../geo/grid.js";
import type { Class } from "../../model/model.js";
import { createForegroundFilter, getChannelClasses, isBackground } from "../classes.js";
import type { Decoder, ModelProbe } from "../decoder.js";
import { intersectPixelBoxes, toPixelBox } from "./boxes.js";
import { hasBuiltInNms } from "./built-in-nms.js";
import { clipToTile, type TileDetection } from "./clip-to-tile.js";
import { decodeBoxes } from "./decode-boxes.js";
import { createMaskDecoder, growToMask } from "./decode-masks.js";
import { findDetectorFormat } from "./find-layout.js";
import { orderColumns } from "./flat-table.js";
import { listRowLimits, watchTables } from "./full-table.js";
import { countRows, type DetectorFormat } from "./layout.js";
import { MATCH_IOU } from "./match.js";
import { nonMaxSuppression } from "./nms.js";
import { SEAM_MARGIN } from "./seam.js";
import { type ObjectPieces, type StitchSettings, stitchRange, stitchScene } from "./stitch.js";

const DEFAULT_THRESHOLD = 0.25;
const DEFAULT_IOU = 0.45;
/** How many labels --classes can choose from, when nothing names or counts them. */
const UNNAMED_LABELS = 4096;

export interface DetectionSettings {
  reading: DetectorFormat;
  threshold: number;
  /** At 1 there is no NMS. */
  iou: number;
  /** Set when the model has built-in NMS, so that distinct objects may overlap enough to be matched. */
  keepNeighbours?: true;
  /** The class values to keep. Undefined keeps all. */
  wanted?: number[];
}

function planStitching({ keepNeighbours }: DetectionSettings, scene: Size, reach: number): StitchSettings {
  // Tiles with no halo still share a seam.
  return { scene, reach: Math.max(reach, SEAM_MARGIN + 1), keepNeighbours };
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
export const objectsDecoder: Decoder<DetectionSettings, ObjectPieces> = {
  plan(probe) {
    const { model, options, tile } = probe;
    const found = findDetectorFormat(probe);
    const format = model.task === "object-detection" ? { ...found, masks: undefined } : found;
    const builtInNms = hasBuiltInNms(probe, format);
    const { threshold = DEFAULT_THRESHOLD, iou = builtInNms ? 1 : DEFAULT_IOU } = options;
    const isKept = createForegroundFilter(options, model);
    const known = format.classes.length > 0 ? format.classes : getChannelClasses(model, UNNAMED_LABELS);
    const wanted = known.every(isKept) ? undefined : known.filter(isKept).map(({ value }) => value);
    const kind = format.masks ? "instance masks" : format.angle ? "oriented boxes" : "boxes";
    return {
      summary: `${kind} (${format.name}), threshold ${threshold}, ${describeNms(builtInNms, iou)}`,
      warning: format.doubt,
      shapes: "objects",
      classes: format.classes.filter(isKept),
      validSize: tile,
      outputSize: tile,
      rowLimits: listRowLimits(probe, format, builtInNms),
      settings: {
        reading: format,
        threshold,
        iou,
        keepNeighbours: (builtInNms && iou >= MATCH_IOU) || undefined,
        wanted,
      },
    };
  },

  decode({ settings, rowLimits }, { frame, extent, window, halo, warn }, kernels) {
    const { reading, threshold, iou, wanted } = settings;
    const kept = wanted && new Set(wanted);
    const backgrounds = reading.classes.filter((entry) => isBackground(entry) && kept?.has(entry.value) === false);
    const tables = watchTables(rowLimits);
    // Masks are made of whole pixels, while a box can end where the imagery does, inside the last one.
    const imagery = toPixelBox(whole(reading.masks ? frame : extent));
    const tileDetections: TileDetection[] = [];
    return {
      add(tile, outputs) {
        const confident = decodeBoxes(outputs, orderColumns(outputs, reading), threshold, tile.window, kernels);
        tables.add(countRows(outputs, reading.box), confident.length);
        for (const entry of backgrounds) {
          if (confident.some(({ classValue }) => classValue === entry.value)) warn(describeBackground(entry));
        }
        const detections = nonMaxSuppression(
          kept ? confident.filter(({ classValue }) => kept.has(classValue)) : confident,
          iou,
        );
        if (detections.length === 0) return;
        const view = { seen: intersectPixelBoxes(toPixelBox(tile.window), imagery), own: toPixelBox(tile.own) };
        const decodeMask = createMaskDecoder(outputs, reading, tile.window, kernels);
        for (const detection of detections) {
          const clipped = clipToTile(growToMask(detection, reading), tile, view, decodeMask);
          if (clipped) tileDetections.push(clipped);
        }
      },
      finish() {
        const full = tables.warning();
        if (full) warn(full);
        return { pieces: stitchRange(tileDetections, window, planStitching(settings, frame, halo)) };
      },
    };
  },

  stitch: ({ settings, outputSize }, frame, reach) =>
    stitchScene(
      planStitching(settings, frame, reach),
      settings.reading.angle ? Math.max(outputSize.width, outputSize.height) : 0,
    ),
};

/** Whether a general segmentation model gives a list of objects, and not a value for each pixel. */
export function looksLikeObjects({ options, sample, tile }: ModelProbe): boolean {
  const shapes = Object.values(sample).map(({ shape }) => shape);
  // A table of objects has neither the tile's proportions, as a dense output has, nor one row, as class scores have.
  const isTable = (shape: number[]) => {
    const [down, across] = shape.slice(-2);
    if (shape.length === 2) return across === 4 && shapes.length > 2;
    const stretch = (down * tile.width) / (across * tile.height);
    return shape.length === 3 && Math.abs(Math.log(stretch)) > 0.1 && !shape.includes(tile.width * tile.height);
  };
  return options.boxLayout !== undefined || shapes.some(isTable);
}
