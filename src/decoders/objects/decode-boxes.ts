import type { Kernels } from "../../engine/kernels.js";
import type { Tensors } from "../../engine/tensor.js";
import { InferError } from "../../errors.js";
import type { Window } from "../../geo/grid.js";
import { boundCorners, type DetectionBox, type PixelBox, rotatePoints, toCorners } from "../../geometry/pixel-box.js";
import { toFloats } from "../dense.js";
import { locateCell } from "./grids.js";
import { countRows, createColumnReader, type DetectorFormat, notUnderstood } from "./layout.js";
import { FRACTION_LIMIT, HIGHEST_SCORE } from "./sample.js";

/** A row of a tile's outputs that passes the confidence threshold, in the scene's pixels. */
export interface Detection extends DetectionBox {
  row: number;
  /** Its label, or its score's column, as the model gave it. */
  label: number;
  classValue: number;
  score: number;
}

/** The smallest normal float32. Padding rows score 0, and must not pass even a threshold of 0. */
const MIN_SCORE = 2 ** -126;

export function decodeBoxes(
  outputs: Tensors,
  format: DetectorFormat,
  threshold: number,
  tile: Window,
  kernels: Kernels,
): Detection[] {
  const rows = findConfidentRows(outputs, format, Math.max(threshold, MIN_SCORE), kernels);
  if (rows.length === 0) return [];
  const readScore = createColumnReader(outputs, format.scores);
  const [objectness, readLabel, readAngle] = [format.objectness, format.label, format.angle].map(
    (range) => range && createColumnReader(outputs, range),
  );
  const toClassValue = createClassLookup(outputs, format);
  const boxes = readBoxes(outputs, format, rows, tile);

  const detections: Detection[] = [];
  for (const [at, row] of rows.entries()) {
    let best = 0;
    for (let column = 1; column < format.scores.count; column++) {
      if (readScore(row, column) > readScore(row, best)) best = column;
    }
    const score = readScore(row, best) * (objectness?.(row) ?? 1);
    if (score > HIGHEST_SCORE) throw notUnderstood(outputs, `read as ${format.name}, a box scores ${score}, above 1`);
    const label = readLabel ? readLabel(row) : best;
    if (!(label >= 0 && score > 0)) continue;
    const classValue = toClassValue(label);
    const angle = readAngle?.(row) ?? 0;
    const box = boxes[at];
    const [width, height] = [box.right - box.left, box.bottom - box.top];
    if (!(width > 0 && height > 0 && Number.isFinite(width + height + angle))) continue;
    const [x, y] = [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
    const corners = readAngle && rotatePoints(toCorners(box), angle, x, y);
    const { left, top, right, bottom } = corners ? boundCorners(corners) : box;
    detections.push({ left, top, right, bottom, corners, row, label, classValue, score: Math.min(score, 1) });
  }
  return detections;
}

function findConfidentRows(outputs: Tensors, format: DetectorFormat, least: number, kernels: Kernels): number[] {
  const { scores, objectness, counter } = format;
  const rows = countRows(outputs, scores);
  const found = kernels.reserve("confident rows", 4 * rows);
  const best = kernels.reserve("best scores", 4 * rows);
  const table = kernels.put("detections", toFloats(outputs[scores.output]));
  const address = (column: number) => table + 4 * column * (scores.transposed ? rows : 1);
  const scan = [address(scores.first), objectness ? address(objectness.first) : 0, rows, scores.count, least];
  const count = scores.transposed
    ? kernels.call.scanScoreColumns(...scan, best, found)
    : kernels.call.scanScoreRows(...scan, scores.columns, found);
  const confident = Array.from(kernels.view(Int32Array, found, count));
  return counter ? confident.filter((row) => row < outputs[counter].data[0]) : confident;
}

/** The upright box of each row, before any rotation. */
function readBoxes(outputs: Tensors, format: DetectorFormat, rows: number[], tile: Window): PixelBox[] {
  const { form, strides, units } = format;
  const read = createColumnReader(outputs, format.box);
  const small = (row: number) => ![0, 1, 2, 3].some((column) => read(row, column) >= FRACTION_LIMIT);
  const fractions = units === "fractions" || (units === "either" && rows.every(small));
  if (units === "fractions" && !rows.every(small)) {
    throw notUnderstood(outputs, "its boxes are in pixels, not from 0 to 1", "Use --box-layout separate.");
  }
  const [scaleX, scaleY] = fractions ? [tile.width, tile.height] : [1, 1];
  const toScene = (left: number, top: number, right: number, bottom: number): PixelBox => ({
    left: tile.x + left * scaleX,
    top: tile.y + top * scaleY,
    right: tile.x + right * scaleX,
    bottom: tile.y + bottom * scaleY,
  });
  const centred = (x: number, y: number, width: number, height: number) =>
    toScene(x - width / 2, y - height / 2, x + width / 2, y + height / 2);

  const boxes = rows.map((row) => {
    const [a, b, c, d] = [read(row, 0), read(row, 1), read(row, 2), read(row, 3)];
    if (form === "corners") return toScene(a, b, c, d);
    if (form === "corners-yx") return toScene(b, a, d, c);
    if (!strides) return centred(a, b, c, d);
    const { x, y, stride } = locateCell(tile, strides, row);
    return centred((x + a) * stride, (y + b) * stride, Math.exp(c) * stride, Math.exp(d) * stride);
  });
  const inverted = boxes.filter(({ left, top, right, bottom }) => right < left || bottom < top).length;
  if (inverted > Math.max(1, boxes.length / 2)) {
    throw notUnderstood(outputs, `read as ${format.name}, most of its boxes have negative sizes`);
  }
  return boxes;
}

function createClassLookup(outputs: Tensors, { name, values, classes }: DetectorFormat): (label: number) => number {
  return (label) => {
    if (!Number.isInteger(label)) throw notUnderstood(outputs, `read as ${name}, a box has the label ${label}`);
    if (values ? label < values.length : classes.length === 0 || classes.some(({ value }) => value === label)) {
      return values ? values[label] : label;
    }
    const [first, last] = values ? [0, values.length - 1] : [classes[0].value, classes[classes.length - 1].value];
    throw new InferError("item", `The model gave the label ${label}; its classes stand for ${first} to ${last}.`, {
      hint: "List every class in the item's classification:classes, with the label that the model gives it as its value.",
    });
  };
}
