// Regularizes outlines one after another, from the top of the scene down. Each keeps clear of its neighbours' current
// outlines, so any of them can still stay as it is, and the order is the same whatever the blocks.

import { indexBoxes } from "../../geo/edges.js";
import { boxesMeet, boxOf, countVertices, padBox } from "../../geo/plane.js";
import { isValid } from "../basics/valid.js";
import { withNeighbours } from "../polish/neighbours.js";
import { type Frame, isBox, type Path, type Shape, type Step } from "../shape.js";
import { regularize } from "./regularize.js";
import { type Footprint, footprintOf, GAP, overlaps, retreat } from "./retreat.js";

/** The most pixels by which a regularized outline may exceed its original bounds. */
const MAX_REACH = 64;

/** A shape, with its polygons before regularization and as they are now. */
interface Plot {
  shape: Shape;
  before: Footprint;
  now: Footprint;
}

/**
 * A step that regularizes shapes without making new overlaps. It fits the outline from `getOriginal`, since a
 * simplified one has lost the evidence of its walls. `mayOverlap` is for shapes that can already overlap.
 */
export function squareShapes({ metres }: Frame, tracedOf: (shape: Shape) => Shape, mayOverlap: boolean): Step {
  const plots = new WeakMap<Shape, Plot>();
  function plotOf(shape: Shape): Plot {
    let plot = plots.get(shape);
    if (!plot) {
      const before = footprintOf(shape.parts);
      plot = { shape, before, now: before };
      plots.set(shape, plot);
    }
    return plot;
  }

  function square(plot: Plot, near: Plot[]): void {
    const traced = tracedOf(plot.shape);
    const parts = squared(traced, plot.shape, metres);
    if (!parts) return;
    const box = padBox(boxOf(parts.flat()), GAP);
    const bounds = padBox(plot.before.box, MAX_REACH);
    if (box[0] < bounds[0] || box[1] < bounds[1] || box[2] > bounds[2] || box[3] > bounds[3]) return;
    const obstacles = near
      .filter((other) => other !== plot && boxesMeet(other.now.box, box))
      .filter((other) => !(mayOverlap && overlaps(plot.before, other.before)))
      .map((other) => other.now);
    // An outline that was already rectilinear would only lose its shared edges.
    if (obstacles.length > 0 && countVertices(parts.flat()) === countVertices(traced.parts.flat())) return;
    const unsquared = new Set([...traced.parts.flat(), ...plot.shape.parts.flat()]);
    const clear = retreat(parts, unsquared, obstacles, metres);
    if (clear) plot.now = footprintOf(clear);
  }

  return withNeighbours(2 * MAX_REACH, (shapes, neighbours) => {
    const own = shapes.map(plotOf);
    const all = own.concat(neighbours.map(plotOf));
    const near = indexBoxes(all.map((plot) => ({ plot, box: padBox(plot.before.box, 2 * MAX_REACH) })));
    for (const plot of own.toSorted(inTurn)) {
      if (isBox(tracedOf(plot.shape))) continue;
      square(
        plot,
        near(plot.before.box).map((found) => found.plot),
      );
    }
    return own.map(({ shape, now }) => ({ ...shape, parts: now.parts }));
  });
}

/** The order in which shapes are emitted. The rest only breaks ties. */
function inTurn({ before: a }: Plot, { before: b }: Plot): number {
  const [first, second] = [a.parts[0][0], b.parts[0][0]];
  return a.box[3] - b.box[3] || first[1] - second[1] || first[0] - second[0] || a.box[2] - b.box[2];
}

/** Undefined when no part can be regularized. */
function squared(traced: Shape, plain: Shape, metres: Frame["metres"]): Path[][] | undefined {
  const parts = traced.parts.map((polygon, at) => regularize(polygon, metres) ?? plain.parts[at]);
  return parts.some((polygon, at) => polygon !== plain.parts[at]) && isValid(parts) ? parts : undefined;
}
