import { byClass, overlap, searchAmong } from "./boxes.js";
import type { Detection } from "./decode.js";

/** Greedy non-maximum suppression (NMS) within each class. An R-tree finds the boxes to compare. */
export function suppress(detections: Detection[], iou: number): Detection[] {
  return byClass(detections).flatMap((rivals) => {
    if (rivals.length === 1 || iou >= 1) return rivals;
    rivals.sort((a, b) => b.score - a.score);
    const search = searchAmong(rivals);
    const dropped = new Uint8Array(rivals.length);
    return rivals.filter((best, rank) => {
      if (dropped[rank]) return false;
      search(best, (other) => {
        if (other > rank && !dropped[other] && overlap(best, rivals[other]) > iou) dropped[other] = 1;
      });
      return true;
    });
  });
}
