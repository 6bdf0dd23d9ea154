// The one GeoJSON reader: for the AOI, exclusions, and the predictions and ground truth of `eval`.

import { isRecord } from "../../base/json.js";
import { getMessage, InferError } from "../../errors.js";
import { closeAtPole, cutLineAt180, cutRingsAt180, unwrapLongitudes } from "../../geo/antimeridian.js";
import { crsFromText } from "../../geo/crs.js";
import { isGeographic, loadProjection, type Projection } from "../../geo/project.js";
import { wrapLongitude } from "../../geo/well-known.js";
import { measureBox, orientRings, type Path } from "../../geometry/plane.js";
import { redact } from "../../io/href.js";
import type { Io } from "../../io/io.js";
import type { InputFeature, VectorLayer } from "./layer.js";
import { convertHint, readGeoJsonFile } from "./read-file.js";

/** Where in a file the reader is, and what applies there. */
interface ReadContext {
  name: string;
  /** For messages: the file, or one of its features. */
  where: string;
  depth: number;
  /** Set under a legacy `crs` member. */
  crs?: { name: string; projection: Projection; geographic: boolean };
}

/** Of collections within collections. */
const MAX_DEPTH = 32;

/** Reads an href or a parsed value. `role` is what the user knows it as, such as "--aoi". */
export async function readFeatures(
  source: string | object,
  role: string,
  io: Io,
  _warn?: (message: string) => void,
): Promise<VectorLayer> {
  const name = typeof source === "string" ? redact(source) : `The GeoJSON of ${role}`;
  const features: InputFeature[] = [];

  async function collect(value: unknown, outer: ReadContext): Promise<void> {
    const context = await enter(value, outer);
    const members = isRecord(value) && readType(value) === "featurecollection" ? value.features : value;
    if (Array.isArray(members)) {
      for (const member of members)
        await collect(member, { ...context, where: `Feature ${features.length + 1} of ${name}` });
      return;
    }
    const isFeature = isRecord(value) && (readType(value) === "feature" || (!value.type && "geometry" in value));
    const properties = isFeature && isRecord(value.properties) ? value.properties : {};
    const feature: InputFeature = { rings: [], lines: [], points: [], properties };
    await addGeometry(feature, isFeature ? value.geometry : value, context);
    features.push(feature);
  }

  const json = typeof source === "string" ? await readGeoJsonFile(source, role, io) : source;
  await collect(json, { name, where: name, depth: 0 });
  return { name, features };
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

/** The context inside a value, which may name a CRS as GeoJSON did before RFC 7946. */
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
    const crs = await crsFromText(String(text ?? ""));
    const projection = await loadProjection(crs);
    return { ...context, crs: { name: crs.name, projection, geographic: isGeographic(crs) } };
  } catch (error) {
    const message = `${outer.where} has a "crs" member that cannot be used. ${getMessage(error).replace(/\.?$/, ".")}`;
    throw new InferError("option", message, { hint: convertHint(outer.name), cause: error });
  }
}

async function addGeometry(feature: InputFeature, geometry: unknown, outer: ReadContext): Promise<void> {
  if (geometry === null || geometry === undefined) return;
  if (!isRecord(geometry)) throw invalid(outer, `has ${describe(geometry)} where a GeoJSON object was expected`);
  const context = await enter(geometry, outer);
  const type = readType(geometry);
  if (type === "geometrycollection") {
    for (const member of readList(geometry.geometries, context)) await addGeometry(feature, member, context);
    return;
  }
  if (type === "featurecollection") throw invalid(context, 'is a FeatureCollection with no list of "features"');
  const [, multi, kind] = /^(multi)?(point|linestring|polygon)$/.exec(type) ?? [];
  if (!kind) throw invalid(context, `has ${describe(geometry.type)} as its type, which is no GeoJSON geometry`);
  for (const part of multi ? readList(geometry.coordinates, context) : [geometry.coordinates]) {
    const items = readList(part, context);
    if (items.length === 0) continue;
    if (kind === "polygon") for (const ring of readPolygon(items, context)) feature.rings.push(ring);
    else if (kind === "linestring") feature.lines.push(...cutLineAt180(readPath(items, context)).filter(isLine));
    else feature.points.push(readPath([items], context).map((value, i) => (i === 0 ? wrapLongitude(value) : value)));
  }
}

const isLine = (path: Path) => path.length >= 4;

function readList(value: unknown, context: ReadContext): unknown[] {
  if (Array.isArray(value)) return value;
  throw invalid(context, `has ${describe(value)} where its geometry needs a list`);
}

function readPolygon(items: unknown[], context: ReadContext): Path[] {
  const rings = items.map((item) => {
    const path = readPath(readList(item, context), context);
    const isClosed = path[0] === path.at(-2) && path[1] === path.at(-1);
    const ring = isClosed ? path.subarray(0, -2) : path;
    return context.crs?.geographic === false && ring.length >= 6 ? closeAtPole(ring) : ring;
  });
  if (rings[0].length < 6) return [];
  const wound = orientRings(rings.filter((ring) => ring.length >= 6));
  const [west, , east] = measureBox(wound);
  return west < -180 || east > 180 ? cutRingsAt180(wound) : wound;
}

function readPath(positions: unknown[], context: ReadContext): Path {
  const path = new Float64Array(2 * positions.length);
  for (let i = 0; i < positions.length; i++) {
    const position = readList(positions[i], context);
    const [x, y] = [readNumber(position[0], context), readNumber(position[1], context)];
    const [lon, lat] = context.crs?.projection.toLonLat(x, y) ?? [x, y];
    if (!(Math.abs(lon) <= 360 && Math.abs(lat) <= 90)) throw outOfRange(x, y, context);
    path[2 * i] = lon;
    path[2 * i + 1] = lat;
  }
  return context.crs?.geographic === false ? unwrapLongitudes(path) : path;
}

/** Files that came from a spreadsheet often have their numbers in quotes. */
function readNumber(value: unknown, context: ReadContext): number {
  const number = typeof value === "string" && value.trim() ? Number(value) : value;
  if (typeof number === "number" && Number.isFinite(number)) return number;
  throw invalid(context, `has ${describe(value)} where a coordinate was expected`);
}

function outOfRange(x: number, y: number, context: ReadContext): InferError {
  const found = `has the position ${x}, ${y}`;
  if (Math.abs(x) <= 90 && Math.abs(y) <= 180)
    return invalid(context, `${found}, which seems to have its latitude first`, "GeoJSON puts the longitude first.");
  const hint = "Convert it, naming its real CRS: ogr2ogr -s_srs EPSG:CODE -t_srs EPSG:4326 degrees.geojson FILE";
  if (context.crs) return invalid(context, `${found}, which is outside the valid range of ${context.crs.name}`, hint);
  return invalid(context, `${found}, not degrees: it seems to be projected, but names no CRS`, hint);
}
