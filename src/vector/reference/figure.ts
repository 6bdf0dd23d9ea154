import { type Edges, encloses, indexBoxes, indexEdges, passesThrough, scanEdges } from "../../geo/edges.js";
import { indexPath } from "../../geo/path-index.js";
import { type Box, boxOf, padBox, trimRing } from "../../geo/plane.js";
import type { Path, Shape } from "../shape.js";

/** An overlap thinner than this fraction of a pixel comes from rounding: the two merely touch. */
export const TOUCH = 0.05;

/** A geometry with lazy indexes for repeated tests, as in GEOS. A polygon's rings have the interior on their left. */
export interface Figure {
  kind: Shape["kind"];
  paths: Path[];
  box: Box;
  edges: Edges;
  /** The paths whose boxes intersect a box, unchanged inside it. Outside it they keep their ends, and little else. */
  pathsNear(box: Box): Path[];
}

export function figureOf(kind: Shape["kind"], paths: Path[]): Figure {
  let near: Figure["pathsNear"] | undefined;
  return {
    kind,
    paths,
    box: boxOf(paths),
    // A point is a ring of one vertex, and so has one edge of no length.
    edges: indexEdges(paths, kind !== "line"),
    pathsNear(box) {
      near ??= indexPaths(paths);
      return near(box);
    },
  };
}

function indexPaths(paths: Path[]): Figure["pathsNear"] {
  const entries = paths.map((path) => ({ box: boxOf([path]), within: indexPath(path) }));
  const near = entries.length === 1 ? () => entries : indexBoxes(entries);
  return (box) => near(box).map(({ within }) => within(box));
}

/** Point in polygon, on the nearby paths only: a ray through all of its edges could cross thousands. */
export function contains(polygon: Figure, x: number, y: number): boolean {
  return encloses(scanEdges(polygon.pathsNear([x, y, x, y]), true), x, y);
}

/** A polygon's rings, unchanged in a box and with few vertices elsewhere: a country costs little more than a field. */
export function ringsNear(figure: Figure, box: Box): Path[] {
  const padded = padBox(box, (box[2] - box[0] + box[3] - box[1]) / 100);
  return figure.pathsNear(padded).map((ring) => trimRing(ring, padded));
}

/** Whether a box is inside a polygon, outside it, or across its boundary. */
export function sideOf(polygon: Figure, box: Box): "inside" | "outside" | "across" {
  let crossed = false;
  polygon.edges(box, (...edge) => {
    crossed ||= passesThrough(box, ...edge);
  });
  if (crossed) return "across";
  return contains(polygon, (box[0] + box[2]) / 2, (box[1] + box[3]) / 2) ? "inside" : "outside";
}
