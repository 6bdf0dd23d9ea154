import { rootOf } from "../../vector/basics/union-find.js";
import { areaOf, byClass, common, overlap, searchAmong, widened } from "./boxes.js";
import { maskOverlap } from "./masks.js";
import { SEAM_MARGIN, seamOverlap } from "./seam.js";
import type { Sighting } from "./sighting.js";

/** Sightings that are taken for one object. */
export type Group = Sighting[];

/** Two tiles saw the same object when their accounts agree this well where both looked. */
const LINK_IOU = 0.5;

function agree(a: Sighting, b: Sighting): boolean {
  if (a.view.own.left === b.view.own.left && a.view.own.top === b.view.own.top) return false;
  const shared = common(a.view.seen, b.view.seen);
  if (areaOf(shared) === 0) return seamOverlap(a, b) >= LINK_IOU;
  return (a.mask && b.mask ? maskOverlap(a.mask, b.mask, shared) : overlap(a, b, shared)) >= LINK_IOU;
}

/** Merges the groups that have members which agree. Only those that `mayLink` are compared. */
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
        if (a !== b && agree(sighting, peers[other].sighting)) parents[Math.max(a, b)] = Math.min(a, b);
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
