import { triangulate } from "../../geometry/delaunay.js";
import { orient } from "../../geometry/edges.js";
import { type Path, type Point, signedArea } from "../../geometry/plane.js";

/** The centres of the largest discs that fit in a polygon, as a graph with one loop for each hole. */
export interface MedialAxis {
  centres: Float64Array;
  radii: Float64Array;
  /** Three slots for each node, holding its neighbours or -1. */
  links: Int32Array;
}

export const getCentre = ({ centres }: MedialAxis, node: number): Point => [centres[2 * node], centres[2 * node + 1]];

export function nodeDistance({ centres }: MedialAxis, a: number, b: number): number {
  return Math.sqrt((centres[2 * a] - centres[2 * b]) ** 2 + (centres[2 * a + 1] - centres[2 * b + 1]) ** 2);
}

/**
 * The nodes are the Delaunay triangles, inside the polygon, of points along its outline: the cost follows the outline,
 * however large the bounding box. The points are the middles of pixel edges, so no triangle crosses the outline.
 */
export function computeMedialAxis(polygon: Path[]): MedialAxis {
  const { points, before, after } = sample(polygon);
  const { corners, twins } = triangulate(points);
  const orientAt = (a: number, b: number, c: number) =>
    orient(points[2 * a], points[2 * a + 1], points[2 * b], points[2 * b + 1], points[2 * c], points[2 * c + 1]);
  // Whether the triangle's side from a to b starts inside the outline, or along it.
  const startsInside = (a: number, b: number) => {
    const [behind, ahead] = [orientAt(before[a], a, b) > 0, orientAt(a, after[a], b) > 0];
    return orientAt(before[a], a, after[a]) > 0 ? behind && ahead : behind || ahead;
  };
  // Triangles run anticlockwise with y down, so one that is inside follows the outline backwards.
  const isInside = (a: number, b: number) => b === before[a] || startsInside(a, b);

  const nodes = new Int32Array(corners.length / 3);
  let count = 0;
  for (let at = 0; at < corners.length; at += 3) {
    const [a, b, c] = [corners[at], corners[at + 1], corners[at + 2]];
    nodes[at / 3] =
      Math.max(a, b, c) < before.length && isInside(a, b) && isInside(b, c) && isInside(c, a) ? count++ : -1;
  }
  const axis = {
    centres: new Float64Array(2 * count),
    radii: new Float64Array(count),
    links: new Int32Array(3 * count),
  };
  for (let at = 0; at < corners.length; at += 3) {
    const node = nodes[at / 3];
    if (node < 0) continue;
    const [a, b, c] = [2 * corners[at], 2 * corners[at + 1], 2 * corners[at + 2]];
    const [bx, by] = [points[b] - points[a], points[b + 1] - points[a + 1]];
    const [cx, cy] = [points[c] - points[a], points[c + 1] - points[a + 1]];
    const [bb, cc, scale] = [bx * bx + by * by, cx * cx + cy * cy, 2 * (bx * cy - by * cx)];
    const [x, y] = [(cy * bb - by * cc) / scale, (bx * cc - cx * bb) / scale];
    axis.centres[2 * node] = points[a] + x;
    axis.centres[2 * node + 1] = points[a + 1] + y;
    axis.radii[node] = Math.sqrt(x * x + y * y);
    for (let side = 0; side < 3; side++) {
      const across = twins[at + side];
      axis.links[3 * node + side] = across < 0 ? -1 : nodes[Math.floor(across / 3)];
    }
  }
  return axis;
}

/** Points a pixel apart along each ring, and each one's neighbours, with the polygon on the right. */
function sample(polygon: Path[]): { points: number[]; before: number[]; after: number[] } {
  const points: number[] = [];
  const before: number[] = [];
  const after: number[] = [];
  for (const ring of polygon) {
    const first = points.length / 2;
    for (let a = 0; a < ring.length; a += 2) {
      const b = (a + 2) % ring.length;
      const [dx, dy] = [ring[b] - ring[a], ring[b + 1] - ring[a + 1]];
      const steps = Math.ceil(Math.hypot(dx, dy));
      for (let at = 0.5; at < steps; at++) points.push(ring[a] + at * (dx / steps), ring[a + 1] + at * (dy / steps));
    }
    const count = points.length / 2 - first;
    const step = signedArea(ring) > 0 === (ring === polygon[0]) ? 1 : -1;
    for (let at = 0; at < count; at++) {
      before.push(first + ((at + count - step) % count));
      after.push(first + ((at + count + step) % count));
    }
  }
  return { points, before, after };
}
