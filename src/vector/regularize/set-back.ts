// Sets regularized walls back from their neighbours. Clipping the overlap away would lose the right angles.

import { sumAll } from "../../base/numbers.js";
import { type Edge, edgesCross, encloses, listEdges, squaredDistance } from "../../geometry/edges.js";
import { measureEdge, type Path, type Point, padBox, polygonArea, signedArea } from "../../geometry/plane.js";
import { type PreparedGeometry, prepareGeometry } from "../../geometry/prepared.js";
import { isValid } from "../../geometry/valid.js";

/** The pixels left between a wall and a neighbour: more than projecting and rounding can move either. */
export const GAP = 0.15;
/** Walls move by this many pixels at a time. */
const STEP = 0.25;
const MAX_STEPS = 32;
/** The most area that an outline may give up, as a share of the whole. */
const MAX_LOSS = 0.15;
/** In pixels. An overlap that is thinner than this is a touch. */
const TOUCH = 0.03;

/** A building's polygons, prepared for repeated tests. */
export type Footprint = PreparedGeometry & { parts: Path[][] };

export const indexFootprint = (parts: Path[][]): Footprint => ({ ...prepareGeometry("polygon", parts.flat()), parts });

/**
 * Moves the walls that meet an obstacle inwards, each parallel to itself, until none does. Undefined when that takes
 * too much, or would have to move one of the `fixed` rings.
 */
export function setBackWalls(
  squared: Path[][],
  fixed: Set<Path>,
  obstacles: Footprint[],
  metres: Point,
): Path[][] | undefined {
  const leastArea = (1 - MAX_LOSS) * measureArea(squared);
  let parts = squared;
  for (let step = 0; step <= MAX_STEPS && measureArea(parts) >= leastArea; step++) {
    const blocked = parts.map((rings) => rings.map((ring) => blockedWalls(ring, obstacles)));
    if (blocked.flat(2).length === 0) {
      const own = indexFootprint(parts);
      const isApart = obstacles.every((other) => !liesIn(own, other) && !liesIn(other, own));
      return isApart && (step === 0 || isValid(parts)) ? parts : undefined;
    }
    if (parts.some((rings, part) => rings.some((ring, at) => fixed.has(ring) && blocked[part][at].length > 0))) break;
    parts = parts.map((rings, part) => rings.map((ring, at) => moveWalls(ring, blocked[part][at], at > 0, metres)));
  }
  return undefined;
}

/** Whether two footprints share some area. */
export function overlaps(a: Footprint, b: Footprint): boolean {
  return reachesInto(a, b) || reachesInto(b, a);
}

/** Where edges do not cross, an overlap has a corner at the end of one. */
function reachesInto({ parts }: Footprint, other: Footprint): boolean {
  return parts.some((rings) =>
    rings.some((ring, index) => {
      const inward = inwardSign(ring, index > 0);
      return listEdges(ring, true).some((edge) => {
        const [x0, y0, x1, y1] = edge;
        const scale = TOUCH / Math.hypot(x1 - x0, y1 - y0);
        const [dx, dy] = [(x1 - x0) * scale, (y1 - y0) * scale];
        return (
          isInside(other, x0 + dx - inward * dy, y0 + dy + inward * dx) ||
          isInside(other, x1 - dx - inward * dy, y1 - dy + inward * dx) ||
          someEdgeNear(other, edge, (near) => edgesCross(edge, near))
        );
      });
    }),
  );
}

/** Where in a ring each wall starts that crosses an obstacle's outline, or comes within `GAP` of it. */
function blockedWalls(ring: Path, obstacles: Footprint[]): number[] {
  const isBlocked = (wall: Edge) =>
    obstacles.some((obstacle) =>
      someEdgeNear(obstacle, wall, (edge) => edgesCross(wall, edge) || endsNear(wall, edge) || endsNear(edge, wall)),
    );
  return listEdges(ring, true).flatMap((wall, index) => (isBlocked(wall) ? [2 * index] : []));
}

/** The walls on either side are at right angles on the ground, so they only change in length. */
function moveWalls(ring: Path, walls: number[], isHole: boolean, [across, down]: Point): Path {
  if (walls.length === 0) return ring;
  const moved = ring.slice();
  const distance = inwardSign(ring, isHole) * STEP * Math.min(across, down);
  for (const from of walls) {
    const to = (from + 2) % ring.length;
    const [dx, dy] = [(ring[to] - ring[from]) * across, (ring[to + 1] - ring[from + 1]) * down];
    const scale = distance / Math.hypot(dx, dy);
    for (const corner of [from, to]) {
      moved[corner] -= (dy * scale) / across;
      moved[corner + 1] += (dx * scale) / down;
    }
  }
  return moved;
}

/** 1 when the polygon lies towards (-dy, dx) from each edge of its ring, and -1 when it lies the other way. */
const inwardSign = (ring: Path, isHole: boolean) => (signedArea(ring) > 0 === isHole ? -1 : 1);

const isInside = ({ edges }: Footprint, x: number, y: number) => encloses(edges, x, y, "evenodd");

/** For outlines that do not meet: whether some part of one is inside the other. */
const liesIn = ({ parts }: Footprint, other: Footprint) => parts.some(([[x, y]]) => isInside(other, x, y));

function someEdgeNear({ edges }: Footprint, wall: Edge, test: (edge: Edge) => boolean): boolean {
  let found = false;
  edges(padBox(measureEdge(...wall), GAP), (...edge) => {
    found ||= test(edge);
  });
  return found;
}

function endsNear([x0, y0, x1, y1]: Edge, other: Edge): boolean {
  return Math.min(squaredDistance(x0, y0, ...other), squaredDistance(x1, y1, ...other)) < GAP ** 2;
}

const measureArea = (parts: Path[][]) => sumAll(parts.map(polygonArea));
