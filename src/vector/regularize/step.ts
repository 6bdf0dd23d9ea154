// Regularizes outlines one after another, from the top of the scene down. Each keeps clear of its neighbours' current
// outlines, so any of them can still stay as it is, and the order is the same whatever the blocks.

import { indexBoxes } from "../../geometry/box-index.js";
import { boxContains, boxesIntersect, countVertices, type Path, type Point, padBox } from "../../geometry/plane.js";
import { isValid } from "../../geometry/valid.js";
import { withNeighbours } from "../postprocess/neighbours.js";
import { isBox, type PixelFrame, type Shape, type ShapeStep } from "../shape.js";
import { regularize } from "./regularize.js";
import { type Footprint, GAP, indexFootprint, overlaps, setBackWalls } from "./set-back.js";

/** The most pixels by which a regularized outline may exceed its original bounds. */
const MAX_REACH = 64;

/** A shape, with its polygons before regularization and as they are now. */
interface Building {
  shape: Shape;
  before: Footprint;
  now: Footprint;
}

/**
 * A step that regularizes shapes without making new overlaps. It fits the outline from `getOriginal`, since a
 * simplified one has lost the evidence of its walls. `mayOverlap` is for shapes that can already overlap.
 */
export function regularizeShapes(
  { metres }: PixelFrame,
  getOriginal: (shape: Shape) => Shape,
  mayOverlap: boolean,
): ShapeStep {
  const buildings = new WeakMap<Shape, Building>();
  function getBuilding(shape: Shape): Building {
    let building = buildings.get(shape);
    if (!building) {
      const before = indexFootprint(shape.parts);
      building = { shape, before, now: before };
      buildings.set(shape, building);
    }
    return building;
  }

  function square(building: Building, near: Building[]): void {
    const original = getOriginal(building.shape);
    const parts = regularizeParts(original, building.shape, metres);
    if (!parts) return;
    const squared = indexFootprint(parts);
    const box = padBox(squared.box, GAP);
    if (!boxContains(padBox(building.before.box, MAX_REACH), box)) return;
    const obstacles = near
      .filter((other) => other !== building && boxesIntersect(other.now.box, box))
      .filter((other) => !(mayOverlap && overlaps(building.before, other.before)))
      .map((other) => other.now);
    // An outline that was already rectilinear would only lose its shared edges.
    if (obstacles.length > 0 && countVertices(squared.paths) === countVertices(original.parts.flat())) return;
    const unsquared = new Set([...original.parts.flat(), ...building.before.paths]);
    const clear = setBackWalls(parts, unsquared, obstacles, metres);
    if (clear) building.now = indexFootprint(clear);
  }

  return withNeighbours(2 * MAX_REACH, (shapes, neighbours) => {
    const own = shapes.map(getBuilding);
    const all = own.concat(neighbours.map(getBuilding));
    const near = indexBoxes(all, ({ before }) => padBox(before.box, 2 * MAX_REACH));
    for (const building of own.toSorted(byBottomEdge)) {
      if (!isBox(getOriginal(building.shape))) square(building, near(building.before.box));
    }
    return own.map(({ shape, now }) => ({ ...shape, parts: now.parts }));
  });
}

/** The order in which shapes are emitted. The rest only breaks ties. */
function byBottomEdge({ before: a }: Building, { before: b }: Building): number {
  const [first, second] = [a.parts[0][0], b.parts[0][0]];
  return a.box[3] - b.box[3] || first[1] - second[1] || first[0] - second[0] || a.box[2] - b.box[2];
}

/** Undefined when no part can be regularized. */
function regularizeParts(original: Shape, simplified: Shape, metres: Point): Path[][] | undefined {
  const parts = original.parts.map((polygon, at) => regularize(polygon, metres) ?? simplified.parts[at]);
  return parts.some((polygon, at) => polygon !== simplified.parts[at]) && isValid(parts) ? parts : undefined;
}
