import type { Point } from "../geo/grid.js";
import { distancesOf, endsOf, type Fit, fitWalls, type Samples, tiltOf } from "./regularize-walls.js";
import type { Path } from "./shape.js";
import { isValid } from "./valid.js";

/** Longer outlines are sampled more thinly, which bounds the work for each. */
const MAX_SAMPLES = 1024;
/** A ring of fewer pixel edges has no shape to speak of. */
const MIN_SAMPLES = 12;
const REFINEMENTS = 4;

/** Rasterising moves a straight wall by less than this many pixels. */
const RASTER_ERROR = 0.95;
/** In a ragged outline, a bump of about this share of the building's side is taken for noise. */
const NOISE = 0.13;
/** The most area that squaring may add and remove, as a share of the whole. */
const MAX_CHANGE = 0.16;
/** The least share of an outline that must run along its axes. A circle has a third. */
const MIN_ALIGNED = 0.5;
/** A stretch of outline runs along an axis when it is within this angle of it. */
const ALIGNED_ANGLE = (15 * Math.PI) / 180;
/** The most of an outline that may be slanted walls, which squaring would turn into stairs. */
const MAX_SLANTED = 0.25;

interface Outline extends Samples {
  area: number;
  /** The longer side of a pixel, or the spacing if that is more. */
  grain: number;
}

/**
 * A polygon in pixels with its corners squared on the ground, or undefined when that would distort it.
 * Its holes take the outer ring's axes; one that does not suit them stays as it is.
 */
export function regularize(polygon: Path[], metres: Point): Path[] | undefined {
  const origin: Point = [polygon[0][0], polygon[0][1]];
  const [outer, ...holes] = polygon.map((ring) => sampleRing(ring, origin, metres));
  const squared = outer && square(outer);
  if (!squared) return undefined;
  const toRing = ({ fit, angle }: Squared) => cornersOf(fit, angle).map((at, i) => origin[i % 2] + at / metres[i % 2]);
  const rings = holes.map((hole, index) => {
    const courtyard = hole && square(hole, squared.angle);
    return courtyard ? toRing(courtyard) : polygon[index + 1];
  });
  const result = [toRing(squared), ...rings];
  return isValid([result]) ? result : undefined;
}

interface Squared {
  fit: Fit;
  angle: number;
}

/** A crisp outline keeps every corner that its pixels show. A ragged one keeps only those that stand out. */
function square(outline: Outline, fixedAngle?: number): Squared | undefined {
  const { area, grain, spacing, x } = outline;
  const fitWith = (penalty: number, firstAngle: number, shortest: number): Squared => {
    for (let round = 0, angle = firstAngle; ; round++) {
      const fit = fitWalls(outline, angle, penalty, shortest);
      const tilt = fixedAngle === undefined && round < REFINEMENTS ? tiltOf(fit) : 0;
      if (Math.abs(tilt) * x.length * spacing < 0.1 * grain) return { fit, angle };
      angle += tilt;
    }
  };
  const isCrisp = ({ fit }: Squared) =>
    fit.walls.length >= 4 &&
    distancesOf(fit).every((distance) => distance <= RASTER_ERROR * grain) &&
    fit.walls.every((_, index) => lengthOf(fit, index) >= 2 * grain);

  // Every wall must explain more than the pixels' own steps do.
  const finePenalty = grain ** 2 * (3 * grain + (x.length * spacing) / 100);
  const bump = NOISE * Math.sqrt(area);
  const coarse = fitWith(Math.max(bump ** 3, finePenalty), fixedAngle ?? mainAngle(outline), 1.5 * grain);
  const crisp = isCrisp(coarse) ? coarse : [fitWith(finePenalty, coarse.angle, 1.5 * grain)].find(isCrisp);
  if (crisp && slantedShare(crisp.fit, grain) === 0 && (crisp.fit.walls.length === 4 || isBoxy(outline, crisp.angle))) {
    return crisp;
  }

  const { fit, angle } = coarse;
  if (fit.walls.length < 4 || !isBoxy(outline, angle) || slantedShare(fit, grain) > MAX_SLANTED) return undefined;
  const changed = spacing * distancesOf(fit).reduce((sum, distance) => sum + Math.max(distance - grain / 4, 0), 0);
  return changed <= MAX_CHANGE * area ? coarse : undefined;
}

function lengthOf(fit: Fit, index: number): number {
  const [from, to] = endsOf(fit, index);
  return Math.abs(to - from);
}

function slantedShare(fit: Fit, grain: number): number {
  const slanted = fit.walls.filter((_, index) => {
    const tilt = Math.abs(tiltOf(fit, [index]));
    return tilt > ALIGNED_ANGLE * 0.7 && lengthOf(fit, index) * Math.sin(tilt) > 2 * grain;
  });
  return slanted.reduce((sum, { start, end }) => sum + end - start, 0) / fit.u.length;
}

/** The direction of the outline at each sample, over a stretch that smooths the pixels' steps away. */
function directionsOf({ x, y, grain, spacing }: Outline): Float64Array {
  const span = Math.round(Math.min(Math.max(x.length / 32, (3 * grain) / spacing), (12 * grain) / spacing));
  return x.map((_, at) => Math.atan2(y[(at + span) % x.length] - y[at], x[(at + span) % x.length] - x[at]));
}

/** The mean direction, where directions a quarter turn apart count as one. */
function mainAngle(outline: Outline): number {
  let [cos, sin] = [0, 0];
  for (const direction of directionsOf(outline)) {
    cos += Math.cos(4 * direction);
    sin += Math.sin(4 * direction);
  }
  return Math.atan2(sin, cos) / 4;
}

function isBoxy(outline: Outline, angle: number): boolean {
  const limit = Math.cos(4 * ALIGNED_ANGLE);
  const aligned = directionsOf(outline).filter((direction) => Math.cos(4 * (direction - angle)) >= limit);
  return aligned.length >= MIN_ALIGNED * outline.x.length;
}

function cornersOf({ walls }: Fit, angle: number): Path {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const corners = walls.flatMap(({ offset }, index) => {
    const before = walls[(index + walls.length - 1) % walls.length].offset;
    const [u, v] = index % 2 ? [offset, before] : [before, offset];
    return [u * cos - v * sin, u * sin + v * cos];
  });
  return Float64Array.from(corners);
}

/** Along pixel edges the samples are the edges' midpoints, which lie nearest the true wall. */
function sampleRing(ring: Path, origin: Point, metres: Point): Outline | undefined {
  const points = Array.from({ length: ring.length / 2 }, (_, at): Point => {
    return [(ring[2 * at] - origin[0]) * metres[0], (ring[2 * at + 1] - origin[1]) * metres[1]];
  });
  const next = (at: number) => points[(at + 1) % points.length];
  const area = points.reduce((sum, [x, y], at) => sum + x * next(at)[1] - y * next(at)[0], 0) / 2;
  if (area < 0) points.reverse();
  const lengths = points.map(([x, y], at) => Math.hypot(next(at)[0] - x, next(at)[1] - y));
  const perimeter = lengths.reduce((sum, length) => sum + length, 0);
  const count = Math.min(Math.round(perimeter / Math.min(...metres)), MAX_SAMPLES);
  if (!(count >= MIN_SAMPLES)) return undefined;

  const spacing = perimeter / count;
  const [x, y] = [new Float64Array(count), new Float64Array(count)];
  for (let at = 0, edge = 0, travelled = spacing / 2; at < count; at++, travelled += spacing) {
    while (travelled > lengths[edge]) travelled -= lengths[edge++];
    const share = travelled / lengths[edge];
    x[at] = points[edge][0] + share * (next(edge)[0] - points[edge][0]);
    y[at] = points[edge][1] + share * (next(edge)[1] - points[edge][1]);
  }
  return { x, y, spacing, area: Math.abs(area), grain: Math.max(...metres, spacing) };
}
