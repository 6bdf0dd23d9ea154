import { distanceToEdge, indexEdges, listEdges, projectOnEdge } from "../../geometry/edges.js";
import type { Path } from "../../geometry/plane.js";

/** In pixels: a little more than projecting and rounding together can move an edge. */
const NEAR = 0.15;

/**
 * Projected edges are slightly bent, so a vertex on or beside one could end up across it. This nodes such edges: each
 * gets a vertex at that spot. Undefined when nothing comes that near.
 */
export function nodeNearTouches(polygons: Path[][]): Path[][] | undefined {
  if (polygons.every(isPixelAligned)) return undefined;
  const rings = polygons.flat();
  const edges = indexEdges(rings, true);
  const nodes = new Map<string, number[]>();
  for (const ring of rings) {
    for (let i = 0; i < ring.length; i += 2) {
      const x = ring[i];
      const y = ring[i + 1];
      edges([x - NEAR, y - NEAR, x + NEAR, y + NEAR], (x0, y0, x1, y1) => {
        if ((x === x0 && y === y0) || (x === x1 && y === y1) || distanceToEdge(x, y, x0, y0, x1, y1) > NEAR) return;
        const key = [x0, y0, x1, y1].join();
        nodes.set(key, [...(nodes.get(key) ?? []), projectOnEdge(x, y, x0, y0, x1, y1)]);
      });
    }
  }
  return nodes.size === 0 ? undefined : polygons.map((polygon) => polygon.map((ring) => insertNodes(ring, nodes)));
}

function isPixelAligned(rings: Path[]): boolean {
  for (let index = 0; index < rings.length; index++) if (!followsPixels(rings[index])) return false;
  return true;
}

/** Polygonized rings meet only at corners that they share, and otherwise keep a whole pixel apart. */
function followsPixels(ring: Path): boolean {
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    const x = ring[i];
    const y = ring[i + 1];
    if ((x | 0) !== x || (y | 0) !== y || (x !== ring[j] && y !== ring[j + 1])) return false;
  }
  return true;
}

function insertNodes(ring: Path, nodes: Map<string, number[]>): Path {
  const result: number[] = [];
  for (const [x0, y0, x1, y1] of listEdges(ring, true)) {
    result.push(x0, y0);
    for (const t of nodes.get([x0, y0, x1, y1].join())?.sort((a, b) => a - b) ?? [])
      if (t > 0 && t < 1) result.push(x0 + t * (x1 - x0), y0 + t * (y1 - y0));
  }
  return Float64Array.from(result);
}
