import { alignColumns } from "../../../base/format.js";
import type { EvalMetrics, FeatureEvalReport, RankingMetrics, RasterEvalReport } from "../../../vector/eval/report.js";

const formatRatio = (ratio: number | null) => ratio?.toFixed(3) ?? "-";

const formatMetrics = ({ found, truth, matched, iou, precision, recall, f1 }: EvalMetrics) => [
  ...[found, truth, matched].map(String),
  ...[iou, precision, recall, f1].map(formatRatio),
];

export function formatFeatureScores(report: FeatureEvalReport, distance?: number): string[] {
  const { classes, threshold, unscored, found, f1, bestF1, bestThreshold } = report;
  const isRanked = found > 0 && report.averagePrecision !== null;
  const row = (name: string, scores: EvalMetrics & RankingMetrics) => {
    const ranking = [
      formatRatio(scores.averagePrecision),
      formatRatio(scores.bestF1),
      `${scores.bestThreshold ?? "-"}`,
    ];
    return [name, ...formatMetrics(scores), ...(isRanked ? ranking : [])];
  };
  const header = ["class", "found", "truth", "matched", "area IoU", "precision", "recall", "F1"];
  const rows = [
    isRanked ? [...header, "AP", "best F1", "threshold"] : header,
    ...classes.map((scores) => row(scores.class, scores)),
    ...(classes.length === 1 ? [] : [row("all", report)]),
  ];
  const within = distance === undefined ? "" : `, points and lines within ${distance} m`;
  const notes = [
    `Matched one to one at IoU ${threshold}${within}${classes.length === 0 ? ", regardless of class" : ""}.`,
  ];
  if (unscored > 0 && unscored === found)
    notes.push("The predictions have no score, so there is no average precision or best threshold.");
  else if (bestThreshold !== null && bestF1 !== f1)
    notes.push(`F1 is best without the lower scores. For a detector, that is --threshold ${bestThreshold}`);
  else if (bestThreshold !== null) notes.push("No higher --threshold gives a better F1. A lower one may.");
  return [...alignColumns(rows), "", ...notes];
}

export function formatRasterScores(report: RasterEvalReport): string[] {
  const { classes, matrix, accuracy, matched, truth } = report;
  const names = classes.map((scores) => scores.class);
  const scores = [
    ["class", "found", "truth", "matched", "IoU", "precision", "recall", "F1"],
    ...classes.map((row) => [row.class, ...formatMetrics(row)]),
    ["mean", "", "", "", ...formatMetrics(report).slice(3)],
  ];
  return [
    ...alignColumns([["truth \\ found", ...names], ...matrix.map((row, at) => [names[at], ...row.map(String)])]),
    "",
    ...alignColumns(scores),
    "",
    `Overall accuracy ${formatRatio(accuracy)}: ${matched} of ${truth} pixels agree.`,
    "Precision is the user's accuracy, and recall the producer's.",
  ];
}
