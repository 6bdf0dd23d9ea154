import type * as GeoJSON from "geojson";
import { quoteBigIntegers } from "../../base/big-integers.js";
import type { Path } from "../../geometry/plane.js";
import { type Feature, roundCoordinate } from "../feature.js";

/** A feature as plain GeoJSON: rounded, with its rings closed, and integers over 2^53 as text. */
export function toGeoJson(feature: Feature): GeoJSON.Feature {
  const properties = quoteBigIntegers(feature.properties);
  // Only --features can bring one with no geometry, and the released types have no null.
  const geometry = (feature.parts.length > 0 ? toGeometry(feature) : null) as GeoJSON.Geometry;
  return { type: "Feature", geometry, properties };
}

function toGeometry({ kind, parts, decimals }: Feature): GeoJSON.Geometry {
  const round = (value: number) => roundCoordinate(value, decimals);
  const single = parts.length === 1;
  if (kind === "polygon") {
    const polygons = parts.map((rings) => rings.map((ring) => toPositions(ring, true, round)));
    return single ? { type: "Polygon", coordinates: polygons[0] } : { type: "MultiPolygon", coordinates: polygons };
  }
  const lines = parts.map(([path]) => toPositions(path, false, round));
  if (kind === "line")
    return single ? { type: "LineString", coordinates: lines[0] } : { type: "MultiLineString", coordinates: lines };
  return single ? { type: "Point", coordinates: lines[0][0] } : { type: "MultiPoint", coordinates: lines.flat() };
}

export function toPositions(path: Path, closed: boolean, round = (value: number) => value): GeoJSON.Position[] {
  const positions: GeoJSON.Position[] = [];
  for (let i = 0; i < path.length; i += 2) positions.push([round(path[i]), round(path[i + 1])]);
  if (closed) positions.push([...positions[0]]);
  return positions;
}
