// The area of an overlay, without building its polygons. Between the latitudes of its vertices and crossings an overlay
// is a row of trapezoids, so there is no topology to get wrong: spikes and shared edges, which can mislead an overlay
// library, cost only rounding.
import { sumAll } from "../../base/numbers.js";
import { geodesicArea } from "../../geo/ellipsoid.js";
import { type Box, clipSide, measureBox, type Path, unionBoxes } from "../../geometry/plane.js";

export type OverlayOperation = "intersection" | "union";

interface LayerRing {
  ring: Path;
  box: Box;
  layer: number;
}

/** An edge that is not level, from its southern end. `winding` is 1 or -1, by the way that its ring runs. */
interface SweptEdge {
  x: number;
  south: number;
  north: number;
  slope: number;
  winding: number;
  layer: number;
}

/** A sweep takes quadratic time, so more vertices than this are first cut in two. */
const SWEEP_VERTICES = 64;

/** Square metres in the intersection or union of two sets of rings, each filled by the non-zero rule. */
export function measureOverlay(operation: OverlayOperation, a: Path[], b: Path[]): number {
  const layersNeeded = operation === "union" ? 1 : 2;
  function measure(rings: LayerRing[]): number {
    const layers = [0, 1].filter((wanted) => rings.some(({ layer }) => layer === wanted));
    if (layers.length < layersNeeded) return 0;
    const halves = cutInTwo(rings);
    return halves ? sumAll(halves.map(measure)) : sweep(listSweptEdges(rings), layersNeeded);
  }
  return measure(a.map((ring) => toLayerRing(ring, 0)).concat(b.map((ring) => toLayerRing(ring, 1))));
}

const toLayerRing = (ring: Path, layer: number): LayerRing => ({ ring, box: measureBox([ring]), layer });

const countLayerVertices = (rings: LayerRing[]) => rings.reduce((count, { ring }) => count + ring.length / 2, 0);

/** Across the longer side. Undefined if there are few vertices, or if both halves would have most of them. */
function cutInTwo(rings: LayerRing[]): LayerRing[][] | undefined {
  const vertices = countLayerVertices(rings);
  if (vertices <= SWEEP_VERTICES) return undefined;
  const whole = rings.reduce((all, { box }) => unionBoxes(all, box), rings[0].box);
  const axis = whole[2] - whole[0] > whole[3] - whole[1] ? 0 : 1;
  const middle = (whole[axis] + whole[axis + 2]) / 2;
  if (middle === whole[axis] || middle === whole[axis + 2]) return undefined;
  const halves: LayerRing[][] = [[], []];
  for (const entry of rings) {
    const { ring, box, layer } = entry;
    if (box[axis + 2] <= middle) halves[0].push(entry);
    else if (box[axis] >= middle) halves[1].push(entry);
    else {
      halves[0].push(toLayerRing(clipSide(ring, axis + 2, middle), layer));
      halves[1].push(toLayerRing(clipSide(ring, axis, middle), layer));
    }
  }
  return halves.every((half) => countLayerVertices(half) > 0.9 * vertices) ? undefined : halves;
}

/** From south to north. */
function listSweptEdges(rings: LayerRing[]): SweptEdge[] {
  const edges: SweptEdge[] = [];
  for (const { ring, layer } of rings) {
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
      const winding = Math.sign(ring[j + 1] - ring[i + 1]);
      if (winding === 0) continue;
      const from = winding > 0 ? i : j;
      const to = i + j - from;
      const slope = (ring[to] - ring[from]) / (ring[to + 1] - ring[from + 1]);
      edges.push({ x: ring[from], south: ring[from + 1], north: ring[to + 1], slope, winding, layer });
    }
  }
  return edges.sort((a, b) => a.south - b.south);
}

const findX = ({ x, south, slope }: SweptEdge, y: number) => x + (y - south) * slope;

/** The latitudes at which edges begin, end or cross, in order. */
function listLevels(edges: SweptEdge[]): Float64Array {
  const levels: number[] = [];
  for (let first = 0; first < edges.length; first++) {
    const a = edges[first];
    levels.push(a.south, a.north);
    for (let second = first + 1; second < edges.length && edges[second].south < a.north; second++) {
      const b = edges[second];
      const y = b.south + (findX(a, b.south) - b.x) / (b.slope - a.slope);
      if (y > b.south && y < Math.min(a.north, b.north)) levels.push(y);
    }
  }
  return new Float64Array(levels).sort();
}

const trapezoid = new Float64Array(8);

/** The area that so many of the two layers cover. */
function sweep(edges: SweptEdge[], layersNeeded: number): number {
  const levels = listLevels(edges);
  const row: SweptEdge[] = [];
  let [area, next] = [0, 0];
  for (let level = 1; level < levels.length; level++) {
    const south = levels[level - 1];
    const north = levels[level];
    if (south === north) continue;
    while (next < edges.length && edges[next].south <= south) row.push(edges[next++]);
    arrangeRow(row, south, (south + north) / 2);
    // The covered trapezoids, pushed together into one.
    let [below, above, windingA, windingB, wasCovered] = [0, 0, 0, 0, 0];
    for (const edge of row) {
      if (edge.layer === 0) windingA += edge.winding;
      else windingB += edge.winding;
      const isCovered = Number(Number(windingA !== 0) + Number(windingB !== 0) >= layersNeeded);
      below += (wasCovered - isCovered) * findX(edge, south);
      above += (wasCovered - isCovered) * findX(edge, north);
      wasCovered = isCovered;
    }
    trapezoid[1] = trapezoid[3] = south;
    trapezoid[5] = trapezoid[7] = north;
    trapezoid[2] = below;
    trapezoid[4] = above;
    area += geodesicArea(trapezoid);
  }
  return area;
}

/** Drops the edges that have ended, and orders the rest from west to east: by insertion, as few change places. */
function arrangeRow(row: SweptEdge[], south: number, middle: number): void {
  let length = 0;
  for (const edge of row) {
    if (edge.north <= south) continue;
    const x = findX(edge, middle);
    let at = length++;
    for (; at > 0 && findX(row[at - 1], middle) > x; at--) row[at] = row[at - 1];
    row[at] = edge;
  }
  row.length = length;
}
