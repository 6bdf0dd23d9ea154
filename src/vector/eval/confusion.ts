import { sumAll } from "../../base/numbers.js";
import type { ClassPair } from "./cross-tabulate.js";
import { averageRatios, type RasterEvalReport, toMetrics, toRatio } from "./report.js";

/** From pairs of a found class and a true one. */
export function scorePixels(all: ClassPair[], getName: (value: number) => string): RasterEvalReport {
  const pairs = all.filter(({ pixels }) => pixels > 0);
  const values = [...new Set(pairs.flatMap((pair) => pair.values))].sort((a, b) => a - b);
  const matrix = values.map(() => values.map(() => 0));
  for (const pair of pairs) matrix[values.indexOf(pair.values[1])][values.indexOf(pair.values[0])] = pair.pixels;
  const classes = values.map((value, at) => {
    const [found, truth, matched] = [sumAll(matrix.map((row) => row[at])), sumAll(matrix[at]), matrix[at][at]];
    const metrics = toMetrics({ found, truth, matched, intersection: matched, union: found + truth - matched });
    return { class: getName(value), value, ...metrics };
  });
  const [pixels, matched] = [sumAll(classes.map(({ truth }) => truth)), sumAll(classes.map(({ matched }) => matched))];
  const mean = (key: "iou" | "precision" | "recall" | "f1") => averageRatios(classes.map((row) => row[key]));
  return {
    kind: "rasters",
    found: pixels,
    truth: pixels,
    matched,
    accuracy: toRatio(matched, pixels),
    iou: mean("iou"),
    precision: mean("precision"),
    recall: mean("recall"),
    f1: mean("f1"),
    classes,
    matrix,
  };
}
