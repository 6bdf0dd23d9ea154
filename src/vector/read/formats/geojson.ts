// GeoJSON, its sequences, and the `crs` member that it had before RFC 7946.
import { isRecord } from "../../../base/json.js";
import { getMessage, InferError } from "../../../errors.js";
import { crsFromText } from "../../../geo/crs.js";
import type { Crs } from "../../../geo/grid.js";
import type { Path } from "../../../geometry/plane.js";
import {
  checkOnlyLayer,
  convertHint,
  type FileFeature,
  type FileLayer,
  type FilePart,
  type ReadFormat,
} from "../format.js";
import { LazyList, parseValues } from "./json-values.js";

/** Where in a file the reader is, and what applies there. */
interface ReadContext {
  name: string;
  /** For messages: the file, or one of its features. */
  where: string;
  depth: number;
  crs?: Crs;
}

/** Of collections within collections. */
const MAX_DEPTH = 32;
const KINDS = { point: "point", linestring: "line", polygon: "polygon" } as const;

export const readGeoJson: ReadFormat = async (file) => {
  const json = parseValues(file.bytes, file.name);
  checkOnlyLayer(file, isRecord(json) && json.name);
  return readGeoJsonValue(json, file.name);
};

export function readGeoJsonValue(json: unknown, name: string): FileLayer {
  let count = 0;

  async function* collect(members: Iterable<unknown>, outer: ReadContext): AsyncGenerator<FileFeature> {
    for (const value of members) {
      const where = outer.depth > 0 ? `Feature ${count + 1} of ${name}` : name;
      const context = await enter(value, { ...outer, where });
      const inner = isRecord(value) && readType(value) === "featurecollection" ? value.features : value;
      if (Array.isArray(inner) || inner instanceof LazyList) {
        yield* collect(inner instanceof LazyList ? inner.entries : inner, context);
        continue;
      }
      const isFeature = isRecord(value) && (readType(value) === "feature" || (!value.type && "geometry" in value));
      const { geometry, properties, id } = isFeature ? value : { geometry: value, properties: null, id: null };
      const parts: FilePart[] = [];
      await addGeometry(parts, geometry, context);
      count++;
      yield {
        parts,
        properties: isRecord(properties) ? properties : {},
        id: ["string", "number", "bigint"].includes(typeof id) ? { name: "id", value: id } : undefined,
      };
    }
  }
  return { features: collect([json], { name, where: name, depth: 0 }) };
}

function readType({ type }: Record<string, unknown>): string {
  return typeof type === "string" ? type.trim().toLowerCase() : "";
}

function invalid({ where }: ReadContext, what: string, hint = "Save it again as GeoJSON, from QGIS or with ogr2ogr.") {
  return new InferError("option", `${where} ${what}.`, { hint });
}

function describe(value: unknown): string {
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  return typeof value === "string" ? JSON.stringify(value.slice(0, 60)) : String(value ?? "nothing");
}

/** The context inside a value, which may name a CRS. */
async function enter(value: unknown, outer: ReadContext): Promise<ReadContext> {
  if (outer.depth > MAX_DEPTH) throw invalid(outer, `has collections nested more than ${MAX_DEPTH} deep`);
  const context = { ...outer, depth: outer.depth + 1 };
  if (!isRecord(value)) return context;
  if (readType(value) === "topology" || "geometryType" in value || "elements" in value) {
    const format = value.type ? "TopoJSON" : "elements" in value ? "Overpass JSON" : "Esri JSON";
    const hint = "elements" in value ? "Export it as GeoJSON from Overpass Turbo." : convertHint(outer.name);
    throw invalid(outer, `is ${format}, not GeoJSON`, hint);
  }
  if (!value.crs) return context;
  const members = isRecord(value.crs) && isRecord(value.crs.properties) ? value.crs.properties : {};
  const text = [value.crs, members.name, members.code].find((found) => ["string", "number"].includes(typeof found));
  try {
    return { ...context, crs: await crsFromText(String(text ?? "")) };
  } catch (error) {
    const message = `${outer.where} has a "crs" member that cannot be used. ${getMessage(error).replace(/\.?$/, ".")}`;
    throw new InferError("option", message, { hint: convertHint(outer.name), cause: error });
  }
}

async function addGeometry(parts: FilePart[], geometry: unknown, outer: ReadContext): Promise<void> {
  if (geometry === null || geometry === undefined) return;
  if (!isRecord(geometry)) throw invalid(outer, `has ${describe(geometry)} where a GeoJSON object was expected`);
  const context = await enter(geometry, outer);
  const type = readType(geometry);
  if (type === "geometrycollection") {
    for (const member of readList(geometry.geometries, context)) await addGeometry(parts, member, context);
    return;
  }
  if (type === "featurecollection") throw invalid(context, 'is a FeatureCollection with no list of "features"');
  const [, multi, single] = /^(multi)?(point|linestring|polygon)$/.exec(type) ?? [];
  const kind = KINDS[single as keyof typeof KINDS];
  if (!kind) throw invalid(context, `has ${describe(geometry.type)} as its type, which is no GeoJSON geometry`);
  for (const part of multi ? readList(geometry.coordinates, context) : [geometry.coordinates]) {
    const items = readList(part, context);
    if (items.length === 0) continue;
    const lists = kind === "polygon" ? items : [kind === "line" ? items : [items]];
    parts.push({ kind, paths: lists.map((list) => readPath(readList(list, context), context)), crs: context.crs });
  }
}

function readList(value: unknown, context: ReadContext): unknown[] {
  if (Array.isArray(value)) return value;
  throw invalid(context, `has ${describe(value)} where its geometry needs a list`);
}

function readPath(positions: unknown[], context: ReadContext): Path {
  const path = new Float64Array(2 * positions.length);
  for (let i = 0; i < positions.length; i++) {
    const position = readList(positions[i], context);
    path[2 * i] = readNumber(position[0], context);
    path[2 * i + 1] = readNumber(position[1], context);
  }
  return path;
}

/** Files that came from a spreadsheet often have their numbers in quotes. */
function readNumber(value: unknown, context: ReadContext): number {
  const number = typeof value === "string" && value.trim() ? Number(value) : value;
  if (typeof number === "number" && Number.isFinite(number)) return number;
  throw invalid(context, `has ${describe(value)} where a coordinate was expected`);
}
