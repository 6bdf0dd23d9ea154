import { clamp } from "../../base/numbers.js";
import type { Size } from "../../geo/grid.js";
import {
  boundCorners,
  boxArea,
  encloseBoxes,
  intersectionArea,
  type PixelBox,
  rotatePoints,
  toCorners,
} from "../../geometry/pixel-box.js";
import type { Point } from "../../geometry/plane.js";
import type { Shape } from "../../vector/shape.js";
import { findMaskCentre, mergeMasks, polygonizeMask } from "./masks.js";
import type { DetectionGroup } from "./match.js";

/** An oriented box this near its tile's edge, in pixels, may be truncated. */
const EDGE_MARGIN = 1;
/** An oriented box represents its group only if it has this share of the largest member's area. */
const WHOLE_SHARE = 0.8;
/** How many of the largest members' angles are tried for the box around a group. */
const ANGLES_TRIED = 8;

/** A group as one shape, with its best score. Empty unless the tile that owns its centre detected it. */
export function mergeGroup(group: DetectionGroup, scene: Size): Shape[] {
  const { classValue, mask: masked, corners: oriented } = group[0];
  const mask = masked && mergeMasks(group.flatMap((member) => member.mask ?? []));
  const ring = oriented ? mergeOriented(group) : toCorners(encloseBoxes(group));
  const centre: Point = mask ? findMaskCentre(mask) : [(ring[0] + ring[4]) / 2, (ring[1] + ring[5]) / 2];
  // An oriented box may have its centre beyond the scene.
  const x = clamp(centre[0], 0, scene.width - 1);
  const y = clamp(centre[1], 0, scene.height - 1);
  if (!group.some(({ view: { own } }) => x >= own.left && x < own.right && y >= own.top && y < own.bottom)) return [];

  const score = group.reduce((best, member) => Math.max(best, member.score), 0);
  const parts = mask ? polygonizeMask(mask) : [[Float64Array.from(ring)]];
  return [{ kind: "polygon", parts, classValue, score }];
}

/**
 * The best box that a tile saw whole, or else the smallest around all the pieces.
 * A box around whole ones would swell with every degree that they differ by.
 */
function mergeOriented(group: DetectionGroup): number[] {
  const members = group
    .map(({ corners = [], score, view }) => ({ corners, score, view, area: intersectionArea(corners) }))
    .sort((a, b) => b.score - a.score || a.view.own.top - b.view.own.top || a.view.own.left - b.view.own.left);
  if (members.length === 1) return members[0].corners;
  const largest = members.toSorted((a, b) => b.area - a.area).slice(0, ANGLES_TRIED);
  const whole = members.find(
    ({ corners, view, area }) => area >= WHOLE_SHARE * largest[0].area && isClearOf(boundCorners(corners), view.seen),
  );
  if (whole) return whole.corners;

  const points = members.flatMap(({ corners }) => corners);
  const [{ box, angle }] = largest
    .map(({ corners: [x0, y0, x1, y1] }) => Math.atan2(y1 - y0, x1 - x0))
    .map((angle) => ({ angle, box: boundCorners(rotatePoints(points, -angle)) }))
    .sort((a, b) => boxArea(a.box) - boxArea(b.box));
  return rotatePoints(toCorners(box), angle);
}

function isClearOf(box: PixelBox, edge: PixelBox): boolean {
  return (
    Math.min(box.left - edge.left, box.top - edge.top, edge.right - box.right, edge.bottom - box.bottom) > EDGE_MARGIN
  );
}
