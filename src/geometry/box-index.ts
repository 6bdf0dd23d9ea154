import Flatbush from "flatbush";
import type { Box } from "./plane.js";

/** An R-tree that finds the items whose boxes intersect a box, in the items' own order. */
export function indexBoxes<T>(items: T[], getBox: (item: T) => Box): (box: Box) => T[] {
  if (items.length === 0) return () => [];
  const tree = new Flatbush(items.length);
  for (const item of items) tree.add(...getBox(item));
  tree.finish();
  return (box) => {
    const found = tree.search(...box).sort((a, b) => a - b);
    return found.map((index) => items[index]);
  };
}
