// Turf as a judge that shares no code with the product. test/geometry/valid.test.js and test/vector/turf.test.js show
// that each of these can fail.
import { area } from "@turf/area";
import { booleanPointInPolygon } from "@turf/boolean-point-in-polygon";
import { booleanValid } from "@turf/boolean-valid";
import { featureCollection, multiPolygon, polygon } from "@turf/helpers";
import { intersect } from "@turf/intersect";
import { kinks } from "@turf/kinks";
import { union } from "@turf/union";

/** Degrees in a pixel: a power of two, so that what is collinear in pixels is exactly so in degrees. */
export const PIXEL = 2 ** -16;

export const toPosition = (x, y) => [x * PIXEL, -y * PIXEL];

/** Polygons in pixels, as a feature just south-east of 0°, 0°. */
export function toTurf({ parts }) {
  const toRing = (ring) =>
    Array.from({ length: ring.length / 2 + 1 }, (_, at) =>
      toPosition(ring[(2 * at) % ring.length], ring[(2 * at + 1) % ring.length]),
    );
  return multiPolygon(parts.map((rings) => rings.map(toRing)));
}

const PIXEL_AREA = area(toTurf({ parts: [[[0, 0, 1, 0, 1, 1, 0, 1]]] }));

export const areaInPixels = (feature) => (feature ? area(feature) / PIXEL_AREA : 0);
export const intersection = (a, b) => intersect(featureCollection([a, b]));
/** Turf wants two at least. */
export const dissolve = (features) => union(featureCollection([...features, multiPolygon([])]));

/** Turf's sphere is up to 0.9% from the ellipsoid. */
export const hasTrueArea = (feature) => Math.abs(feature.properties.area_m2 / area(feature) - 1) < 0.009;

/** The pixels whose centres are inside, in order. */
export function findPixels(feature, { width, height }, locate = toPosition) {
  const isInside = (at) => booleanPointInPolygon(locate((at % width) + 0.5, Math.floor(at / width) + 0.5), feature);
  return [...Array(width * height).keys()].filter(isInside);
}

const listPolygons = ({ geometry }) => (geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates);

/**
 * Why polygons are not valid by OGC rules, or undefined if they are. Turf has no one test for it: `booleanValid` passes
 * a bow tie and a hole outside its shell, and `kinks` refuses rings that only touch. So those judge each ring alone, and
 * `union`, which gives valid polygons, must leave the rings as they are.
 */
export function findInvalidity(feature) {
  const polygons = listPolygons(feature);
  for (const ring of polygons.flat()) {
    if (kinks(polygon([ring])).features.length > 0) return "a ring meets itself";
    // It takes seconds on a long ring, where `kinks` finds the same spikes.
    if (ring.length < 50 && !booleanValid(polygon([ring]))) return "a ring has a spike";
    if (areaInPixels(polygon([ring])) < 1e-6) return "a ring has no area";
  }
  if (polygons.flat().length === 1) return undefined;
  const rebuilt = dissolve([feature]);
  const countRings = (list) => String(list.map((rings) => rings.length).sort());
  if (!rebuilt || countRings(listPolygons(rebuilt)) !== countRings(polygons)) return "rings are wrongly nested";
  return Math.abs(area(rebuilt) / area(feature) - 1) < 1e-6 ? undefined : "rings overlap";
}

/** The reasons for those of some features that are invalid. */
export const listInvalidities = (features) => features.flatMap((feature) => findInvalidity(feature) ?? []);
