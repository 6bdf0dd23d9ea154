import type { Point } from "../../geo/grid.js";
import { isValid } from "../basics/valid.js";
import type { Path } from "../shape.js";
import {
  alignedShare,
  directionsOf,
  ellipseError,
  mainAngle,
  type Outline,
  sampleRing,
  straightShares,
} from "./outline.js";
import { cornersOf, distancesOf, endsOf, type Fit, fitWalls, tiltOf } from "./walls.js";

const REFINEMENTS = 4;
/** Rasterising moves a straight wall by less than this many pixels. */
const RASTER_ERROR = 0.95;
/** In a ragged outline, a bump of about this share of the building's side is noise. Each is tried in turn. */
const BUMPS = [0.13, 0.08, 0.05];
/** The most area that regularization may add and remove, as a share of the whole. */
const MAX_CHANGE = 0.13;
/** An outline that a rectangle changes by less than this is squared whatever its slants. More walls must do better. */
const SLIGHT_CHANGE = 0.04;
/** The least share of an outline that must run along its axes. A shape with no direction has a third. */
const MIN_ALIGNED = 0.38;
/** The most of a clean outline that may be straight walls off its axes. A right triangle has a third or more. */
const MAX_SLANTED = 0.24;

/**
 * Building regularization: a polygon in pixels with right angles on the ground, or undefined if that would distort it.
 * Its holes take the shell's axes; one that does not suit them stays as it is.
 */
export function regularize(polygon: Path[], metres: Point): Path[] | undefined {
  const origin: Point = [polygon[0][0], polygon[0][1]];
  const [outer, ...holes] = polygon.map((ring) => sampleRing(ring, origin, metres));
  const toRing = (fit: Fit) => cornersOf(fit).map((value, at) => origin[at % 2] + value / metres[at % 2]);
  for (const fit of outer ? squarings(outer) : []) {
    const courtyards = holes.map((hole, index) => {
      const [courtyard] = hole ? squarings(hole, fit.angle) : [];
      return courtyard ? toRing(courtyard) : polygon[index + 1];
    });
    const choices = holes.length > 0 ? [courtyards, polygon.slice(1)] : [[]];
    const valid = choices.map((rings) => [toRing(fit), ...rings]).find((rings) => isValid([rings]));
    if (valid) return valid;
  }
  return undefined;
}

/**
 * The fits that do not distort an outline, best first. A crisp outline keeps every corner that its pixels show,
 * and a ragged one as few as will do.
 */
function* squarings(outline: Outline, fixedAngle?: number): Generator<Fit> {
  const { area, grain, spacing, x } = outline;
  const perimeter = x.length * spacing;
  // Every wall must explain more than the pixels' own steps do.
  const leastPenalty = grain ** 2 * (3 * grain + perimeter / 100);
  function fitFor(bump: number, firstAngle: number): Fit {
    const penalty = Math.max((bump * Math.sqrt(area)) ** 3, leastPenalty);
    for (let round = 0, angle = firstAngle; ; round++) {
      const fit = fitWalls(outline, angle, penalty, 1.5 * grain);
      const tilt = fixedAngle === undefined && round < REFINEMENTS ? tiltOf(fit) : 0;
      if (!(Math.abs(tilt) * perimeter > 0.1 * grain)) return fit;
      angle += tilt;
    }
  }

  const directions = directionsOf(outline);
  const coarse = fitFor(BUMPS[0], fixedAngle ?? mainAngle(directions));
  const { angle } = coarse;
  if (isRound(outline, coarse)) return;
  if (changeOf(coarse, outline) > SLIGHT_CHANGE * (4 / coarse.walls.length) ** 2) {
    if (alignedShare(directions, angle) < MIN_ALIGNED) return;
    // The more ragged an outline is, the likelier that its slants are noise too.
    const { straight, slanted } = straightShares(outline, angle);
    if (slanted > MAX_SLANTED + 2 * (1 - straight)) return;
  }

  const fine = isCrisp(coarse, grain) ? coarse : fitFor(0, angle);
  if (isCrisp(fine, grain)) yield fine;
  for (const bump of BUMPS) {
    const fit = bump === BUMPS[0] ? coarse : fitFor(bump, angle);
    if (fit.walls.length >= 4 && changeOf(fit, outline) <= MAX_CHANGE) yield fit;
  }
}

/** The symmetric difference, as a share of the area. The pixels' own steps, a quarter of a pixel, do not count. */
function changeOf(fit: Fit, { area, grain, spacing }: Outline): number {
  return (spacing * distancesOf(fit).reduce((sum, distance) => sum + Math.max(distance - grain / 4, 0), 0)) / area;
}

/** Whether the walls explain the outline to the pixel, with none so short that it may be a pixel's step. */
function isCrisp(fit: Fit, grain: number): boolean {
  const lengths = fit.walls.map((_, index) => endsOf(fit, index)).map(([from, to]) => Math.abs(to - from));
  return lengths.every((length) => length >= 2 * grain) && distancesOf(fit).every((gap) => gap <= RASTER_ERROR * grain);
}

/** Whether an ellipse fits closely, and clearly better than the walls do. Blurred corners alone are not roundness. */
function isRound(outline: Outline, fit: Fit): boolean {
  const close = 0.3 * outline.grain + 0.01 * Math.sqrt(outline.area);
  return ellipseError(outline) < Math.min(close, 0.6 * meanOf(distancesOf(fit)));
}

function meanOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
