import { minBy } from "../base/lists.js";
import { crossingAt, distanceToEdge, encloses, scanEdges } from "./edges.js";
import { measureBox, type Path, type Point, polygonArea } from "./plane.js";

/** The scan lines on which a better point than the centroid is sought, as fractions of the polygon's height. */
const LEVELS = [0.5, 0.35, 0.65, 0.2, 0.8];

/** The centroid is what people expect, and is kept unless another point is this much farther from the boundary. */
const CENTROID_BONUS = 1.25;

/**
 * A point on surface, well inside the largest of the polygons. It takes a fixed few passes over the vertices, where
 * polylabel's search for the pole of inaccessibility takes hundreds.
 */
export function pointOnSurface(polygons: Path[][]): Point {
  const rings = minBy(polygons, (polygon) => -polygonArea(polygon));
  const [, minY, , maxY] = measureBox([rings[0]]);
  let best = centroid(rings[0]);
  let most = encloses(scanEdges(rings, true), ...best, "evenodd") ? distanceToRings(rings, best) * CENTROID_BONUS : -1;
  for (const level of LEVELS) {
    const point = middleOfWidestSpan(rings, minY + level * (maxY - minY));
    const found = distanceToRings(rings, point);
    if (found > most) [best, most] = [point, found];
  }
  return best;
}

function centroid(ring: Path): Point {
  let [sumX, sumY, twice] = [0, 0, 0];
  for (let i = 4; i < ring.length; i += 2) {
    const ax = ring[i - 2] - ring[0];
    const ay = ring[i - 1] - ring[1];
    const bx = ring[i] - ring[0];
    const by = ring[i + 1] - ring[1];
    const weight = ax * by - ay * bx;
    twice += weight;
    sumX += weight * (ax + bx);
    sumY += weight * (ay + by);
  }
  return [ring[0] + sumX / (3 * twice), ring[1] + sumY / (3 * twice)];
}

function middleOfWidestSpan(rings: Path[], y: number): Point {
  const xs: number[] = [];
  for (const ring of rings) {
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2)
      if (ring[j + 1] > y !== ring[i + 1] > y) xs.push(crossingAt(y, ring[j], ring[j + 1], ring[i], ring[i + 1]));
  }
  xs.sort((a, b) => a - b);
  let widest = 0;
  for (let i = 2; i < xs.length; i += 2) if (xs[i + 1] - xs[i] > xs[widest + 1] - xs[widest]) widest = i;
  return [(xs[widest] + xs[widest + 1]) / 2, y];
}

/** A plain loop, since `measureClearance`'s callback would make the whole search half as slow again. */
function distanceToRings(rings: Path[], [x, y]: Point): number {
  let nearest = Infinity;
  for (const ring of rings) {
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2)
      nearest = Math.min(nearest, distanceToEdge(x, y, ring[j], ring[j + 1], ring[i], ring[i + 1]));
  }
  return nearest;
}
