import { doubleQuote } from "../../../base/format.js";
import { getMessage, refuse } from "../../../errors.js";
import type { HostDatabase, SqlRow } from "../../../io/io.js";
import type { Column } from "../../feature.js";
import {
  chooseLayer,
  convertHint,
  damagedFile,
  type FileFeature,
  type FileLayer,
  type FilePart,
  type ReadFormat,
  readCrs,
  type VectorFile,
} from "../format.js";
import { readWriteAheadLog } from "../sidecars.js";
import { fromBinary, fromFloat32, parseValue } from "../values.js";
import { Cursor } from "./cursor.js";
import { readWkb } from "./wkb.js";

/** A view's computed column has no declared type. */
const COLUMN_TYPES: [declared: RegExp, type: Column["type"]][] = [
  [/^BOOL/i, "boolean"],
  [/INT/i, "integer"],
  [/^(REAL|FLOAT|DOUBLE)/i, "number"],
  [/^DATETIME/i, "datetime"],
  [/^DATE/i, "date"],
  [/TEXT|CHAR|BLOB/i, "string"],
];

/** By bits 1 to 3 of a geometry's flags. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const MAGIC = 0x5047;

export const readGeoPackage: ReadFormat = async (file, io) => {
  if (!io.openSqlite) refuse(`${file.name} is a GeoPackage, which is not read in a browser.`, convertHint(file.name));
  const database = await io.openSqlite(file.bytes, await readWriteAheadLog(file));
  function* select(sql: string): Generator<SqlRow> {
    try {
      yield* database.select(sql);
    } catch (error) {
      throw damagedFile(file, getMessage(error));
    }
  }
  try {
    const { features, ...layer } = await readTable(file, select);
    return { ...layer, features: thenClose(features, database) };
  } catch (error) {
    database.close();
    throw error;
  }
};

function* thenClose(features: Iterable<FileFeature>, database: HostDatabase): Generator<FileFeature> {
  try {
    yield* features;
  } finally {
    database.close();
  }
}

async function readTable(file: VectorFile, select: HostDatabase["select"]) {
  const tables = [...select("SELECT lower(name) AS name FROM sqlite_master")].map(({ name }) => name);
  if (!tables.includes("gpkg_contents"))
    refuse(`${file.name} is an SQLite database, and no GeoPackage.`, convertHint(file.name));
  const layers = tables.includes("gpkg_geometry_columns") ? [...select("SELECT * FROM gpkg_geometry_columns")] : [];
  if (layers.length === 0) refuse(`${file.name} has no layer of features.`, "Give a GeoPackage with a vector layer.");
  const names = layers.map(({ table_name }) => String(table_name));
  const { table_name: table, column_name: geometryName, srs_id: id } = layers[chooseLayer(file, names)];
  const crs = await readCrs(file, listDefinitions([...select("SELECT * FROM gpkg_spatial_ref_sys")], id));

  const all = [...select(`PRAGMA table_info(${doubleQuote(String(table))})`)].map(({ name, type, pk }) => ({
    name: String(name),
    type: COLUMN_TYPES.find(([declared]) => declared.test(String(type)))?.[1],
    isSingle: /^FLOAT$/i.test(String(type)),
    // A key of any other name is one of the owner's attributes.
    isId: pk === 1 && /^(fid|id)$/i.test(String(name)),
  }));
  const geometry = all.find(({ name }) => name.toLowerCase() === String(geometryName).toLowerCase());
  if (!geometry) throw damagedFile(file, "a layer lacks its table or its geometry column");
  const key = all.find(({ isId }) => isId);
  const fields = all.filter((field) => field !== geometry && field !== key);

  function* readRows(): Generator<FileFeature> {
    // Columns are numbered, since a row is an object and a column may be named __proto__.
    const list = [geometry, key, ...fields].map((field, i) => `${field ? doubleQuote(field.name) : "NULL"} AS c${i}`);
    for (const row of select(`SELECT ${list} FROM ${doubleQuote(String(table))}`)) {
      const [blob, value, ...cells] = Object.values(row);
      const values = fields.map(({ name, type, isSingle }, i) => [name, toValue(cells[i], type, isSingle)]);
      const id = key && { name: key.name, value };
      yield { parts: readGeometry(blob, file), properties: Object.fromEntries(values), id };
    }
  }
  const columns = fields.flatMap(({ name, type }) => (type ? { name, type } : []));
  return { crs, columns, features: readRows() } satisfies FileLayer;
}

function listDefinitions(systems: SqlRow[], id: unknown) {
  const system = systems.find(({ srs_id }) => srs_id === id);
  // The standard's two undefined systems, and GDAL's.
  if (!system || /^Undefined\b/i.test(String(system.srs_name))) return [];
  const { organization, organization_coordsys_id: code, definition, definition_12_063: wkt2 } = system;
  const texts = [wkt2, definition].map((text) => typeof text === "string" && text !== "undefined" && text);
  return [/^epsg$/i.test(String(organization)) && `EPSG:${code}`, ...texts];
}

function toValue(value: SqlRow[string], type: Column["type"] | undefined, isSingle: boolean): unknown {
  if (value instanceof Uint8Array) return fromBinary(value);
  if (typeof value === "string") return type ? parseValue(value, type) : value;
  if (typeof value !== "number") return value;
  return type === "boolean" ? value !== 0 : isSingle ? fromFloat32(value) : value;
}

function readGeometry(blob: SqlRow[string], file: VectorFile): FilePart[] {
  if (blob === null) return [];
  const cursor = blob instanceof Uint8Array && new Cursor(blob, file);
  if (!cursor || cursor.uint16() !== MAGIC) throw damagedFile(file, "a geometry lacks its header");
  const [, flags] = cursor.take(6);
  cursor.skip(ENVELOPE_BYTES[(flags >> 1) & 7]);
  return readWkb(cursor);
}
