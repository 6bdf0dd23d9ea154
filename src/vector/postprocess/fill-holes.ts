import { indexBoxes } from "../../geometry/box-index.js";
import { ringContains } from "../../geometry/edges.js";
import { type Box, measureBox, type Path, signedArea } from "../../geometry/plane.js";
import type { Shape, ShapeStep } from "../shape.js";

interface Hole {
  ring: Path;
  box: Box;
}

const isUnder = (area: number, ring: Path) => Math.abs(signedArea(ring)) < area;

/** Closes an object's holes of under `area` pixels, and drops its own parts that lay in them. */
export function fillObject(shape: Shape, area: number): Shape {
  const holes: Hole[] = [];
  const parts = shape.parts.map((part) => fill(part, area, holes));
  const isCovered = createHoleTest(holes);
  return { ...shape, parts: parts.filter(([shell]) => !isCovered(shell)) };
}

/** Closes holes of under `area` pixels, and drops the regions that lay in them. */
export function fillRegions(area: number): ShapeStep {
  // Regions small enough to lie in such a hole wait until whatever could surround them has come.
  let small: { shape: Shape; top: number }[] = [];
  let holes: Hole[] = [];
  let lastSettled = -Infinity;
  return ({ shapes, settled }) => {
    const done: Shape[] = [];
    for (const { parts, ...attributes } of shapes) {
      const shape = { ...attributes, parts: [fill(parts[0], area, holes)] };
      const [shell] = parts[0];
      if (isUnder(area, shell)) small.push({ shape, top: measureBox([shell])[1] });
      else done.push(shape);
    }
    if (settled > lastSettled) {
      lastSettled = settled;
      const isCovered = createHoleTest(holes.filter(({ box }) => box[1] < settled));
      for (const { shape, top } of small) if (top < settled && !isCovered(shape.parts[0][0])) done.push(shape);
      small = small.filter(({ top }) => top >= settled);
      holes = holes.filter(({ box }) => box[3] > settled);
    }
    return { shapes: done, settled };
  };
}

/** The polygon without its small holes, which are added to `closed`. */
function fill(polygon: Path[], area: number, closed: Hole[]): Path[] {
  const kept = [polygon[0]];
  for (const ring of polygon.slice(1)) {
    if (isUnder(area, ring)) closed.push({ ring, box: measureBox([ring]) });
    else kept.push(ring);
  }
  return kept;
}

/** Tells whether a shell lies in one of the holes. It crosses none, so one point of it decides. */
function createHoleTest(holes: Hole[]): (shell: Path) => boolean {
  const near = indexBoxes(holes, ({ box }) => box);
  return (shell) => {
    const [x, y] = justInside(shell);
    return near([x, y, x, y]).some(({ ring }) => ringContains(ring, x, y));
  };
}

/** A point a thousandth of a pixel inside the middle of the first edge. */
function justInside(ring: Path): [x: number, y: number] {
  const [ax, ay, bx, by] = ring;
  const step = Math.sign(signedArea(ring)) / (1000 * Math.hypot(bx - ax, by - ay));
  return [(ax + bx) / 2 - (by - ay) * step, (ay + by) / 2 + (bx - ax) * step];
}
