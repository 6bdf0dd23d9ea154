// Without our NMS, two objects of one tile may overlap enough that both match one detection of another tile.
import { rootOf } from "../../vector/basics/union-find.js";
import { areaOf, common, searchAmong, widened } from "./boxes.js";
import { agreement, type Group, LINK_IOU } from "./link.js";
import { SEAM_MARGIN } from "./seam.js";
import type { Sighting } from "./sighting.js";

const tileKey = ({ view: { own } }: Sighting) => `${own.left},${own.top}`;

/** An order that does not depend on how tiles were grouped into blocks. */
const byTileAndScore = (a: Sighting, b: Sighting) =>
  a.view.own.top - b.view.own.top ||
  a.view.own.left - b.view.own.left ||
  b.score - a.score ||
  a.top - b.top ||
  a.left - b.left ||
  a.bottom - b.bottom ||
  a.right - b.right;

/** Splits a group so that no part has two detections of one tile. The matches with the most common area win. */
export function splitNeighbours(group: Group): Group[] {
  if (group.length === 1 || new Set(group.map(tileKey)).size === group.length) return [group];
  const members = group.toSorted(byTileAndScore);
  const search = searchAmong(members);
  const links: { a: number; b: number; weight: number }[] = [];
  for (const [a, member] of members.entries()) {
    search(widened(member, 2 * SEAM_MARGIN), (b) => {
      const iou = b > a ? agreement(member, members[b]) : 0;
      // Slivers at a tile's edge agree perfectly, with the wrong object too. Across a seam there is no common area.
      if (iou >= LINK_IOU) links.push({ a, b, weight: iou * (1 + areaOf(common(member, members[b]))) });
    });
  }
  links.sort((first, second) => second.weight - first.weight || first.a - second.a || first.b - second.b);

  const parents = Int32Array.from(members.keys());
  const parts = members.map((member) => new Map([[tileKey(member), member]]));
  for (const { a, b } of links) {
    const [kept, joined] = [rootOf(parents, a), rootOf(parents, b)];
    if ([...parts[joined].keys()].some((tile) => parts[kept].has(tile))) continue;
    for (const [tile, member] of parts[joined]) parts[kept].set(tile, member);
    parents[joined] = kept;
  }
  return parts.filter((_, at) => parents[at] === at).map((part) => [...part.values()]);
}
