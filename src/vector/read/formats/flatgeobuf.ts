// FlatGeobuf, through the library's generated tables. Its own reader rounds long whole numbers, and takes a file that
// is cut short for a complete one.
import { ByteBuffer } from "flatbuffers";
import { ColumnType } from "flatgeobuf/lib/mjs/flat-geobuf/column-type.js";
import { Feature as FeatureTable } from "flatgeobuf/lib/mjs/flat-geobuf/feature.js";
import type { Geometry } from "flatgeobuf/lib/mjs/flat-geobuf/geometry.js";
import { GeometryType } from "flatgeobuf/lib/mjs/flat-geobuf/geometry-type.js";
import { Header } from "flatgeobuf/lib/mjs/flat-geobuf/header.js";
import { calcTreeSize } from "flatgeobuf/lib/mjs/packedrtree.js";
import type { Path } from "../../../geometry/plane.js";
import type { Column } from "../../feature.js";
import {
  blameFile,
  checkOnlyLayer,
  damagedFile,
  type FileFeature,
  type FilePart,
  type ReadFormat,
  readCrs,
  unreadGeometry,
  type VectorFile,
} from "../format.js";
import { fromBinary, fromFloat32, fromInteger, parseExactJson, parseValue } from "../values.js";
import { Cursor } from "./cursor.js";

type ValueReader = [type: Column["type"], read: (cursor: Cursor) => unknown];

const MAGIC_BYTES = 8;
const MAX_DEPTH = 32;
const UTF8 = new TextDecoder();

const takeSized = (cursor: Cursor) => cursor.take(cursor.uint32());
const readText = (cursor: Cursor) => UTF8.decode(takeSized(cursor));

const VALUES: Record<ColumnType, ValueReader> = {
  [ColumnType.Byte]: ["integer", (c) => c.view.getInt8(c.skip(1))],
  [ColumnType.UByte]: ["integer", (c) => c.uint8()],
  [ColumnType.Bool]: ["boolean", (c) => c.uint8() !== 0],
  [ColumnType.Short]: ["integer", (c) => c.view.getInt16(c.skip(2), true)],
  [ColumnType.UShort]: ["integer", (c) => c.uint16()],
  [ColumnType.Int]: ["integer", (c) => c.view.getInt32(c.skip(4), true)],
  [ColumnType.UInt]: ["integer", (c) => c.uint32()],
  [ColumnType.Long]: ["integer", (c) => fromInteger(c.view.getBigInt64(c.skip(8), true))],
  [ColumnType.ULong]: ["integer", (c) => fromInteger(c.view.getBigUint64(c.skip(8), true))],
  [ColumnType.Float]: ["number", (c) => fromFloat32(c.view.getFloat32(c.skip(4), true))],
  [ColumnType.Double]: ["number", (c) => c.view.getFloat64(c.skip(8), true)],
  [ColumnType.String]: ["string", readText],
  [ColumnType.Json]: ["json", (c) => parseExactJson(readText(c))],
  [ColumnType.DateTime]: ["datetime", (c) => parseValue(readText(c), "datetime")],
  [ColumnType.Binary]: ["string", (c) => fromBinary(takeSized(c))],
};

/** A table's vectors are viewed in place, and so it must start on a multiple of 8 bytes with its length. */
function takeTable(cursor: Cursor): ByteBuffer {
  const start = cursor.at;
  takeSized(cursor);
  return new ByteBuffer(new Uint8Array(cursor.bytes.subarray(start, cursor.at)));
}

function listFields(table: Header | FeatureTable, size: number, file: VectorFile) {
  const count = table.columnsLength();
  if (!(count >= 0 && count <= size / 4)) throw damagedFile(file, "it claims more columns than it holds");
  return Array.from({ length: count }, (_, i) => {
    const column = table.columns(i);
    const [type, read] = (column && VALUES[column.type()]) ?? [];
    if (!type || !read) throw damagedFile(file, "a column has no known type");
    return { name: column?.name() ?? "", type, read };
  });
}

export const readFlatGeobuf: ReadFormat = async (file) => {
  const cursor = new Cursor(file.bytes, file);
  cursor.skip(MAGIC_BYTES);
  const table = takeTable(cursor);
  const header = Header.getSizePrefixedRootAsHeader(table);
  const fields = await blameFile(file, () => listFields(header, table.capacity(), file));
  checkOnlyLayer(file, header.name());
  const stated = header.crs();
  const code = stated?.code() || stated?.codeString();
  const crs = await readCrs(file, [!!code && `${stated?.org() || "EPSG"}:${code}`, stated?.wkt()]);
  // A file that was written as a stream does not know its count.
  const count = Number(header.featuresCount());
  if (count > 0 && header.indexNodeSize() > 0) cursor.skip(calcTreeSize(count, header.indexNodeSize()));

  function readFeature(): FileFeature {
    const bytes = takeTable(cursor);
    const feature = FeatureTable.getSizePrefixedRootAsFeature(bytes);
    const own = feature.columnsLength() > 0 ? listFields(feature, bytes.capacity(), file) : fields;
    const values = own.map(({ name }): [string, unknown] => [name, null]);
    for (const stored = new Cursor(feature.propertiesArray() ?? new Uint8Array(), file); stored.left >= 2; ) {
      const index = stored.uint16();
      if (index >= own.length) throw damagedFile(file, "a value belongs to no column");
      values[index][1] = own[index].read(stored);
    }
    const parts = readGeometry(feature.geometry(), header.geometryType(), bytes.capacity(), file);
    return { parts, properties: Object.fromEntries(values) };
  }
  async function* readAll(): AsyncGenerator<FileFeature> {
    for (let found = 0; count > 0 ? found < count : cursor.left > 0; found++) yield blameFile(file, readFeature);
  }
  return { crs, columns: fields.map(({ name, type }) => ({ name, type })), features: readAll() };
};

/** Tables may share their children, so all that is read is counted against the record's `size`. */
function readGeometry(root: Geometry | null, layerType: GeometryType, size: number, file: VectorFile): FilePart[] {
  const parts: FilePart[] = [];
  let left = size;

  function add(geometry: Geometry | null, given: GeometryType, depth: number): void {
    const xy = geometry?.xyArray() ?? new Float64Array();
    left -= 4 + xy.byteLength;
    if (left < 0 || depth > MAX_DEPTH) throw damagedFile(file, "a geometry is larger than its record");
    if (!geometry) return;
    const type = given || geometry.type();
    if (type === GeometryType.MultiPolygon || type === GeometryType.GeometryCollection) {
      const inner = type === GeometryType.MultiPolygon ? GeometryType.Polygon : GeometryType.Unknown;
      for (let i = 0; i < geometry.partsLength(); i++) add(geometry.parts(i), inner, depth + 1);
      return;
    }
    if (type > GeometryType.GeometryCollection) throw unreadGeometry(file, type);
    if (xy.length === 0) return;
    const isPoint = type === GeometryType.Point || type === GeometryType.MultiPoint;
    const ends = isPoint ? Array.from({ length: xy.length >> 1 }, (_, i) => i + 1) : geometry.endsArray();
    const paths = splitPaths(xy, ends?.length ? [...ends] : [xy.length >> 1], file);
    if (type === GeometryType.Polygon) parts.push({ kind: "polygon", paths });
    else if (type === GeometryType.Unknown) throw unreadGeometry(file, type);
    else for (const path of paths) parts.push({ kind: isPoint ? "point" : "line", paths: [path] });
  }
  add(root, layerType, 0);
  return parts;
}

function splitPaths(xy: Path, ends: number[], file: VectorFile): Path[] {
  if (2 * ends[ends.length - 1] !== xy.length || ends.some((end, i) => end < ends[i - 1]))
    throw damagedFile(file, "a geometry's parts do not add up to its positions");
  return ends.map((end, i) => xy.subarray(2 * (ends[i - 1] ?? 0), 2 * end));
}
