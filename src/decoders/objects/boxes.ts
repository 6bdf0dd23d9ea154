import Flatbush from "flatbush";
import { groupBy } from "../../base/lists.js";
import type { PixelBox } from "../../geometry/pixel-box.js";
import { throwIfCancelled } from "../cancellation.js";

/** An R-tree search, which calls `visit` with the position of each box that touches the one given. */
export function searchBoxes(boxes: PixelBox[]): (near: PixelBox, visit: (position: number) => void) => void {
  const index = new Flatbush(boxes.length);
  for (const { left, top, right, bottom } of boxes) index.add(left, top, right, bottom);
  index.finish();
  return ({ left, top, right, bottom }, visit) => {
    throwIfCancelled();
    index.search(left, top, right, bottom, (position) => {
      visit(position);
      return false;
    });
  };
}

export function groupByClass<T extends { classValue: number }>(list: T[]): T[][] {
  return groupBy(list, ({ classValue }) => classValue);
}
