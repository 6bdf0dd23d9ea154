import { createReadStream } from "node:fs";
import sqlite from "node-sqlite3-wasm";
import { attempt } from "../../base/attempt.js";
import { ByteBuffer } from "../../output/bytes.js";
import { dedupeNames, toCell } from "../../output/columns.js";
import { getRecord, WKB, writeEncoded } from "../../output/encode.js";
import { FeatureStats, getBounds, WGS84_WKT } from "../../output/geometry.js";
import type { EncodedFeatures, FeatureSchema, ResultWriter } from "../../output/results.js";
import type { Column } from "../../vector/feature.js";
import { type OutputTarget, toFile } from "./target.js";

const SQL_TYPES: Record<Column["type"], string> = {
  string: "TEXT",
  integer: "INTEGER",
  number: "REAL",
  boolean: "BOOLEAN",
  date: "DATE",
  datetime: "DATETIME",
  numbers: "TEXT",
  json: "TEXT",
};

// The file is private until it is complete, so it needs no journal. Its date is fixed, for reproducible bytes.
const SET_UP = `
  PRAGMA journal_mode = OFF;
  PRAGMA synchronous = OFF;
  PRAGMA application_id = 0x47504B47;
  PRAGMA user_version = 10300;
  BEGIN;
  CREATE TABLE gpkg_spatial_ref_sys (
    srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
  INSERT INTO gpkg_spatial_ref_sys VALUES
    ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
    ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
    ('WGS 84 geodetic', 4326, 'EPSG', 4326, '${WGS84_WKT}', NULL);
  CREATE TABLE gpkg_contents (
    table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
    description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
  INSERT INTO gpkg_contents (table_name, data_type, identifier, last_change, srs_id)
    VALUES ('features', 'features', 'features', '1970-01-01T00:00:00.000Z', 4326);
  CREATE TABLE gpkg_geometry_columns (
    table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL,
    geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
    z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));`;

/** "GP", version 1, little-endian, with an envelope in x and y. */
const BLOB_MAGIC = Uint8Array.of(0x47, 0x50, 0, 0b11);

const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`;

function encodeGeometry(out: ByteBuffer, part: EncodedFeatures, row: number): Uint8Array | null {
  const wkb = getRecord(part, row);
  if (wkb.length === 0) return null;
  const [west, south, east, north] = getBounds(part, row);
  out.append(BLOB_MAGIC);
  out.uint32(4326);
  for (const edge of [west, east, south, north]) out.float64(edge);
  out.append(wkb);
  return out.take();
}

/** SQLite needs a file of its own to work in, which is copied to the output at the end. */
export async function geoPackageWriter({ destination, schema }: OutputTarget): Promise<ResultWriter> {
  const { kind, columns } = schema.features as FeatureSchema;
  const path = await destination.scratch("database");
  // The properties keep their names, and our own two columns are renamed on a clash.
  const names = dedupeNames([...columns.map(({ name }) => name), "fid", "geom"]);
  const [key, geometry] = names.slice(-2);
  const fields = columns.map(({ type }, index) => `, ${quoted(names[index])} ${SQL_TYPES[type]}`).join("");
  const table = (type: string) =>
    `CREATE TABLE features (${key} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, ${geometry} ${type}${fields})`;

  return toFile(destination, (sink) => {
    const database = new sqlite.Database(path);
    database.exec(SET_UP);
    database.run(table("GEOMETRY"));
    const insert = database.prepare(`INSERT INTO features VALUES (NULL, ?${", ?".repeat(columns.length)})`);
    const stats = new FeatureStats();
    const blob = new ByteBuffer();

    function close(): void {
      if (!database.isOpen) return;
      // It repeats the error of the last insert, which has been reported.
      attempt(() => insert.finalize());
      database.close();
    }

    return {
      abort: close,
      ...writeEncoded(WKB, (part) => {
        stats.add(part);
        for (const [row, { properties }] of part.attributes.entries())
          insert.run([encodeGeometry(blob, part, row), ...columns.map((column) => toCell(properties, column))]);
      }),
      async finish() {
        // Only now is it known whether the geometries share a type. SQLite stores them alike under any declared one.
        const type = stats.commonType(kind)?.toUpperCase() ?? "GEOMETRY";
        database.exec("PRAGMA writable_schema = ON");
        database.run("UPDATE sqlite_master SET sql = ? WHERE name = 'features'", table(type));
        database.run("INSERT INTO gpkg_geometry_columns VALUES ('features', ?, ?, 4326, 0, 0)", [geometry, type]);
        if (stats.bounds) {
          database.run("UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ?", stats.bounds);
        }
        database.exec("COMMIT");
        close();
        for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) await sink.write(chunk);
      },
    };
  });
}
