import { type Size, whole } from "../../geo/grid.js";
import type { Class } from "../../model/model.js";
import { classesOf, isBackground, keeps } from "../classes.js";
import type { Evidence, Head } from "../head.js";
import { common, windowBox } from "./boxes.js";
import { decode } from "./decode.js";
import { growToMask, maskDrawer } from "./draw-masks.js";
import { findReading } from "./find-layout.js";
import { orderColumns } from "./flat-table.js";
import { listRowLimits, watchTables } from "./full-table.js";
import { type Joining, joinPatch, joinScene, type ObjectPieces } from "./join.js";
import { type Reading, rowCount } from "./layout.js";
import { LINK_IOU } from "./link.js";
import { hasOwnNms } from "./own-nms.js";
import { SEAM_MARGIN } from "./seam.js";
import { type Sighting, sight } from "./sighting.js";
import { suppress } from "./suppress.js";

const DEFAULT_THRESHOLD = 0.25;
const DEFAULT_IOU = 0.45;
/** How many labels --classes can choose from, when nothing names or counts them. */
const UNNAMED_LABELS = 4096;

export interface Settings {
  reading: Reading;
  threshold: number;
  /** At 1 there is no NMS. */
  iou: number;
  /** Set when the model has built-in NMS, so that distinct objects may overlap enough to be matched. */
  keepNeighbours?: true;
  /** The class values to keep. Undefined keeps all. */
  wanted?: number[];
}

function planJoining({ keepNeighbours }: Settings, scene: Size, reach: number): Joining {
  // Tiles with no halo still share a seam.
  return { scene, reach: Math.max(reach, SEAM_MARGIN + 1), keepNeighbours };
}

function describeNms(ownNms: boolean, iou: number): string {
  if (iou >= 1) return ownNms ? "no NMS, as the model has finished its own" : "no NMS";
  return `NMS at IoU ${iou}${ownNms ? " after the model's own" : ""}`;
}

function doubtBackground({ name, value }: Class): string {
  const found = `The detector finds objects of the class "${name}" (${value}), which are left out.`;
  const remedy = "give the item's classes the model's own numbers";
  return `${found} If the model has no such class, every name is on the wrong label: ${remedy}. To keep them, add it to --classes.`;
}

/** Object detection and instance segmentation. */
export const objectsHead: Head<Settings, ObjectPieces> = {
  plan(evidence) {
    const { model, options, tile } = evidence;
    const found = findReading(evidence);
    const reading = model.task === "object-detection" ? { ...found, masks: undefined } : found;
    const ownNms = hasOwnNms(evidence, reading);
    const { threshold = DEFAULT_THRESHOLD, iou = ownNms ? 1 : DEFAULT_IOU } = options;
    const isKept = keeps(options, model);
    const known = reading.classes.length > 0 ? reading.classes : classesOf(model, UNNAMED_LABELS);
    const wanted = known.every(isKept) ? undefined : known.filter(isKept).map(({ value }) => value);
    const kind = reading.masks ? "instance masks" : reading.angle ? "oriented boxes" : "boxes";
    return {
      summary: `${kind} (${reading.name}), threshold ${threshold}, ${describeNms(ownNms, iou)}`,
      doubt: reading.doubt,
      shapes: "objects",
      classes: reading.classes.filter(isKept),
      covers: tile,
      gives: tile,
      rowLimits: listRowLimits(evidence, reading, ownNms),
      settings: { reading, threshold, iou, keepNeighbours: (ownNms && iou >= LINK_IOU) || undefined, wanted },
    };
  },

  gather({ settings, rowLimits }, { frame, extent, window, reach, warn }, kernels) {
    const { reading, threshold, iou, wanted } = settings;
    const kept = wanted && new Set(wanted);
    const backgrounds = reading.classes.filter((entry) => isBackground(entry) && kept?.has(entry.value) === false);
    const tables = watchTables(rowLimits);
    // Masks are made of whole pixels, while a box can end where the imagery does, inside the last one.
    const imagery = windowBox(whole(reading.masks ? frame : extent));
    const sightings: Sighting[] = [];
    return {
      add(tile, outputs) {
        const confident = decode(outputs, orderColumns(outputs, reading), threshold, tile.window, kernels);
        tables.add(rowCount(outputs, reading.box), confident.length);
        for (const entry of backgrounds) {
          if (confident.some(({ classValue }) => classValue === entry.value)) warn(doubtBackground(entry));
        }
        const detections = suppress(kept ? confident.filter(({ classValue }) => kept.has(classValue)) : confident, iou);
        if (detections.length === 0) return;
        const view = { seen: common(windowBox(tile.window), imagery), own: windowBox(tile.own) };
        const drawMask = maskDrawer(outputs, reading, tile.window, kernels);
        for (const detection of detections) {
          const sighting = sight(growToMask(detection, reading), tile, view, drawMask);
          if (sighting) sightings.push(sighting);
        }
      },
      finish() {
        const full = tables.warning();
        if (full) warn(full);
        return { pieces: joinPatch(sightings, window, planJoining(settings, frame, reach)) };
      },
    };
  },

  join: ({ settings, gives }, frame, reach) =>
    joinScene(planJoining(settings, frame, reach), settings.reading.angle ? Math.max(gives.width, gives.height) : 0),
};

/** Whether a general segmentation model gives a list of objects, and not a value for each pixel. */
export function looksLikeObjects({ options, sample, tile }: Evidence): boolean {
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
