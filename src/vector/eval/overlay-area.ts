// The areas that `eval` scores by. Turf finds them where it can, since it shares no code with the run that is scored.
// Where several edges meet in a point it may throw, or misplace a piece without a word. So it gets only pairs of simple
// rings, whose result can be checked, and a sweep takes the rest.
import { featureCollection, polygon } from "@turf/helpers";
import { intersect } from "@turf/intersect";
import { union as turfUnion } from "@turf/union";
import type { MultiPolygon, Polygon } from "geojson";
import { sumAll } from "../../base/numbers.js";
import { sumGeodesicAreas } from "../../geo/ellipsoid.js";
import { countVertices, type Path, signedArea } from "../../geometry/plane.js";
import { isValid } from "../../geometry/valid.js";
import { toPositions } from "../geojson/to-geojson.js";
import { measureOverlay, type OverlayOperation } from "./sweep-area.js";

/** Square metres in the intersection or union of two sets of rings, each filled by the non-zero rule. */
export type OverlayArea = (operation: OverlayOperation, a: Path[], b: Path[]) => number;

/** Turf takes far longer than the sweep. This much work takes it a few seconds: some 500 pairs of boxes. */
const TURF_BUDGET = 50_000;

/** A tenth of a millimetre. */
const DECIMALS = 9;

/** Turf gets the first overlays, until they have used up `budget`. */
export function createOverlayArea(budget = TURF_BUDGET): OverlayArea {
  return (operation, a, b) => {
    const vertices = countVertices(a) + countVertices(b);
    // In units of one vertex. The rest is for crossings: a few at least, and quadratically many at worst.
    const work = vertices + 20 + vertices ** 2 / 100;
    if (a.length === 1 && b.length === 1 && work <= budget) {
      budget -= work;
      const rings = overlayByTurf([a[0], b[0]])?.[operation];
      if (rings) return sumGeodesicAreas(rings);
    }
    return measureOverlay(operation, a, b);
  };
}

function overlayByTurf(pair: Path[]): Record<OverlayOperation, Path[]> | undefined {
  // `isValid` asks for a clearance in pixels, for which steps of the last decimal stand in.
  const isSimple = (ring: Path) => signedArea(ring) > 0 && isValid([[ring.map((value) => value * 10 ** DECIMALS)]]);
  if (!pair.every(isSimple)) return undefined;
  const features = featureCollection(pair.map((ring) => polygon([toPositions(ring, true)])));
  try {
    const [both, either] = [intersect(features), turfUnion(features)].map((result) => toRings(result?.geometry));
    // Inclusion-exclusion: the intersection and the union are together as large as the two rings.
    const error = sumAll([...both, ...either].map(signedArea)) / sumAll(pair.map(signedArea)) - 1;
    return Math.abs(error) < 1e-7 ? { intersection: both, union: either } : undefined;
  } catch {
    return undefined;
  }
}

function toRings(geometry?: Polygon | MultiPolygon): Path[] {
  const rings = geometry?.type === "Polygon" ? geometry.coordinates : (geometry?.coordinates.flat() ?? []);
  return rings.map((ring) => Float64Array.from(ring.slice(0, -1).flat()));
}
