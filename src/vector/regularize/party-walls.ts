import { boxToRing } from "../../geometry/edges.js";
import { agree, type Link } from "./agree.js";
import { cutFootprint, type Footprint } from "./footprint.js";
import { joinSides, listSides, type Side, sweepSide } from "./rectilinear.js";

/** Fronts are lined up only within this share of their leeway, since a step between two houses may well be real. */
const FRONT_LEEWAY = 0.5;

/**
 * Moves the walls of footprints that touch onto common lines: first those that face each other, and then the fronts
 * that continue each other. That takes two with one angle. A footprint with no leeway stays as it is.
 */
export function shareWalls(footprints: (Footprint | undefined)[], contacts: Link[]): (Footprint | undefined)[] {
  let count = 0;
  const number = ({ rings, leeway }: Footprint) =>
    rings.map((ring) => listSides(ring).map((side) => ({ ...side, leeway, index: count++ })));
  const sides = footprints.map((footprint) => (footprint ? number(footprint) : []));
  const links: { rank: number; ends: Link }[] = [];
  for (const [first, second] of contacts) {
    if (footprints[first]?.angle !== footprints[second]?.angle) continue;
    const others = sides[second].flat();
    for (const a of sides[first].flat()) {
      for (const b of others) {
        const rank = rankLink(a, b, a.leeway + b.leeway);
        if (rank !== undefined) links.push({ rank, ends: [a.index, b.index] });
      }
    }
  }
  const offsets = agree(
    sides.flat(2).map(({ offset, leeway, from, to }) => ({ value: offset, leeway, weight: to - from })),
    links.sort((a, b) => b.rank - a.rank).map(({ ends }) => ends),
  );
  return footprints.map((footprint, at) => {
    if (!footprint?.leeway) return footprint;
    const rings = sides[at].map((ring) => joinSides(ring.map(({ axis, index }) => ({ axis, offset: offsets[index] }))));
    return cutFootprint({ ...footprint, rings }, []);
  });
}

/** The footprint with each wall moved out that leaves a sliver against `other`, if `isClear` allows. */
export function closeSlivers(
  footprint: Footprint,
  other: Footprint,
  isClear: (grown: Footprint) => boolean,
): Footprint {
  let current = footprint;
  for (const theirs of other.rings.flatMap(listSides)) {
    const facing = current.rings.flatMap(listSides).find((side) => {
      const gap = (theirs.offset - side.offset) * side.outward;
      const faces = side.axis === theirs.axis && side.outward !== theirs.outward;
      return faces && gap > 0 && gap < footprint.shortest && measureAlongside(side, theirs) > gap;
    });
    if (!facing) continue;
    const grown = cutFootprint(
      { ...current, rings: [...current.rings, boxToRing(sweepSide(facing, theirs.offset))] },
      [],
    );
    if (grown && isClear(grown)) current = grown;
  }
  return current;
}

const measureAlongside = (a: Side, b: Side) => Math.min(a.to, b.to) - Math.max(a.from, b.from);

/** Positive for a party wall, and negative for a front. Undefined when the two should not be one line. */
function rankLink(a: Side, b: Side, leeway: number): number | undefined {
  const apart = Math.abs(a.offset - b.offset);
  const alongside = measureAlongside(a, b);
  if (a.axis !== b.axis || apart > leeway) return undefined;
  if (a.outward !== b.outward) return alongside > 0 ? alongside : undefined;
  return alongside > -leeway && apart < FRONT_LEEWAY * leeway ? -apart : undefined;
}
