import { type Edges, indexEdges } from "../geo/edges.js";
import { type Box, boxesMeet, boxOf, padBox, trimRing } from "../geo/plane.js";
import type { Path, Shape } from "./shape.js";

/** Geometry that is ready to be held against other geometry. A polygon's rings have the interior on their left. */
export interface Figure {
  kind: Shape["kind"];
  paths: Path[];
  /** Each path's box, and then the whole figure's. */
  boxes: Box[];
  box: Box;
  edges: Edges;
}

export function figureOf(kind: Shape["kind"], paths: Path[]): Figure {
  const boxes = paths.map((path) => boxOf([path]));
  // A point is a ring of one vertex, and so has one edge of no length.
  return { kind, paths, boxes, box: boxOf(paths), edges: indexEdges(paths, kind !== "line") };
}

/** Rings that are the figure's within a box, with few vertices elsewhere: a country costs little more than a plot. */
export function ringsNear({ paths, boxes }: Figure, box: Box): Path[] {
  const padded = padBox(box, (box[2] - box[0] + box[3] - box[1]) / 100);
  return paths.filter((_, i) => boxesMeet(boxes[i], box)).map((ring) => trimRing(ring, padded));
}
