import { whole } from "../../geo/grid.js";
import { classesOf, keeps } from "../classes.js";
import type { Evidence, Head } from "../head.js";
import { common, windowBox } from "./boxes.js";
import { decode } from "./decode.js";
import { maskDrawer } from "./draw-masks.js";
import { findReading } from "./find-layout.js";
import { joinPatch, joinScene, type ObjectPieces } from "./join.js";
import type { Reading } from "./layout.js";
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
  iou: number;
  /** The class values to keep. Undefined keeps all. */
  wanted?: number[];
}

/** Tiles that see no further than they own still share a seam. */
const linkingReach = (reach: number) => Math.max(reach, SEAM_MARGIN + 1);

/** Boxes and instance masks. */
export const objectsHead: Head<Settings, ObjectPieces> = {
  plan(evidence) {
    const { model, options, tile } = evidence;
    const found = findReading(evidence);
    const reading = model.task === "object-detection" ? { ...found, masks: undefined } : found;
    const { threshold = DEFAULT_THRESHOLD, iou = DEFAULT_IOU } = options;
    const isKept = keeps(options, model);
    const known = reading.classes.length > 0 ? reading.classes : classesOf(model, UNNAMED_LABELS);
    const wanted = known.every(isKept) ? undefined : known.filter(isKept).map(({ value }) => value);
    const kind = reading.masks ? "instance masks" : reading.angle ? "oriented boxes" : "boxes";
    return {
      summary: `${kind} (${reading.name}), threshold ${threshold}`,
      doubt: reading.doubt,
      shapes: "objects",
      classes: reading.classes.filter(isKept),
      covers: tile,
      gives: tile,
      settings: { reading, threshold, iou, wanted },
    };
  },

  gather({ settings: { reading, threshold, iou, wanted } }, { frame, extent, window, reach }, kernels) {
    const kept = wanted && new Set(wanted);
    // Masks are made of whole pixels, while a box can end where the imagery does, inside the last one.
    const imagery = windowBox(whole(reading.masks ? frame : extent));
    const sightings: Sighting[] = [];
    return {
      add(tile, outputs) {
        const confident = decode(outputs, reading, threshold, tile.window, kernels);
        const detections = suppress(kept ? confident.filter(({ classValue }) => kept.has(classValue)) : confident, iou);
        if (detections.length === 0) return;
        const view = { seen: common(windowBox(tile.window), imagery), own: windowBox(tile.own) };
        const drawMask = maskDrawer(outputs, reading, tile.window, kernels);
        for (const detection of detections) {
          const sighting = sight(detection, tile, view, drawMask);
          if (sighting) sightings.push(sighting);
        }
      },
      finish: () => ({ pieces: joinPatch(sightings, window, linkingReach(reach), frame) }),
    };
  },

  join: ({ settings, gives }, frame, reach) =>
    joinScene(frame, linkingReach(reach), settings.reading.angle ? Math.max(gives.width, gives.height) : 0),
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
