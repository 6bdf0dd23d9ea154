// The areas that `eval` scores by. Turf finds them where it can, since it shares no code with the run that is scored.
// Clipper stands in where Turf is wrong (self-intersecting rings), throws (some shared edges) or is too slow.
import { featureCollection, multiPolygon } from "@turf/helpers";
import { intersect } from "@turf/intersect";
import { union as turfUnion } from "@turf/union";
import { sumAll } from "../../base/numbers.js";
import { geodesicArea } from "../../geo/ellipsoid.js";
import { intersection, union } from "../../geometry/overlay.js";
import { countVertices, type Path, signedArea } from "../../geometry/plane.js";
import { isValid } from "../../geometry/valid.js";
import { toPositions } from "../geojson/to-geojson.js";

type Operation = "intersection" | "union";

/** Square metres in the intersection or union of two sets of rings, each filled by the non-zero rule. */
export type OverlayArea = (operation: Operation, a: Path[], b: Path[]) => number;

/** Turf takes up to 50 times as long as Clipper. This much work takes it a few seconds: some 1,000 pairs of boxes. */
const TURF_BUDGET = 100_000;

/** A tenth of a millimetre, before the overlay refines it. */
const DECIMALS = 9;

/** On the ellipsoid. Turf's own `area` is on a sphere, and up to 0.9% off. */
export const measureArea = (rings: Path[]): number => sumAll(rings.map(geodesicArea));

/** Turf gets the first overlays, until they have used up `budget`. */
export function createOverlayArea(budget = TURF_BUDGET): OverlayArea {
  return (operation, a, b) => {
    const vertices = countVertices(a) + countVertices(b);
    // In units of one vertex. The rest is for crossings: a few at least, and quadratically many at worst.
    const work = vertices + 20 + vertices ** 2 / 100;
    if (work <= budget) {
      budget -= work;
      const rings = overlayByTurf(operation, a, b);
      if (rings) return measureArea(rings);
    }
    return measureArea(operation === "union" ? union(a.concat(b), DECIMALS) : intersection(a, b, DECIMALS));
  };
}

function overlayByTurf(operation: Operation, a: Path[], b: Path[]): Path[] | undefined {
  const sides = [a, b].map(groupRings);
  if (!sides.flat().every(isValidPolygon)) return undefined;
  const toCoordinates = (rings: Path[]) => rings.map((ring) => toPositions(ring, true));
  const features = sides.map((polygons) => multiPolygon(polygons.map(toCoordinates)));
  try {
    const { geometry } = (operation === "union" ? turfUnion : intersect)(featureCollection(features)) ?? {};
    const rings = geometry?.type === "Polygon" ? geometry.coordinates : (geometry?.coordinates.flat() ?? []);
    return rings.map((ring) => Float64Array.from(ring.slice(0, -1).flat()));
  } catch {
    return undefined;
  }
}

/** Polygons, from rings in which each shell runs anticlockwise and is followed by its holes. */
function groupRings(rings: Path[]): Path[][] {
  const polygons: Path[][] = [];
  for (const ring of rings) {
    if (polygons.length > 0 && signedArea(ring) < 0) polygons[polygons.length - 1].push(ring);
    else polygons.push([ring]);
  }
  return polygons;
}

/** `isValid` asks for a clearance in pixels, for which steps of the last decimal stand in. */
function isValidPolygon(rings: Path[]): boolean {
  return signedArea(rings[0]) > 0 && isValid([rings.map((ring) => ring.map((value) => value * 10 ** DECIMALS))]);
}
