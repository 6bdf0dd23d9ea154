import type { LonLatBounds } from "../geo/ground.js";
import { measureBox, type Path, unionBoxes } from "../geometry/plane.js";
import { type Feature, roundCoordinate } from "../vector/feature.js";
import type { ByteBuffer } from "./bytes.js";
import { type Notation, putPositions } from "./digits.js";
import type { EncodedFeatures, GeometryType } from "./results.js";

/** The CRS of features, unless --dst-crs names another. */
export const WGS84_WKT =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],' +
  'UNIT["degree",0.0174532925199433],AXIS["Latitude",NORTH],AXIS["Longitude",EAST],AUTHORITY["EPSG","4326"]]';

const TYPES = {
  point: ["Point", "MultiPoint"],
  line: ["LineString", "MultiLineString"],
  polygon: ["Polygon", "MultiPolygon"],
} as const;

/** The numbers that WKB and FlatGeobuf share. */
export const TYPE_CODES: Record<GeometryType, number> = {
  Point: 1,
  LineString: 2,
  Polygon: 3,
  MultiPoint: 4,
  MultiLineString: 5,
  MultiPolygon: 6,
};

function toTypeName(kind: Feature["kind"], multi: boolean): GeometryType {
  return TYPES[kind][multi ? 1 : 0];
}

export function getGeometryType({ kind, parts }: Feature): GeometryType {
  return toTypeName(kind, parts.length > 1);
}

export const hasGeometry = ({ parts }: Feature): boolean => parts.length > 0;

/** The bounds of a feature as it is stored. With no geometry they are infinite and inside out, and meet no box. */
export function measureBounds({ parts, decimals }: Feature): LonLatBounds {
  return measureBox(parts.map((paths) => paths[0])).map((side) => roundCoordinate(side, decimals)) as LonLatBounds;
}

export function getBounds({ bounds }: EncodedFeatures, index: number): LonLatBounds {
  return [bounds[4 * index], bounds[4 * index + 1], bounds[4 * index + 2], bounds[4 * index + 3]];
}

/** The count, bounds and geometry types of a file's features, for its header. */
export class FeatureStats {
  count = 0;
  bounds: LonLatBounds | undefined;
  private readonly seen = new Set<GeometryType>();

  add({ ends, bounds, types }: EncodedFeatures): void {
    this.count += ends.length;
    if (types.length === 0) return;
    // Each feature's bounds are two points, which span them.
    const box = measureBox([bounds.includes(Infinity) ? bounds.filter(Number.isFinite) : bounds]);
    this.bounds = unionBoxes(this.bounds ?? box, box);
    for (const type of types) this.seen.add(type);
  }

  get types(): GeometryType[] {
    return [...this.seen].sort();
  }

  /** The type that all features have, or the single-part type of their kind if there are none. */
  commonType(kind: Feature["kind"] | undefined): GeometryType | undefined {
    return this.seen.size > 1 ? undefined : (this.types[0] ?? (kind && toTypeName(kind, false)));
  }
}

const BRACKETS = { json: { open: 91, close: 93 }, wkt: { open: 40, close: 41 } };
const COMMA = 44;

/** Writes a geometry's nested lists, which GeoJSON and WKT lay out alike. */
export function putCoordinates(out: ByteBuffer, { kind, parts, decimals }: Feature, style: Notation): void {
  const { open, close } = BRACKETS[style];
  const multi = parts.length > 1;
  const polygon = kind === "polygon";
  const listed = kind !== "point" || style === "wkt";
  if (multi) out.byte(open);
  for (let part = 0; part < parts.length; part++) {
    if (part > 0) out.byte(COMMA);
    if (polygon) out.byte(open);
    for (let path = 0; path < parts[part].length; path++) {
      if (path > 0) out.byte(COMMA);
      if (listed) out.byte(open);
      putPositions(out, parts[part][path], decimals, polygon, style);
      if (listed) out.byte(close);
    }
    if (polygon) out.byte(close);
  }
  if (multi) out.byte(close);
}

/** Writes little-endian well-known binary, and nothing for a feature with no geometry. */
export function putWkb(out: ByteBuffer, { kind, parts, decimals }: Feature): void {
  const begin = (type: GeometryType) => {
    out.byte(1);
    out.uint32(TYPE_CODES[type]);
  };
  const putPath = (path: Path) => {
    const count = kind === "polygon" ? path.length + 2 : path.length;
    if (kind !== "point") out.uint32(count / 2);
    for (let i = 0; i < count; i++) out.float64(roundCoordinate(path[i < path.length ? i : i - path.length], decimals));
  };
  if (parts.length > 1) {
    begin(toTypeName(kind, true));
    out.uint32(parts.length);
  }
  for (const paths of parts) {
    begin(toTypeName(kind, false));
    if (kind === "polygon") out.uint32(paths.length);
    paths.forEach(putPath);
  }
}
