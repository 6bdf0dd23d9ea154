// A row of an [N, 7] table has a batch index and a box, then label and score (YOLOv7) or score and label (YOLO-NAS).
import type { Tensors } from "../../engine/tensor.js";
import type { BoxLayout } from "./layout.js";
import { findRealRows, readColumns } from "./sample.js";

export const isFlatTable = ({ name, box }: BoxLayout): boolean => name === "end-to-end" && box.first === 1;

/** The values that tell which column is which, the surest first. */
const COLUMN_TESTS: [holds: "scores" | "label", shows: (value: number) => boolean][] = [
  ["scores", (value) => value % 1 !== 0],
  ["label", (value) => value > 1],
  ["label", (value) => value === 0],
];

/**
 * The layout with its score and label where these rows show them to be. Each tile is tested on its own, so the answer
 * does not depend on which tile a worker saw first.
 */
export function orderColumns<T extends BoxLayout>(outputs: Tensors, layout: T): T {
  const { scores, label } = layout;
  if (!label || !isFlatTable(layout)) return layout;
  const rows = findRealRows(outputs, layout);
  const [ofScores, ofLabel] = [scores, label].map((range) => {
    const values = readColumns(outputs, range);
    return rows.map((row) => values[row]).filter((value) => value >= 0);
  });
  for (const [holds, shows] of COLUMN_TESTS) {
    const [inScores, inLabel] = [ofScores.some(shows), ofLabel.some(shows)];
    if (inScores === inLabel) continue;
    return inScores === (holds === "scores") ? layout : { ...layout, scores: label, label: scores };
  }
  return layout;
}
