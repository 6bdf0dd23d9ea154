import { geotiff } from "../support/images.js";
import { onnx } from "../support/onnx.js";

export const TILE = 32;

/** A 1x1 convolution: each row of `rows` is a channel's gain for each band, and then its bias. */
export function linearModel(rows, { pooled = false, metadata, external } = {}) {
  const [gains, biases] = [rows.flatMap((row) => row.slice(0, 3)), rows.map((row) => row[3])];
  const scoring = ["Conv", [pooled ? "means" : "image", "gains", "biases"], pooled ? "cell" : "logits"];
  return onnx({
    inputs: [{ name: "image", shape: ["N", 3, TILE, TILE] }],
    outputs: [{ name: "logits", shape: pooled ? ["N", rows.length] : ["N", rows.length, TILE, TILE] }],
    nodes: pooled ? [["GlobalAveragePool", "image", "means"], scoring, ["Flatten", "cell", "logits"]] : [scoring],
    weights: [
      { name: "gains", shape: [rows.length, 3, 1, 1], ...(external ? { location: external } : { data: gains }) },
      { name: "biases", data: biases },
    ],
    metadata,
  });
}

/** Class 1 where red is over `level`, from 0 to 1. */
export const redOver = (level, more) =>
  linearModel(
    [
      [0, 0, 0, 0],
      [20, 0, 0, -20 * level],
    ],
    more,
  );

/** Red rises from 0 to 248 across each 32 px, so a model's level sets the share of the area that it finds. */
export const ramps = (size = 8 * TILE, more = {}) =>
  geotiff({ size, value: (x, _, band) => (band === 0 ? 8 * (x % TILE) : 0), ...more });

/** Shaped like an Ultralytics export: a box of `side` px in each cell of 8 px whose first pixel's red is over `level`. */
export function cellDetector({ level = 0.5, side = 6, keypointShift } = {}) {
  const cells = Array.from({ length: 16 }, (_, i) => [8 * (i % 4) + 4, 8 * Math.floor(i / 4) + 4]);
  const [xs, ys] = [0, 1].map((axis) => cells.map((cell) => cell[axis]));
  const posed = keypointShift !== undefined;
  const rows = [xs, ys, xs.map(() => side), xs.map(() => side), xs.map(() => 0)];
  if (posed) rows.push(...[xs.map((x) => x + keypointShift), ys, xs.map(() => 1)]);
  return onnx({
    inputs: [{ name: "images", shape: [1, 3, TILE, TILE] }],
    outputs: [{ name: "output0", shape: [1, rows.length, 16] }],
    nodes: [
      ["Conv", ["images", "gains", "bias"], "logit", { strides: [8, 8] }],
      ["Sigmoid", "logit", "score"],
      ["Reshape", ["score", "row"], "scores"],
      ["Mul", ["scores", "only"], "scored"],
      ["Add", ["scored", "boxes"], "output0"],
    ],
    weights: [
      { name: "gains", shape: [1, 3, 1, 1], data: [1000, 0, 0] },
      { name: "bias", data: [-1000 * level] },
      { name: "row", type: "int64", data: [1, 1, 16] },
      { name: "only", shape: [1, rows.length, 1], data: rows.map((_, row) => Number(row === 4)) },
      { name: "boxes", shape: [1, rows.length, 16], data: rows.flat() },
    ],
    metadata: {
      author: "Ultralytics",
      task: posed ? "pose" : "detect",
      names: "{0: 'hut'}",
      imgsz: `[${TILE}, ${TILE}]`,
      ...(posed && { kpt_shape: "[1, 3]" }),
    },
  });
}
