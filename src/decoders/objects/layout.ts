import type { Tensors } from "../../engine/tensor.js";
import { InferError } from "../../errors.js";
import type { Class } from "../../model/model.js";
import type { Options } from "../../options.js";
import { describeOutputs } from "../dense.js";

/** Adjacent columns of an output that has one row for each candidate box. */
export interface ColumnRange {
  output: string;
  /** The length of the output's rows. */
  columns: number;
  /** Whether the output is column-major. */
  transposed: boolean;
  first: number;
  count: number;
}

/** Where a detector's outputs hold boxes, scores, labels and masks. */
export interface BoxLayout {
  name: NonNullable<Options["boxLayout"]>;
  box: ColumnRange;
  /** cxcywh, xyxy or yxyx. */
  form: "centre" | "corners" | "corners-yx";
  /** Set when a box is an offset from its cell and the logarithm of a size, in grids of these strides. */
  strides?: number[];
  /** One score for each class, or the one score of `label`. */
  scores: ColumnRange;
  objectness?: ColumnRange;
  label?: ColumnRange;
  /** In radians, clockwise. */
  angle?: ColumnRange;
  /** The output that holds the number of valid rows. */
  counter?: string;
  masks?: PrototypeMasks | PlaneMasks;
}

/** Each mask is a weighted sum of shared prototypes, as in YOLACT and YOLO. */
export interface PrototypeMasks {
  output: string;
  channelsLast: boolean;
  weights: ColumnRange;
}

/** Each row has a plane of its own, or one for each class. */
export interface PlaneMasks {
  output: string;
  weights?: undefined;
  /** Set when the graph has pasted each box's mask into a plane of the tile's size, as torchvision does. */
  pasted?: true;
}

/** A layout with its units and classes: all that is needed to decode a detector's outputs. */
export interface DetectorFormat extends BoxLayout {
  /** `either` is settled for each tile, by the size of its confident boxes. */
  units: "pixels" | "fractions" | "either";
  /** The class value of each score column, or of each label when labels are positions. */
  values?: number[];
  /** Empty when the model gives labels and nothing names them. */
  classes: Class[];
  /** A warning, when the labels could be read another way too. Named as resume folders hash it. */
  doubt?: string;
}

export function countRows(outputs: Tensors, { output, columns }: ColumnRange): number {
  return outputs[output].data.length / columns;
}

export function createColumnReader(outputs: Tensors, range: ColumnRange): (row: number, column?: number) => number {
  const { data } = outputs[range.output];
  const [rowStep, columnStep] = range.transposed ? [1, countRows(outputs, range)] : [range.columns, 1];
  return (row, column = 0) => data[row * rowStep + (range.first + column) * columnStep];
}

export function notUnderstood(outputs: Tensors, reason: string, hint?: string): InferError {
  const message = `The detector's outputs (${describeOutputs(outputs)}) are not understood: ${reason}.`;
  return new InferError("model", message, {
    hint: hint ?? "Export the model with its boxes decoded, or name their layout with --box-layout.",
  });
}
