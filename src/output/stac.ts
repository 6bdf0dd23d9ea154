import { redact } from "../assets/href.js";
import { type Bounds, lonLatBounds } from "../geo/ground.js";
import { loadProjection } from "../geo/project.js";
import { wrapLongitude } from "../geo/well-known.js";
import type { RasterFormat } from "../heads/head.js";
import type { Class } from "../model/model.js";
import { colourOf, toHex } from "./colours.js";
import { type Census, union } from "./geometry.js";
import type { Column, Outline } from "./results.js";
import type { Tally } from "./tally.js";

export interface ResultFile {
  key: string;
  href: string;
  mediaType: string;
  holds: "features" | "raster" | "picture" | "summary";
  size: number;
  sha256: string;
}

/** What a finished run wrote. */
export interface Report {
  id: string;
  /** Its model's `href` is the link to write: a URL, or a path relative to the item. */
  outline: Outline;
  files: ResultFile[];
  census: Census;
  tally: Tally;
  version: string;
  time: Date;
}

const EXTENSIONS = { processing: "1.2.0", file: "2.1.0", table: "1.2.0", vector: "0.1.0", classification: "2.0.0" };
const ROLES = { features: "data", raster: "data", picture: "overview", summary: "metadata" };
/** A multihash's code and length for SHA-256. */
const SHA256_PREFIX = "1220";
const TABLE_TYPES: Record<Column["type"], string> = {
  string: "string",
  integer: "int64",
  number: "double",
  boolean: "bool",
  numbers: "list<double>",
  json: "json",
};

/** The bounding box of all scenes. Its west is greater than its east when it crosses the antimeridian. */
async function extentOf(scenes: Outline["scenes"]): Promise<Bounds | undefined> {
  let all: Bounds | undefined;
  for (const { grid } of scenes) {
    const [west, south, east, north] = lonLatBounds(grid, await loadProjection(grid.crs));
    const start = wrapLongitude(west, all?.[0] ?? 0);
    const bounds: Bounds = [start, south, start - west + east + (east < west ? 360 : 0), north];
    all = union(all ?? bounds, bounds);
  }
  if (!all) return undefined;
  const [west, south, east, north] = all;
  return east - west >= 360 ? [-180, south, 180, north] : [wrapLongitude(west), south, wrapLongitude(east), north];
}

function footprint([west, south, east, north]: Bounds) {
  const box = (left: number, right: number) => [
    [left, right, right, left, left].map((lon, corner) => [lon, corner === 2 || corner === 3 ? north : south]),
  ];
  if (west <= east) return { type: "Polygon", coordinates: box(west, east) };
  return { type: "MultiPolygon", coordinates: [box(west, 180), box(-180, east)] };
}

/** The extension allows few characters in a name, and any in a title. */
function classObject(entry: Class) {
  const name = entry.name.replace(/[^\w-]+/g, "_").replace(/^_*$/, `class_${entry.value}`);
  return { value: entry.value, name, title: entry.name, color_hint: toHex(colourOf(entry)).toUpperCase() };
}

function featureFields({ outline, census, tally }: Report) {
  const columns = (outline.features?.columns ?? []).map(({ name, type }) => ({ name, type: TABLE_TYPES[type] }));
  const classes = tally.counts().map(([entry, count]) => ({ ...classObject(entry), count }));
  return {
    "table:columns": [...columns, { name: "geometry", type: "geometry" }],
    "table:primary_geometry": "geometry",
    "table:row_count": census.count,
    ...(census.count > 0 && { "vector:geometry_types": census.types }),
    ...(classes.length > 0 && { "classification:classes": classes }),
  };
}

function rasterFields({ type, bands, nodata, multiLabel }: RasterFormat, classes: Class[]) {
  return {
    data_type: type,
    nodata: nodata ?? "nan",
    bands: bands.map((name) => ({ name })),
    ...(type !== "float32" &&
      !multiLabel &&
      classes.length > 0 && { "classification:classes": classes.map(classObject) }),
  };
}

/** A STAC Item for a result. It does not list the MLM extension, which describes models. */
export async function resultItem(report: Report): Promise<Record<string, unknown>> {
  const { model, task, decisions, scenes, raster, classes } = report.outline;
  const href = model.href && redact(model.href);
  const bbox = await extentOf(scenes);
  const time = report.time.toISOString();
  const steps = [`Made by ${model.name} (${task}; model file SHA-256 ${model.sha256}).`, ...decisions];
  const properties = {
    title: `Result of ${model.name}`,
    datetime: time,
    "processing:level": "L4",
    "processing:datetime": time,
    "processing:software": { "mlm-infer": report.version },
    "processing:lineage": steps.join("\n").replace(/\b[a-z][a-z\d+]{1,9}:\/\/\S+/gi, (url) => redact(url)),
    ...(href && { "processing:expression": { format: "stac-mlm", expression: href } }),
    ...(report.files.some(({ holds }) => holds === "features") && featureFields(report)),
  };
  const assets = report.files.map(({ href, mediaType, holds, size, sha256 }) => ({
    href,
    type: mediaType,
    roles: [ROLES[holds]],
    "file:size": size,
    "file:checksum": SHA256_PREFIX + sha256,
    ...(holds === "raster" && raster && rasterFields(raster, classes)),
  }));
  const prefixes = new Set([properties, ...assets].flatMap(Object.keys).map((field) => field.split(":")[0]));
  const type = href && /\.onnx$/i.test(href) ? "application/octet-stream" : "application/geo+json";
  return {
    type: "Feature",
    stac_version: "1.1.0",
    stac_extensions: Object.entries(EXTENSIONS)
      .filter(([name]) => prefixes.has(name))
      .map(([name, version]) => `https://stac-extensions.github.io/${name}/v${version}/schema.json`),
    id: report.id,
    geometry: bbox ? footprint(bbox) : null,
    bbox,
    properties,
    links: href ? [{ rel: "derived_from", href, type, "mlm:name": model.name }] : [],
    assets: Object.fromEntries(assets.map((asset, index) => [report.files[index].key, asset])),
  };
}
