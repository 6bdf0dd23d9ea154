// Samples a stair-stepped ring, and measures its orientation, straightness and roundness before walls are fitted.
import { clamp, sumAll } from "../../base/numbers.js";
import { countVertices, type Path, type Point, ringLength } from "../../geometry/plane.js";
import { douglasPeucker, toKeptPath } from "../simplify/douglas-peucker.js";

/** Evenly spaced samples along a ring, clockwise with y down, in metres. */
export interface SampledRing {
  x: Float64Array;
  y: Float64Array;
  spacing: number;
  area: number;
  /** The longer side of a pixel, or the spacing if that is more. */
  grain: number;
}

/** Longer outlines are sampled more thinly, which bounds the work for each. */
const MAX_SAMPLES = 1024;
/** A ring of fewer pixel edges is too small to regularize. */
const MIN_SAMPLES = 12;
/** A section of outline runs along an axis when it is within this angle of it. */
const ALIGNED_ANGLE = (15 * Math.PI) / 180;
/** The least share of an outline that must run along its axes. A shape with no direction has a third. */
const MIN_ALIGNED = 0.55;
/** The most of a clean outline that may be straight walls off its axes. A right triangle has a third or more. */
const MAX_SLANTED = 0.24;

/** Along pixel edges the samples are the edges' midpoints, which lie nearest the true wall. */
export function sampleRing(ring: Path, origin: Point, metres: Point): SampledRing | undefined {
  const points = Array.from({ length: ring.length / 2 }, (_, at): Point => {
    return [(ring[2 * at] - origin[0]) * metres[0], (ring[2 * at + 1] - origin[1]) * metres[1]];
  });
  const next = (at: number) => points[(at + 1) % points.length];
  const area = points.reduce((sum, [x, y], at) => sum + x * next(at)[1] - y * next(at)[0], 0) / 2;
  if (area < 0) points.reverse();
  const lengths = points.map(([x, y], at) => Math.hypot(next(at)[0] - x, next(at)[1] - y));
  const perimeter = sumAll(lengths);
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

/** The direction of the outline from each sample on, over a span that smooths the pixels' steps away. */
export function findDirections({ x, y, grain, spacing }: SampledRing): Float64Array {
  const span = Math.round(clamp(x.length / 32, (3 * grain) / spacing, (12 * grain) / spacing));
  return x.map((_, at) => Math.atan2(y[(at + span) % x.length] - y[at], x[(at + span) % x.length] - x[at]));
}

/** The dominant orientation: the circular mean of the directions, modulo 90°. */
export function mainAngle(directions: Float64Array): number {
  let [cos, sin] = [0, 0];
  for (const direction of directions) {
    cos += Math.cos(4 * direction);
    sin += Math.sin(4 * direction);
  }
  return Math.atan2(sin, cos) / 4;
}

function isAligned(direction: number, angle: number): boolean {
  return Math.cos(4 * (direction - angle)) >= Math.cos(4 * ALIGNED_ANGLE);
}

/** Whether an outline runs along the axes at `angle`, closely enough for walls to be fitted. */
export function followsAxes(ring: SampledRing, directions: Float64Array, angle: number): boolean {
  const aligned = directions.filter((direction) => isAligned(direction, angle)).length / directions.length;
  if (aligned < MIN_ALIGNED) return false;
  // The more ragged an outline is, the likelier that its slants are noise too.
  const { straight, slanted } = straightShares(ring, angle);
  return slanted <= MAX_SLANTED + 2 * (1 - straight);
}

/** The shares of an outline that are long straight walls, and such walls off the axes, which would become stairs. */
function straightShares(ring: SampledRing, angle: number): { straight: number; slanted: number } {
  const { x, y, grain, spacing, area } = ring;
  const count = x.length;
  const span = Math.round(Math.max(8 * grain, 0.38 * Math.sqrt(area)) / spacing);
  const straight = new Uint8Array(count);
  const slanted = new Uint8Array(count);
  for (let start = 0; start < count; start++) {
    const dx = x[(start + span) % count] - x[start];
    const dy = y[(start + span) % count] - y[start];
    const slack = 0.8 * grain * Math.sqrt(dx * dx + dy * dy);
    const isOnChord = (at: number) => Math.abs(dx * (y[at] - y[start]) - dy * (x[at] - x[start])) < slack;
    let step = 1;
    while (step < span && isOnChord((start + step) % count)) step++;
    if (step < span) continue;
    for (let at = 0; at <= span; at++) straight[(start + at) % count] = 1;
    if (isAligned(Math.atan2(dy, dx), angle)) continue;
    // The ends of a chord may lie past a corner.
    for (let at = 1; at < span; at++) slanted[(start + at) % count] = 1;
  }
  const measureShare = (flags: Uint8Array) => flags.reduce((sum, flag) => sum + flag, 0) / count;
  return { straight: measureShare(straight), slanted: measureShare(slanted) };
}

/** The mean side of a polygon that follows the outline to the pixel, at any angles. */
export function measureMeanSide({ x, y, grain }: SampledRing): number {
  const points = new Float64Array(2 * x.length).map((_, at) => (at % 2 ? y : x)[at >> 1] / grain);
  const dropped = douglasPeucker({ points, arcs: [...x.keys(), 0], arcStarts: [0, x.length + 1] }, 1, 1, [1, 1]);
  const corners = toKeptPath([...x.keys()], points, dropped);
  return (grain * ringLength(corners)) / countVertices([corners]);
}

/** The samples' mean distance from the ellipse that has the outline's centroid and second moments. */
export function ellipseError({ x, y }: SampledRing): number {
  let [area, sx, sy, xx, yy, xy] = [0, 0, 0, 0, 0, 0];
  for (let to = 0, from = x.length - 1; to < x.length; from = to++) {
    const cross = x[from] * y[to] - x[to] * y[from];
    const sumX = x[from] + x[to];
    const sumY = y[from] + y[to];
    area += cross / 2;
    sx += (cross * sumX) / 6;
    sy += (cross * sumY) / 6;
    xx += (cross * (sumX * sumX - x[from] * x[to])) / 12;
    yy += (cross * (sumY * sumY - y[from] * y[to])) / 12;
    xy += (cross * (sumX * sumY + x[from] * y[from] + x[to] * y[to])) / 24;
  }
  const [centreX, centreY] = [sx / area, sy / area];
  const [a, b, c] = [xx / area - centreX ** 2, xy / area - centreX * centreY, yy / area - centreY ** 2];
  let sum = 0;
  for (let at = 0; at < x.length; at++) {
    const dx = x[at] - centreX;
    const dy = y[at] - centreY;
    // An ellipse's edge is two standard deviations from its centre.
    const deviations = Math.sqrt((c * dx * dx - 2 * b * dx * dy + a * dy * dy) / (a * c - b * b));
    sum += Math.sqrt(dx * dx + dy * dy) * Math.abs(1 - 2 / deviations);
  }
  return sum / x.length;
}
