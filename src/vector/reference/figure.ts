import { type Edges, encloses, indexBoxes, indexEdges, passesThrough } from "../../geo/edges.js";
import { type Box, boxOf, padBox, trimRing } from "../../geo/plane.js";
import type { Path, Shape } from "../shape.js";

/** Geometry that is ready to be held against other geometry. A polygon's rings have the interior on their left. */
export interface Figure {
  kind: Shape["kind"];
  paths: Path[];
  box: Box;
  edges: Edges;
  /** The paths whose boxes meet a box. */
  pathsNear(box: Box): Path[];
}

export function figureOf(kind: Shape["kind"], paths: Path[]): Figure {
  let near: ((box: Box) => { path: Path }[]) | undefined;
  return {
    kind,
    paths,
    box: boxOf(paths),
    // A point is a ring of one vertex, and so has one edge of no length.
    edges: indexEdges(paths, kind !== "line"),
    pathsNear(box) {
      if (paths.length === 1) return paths;
      near ??= indexBoxes(paths.map((path) => ({ path, box: boxOf([path]) })));
      return near(box).map(({ path }) => path);
    },
  };
}

/** Rings that are the figure's within a box, with few vertices elsewhere: a country costs little more than a plot. */
export function ringsNear(figure: Figure, box: Box): Path[] {
  const padded = padBox(box, (box[2] - box[0] + box[3] - box[1]) / 100);
  return figure.pathsNear(box).map((ring) => trimRing(ring, padded));
}

/** Where a box lies, as seen from a polygon. */
export function sideOf({ edges }: Figure, box: Box): "inside" | "outside" | "across" {
  let crossed = false;
  edges(box, (...edge) => {
    crossed ||= passesThrough(box, ...edge);
  });
  if (crossed) return "across";
  return encloses(edges, (box[0] + box[2]) / 2, (box[1] + box[3]) / 2) ? "inside" : "outside";
}
