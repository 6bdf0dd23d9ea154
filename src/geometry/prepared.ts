import { indexBoxes } from "./box-index.js";
import { crossesBox, type EdgeIndex, encloses, indexEdges, scanEdges } from "./edges.js";
import { indexPath } from "./path-index.js";
import { type Box, measureBox, type Path, padBox, trimRing } from "./plane.js";

/** An overlap thinner than this fraction of a pixel comes from rounding: the two merely touch. */
export const TOUCH = 0.05;

/** A geometry with lazy indexes for repeated tests, as in GEOS. A polygon's rings have the interior on their left. */
export interface PreparedGeometry {
  kind: "polygon" | "line" | "point";
  paths: Path[];
  box: Box;
  edges: EdgeIndex;
  /** The paths whose boxes intersect a box, unchanged inside it. Outside it they keep their ends, and little else. */
  pathsNear(box: Box): Path[];
}

export function prepareGeometry(kind: PreparedGeometry["kind"], paths: Path[]): PreparedGeometry {
  let near: PreparedGeometry["pathsNear"] | undefined;
  return {
    kind,
    paths,
    box: measureBox(paths),
    // A point is a ring of one vertex, and so has one edge of no length.
    edges: indexEdges(paths, kind !== "line"),
    pathsNear(box) {
      near ??= indexPaths(paths);
      return near(box);
    },
  };
}

function indexPaths(paths: Path[]): PreparedGeometry["pathsNear"] {
  const entries = paths.map((path) => ({ box: measureBox([path]), within: indexPath(path) }));
  const near = entries.length === 1 ? () => entries : indexBoxes(entries, ({ box }) => box);
  return (box) => near(box).map(({ within }) => within(box));
}

/** Point in polygon, on the nearby paths only: a ray through all of its edges could cross thousands. */
export function containsPoint(polygon: PreparedGeometry, x: number, y: number): boolean {
  return encloses(scanEdges(polygon.pathsNear([x, y, x, y]), true), x, y);
}

/** A polygon's rings, unchanged in a box and with few vertices elsewhere: a country costs little more than a field. */
export function ringsNear(prepared: PreparedGeometry, box: Box): Path[] {
  const padded = padBox(box, (box[2] - box[0] + box[3] - box[1]) / 100);
  return prepared.pathsNear(padded).map((ring) => trimRing(ring, padded));
}

/** Whether a box is inside a polygon, outside it, or across its boundary. */
export function locateBox(polygon: PreparedGeometry, box: Box): "inside" | "outside" | "across" {
  let crossed = false;
  polygon.edges(box, (...edge) => {
    crossed ||= crossesBox(box, ...edge);
  });
  if (crossed) return "across";
  return containsPoint(polygon, (box[0] + box[2]) / 2, (box[1] + box[3]) / 2) ? "inside" : "outside";
}
