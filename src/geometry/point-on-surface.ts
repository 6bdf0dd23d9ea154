import { minBy } from "../base/lists.js";
import { crossingAt, type EdgeIndex, encloses, measureClearance, scanEdges } from "./edges.js";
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
  const edges = scanEdges(rings, true);
  const [, minY, , maxY] = measureBox([rings[0]]);
  let best = centroid(rings[0]);
  let most = encloses(edges, ...best, "evenodd") ? measureClearance(edges, ...best, Infinity) * CENTROID_BONUS : -1;
  for (const level of LEVELS) {
    const point = middleOfWidestSpan(edges, minY + level * (maxY - minY));
    const found = measureClearance(edges, ...point, Infinity);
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

function middleOfWidestSpan(edges: EdgeIndex, y: number): Point {
  const xs: number[] = [];
  edges([-Infinity, y, Infinity, y], (x0, y0, x1, y1) => {
    if (y0 > y !== y1 > y) xs.push(crossingAt(y, x0, y0, x1, y1));
  });
  xs.sort((a, b) => a - b);
  let widest = 0;
  for (let i = 2; i < xs.length; i += 2) if (xs[i + 1] - xs[i] > xs[widest + 1] - xs[widest]) widest = i;
  return [(xs[widest] + xs[widest + 1]) / 2, y];
}
