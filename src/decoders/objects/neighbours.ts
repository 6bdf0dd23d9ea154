// Without our NMS, two objects of one tile may overlap enough that both match one detection of another tile.
import { findRoot } from "../../base/union-find.js";
import { indexPixelBoxes, intersectPixelBoxes, measurePixelBox, padPixelBox } from "./boxes.js";
import type { TileDetection } from "./clip-to-tile.js";
import { crossTileIou, type DetectionGroup, MATCH_IOU } from "./match.js";
import { SEAM_MARGIN } from "./seam.js";

const tileKey = ({ view: { own } }: TileDetection) => `${own.left},${own.top}`;

/** An order that does not depend on how tiles were grouped into blocks. */
const byTileAndScore = (a: TileDetection, b: TileDetection) =>
  a.view.own.top - b.view.own.top ||
  a.view.own.left - b.view.own.left ||
  b.score - a.score ||
  a.top - b.top ||
  a.left - b.left ||
  a.bottom - b.bottom ||
  a.right - b.right;

/** Splits a group so that no part has two detections of one tile. The matches with the most common area win. */
export function splitNeighbours(group: DetectionGroup): DetectionGroup[] {
  if (group.length === 1 || new Set(group.map(tileKey)).size === group.length) return [group];
  const members = group.toSorted(byTileAndScore);
  const search = indexPixelBoxes(members);
  const links: { a: number; b: number; weight: number }[] = [];
  for (const [a, member] of members.entries()) {
    search(padPixelBox(member, 2 * SEAM_MARGIN), (b) => {
      const iou = b > a ? crossTileIou(member, members[b]) : 0;
      // Slivers at a tile's edge agree perfectly, with the wrong object too. Across a seam there is no common area.
      if (iou >= MATCH_IOU)
        links.push({ a, b, weight: iou * (1 + measurePixelBox(intersectPixelBoxes(member, members[b]))) });
    });
  }
  links.sort((first, second) => second.weight - first.weight || first.a - second.a || first.b - second.b);

  const parents = Int32Array.from(members.keys());
  const parts = members.map((member) => new Map([[tileKey(member), member]]));
  for (const { a, b } of links) {
    const [kept, joined] = [findRoot(parents, a), findRoot(parents, b)];
    if ([...parts[joined].keys()].some((tile) => parts[kept].has(tile))) continue;
    for (const [tile, member] of parts[joined]) parts[kept].set(tile, member);
    parents[joined] = kept;
  }
  return parts.filter((_, at) => parents[at] === at).map((part) => [...part.values()]);
}
