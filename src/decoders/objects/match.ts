import { findRoot } from "../../base/union-find.js";
import { boxIou, groupByClass, indexPixelBoxes, intersectPixelBoxes, measurePixelBox, padPixelBox } from "./boxes.js";
import type { TileDetection } from "./clip-to-tile.js";
import { maskIou } from "./masks.js";
import { SEAM_MARGIN, seamIou } from "./seam.js";

/** Detections of one object by several tiles. */
export type DetectionGroup = TileDetection[];

/** Detections of two tiles are one object at this IoU, measured where the tiles overlap. */
export const MATCH_IOU = 0.5;

/** The IoU of two detections, inside the overlap of their tiles. Zero for two of one tile. */
export function crossTileIou(a: TileDetection, b: TileDetection): number {
  if (a.view.own.left === b.view.own.left && a.view.own.top === b.view.own.top) return 0;
  const shared = intersectPixelBoxes(a.view.seen, b.view.seen);
  if (measurePixelBox(shared) === 0) return seamIou(a, b);
  return a.mask && b.mask ? maskIou(a.mask, b.mask, shared) : boxIou(a, b, shared);
}

/** Unites the groups that have matching members, by union-find. Only members that `mayMatch` are compared. */
export function matchGroups(
  groups: DetectionGroup[],
  mayMatch: (detection: TileDetection) => boolean,
): DetectionGroup[] {
  const parents = Int32Array.from(groups.keys());
  const members = groups.flatMap((detections, group) =>
    detections.filter(mayMatch).map((detection) => ({ classValue: detection.classValue, detection, group })),
  );
  for (const peers of groupByClass(members)) {
    const search = indexPixelBoxes(peers.map(({ detection }) => detection));
    for (const [position, { detection, group }] of peers.entries()) {
      search(padPixelBox(detection, 2 * SEAM_MARGIN), (other) => {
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
