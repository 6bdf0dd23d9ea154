import type * as GeoJSON from "geojson";
import { quoteBigIntegers } from "../../base/big-integers.js";
import type { Path } from "../../geometry/plane.js";
import { type Feature, roundCoordinate } from "../feature.js";

/** A feature as plain GeoJSON: rounded, with its rings closed, and a zone's integers over 2^53 as text. */
export function toGeoJson(feature: Feature): GeoJSON.Feature {
  const properties = feature.zone === undefined ? feature.properties : quoteBigIntegers(feature.properties);
  return { type: "Feature", geometry: toGeometry(feature), properties };
}

function toGeometry({ kind, parts, decimals }: Feature): GeoJSON.Geometry {
  const single = parts.length === 1;
  if (kind === "polygon") {
    const polygons = parts.map((rings) => rings.map((ring) => closeRing(toPositions(ring, decimals))));
    return single ? { type: "Polygon", coordinates: polygons[0] } : { type: "MultiPolygon", coordinates: polygons };
  }
  const lines = parts.map(([path]) => toPositions(path, decimals));
  if (kind === "line")
    return single ? { type: "LineString", coordinates: lines[0] } : { type: "MultiLineString", coordinates: lines };
  return single ? { type: "Point", coordinates: lines[0][0] } : { type: "MultiPoint", coordinates: lines.flat() };
}

function toPositions(path: Path, decimals: number): GeoJSON.Position[] {
  const result: GeoJSON.Position[] = [];
  for (let i = 0; i < path.length; i += 2)
    result.push([roundCoordinate(path[i], decimals), roundCoordinate(path[i + 1], decimals)]);
  return result;
}

function closeRing(ring: GeoJSON.Position[]): GeoJSON.Position[] {
  ring.push([...ring[0]]);
  return ring;
}
