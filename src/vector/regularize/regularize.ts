import type { Path, Point } from "../../geometry/plane.js";
import { isValid } from "../../geometry/valid.js";
import { ellipseError, findDirections, followsAxes, mainAngle, type SampledRing, sampleRing } from "./sampled-ring.js";
import { fitWalls, getWallEnds, intersectWalls, measureResiduals, measureTilt, type WallFit } from "./walls.js";

const REFINEMENTS = 4;
/** Rasterising moves a straight wall by less than this many pixels. */
const RASTER_ERROR = 0.95;
/** In a ragged outline, a bump of about this share of the building's side is noise. Each is tried in turn. */
const BUMPS = [0.13, 0.08, 0.05];
/** The most area that regularization may add and remove, as a share of the whole. */
const MAX_CHANGE = 0.13;
/** An outline that a rectangle changes by less than this is squared whatever its slants. More walls must do better. */
const SLIGHT_CHANGE = 0.04;

/**
 * Building regularization: a polygon in pixels with right angles on the ground, or undefined if that would distort it.
 * Its holes take the shell's axes; one that does not suit them stays as it is.
 */
export function regularize(polygon: Path[], metres: Point): Path[] | undefined {
  const origin: Point = [polygon[0][0], polygon[0][1]];
  const [outer, ...holes] = polygon.map((ring) => sampleRing(ring, origin, metres));
  const toRing = (fit: WallFit) => intersectWalls(fit).map((value, at) => origin[at % 2] + value / metres[at % 2]);
  for (const fit of outer ? proposeFits(outer) : []) {
    const courtyards = holes.map((hole, index) => {
      const [courtyard] = hole ? proposeFits(hole, fit.angle) : [];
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
function* proposeFits(ring: SampledRing, fixedAngle?: number): Generator<WallFit> {
  const { area, grain, spacing, x } = ring;
  const perimeter = x.length * spacing;
  // Every wall must explain more than the pixels' own steps do.
  const leastPenalty = grain ** 2 * (3 * grain + perimeter / 100);
  function refineFit(bump: number, firstAngle: number): WallFit {
    const penalty = Math.max((bump * Math.sqrt(area)) ** 3, leastPenalty);
    for (let round = 0, angle = firstAngle; ; round++) {
      const fit = fitWalls(ring, angle, penalty, 1.5 * grain);
      const tilt = fixedAngle === undefined && round < REFINEMENTS ? measureTilt(fit) : 0;
      if (!(Math.abs(tilt) * perimeter > 0.1 * grain)) return fit;
      angle += tilt;
    }
  }

  const directions = findDirections(ring);
  const coarse = refineFit(BUMPS[0], fixedAngle ?? mainAngle(directions));
  const { angle } = coarse;
  if (isRound(ring, coarse)) return;
  const isSlight = measureChange(coarse, ring) <= SLIGHT_CHANGE * (4 / coarse.walls.length) ** 2;
  if (!isSlight && !followsAxes(ring, directions, angle)) return;

  const fine = isCrisp(coarse, grain) ? coarse : refineFit(0, angle);
  if (isCrisp(fine, grain)) yield fine;
  for (const bump of BUMPS) {
    const fit = bump === BUMPS[0] ? coarse : refineFit(bump, angle);
    if (fit.walls.length >= 4 && measureChange(fit, ring) <= MAX_CHANGE) yield fit;
  }
}

/** The symmetric difference, as a share of the area. The pixels' own steps, a quarter of a pixel, do not count. */
function measureChange(fit: WallFit, { area, grain, spacing }: SampledRing): number {
  return (spacing * measureResiduals(fit).reduce((sum, distance) => sum + Math.max(distance - grain / 4, 0), 0)) / area;
}

/** Whether the walls explain the outline to the pixel, with none so short that it may be a pixel's step. */
function isCrisp(fit: WallFit, grain: number): boolean {
  const lengths = fit.walls.map((_, index) => getWallEnds(fit, index)).map(([from, to]) => Math.abs(to - from));
  const fitsClosely = measureResiduals(fit).every((gap) => gap <= RASTER_ERROR * grain);
  return fitsClosely && lengths.every((length) => length >= 2 * grain);
}

/** Whether an ellipse fits closely, and clearly better than the walls do. Blurred corners alone are not roundness. */
function isRound(ring: SampledRing, fit: WallFit): boolean {
  const close = 0.3 * ring.grain + 0.01 * Math.sqrt(ring.area);
  return ellipseError(ring) < Math.min(close, 0.6 * mean(measureResiduals(fit)));
}

function mean(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
