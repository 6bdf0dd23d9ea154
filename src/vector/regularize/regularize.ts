// Decides whether one outline is a building's, and fits walls to it at a given angle.

import { countVertices, orientRings, type Path, type Point, signedArea } from "../../geometry/plane.js";
import { isValid } from "../../geometry/valid.js";
import type { Estimate } from "./agree.js";
import { type Footprint, toAxes, toPixels } from "./footprint.js";
import {
  ellipseError,
  findDirections,
  followsAxes,
  mainAngle,
  measureMeanSide,
  type SampledRing,
  sampleRing,
} from "./sampled-ring.js";
import { fitWalls, intersectWalls, measureLengths, measureResiduals, measureTilt, type WallFit } from "./walls.js";

const REFINEMENTS = 4;
/** Rasterising moves a straight wall by less than this many pixels. */
const RASTER_ERROR = 0.95;
/** In a ragged outline, a bump of about this share of the building's side is noise. Each is tried in turn. */
const BUMPS = [0.15, 0.08, 0.05];
/** Models blur a house by this many metres on average, and so it need show no straight wall. A wood strays further. */
const BLUR = 0.7;
/** The most metres, on average, between walls and their outline, unless a pixel is more. */
const MAX_ERROR = 1.5;
/** The most area that walls may add and remove, as a share of the whole: within the blur, and beyond it. */
const MAX_CHANGE = { blurred: 0.2, other: 0.13 };
/** An outline that a rectangle changes by less than this is squared whatever its slants. More walls must do better. */
const SLIGHT_CHANGE = 0.04;
/** An outline is round when its distance from an ellipse is under this share of that from its walls. */
const ROUND = 0.75;
/** Straight sides of this share of the root of the area are meant, whatever their angles. A hexagon's are 0.62. */
const LONG_SIDE = 0.56;
/** A hole in a ragged outline is noise when it is under both this share of the area and these square metres. */
const PINHOLE = { share: 0.05, area: 10 };
/** These bound the work for one outline. One with more is land cover. */
const MAX_COURTYARDS = 64;
const MAX_CORNERS = 512;
/** The most radians by which a building turns to suit its neighbours. */
const MAX_TURN = 0.3;

/** A polygon that can be squared. */
export interface Survey {
  /** The angle of its walls. */
  angle: Estimate;
  /** Undefined if walls at that angle would distort it. */
  fit(angle: number): Footprint | undefined;
}

interface Proposal {
  fit: WallFit;
  isCrisp: boolean;
}

/**
 * For a polygon in pixels, whose holes have a negative area. Undefined when right angles on the ground would distort
 * it. Its holes take the shell's axes; one that does not suit them stays as it is.
 */
export function surveyOutline([shell, ...holes]: Path[], metres: Point): Survey | undefined {
  const origin: Point = [shell[0], shell[1]];
  const outer = sampleRing(shell, origin, metres);
  if (!outer) return undefined;
  const { area, grain } = outer;
  const pinhole = Math.min(PINHOLE.share * area, PINHOLE.area) / (metres[0] * metres[1]);
  const courtyards = holes.filter((hole) => -signedArea(hole) >= pinhole);
  if (courtyards.length > MAX_COURTYARDS) return undefined;
  const coarse = findAxes(outer);
  if (!suitsWalls(outer, coarse)) return undefined;

  function toFootprint({ fit, isCrisp }: Proposal): Footprint {
    const { angle } = fit;
    const start = toAxes(Float64Array.from(origin), angle, metres);
    const toRing = (walls: WallFit) => intersectWalls(walls).map((value, at) => value + start[at % 2]);
    const [rings, otherHoles]: Path[][] = [[toRing(fit)], []];
    for (const hole of isCrisp ? holes : courtyards) {
      const ring = sampleRing(hole, origin, metres);
      const [courtyard] = ring && suitsWalls(ring, fitBumps(ring, angle, BUMPS[0])) ? proposeFits(ring, angle) : [];
      if (courtyard) rings.push(toRing(courtyard.fit));
      else otherHoles.push(hole);
    }
    const bump = isCrisp ? grain : Math.max(BUMPS[0] * Math.sqrt(area), 1.5 * grain);
    // A wall is in doubt by most of half a pixel, and by as far as blur makes the outline stray from it.
    const leeway = 0.4 * grain + 2.5 * Math.min(measureError(fit), Math.max(BLUR, grain / 2));
    return { angle, rings: orientRings(rings), otherHoles, leeway, shortest: Math.min(bump, 3 * grain), bump };
  }

  // The more ragged an outline is, and the shorter its walls, the less sure is their angle.
  const leeway = Math.min((grain + 8 * measureError(coarse)) / Math.max(...measureLengths(coarse)), MAX_TURN);
  return {
    angle: { value: coarse.angle, leeway, weight: area / leeway },
    fit(angle) {
      for (const proposal of proposeFits(outer, angle)) {
        const footprint = toFootprint(proposal);
        if (countVertices(footprint.rings) <= MAX_CORNERS && isValid([toPixels(footprint, metres)])) return footprint;
      }
      return undefined;
    },
  };
}

function fitBumps(ring: SampledRing, angle: number, bump: number): WallFit {
  const { area, grain, spacing, x } = ring;
  // Every wall must explain more than the pixels' own steps do.
  const leastPenalty = grain ** 2 * (3 * grain + (x.length * spacing) / 100);
  return fitWalls(ring, angle, Math.max((bump * Math.sqrt(area)) ** 3, leastPenalty), 1.5 * grain);
}

/** The fewest walls that will do, turned to fit best. Where an outline is crisp, all its walls tell the angle. */
function findAxes(ring: SampledRing): WallFit {
  function refine(bump: number, firstAngle: number): WallFit {
    let fit = fitBumps(ring, firstAngle, bump);
    for (let round = 0; round < REFINEMENTS; round++) {
      const tilt = measureTilt(fit) || 0;
      fit = fitBumps(ring, fit.angle + tilt, bump);
      if (Math.abs(tilt) * ring.x.length * ring.spacing < ring.grain) break;
    }
    return fit;
  }
  const coarse = refine(BUMPS[0], mainAngle(findDirections(ring)));
  if (isCrisp(coarse, ring.grain)) return coarse;
  const fine = refine(0, coarse.angle);
  return isCrisp(fine, ring.grain) ? fitBumps(ring, fine.angle, BUMPS[0]) : coarse;
}

/** Not a tank, a triangle or a wood. Blurred corners alone are not roundness. */
function suitsWalls(ring: SampledRing, coarse: WallFit): boolean {
  const error = measureError(coarse);
  if (ellipseError(ring) < ROUND * error) return false;
  if (measureChange(coarse, ring) <= SLIGHT_CHANGE * (4 / coarse.walls.length) ** 2) return true;
  if (followsAxes(ring, findDirections(ring), coarse.angle)) return true;
  return error <= BLUR && measureMeanSide(ring) < LONG_SIDE * Math.sqrt(ring.area);
}

/**
 * The fits that do not distort an outline, best first. A crisp outline keeps every corner that its pixels show,
 * and a ragged one as few as will do.
 */
function* proposeFits(ring: SampledRing, angle: number): Generator<Proposal> {
  const coarse = fitBumps(ring, angle, BUMPS[0]);
  const fine = isCrisp(coarse, ring.grain) ? coarse : fitBumps(ring, angle, 0);
  if (isCrisp(fine, ring.grain)) yield { fit: fine, isCrisp: true };
  for (const bump of BUMPS) {
    const fit = bump === BUMPS[0] ? coarse : fitBumps(ring, angle, bump);
    const error = measureError(fit);
    if (fit.walls.length < 4 || error > Math.max(MAX_ERROR, ring.grain)) continue;
    if (measureChange(fit, ring) <= MAX_CHANGE[error <= BLUR ? "blurred" : "other"]) yield { fit, isCrisp: false };
  }
}

/** The symmetric difference, as a share of the area. The pixels' own steps, a quarter of a pixel, do not count. */
function measureChange(fit: WallFit, { area, grain, spacing }: SampledRing): number {
  return (spacing * measureResiduals(fit).reduce((sum, distance) => sum + Math.max(distance - grain / 4, 0), 0)) / area;
}

/** Whether the walls explain the outline to the pixel, with none so short that it may be a pixel's step. */
function isCrisp(fit: WallFit, grain: number): boolean {
  const fitsClosely = measureResiduals(fit).every((gap) => gap <= RASTER_ERROR * grain);
  return fitsClosely && measureLengths(fit).every((length) => length >= 2 * grain);
}

/** The outline's mean distance from its walls. */
function measureError(fit: WallFit): number {
  return measureResiduals(fit).reduce((sum, distance) => sum + distance, 0) / fit.u.length;
}
