import { boxIou, groupByClass, indexPixelBoxes } from "./boxes.js";
import type { Detection } from "./decode-boxes.js";

/** Greedy non-maximum suppression (NMS) within each class. An R-tree finds the boxes to compare. */
export function nonMaxSuppression(detections: Detection[], iou: number): Detection[] {
  return groupByClass(detections).flatMap((boxes) => {
    if (boxes.length === 1 || iou >= 1) return boxes;
    boxes.sort((a, b) => b.score - a.score);
    const search = indexPixelBoxes(boxes);
    const dropped = new Uint8Array(boxes.length);
    return boxes.filter((best, rank) => {
      if (dropped[rank]) return false;
      search(best, (other) => {
        if (other > rank && !dropped[other] && boxIou(best, boxes[other]) > iou) dropped[other] = 1;
      });
      return true;
    });
  });
}
