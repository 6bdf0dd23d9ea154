// Clipper's boolean operations on rings in degrees. Import this file lazily: most runs never need it.
import { Clipper64, ClipType, FillRule, type Paths64 } from "clipper2-ts";
import type { Path } from "./plane.js";
import { type PreparedGeometry, ringsNear } from "./prepared.js";

/**
 * Clipper works in whole numbers, here this many to the last decimal, so that its own rounding is lost in ours. The
 * number is odd so that no vertex lies halfway between two rounded ones.
 */
const REFINEMENT = 63;

/** What both sets of rings cover by the non-zero rule, as rings with the interior on their left. */
export function intersection(subject: Path[], clip: Path[], decimals: number): Path[] {
  return clip.length === 0 ? [] : overlay(ClipType.Intersection, subject, clip, decimals);
}

export function intersectPrepared(a: PreparedGeometry, b: PreparedGeometry, decimals: number): Path[] {
  return intersection(ringsNear(a, b.box), ringsNear(b, a.box), decimals);
}

export function difference(subject: Path[], clip: Path[], decimals: number): Path[] {
  return overlay(ClipType.Difference, subject, clip, decimals);
}

export function union(rings: Path[], decimals: number): Path[] {
  return overlay(ClipType.Union, rings, [], decimals);
}

function overlay(operation: ClipType, subject: Path[], clip: Path[], decimals: number): Path[] {
  if (subject.length === 0) return [];
  const scale = 10 ** decimals * REFINEMENT;
  // Small numbers keep Clipper's products exact without BigInt.
  const [originX, originY] = [Math.round(subject[0][0] * scale), Math.round(subject[0][1] * scale)];
  const toPoints = (ring: Path) =>
    Array.from({ length: ring.length / 2 }, (_, i) => ({
      x: Math.round(ring[2 * i] * scale) - originX,
      y: Math.round(ring[2 * i + 1] * scale) - originY,
    }));
  const clipper = new Clipper64();
  clipper.addSubject(subject.map(toPoints));
  clipper.addClip(clip.map(toPoints));
  const result: Paths64 = [];
  if (!clipper.execute(operation, FillRule.NonZero, result)) throw new Error("Two polygons could not be overlaid.");
  return result.map((points) => {
    const ring = new Float64Array(2 * points.length);
    for (const [i, { x, y }] of points.entries()) {
      ring[2 * i] = (x + originX) / scale;
      ring[2 * i + 1] = (y + originY) / scale;
    }
    return ring;
  });
}
