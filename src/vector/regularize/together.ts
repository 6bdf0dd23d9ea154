// Squares neighbours together. They agree on an angle, then on the lines of their walls, and last give up any overlap.

import { minBy } from "../../base/lists.js";
import { indexBoxes } from "../../geometry/box-index.js";
import { encloses, measureClearance, scanEdges } from "../../geometry/edges.js";
import { boxContains, boxesIntersect, measureBox, type Point, padBox, polygonArea } from "../../geometry/plane.js";
import type { PreparedGeometry } from "../../geometry/prepared.js";
import { isValid } from "../../geometry/valid.js";
import { agree, type Link } from "./agree.js";
import { type Footprint, measureAgreement, toPixels } from "./footprint.js";
import { closeSlivers, shareWalls } from "./party-walls.js";
import type { Survey } from "./regularize.js";
import { overlaps, setBack } from "./set-back.js";

/** One polygon of a shape. */
export interface Building {
  /** The same for all parts of a shape, which may not share a wall. */
  owner: object;
  /** Its outline in pixels, as it came. */
  outline: PreparedGeometry;
  /** A point that no neighbour may cover, so that none swallows it. */
  anchor?: Point;
  /** Until its turn is over. */
  survey?: Survey;
  footprint?: Footprint;
}

/** What holds for all of a scene's buildings. */
export interface Site {
  metres: Point;
  /** Whether two buildings are left to overlap. */
  ignores(a: Building, b: Building): boolean;
}

/** The most pixels by which a squared outline may exceed its original bounds. */
export const MAX_REACH = 32;
/** The pixels left between walls that are not shared: more than projecting and rounding can move either. */
const GAP = 0.15;
/** Outlines within this many metres touch: nobody could walk between them. */
const NO_PASSAGE = 0.4;
/** The least IoU of a squared outline with its original. */
const MIN_AGREEMENT = 0.7;

/**
 * Gives a footprint to each of `own` that can have one, and fixes it. Of `others`, those that have one keep it, and the
 * rest only have a say in the angle.
 */
export function squareTogether(own: Building[], others: Building[], site: Site): void {
  const all = own.concat(others);
  const near = indexBoxes([...all.keys()], (at) => all[at].outline.box);
  const pairs = own.flatMap(({ outline, survey }, a) =>
    (survey ? near(padBox(outline.box, 2 * MAX_REACH)) : [])
      .filter((b) => b > a && (all[b].survey || all[b].footprint))
      .map((b): Link => [a, b]),
  );
  const contacts = pairs
    .map((pair) => ({ pair, length: measureContact(all[pair[0]], all[pair[1]], site) }))
    .filter(({ length }) => length > 0)
    .sort((a, b) => b.length - a.length)
    .map(({ pair }) => pair);

  const getAngle = ({ survey, footprint }: Building) =>
    survey?.angle ?? { value: footprint?.angle ?? 0, leeway: 0, weight: 1 };
  const angles = agree(all.map(getAngle), contacts, Math.PI / 2);
  const fitted = all.map(({ survey, footprint }, at) =>
    survey && at < own.length ? (survey.fit(angles[at]) ?? survey.fit(survey.angle.value)) : footprint,
  );
  for (const [at, footprint] of shareWalls(fitted, contacts).entries()) all[at].footprint = footprint;
  for (const [a, b] of pairs) part(all[a], all[b], site);

  // A sliver is left where a wall could agree with only one of two neighbours, or was set back from a third.
  for (const [a, b] of [...contacts, ...contacts.map((pair) => pair.toReversed())]) {
    const [building, { footprint: other }] = [all[a], all[b]];
    if (!building.footprint?.leeway || building.footprint.angle !== other?.angle) continue;
    const around = near(padBox(building.outline.box, 2 * MAX_REACH)).filter((at) => at !== a);
    const isClear = (footprint: Footprint) =>
      isFaithful(building, footprint, site) &&
      !around.some((at) => collides({ ...building, footprint }, all[at], site));
    building.footprint = closeSlivers(building.footprint, other, isClear);
  }

  function isSound(building: Building, footprint: Footprint): boolean {
    const polygon = toPixels(footprint, site.metres);
    const [box, edges] = [measureBox(polygon), scanEdges(polygon, true)];
    const swallows = (other: Building) =>
      other !== building && other.anchor && encloses(edges, ...other.anchor) && !site.ignores(building, other);
    if (!boxContains(padBox(building.outline.box, MAX_REACH), box)) return false;
    return !near(box).some((at) => swallows(all[at])) && isFaithful(building, footprint, site) && isValid([polygon]);
  }
  for (const building of own) {
    const { footprint } = building;
    building.footprint = footprint && isSound(building, footprint) ? { ...footprint, leeway: 0 } : undefined;
    building.survey = undefined;
  }
}

/** About how many pixels of one outline run along the other, where they could share a wall. */
function measureContact(first: Building, second: Building, { metres, ignores }: Site): number {
  const [a, b] = [first.outline, second.outline];
  const reach = Math.max(NO_PASSAGE / Math.max(...metres), GAP);
  if (first.owner === second.owner || !boxesIntersect(padBox(a.box, reach), b.box) || ignores(first, second)) return 0;
  let length = 0;
  a.edges(padBox(b.box, reach), (x0, y0, x1, y1) => {
    const span = Math.hypot(x1 - x0, y1 - y0);
    const count = Math.ceil(span);
    for (let at = 0.5; at < count; at++) {
      const [x, y] = [x0 + ((x1 - x0) * at) / count, y0 + ((y1 - y0) * at) / count];
      if (measureClearance(b.edges, x, y, reach) < reach) length += span / count;
    }
  });
  return length;
}

function isFaithful({ outline }: Building, footprint: Footprint, { metres }: Site): boolean {
  return measureAgreement(footprint, outline.paths, metres) >= MIN_AGREEMENT;
}

/** In metres. */
function chooseGap(a: Building, b: Building, { metres }: Site): number {
  return a.footprint?.angle === b.footprint?.angle && a.owner !== b.owner ? 0 : GAP * Math.max(...metres);
}

function collides(a: Building, b: Building, site: Site): boolean {
  if (!a.footprint || !b.footprint) return false;
  return overlaps(a.footprint, b.footprint, chooseGap(a, b, site) / 2) && !site.ignores(a, b);
}

/** The one that loses less by it gives up an overlap. That only shrinks it, so no pair needs a second look. */
function part(first: Building, second: Building, site: Site): void {
  const [a, b] = [first.footprint, second.footprint];
  if (!a || !b || !collides(first, second, site)) return;
  const gap = chooseGap(first, second, site);
  const free = b.leeway > 0 ? [first, second] : [first];
  const choices = free.flatMap((building) => {
    const cut = building === first ? setBack(a, b, gap) : setBack(b, a, gap);
    return cut && isFaithful(building, cut.footprint, site) ? { building, ...cut } : [];
  });
  if (choices.length > 0) {
    const { building, footprint } = minBy(choices, ({ cost }) => cost);
    building.footprint = footprint;
  } else {
    minBy(free, ({ outline }) => polygonArea(outline.paths)).footprint = undefined;
  }
}
