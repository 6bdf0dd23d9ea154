import { rootOf } from "../../vector/basics/union-find.js";
import { areaOf, byClass, common, overlap, searchAmong, widened } from "./boxes.js";
import { maskOverlap } from "./masks.js";
import { SEAM_MARGIN, seamOverlap } from "./seam.js";
import type { Sighting } from "./sighting.js";

/** Detections of one object by several tiles. */
export type Group = Sighting[];

/** Detections of two tiles are one object at this IoU, measured where the tiles overlap. */
export const LINK_IOU = 0.5;

/** The IoU of two detections, inside the overlap of their tiles. Zero for two of one tile. */
export function agreement(a: Sighting, b: Sighting): number {
  if (a.view.own.left === b.view.own.left && a.view.own.top === b.view.own.top) return 0;
  const shared = common(a.view.seen, b.view.seen);
  if (areaOf(shared) === 0) return seamOverlap(a, b);
  return a.mask && b.mask ? maskOverlap(a.mask, b.mask, shared) : overlap(a, b, shared);
}

/** Unites the groups that have matching members, by union-find. Only members that `mayMatch` are compared. */
export function link(groups: Group[], mayLink: (sighting: Sighting) => boolean): Group[] {
  const parents = Int32Array.from(groups.keys());
  const members = groups.flatMap((sightings, group) =>
    sightings.filter(mayLink).map((sighting) => ({ classValue: sighting.classValue, sighting, group })),
  );
  for (const peers of byClass(members)) {
    const search = searchAmong(peers.map(({ sighting }) => sighting));
    for (const [position, { sighting, group }] of peers.entries()) {
      search(widened(sighting, 2 * SEAM_MARGIN), (other) => {
        if (other <= position) return;
        const a = rootOf(parents, group);
        const b = rootOf(parents, peers[other].group);
        if (a === b || agreement(sighting, peers[other].sighting) < LINK_IOU) return;
        parents[Math.max(a, b)] = Math.min(a, b);
      });
    }
  }

  // A root is the first of its groups, so the order is kept.
  return groups.filter((sightings, group) => {
    const root = rootOf(parents, group);
    if (root !== group) for (const sighting of sightings) groups[root].push(sighting);
    return root === group;
  });
}
