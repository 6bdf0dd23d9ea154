// Finds which detections of neighbouring tiles are one object.

import { findRoot } from "../../base/union-find.js";
import { boxArea, boxIou, growBox, intersectBoxes, type PixelBox } from "../../geometry/pixel-box.js";
import { groupByClass, searchBoxes } from "./boxes.js";
import type { TileDetection } from "./clip-to-tile.js";
import { maskIou } from "./masks.js";
import { SEAM_MARGIN, seamIou } from "./seam.js";

/** Detections of one object by several tiles. */
export type DetectionGroup = TileDetection[];

/** Detections of two tiles are one object at this IoU, measured where the tiles overlap. */
export const MATCH_IOU = 0.5;

/** The IoU of two detections, inside the overlap of their tiles. Zero for two of one tile. */
function crossTileIou(a: TileDetection, b: TileDetection): number {
  if (a.view.own.left === b.view.own.left && a.view.own.top === b.view.own.top) return 0;
  const shared = intersectBoxes(a.view.seen, b.view.seen);
  if (boxArea(shared) === 0) return seamIou(a, b);
  return a.mask && b.mask ? maskIou(a.mask, b.mask, shared) : boxIou(a, b, shared);
}

/** Unites the groups that have matching members, by union-find. Only members that end `below` a row are compared. */
export function matchGroups(groups: DetectionGroup[], below = -Infinity): DetectionGroup[] {
  const parents = Int32Array.from(groups.keys());
  const isOpen = ({ bottom }: PixelBox) => bottom > below;
  const members = groups.flatMap((detections, group) =>
    detections.filter(isOpen).map((detection) => ({ classValue: detection.classValue, detection, group })),
  );
  for (const peers of groupByClass(members)) {
    const search = searchBoxes(peers.map(({ detection }) => detection));
    for (const [position, { detection, group }] of peers.entries()) {
      search(growBox(detection, 2 * SEAM_MARGIN), (other) => {
        if (other <= position) return;
        const a = findRoot(parents, group);
        const b = findRoot(parents, peers[other].group);
        if (a === b || crossTileIou(detection, peers[other].detection) < MATCH_IOU) return;
        parents[Math.max(a, b)] = Math.min(a, b);
      });
    }
  }

  // A root is the first of its groups, so the order is kept.
  return groups.filter((detections, group) => {
    const root = findRoot(parents, group);
    if (root !== group) for (const detection of detections) groups[root].push(detection);
    return root === group;
  });
}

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

/**
 * Splits a group so that no part has two detections of one tile. The matches with the most common area win.
 * Without our NMS, two objects of one tile may overlap enough that both match one detection of another tile.
 */
export function splitNeighbours(group: DetectionGroup): DetectionGroup[] {
  if (group.length === 1 || new Set(group.map(tileKey)).size === group.length) return [group];
  const members = group.toSorted(byTileAndScore);
  const search = searchBoxes(members);
  const links: { a: number; b: number; weight: number }[] = [];
  for (const [a, member] of members.entries()) {
    search(growBox(member, 2 * SEAM_MARGIN), (b) => {
      const iou = b > a ? crossTileIou(member, members[b]) : 0;
      // Slivers at a tile's edge agree perfectly, with the wrong object too. Across a seam there is no common area.
      if (iou >= MATCH_IOU) links.push({ a, b, weight: iou * (1 + boxArea(intersectBoxes(member, members[b]))) });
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
