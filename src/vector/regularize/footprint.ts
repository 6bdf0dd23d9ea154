// A squared outline in the axes of its own walls, where it can be moved and cut and still have right angles.

import { minBy } from "../../base/lists.js";
import { sumAll } from "../../base/numbers.js";
import { rotatePoints, toIou } from "../../geometry/pixel-box.js";
import {
  type Box,
  clipRings,
  countVertices,
  type Path,
  type Point,
  polygonArea,
  signedArea,
} from "../../geometry/plane.js";
import { listNecks, listSteps, splitIntoBoxes, subtractBoxes } from "./rectilinear.js";

export interface Footprint {
  /** Its axes are those of the scene, in metres, turned by this. Neighbours with the same angle can share walls. */
  angle: number;
  /** A shell, with a positive area, and its holes. */
  rings: Path[];
  /** The holes that could not be squared, in pixels. */
  otherHoles: Path[];
  /** How far a wall may move, since the outline leaves that much in doubt. It is 0 once the footprint is fixed. */
  leeway: number;
  /** The shortest wall that may be real. */
  shortest: number;
  /** The side of a bump that is worth a corner. */
  bump: number;
}

/** Corners are rounded to this many steps to a pixel, so that walls on the edges of pixels stay exactly there. */
const STEPS = 2 ** 24;

export const turn = (path: Path, angle: number): Path => Float64Array.from(rotatePoints([...path], angle));

export function toAxes(path: Path, angle: number, metres: Point): Path {
  return turn(
    path.map((value, at) => value * metres[at % 2]),
    -angle,
  );
}

export function toPixels({ rings, angle, otherHoles }: Footprint, metres: Point): Path[] {
  const toPixel = (value: number, at: number) => Math.round((value / metres[at % 2]) * STEPS) / STEPS;
  return [...rings.map((ring) => turn(ring, angle).map(toPixel)), ...otherHoles];
}

/** The IoU with an outline in pixels, whose shell has a positive area and its holes a negative one. */
export function measureAgreement({ rings, angle, otherHoles }: Footprint, outline: Path[], metres: Point): number {
  const unchanged = new Set(otherHoles);
  const others = outline.filter((ring) => !unchanged.has(ring)).map((ring) => toAxes(ring, angle, metres));
  const both = sumAll(splitIntoBoxes(rings).flatMap((box) => clipRings(others, box).map(signedArea)));
  return toIou(both, polygonArea(rings), polygonArea(others));
}

/**
 * Takes out boxes, then the steps that are too short to be real or under `stepArea`, and then whatever hangs by a
 * thread. Undefined if nothing is left.
 */
export function cutFootprint(footprint: Footprint, boxes: Box[], stepArea = 0): Footprint | undefined {
  const { shortest } = footprint;
  let rings = subtractBoxes(footprint.rings, boxes);
  for (let tries = rings ? countVertices(rings) : 0; rings && tries > 0; tries--) {
    const steps = listSteps(rings).filter(
      ({ depth, length }) => Math.min(depth, length) < shortest || depth * length < stepArea,
    );
    if (steps.length === 0) break;
    rings = subtractBoxes(rings, [minBy(steps, ({ depth, length }) => depth * length).box]);
  }
  const necks = rings ? listNecks(rings, shortest / 2) : [];
  if (rings && necks.length > 0) return cutFootprint({ ...footprint, rings }, necks, stepArea);
  return rings && { ...footprint, rings };
}
