// FlatGeobuf, from the library's generated tables. Its own serializer holds all features in memory, writes no
// spatial index, and fails on an empty result.
import { Builder } from "flatbuffers";
import { magicbytes } from "flatgeobuf/lib/mjs/constants.js";
import { Column as ColumnTable } from "flatgeobuf/lib/mjs/flat-geobuf/column.js";
import { ColumnType } from "flatgeobuf/lib/mjs/flat-geobuf/column-type.js";
import { Crs } from "flatgeobuf/lib/mjs/flat-geobuf/crs.js";
import { Feature as FeatureTable } from "flatgeobuf/lib/mjs/flat-geobuf/feature.js";
import { Geometry } from "flatgeobuf/lib/mjs/flat-geobuf/geometry.js";
import { GeometryType } from "flatgeobuf/lib/mjs/flat-geobuf/geometry-type.js";
import { Header } from "flatgeobuf/lib/mjs/flat-geobuf/header.js";
import { dedupeNames } from "../base/names.js";
import type { LonLatBounds } from "../geo/ground.js";
import { type Path, unionBoxes } from "../geometry/plane.js";
import type { Column } from "../vector/feature.js";
import { type Feature, roundCoordinate } from "../vector/feature.js";
import { ByteBuffer } from "./bytes.js";
import { toCell } from "./columns.js";
import { type FeatureEncoding, writeEncoded } from "./encode.js";
import { FeatureStats, getBounds, getGeometryType, hasGeometry, TYPE_CODES } from "./geometry.js";
import type { CrsRecord, LayerSchema, OutputSink, ResultWriter } from "./results.js";
import type { Spool } from "./spool.js";

const COLUMN_TYPES: Record<Column["type"], ColumnType> = {
  string: ColumnType.String,
  integer: ColumnType.Long,
  number: ColumnType.Double,
  boolean: ColumnType.Bool,
  date: ColumnType.DateTime,
  datetime: ColumnType.DateTime,
  numbers: ColumnType.Json,
  json: ColumnType.Json,
};
/** The children of each node of the packed R-tree. */
const NODE_SIZE = 16;

function putProperties(out: ByteBuffer, { properties }: Feature, columns: Column[]): void {
  for (const [index, column] of columns.entries()) {
    const cell = toCell(properties, column);
    if (cell === null) continue;
    out.byte(index & 255);
    out.byte(index >> 8);
    if (typeof cell === "string") {
      const start = out.length;
      out.uint32(0);
      out.text(cell);
      out.view.setUint32(start, out.length - start - 4, true);
    } else if (typeof cell === "boolean") out.byte(Number(cell));
    else if (column.type === "integer") out.int64(cell);
    else out.float64(Number(cell));
  }
}

/** A geometry whose paths share one list of coordinates. */
function buildPaths(builder: Builder, paths: Path[], { kind, decimals }: Feature, type: number): number {
  const closing = kind === "polygon" ? 2 : 0;
  let points = 0;
  const ends = paths.map((path) => {
    points += (path.length + closing) / 2;
    return points;
  });
  // Flatbuffers are built from the back.
  Geometry.startXyVector(builder, 2 * points);
  for (const path of paths.toReversed()) {
    for (let i = path.length + closing - 1; i >= 0; i--)
      builder.writeFloat64(roundCoordinate(path[i % path.length], decimals));
  }
  const xy = builder.endVector();
  const endsVector = paths.length > 1 && kind !== "point" ? Geometry.createEndsVector(builder, ends) : 0;
  Geometry.startGeometry(builder);
  Geometry.addEnds(builder, endsVector);
  Geometry.addXy(builder, xy);
  Geometry.addType(builder, type);
  return Geometry.endGeometry(builder);
}

function buildGeometry(builder: Builder, feature: Feature): number {
  const type = getGeometryType(feature);
  if (type !== "MultiPolygon") return buildPaths(builder, feature.parts.flat(), feature, TYPE_CODES[type]);
  const polygons = feature.parts.map((rings) => buildPaths(builder, rings, feature, TYPE_CODES.Polygon));
  const parts = Geometry.createPartsVector(builder, polygons);
  Geometry.startGeometry(builder);
  Geometry.addParts(builder, parts);
  Geometry.addType(builder, TYPE_CODES[type]);
  return Geometry.endGeometry(builder);
}

export function createFlatGeobufEncoding(columns: Column[]): FeatureEncoding {
  const builder = new Builder();
  const properties = new ByteBuffer();
  return {
    name: "flatgeobuf",
    withBounds: true,
    put(out, feature) {
      builder.clear();
      putProperties(properties, feature, columns);
      const values = builder.createByteVector(properties.take());
      const geometry = hasGeometry(feature) ? buildGeometry(builder, feature) : 0;
      builder.finishSizePrefixed(FeatureTable.createFeature(builder, geometry, values, 0));
      out.append(builder.asUint8Array());
    },
  };
}

function buildCrs(builder: Builder, crs: CrsRecord | undefined): number {
  const [name, wkt] = crs ? [crs.name, crs.wkt].map((text) => builder.createString(text)) : [0, 0];
  return Crs.createCrs(builder, 0, crs ? (crs.epsg ?? 0) : 4326, name, 0, wkt, 0);
}

function encodeHeader({ kind, columns, crs }: LayerSchema, stats: FeatureStats): Uint8Array {
  const builder = new Builder();
  const tables = dedupeNames(columns.map(({ name }) => name)).map((text, index) => {
    const name = builder.createString(text);
    ColumnTable.startColumn(builder);
    ColumnTable.addName(builder, name);
    ColumnTable.addType(builder, COLUMN_TYPES[columns[index].type]);
    return ColumnTable.endColumn(builder);
  });
  const columnsVector = Header.createColumnsVector(builder, tables);
  const envelope = stats.bounds ? Header.createEnvelopeVector(builder, stats.bounds) : 0;
  const crsTable = buildCrs(builder, crs);
  const type = stats.commonType(kind);
  const layerName = builder.createString("features");
  Header.startHeader(builder);
  Header.addName(builder, layerName);
  Header.addColumns(builder, columnsVector);
  Header.addEnvelope(builder, envelope);
  Header.addCrs(builder, crsTable);
  Header.addGeometryType(builder, type ? TYPE_CODES[type] : GeometryType.Unknown);
  Header.addFeaturesCount(builder, BigInt(stats.count));
  Header.addIndexNodeSize(builder, stats.count > 0 ? NODE_SIZE : 0);
  builder.finishSizePrefixed(Header.endHeader(builder));
  return builder.asUint8Array();
}

function putNode(out: ByteBuffer, bounds: LonLatBounds, offset: number): void {
  for (const edge of bounds) out.float64(edge);
  out.int64(offset);
}

function addChild(parents: LonLatBounds[], index: number, child: LonLatBounds): void {
  const parent = Math.floor(index / NODE_SIZE);
  parents[parent] = unionBoxes(parents[parent] ?? child, child);
}

/** Writes the R-tree above its leaves, root first. Each node holds the number of its first child. */
function putBranches(out: ByteBuffer, lowest: LonLatBounds[]): void {
  const levels = [lowest];
  while (levels[0].length > 1) {
    const parents: LonLatBounds[] = [];
    for (const [index, node] of levels[0].entries()) addChild(parents, index, node);
    levels.unshift(parents);
  }
  let children = 0;
  for (const level of levels) {
    children += level.length;
    for (const [index, node] of level.entries()) putNode(out, node, children + index * NODE_SIZE);
  }
}

/** A part of the file that waits in the spool. */
function createSection(spool: Spool) {
  const out = new ByteBuffer();
  const spooled: [key: number, length: number][] = [];
  return {
    out,
    async spill() {
      const bytes = out.take();
      spooled.push([await spool.put(bytes), bytes.length]);
    },
    async copyTo(sink: OutputSink) {
      for (const [key, length] of spooled) await sink.write(await spool.get(key, length));
      await sink.write(out.take());
    },
  };
}

/** Features come block by block, so neighbours are close in the file: the index needs no Hilbert sort. */
export function createFlatGeobufWriter(sink: OutputSink, schema: LayerSchema, spool: Spool): ResultWriter {
  const stats = new FeatureStats();
  const [leaves, records] = [createSection(spool), createSection(spool)];
  const branches: LonLatBounds[] = [];
  let offset = 0;

  return {
    ...writeEncoded(createFlatGeobufEncoding(schema.columns), async (part) => {
      const { bytes, ends } = part;
      for (let index = 0; index < ends.length; index++) {
        const bounds = getBounds(part, index);
        addChild(branches, stats.count + index, bounds);
        putNode(leaves.out, bounds, offset + (index > 0 ? ends[index - 1] : 0));
      }
      stats.add(part);
      records.out.append(bytes);
      offset += bytes.length;
      if (leaves.out.full) await leaves.spill();
      if (records.out.full) await records.spill();
    }),
    async finish() {
      const header = new ByteBuffer();
      header.append(magicbytes);
      header.append(encodeHeader(schema, stats));
      putBranches(header, branches);
      await sink.write(header.take());
      await leaves.copyTo(sink);
      await records.copyTo(sink);
    },
  };
}
